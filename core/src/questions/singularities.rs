//! The types of the singular points of a curve, real and complex.

mod generator;
mod germs;
mod series;

pub(super) use generator::Generator;

use crate::algebra::number::{Number, PATIENCE, same_point};
use crate::algebra::polynomials::{T, THETA};
use crate::algebra::real_poly::RealPoly;
use crate::birational::singular::invariants::Class;
use crate::computation::error::{Error, Result, attempt, undefined};
use crate::curve::Curve;
use crate::flint::MPoly;
use crate::notation::formula::{Formula, Real};
use crate::parametric::place::Places;
use crate::part::{Image, Part, Standing};
use crate::topology::Singularity;
use crate::topology::singularity::SingularPoint;
use germs::Germs;

/// A singular point in the complex projective plane, which stands for its conjugates over Q too.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ComplexSingularity {
    /// Its homogeneous coordinates (x : y : z), with z = 1 or 0. They are polynomials in α, or in one
    /// square root if there are two conjugates.
    pub coordinates: [Formula; 3],
    /// The minimal polynomial of α, if that occurs. Each root gives one of the conjugates.
    pub minimal_polynomial: Option<Formula>,
    /// The x and y of a real affine point among the conjugates; empty if there is none.
    pub point: Vec<Real>,
    /// How many points it stands for, itself included.
    pub conjugates: usize,
    /// Whether z is 0.
    pub is_at_infinity: bool,
    /// The multiplicity of each of the points.
    pub multiplicity: usize,
    /// The number of complex branches at each.
    pub branches: usize,
    /// The Milnor number of each.
    pub milnor: usize,
    /// The δ of each: what it takes from the genus.
    pub delta: usize,
    /// Arnold's name, such as "A6", "D4" or "E8", if the points are simple.
    pub arnold: Option<String>,
}

impl Curve {
    /// The points of [`Topology::singularities`](crate::Topology::singularities), with their parameters
    /// on whole curves too, and with Arnold's name, the Milnor number and δ where a plane curve has the
    /// germ of an algebraic one.
    ///
    /// ```
    /// use curvetop_core::{Curve, Expr, Var};
    /// let (x, y) = (Expr::from(Var::X), Expr::from(Var::Y));
    /// let points = Curve::implicit(&[x.pow(3) - y.pow(5)])?.singularities()?;
    /// assert_eq!((points[0].arnold.as_deref(), points[0].delta), (Some("E8"), Some(4)));
    /// # Ok::<(), curvetop_core::Error>(())
    /// ```
    pub fn singularities(&self) -> Result<Vec<Singularity>> {
        let topology = self.topology()?;
        let is_by_parameters = topology.sweep.as_ref().is_some_and(|sweep| sweep.shadows.is_empty());
        attempt(|| {
            let (germs, mut all) = (Germs::new(self), Vec::new());
            for mut point in topology.singular_points()? {
                point.local.parameters = self.parameters(&point, is_by_parameters);
                let (written, invariants) = (point.written(), germs.invariants(&point));
                all.push(Singularity {
                    multiplicity: written.multiplicity.or(invariants.map(|own| own.multiplicity)),
                    arnold: invariants.and_then(|own| own.arnold()),
                    milnor: invariants.map(|own| own.milnor),
                    delta: invariants.map(|own| own.delta),
                    ..written
                });
            }
            Ok(all)
        })
    }

