//! A projective curve, swept in an affine chart whose own line at infinity it crosses transversally.
//!
//! Then every singular point is in the chart, and each real point on that line joins one strand of the
//! last strip to one of the first, in reversed order. No line need miss the curve.

use rug::{Integer, Rational};

use super::Topology;
use crate::algebra::number::Number;
use crate::algebra::polynomials::{X, Y, Z, small_integers};
use crate::algebra::real_field::RealField;
use crate::algebra::real_poly::RealPoly;
use crate::algebra::search::{MOST_POINTS, Search, general_points};
use crate::algebra::side::Side;
use crate::flint::MPoly;
use crate::plane;
use crate::sweep::graph::{Partition, numbered};
use crate::sweep::{Sweep, column_beside};

/// How many charts keep the user's line at infinity, and with it short equations.
const AFFINE_CHARTS: usize = 4;

pub struct Chart {
    /// The user's x, y and z as linear forms in the chart's.
    pub rows: [[Rational; 3]; 3],
    topology: Topology,
    /// The real points (1 : slope : 0) of the curve, ascending like the strands of the last strip.
    pub slopes: Vec<Number>,
    pub components: Components,
}

/// The components in the projective plane, numbered in order of appearance.
pub struct Components {
    pub count: usize,
    /// For each strand of each strip.
    pub of_strands: Vec<Vec<usize>>,
    /// For each site of each column.
    pub of_sites: Vec<Vec<usize>>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct NamedPoint {
    /// Whether the user's z is zero.
    pub is_at_infinity: bool,
    pub name: String,
}

impl Chart {
    /// For a square-free form. A chart is unfit if its line at infinity is tangent to the curve or meets a
    /// singular point, or if its vertical direction is on the curve. The weights that give such charts lie
    /// on a hypersurface, which the [`general_points`] leave.
    pub fn new(form: &MPoly, field: &RealField) -> Self {
        let affine = small_integers().take(AFFINE_CHARTS).map(|shear| [shear, 0, 0].map(Integer::from).to_vec());
        let weights = affine.chain(general_points(3));
        let search = Search::new("line that crosses the curve transversally", AFFINE_CHARTS + MOST_POINTS, weights);
        search.first(|weights| {
            let [shear, a, b] = [0, 1, 2].map(|i| Rational::from(&weights[i]));
            let rows = [[1.into(), shear, 0.into()], [0, 1, 0].map(Rational::from), [a, b, 1.into()]];
            Self::if_fit(form, field, rows)
        })
    }

    /// It is fit if the curve has as many distinct points (1 : slope : 0) over C as its degree.
    fn if_fit(form: &MPoly, field: &RealField, rows: [[Rational; 3]; 3]) -> Option<Self> {
        let moved = form.substitute(&[X, Y, Z].map(|var| (var, MPoly::linear(&rows[var]))));
        let far = RealPoly::from_mpoly(&moved.with_value(Z, &0.into()).with_value(X, &1.into()), Y, field);
        if far.is_zero() || far.radical().degree() < form.degree_in_unknowns() {
            return None;
        }
        let sweep = plane::sweep(&moved.with_value(Z, &1.into()), field);
        let (slopes, components) = (far.real_roots(), Components::new(&sweep));
        assert!(slopes.len() == sweep.strips[0].strands.len(), "each simple point at infinity has one branch");
        Some(Self { rows, topology: Topology::new(sweep), slopes, components })
    }

    /// It has neither vertical lines nor vertical asymptotes.
    pub fn sweep(&self) -> &Sweep {
        self.topology.sweep.as_ref().expect("the topology was made from a sweep")
    }

    /// The topology in the chart, if that is the user's own.
    pub fn own_affine_part(&self) -> Option<Topology> {
        let is_identity = (0..3).all(|i| (0..3).all(|j| self.rows[i][j] == i32::from(i == j)));
        is_identity.then(|| self.topology.clone())
    }

    /// The real singular points. Their names are the same in every chart.
    pub fn singular_points(&self) -> Vec<NamedPoint> {
        let z = MPoly::linear(&self.rows[Z]).with_value(Z, &1.into());
        let sites = self.sweep().sites().map(|(_, _, site)| site).filter(|site| site.singular.is_some());
        let mut points = Vec::new();
        for (site, name) in sites.zip(self.topology.singular_names()) {
            points.push(NamedPoint { is_at_infinity: Number::evaluate(&z, &site.at).is_zero(), name });
        }
        points
    }
}

impl Components {
    fn new(sweep: &Sweep) -> Self {
        let mut total = 0;
        let strands = numbered(sweep.strips.iter().map(|strip| strip.strands.len()), &mut total);
        let sites = numbered(sweep.columns.iter().map(|column| column.sites.len()), &mut total);
        let mut sets = Partition::new(total);
        for (k, strip) in sweep.strips.iter().enumerate() {
            for (strand, &number) in strip.strands.iter().zip(&strands[k]) {
                for side in Side::BOTH {
                    if let Some(site) = strand.links[side].site() {
                        sets.join(number, sites[column_beside(k, side)][site]);
                    }
                }
            }
        }
        for (&left, &right) in strands[0].iter().zip(strands[strands.len() - 1].iter().rev()) {
            sets.join(left, right);
        }
        let labels = sets.labels();
        let labelled = |rows: &[Vec<usize>]| rows.iter().map(|row| row.iter().map(|&i| labels[i]).collect()).collect();
        let count = labels.iter().max().map_or(0, |last| last + 1);
        Self { count, of_strands: labelled(&strands), of_sites: labelled(&sites) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::xyz;

    #[test]
    fn ends_are_joined_in_reverse() {
        // The two branches of a hyperbola close up to one oval. A cubic with an oval has two components.
        let [x, y, z] = xyz();
        let components = |form: MPoly| Chart::new(&form, &RealField::default()).components.count;
        assert_eq!(components(y.pow(2) - x.pow(2) - z.pow(2)), 1);
        assert_eq!(components(y.pow(2) * &z - x.pow(3) + x * z.pow(2)), 2);
    }

    #[test]
    fn a_singular_point_at_infinity_is_brought_into_the_chart() {
        // The graph of x^3 has a cusp at (0 : 1 : 0).
        let [x, y, z] = xyz();
        let chart = Chart::new(&(y * z.pow(2) - x.pow(3)), &RealField::default());
        assert!(chart.own_affine_part().is_none());
        assert!(chart.singular_points() == [NamedPoint { is_at_infinity: true, name: "cusp".into() }]);
    }
}