    /// On arcs and whole curves, ascending.
    fn parameters(&self, point: &SingularPoint, is_by_parameters: bool) -> Vec<Number> {
        let mut values = point.local.parameters.clone();
        values.extend(point.local.whole_parameters.iter().flat_map(|find| find()));
        if !is_by_parameters && point.at.iter().all(Number::is_algebraic) {
            // Arcs have given theirs, unless they were judged as mere strands.
            let is_wanted = |image: &&Image| image.is_whole() || point.local.parameters.is_empty();
            for image in self.parts.iter().filter_map(Part::image).filter(is_wanted) {
                values.extend(parameters_on(image, &point.at));
            }
            for part in self.parts.iter() {
                if let Part::Zeros(zeros) = part {
                    values.extend(zeros.test().into_iter().flat_map(|test| test.parameters(&point.at)));
                }
            }
        }
        values.sort_by_cached_key(|t| t.ball(128).centre());
        // An angle is written in decimals alone, so two that enclosures do not tell apart are listed once.
        values.dedup_by(|a, b| match a.is_algebraic() && b.is_algebraic() {
            true => a.equals(b),
            false => a.ball(PATIENCE).overlaps(&b.ball(PATIENCE)),
        });
        values
    }

    /// All singular points of a whole plane curve with rational coefficients, in the complex projective
    /// plane: one for each class of conjugates over Q, the affine ones first.
    pub fn complex_singularities(&self) -> Result<Vec<ComplexSingularity>> {
        self.require_whole_in_plane("complex singular points")?;
        attempt(|| {
            let (equation, field) = self.equation();
            let f = field.radical(&equation);
            if f.degree(THETA) > 0 {
                let text = "complex singular points are listed only for a curve with rational coefficients";
                return Err(Error::Refused(text.to_owned()));
            }
            Ok(Class::all(&f).iter().map(ComplexSingularity::new).collect())
        })
    }

    /// An error that names what is `wanted`, unless this is a whole algebraic curve in the plane.
    pub(super) fn require_whole_in_plane(&self, wanted: &str) -> Result<()> {
        if self.dimension != 2 {
            return undefined(format!("only a plane curve has {wanted} here, and this curve is in space"));
        }
        if !self.parts.iter().all(Part::is_whole) {
            return undefined(format!(
                "only a whole algebraic curve has {wanted}, and ranges, real parameters, roots, absolute values or \
                conditions give only part of one"
            ));
        }
        Ok(())
    }
}

/// The real parameters that give an algebraic point. They are among those at which one coordinate has
/// its value, or a conjugate of that.
fn parameters_on(image: &Image, point: &[Number]) -> Vec<Number> {
    let moving = image.map.coordinates.iter().zip(point).filter(|(f, _)| f.degree() > 0);
    let Some((coordinate, value)) = moving.min_by_key(|(f, _)| f.degree()) else { return Vec::new() };
    let mut values = Vec::new();
    for t in coordinate.preimages(value).real_roots().iter().map(Some).chain([None]) {
        let places = Places::over(&image.map, t);
        let gives_it = |&sheet| {
            let own = places.all[places.index(sheet)].point();
            own.is_some_and(|own| same_point(&own, point)) && image.standing(t, sheet) != Standing::Out
        };
        if image.map.sheets().iter().any(gives_it) {
            values.extend(image.covers.iter().flat_map(|cover| cover.parameters(t)));
        }
    }
    values
}

impl ComplexSingularity {
    fn new(class: &Class) -> Self {
        let Class { field, coordinates, invariants } = class;
        let root = RealPoly::from(field.0.clone()).real_roots().pop();
        let generator = Generator::new(&field.0, root.as_ref());
        let mut point = Vec::new();
        if let Some(root) = root.filter(|_| !class.is_at_infinity()) {
            for (element, name) in coordinates.iter().zip(["x", "y"]) {
                point.push(Real::algebraic(&field.embed(element, &root), &Formula::plain(name)));
            }
        }
        Self {
            coordinates: coordinates.each_ref().map(|c| generator.formula(&MPoly::from_poly(c, T), T)),
            minimal_polynomial: generator.minimal_polynomial,
            point,
            conjugates: field.degree(),
            is_at_infinity: class.is_at_infinity(),
            multiplicity: invariants.multiplicity,
            branches: invariants.branches,
            milnor: invariants.milnor,
            delta: invariants.delta,
            arnold: invariants.arnold(),
        }
    }
}
