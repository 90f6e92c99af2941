//! Blowing up the singular points of a plane curve, over their number fields.

use crate::algebra::bivariate::Bivariate;
use crate::algebra::field::{Extension, Field};
use crate::algebra::polynomials::{T, U, V, X, Y, Z};
use crate::flint::{MPoly, Poly};

/// Local coordinates u and v around a point, with t for the generator of its field.
pub struct Chart {
    pub field: Field,
    /// What is put for each of the coordinates before.
    images: Vec<(usize, MPoly)>,
}

impl Chart {
    /// For a polynomial that is in local coordinates already.
    pub fn identity(field: &Field) -> Self {
        Self { field: field.clone(), images: vec![(U, MPoly::var(U))] }
    }

    fn of_plane(field: Field, [x, y, z]: [MPoly; 3]) -> Self {
        Self { field, images: vec![(X, x), (Y, y), (Z, z)] }
    }

    /// The chart of a blow-up whose origin is the tangent with this slope. The exceptional line is u = 0.
    pub fn along(slope: Extension) -> Self {
        let v = MPoly::var(U) * (MPoly::from_poly(&slope.root, T) + MPoly::var(V));
        Self { images: vec![(T, MPoly::from_poly(&slope.generator, T)), (V, v)], field: slope.field }
    }

    /// The same for the tangent u = 0.
    pub fn vertical(field: &Field) -> Self {
        Self { field: field.clone(), images: vec![(U, MPoly::var(U) * MPoly::var(V)), (V, MPoly::var(U))] }
    }

    /// A polynomial in this chart, with the exceptional line divided out `shed` times.
    pub fn transform(&self, f: &MPoly, shed: usize) -> MPoly {
        f.substitute(&self.images) % MPoly::from_poly(&self.field.0, T) / MPoly::var(U).pow(shed)
    }
}

/// The lowest terms of a polynomial in u and v.
pub struct Cone {
    pub order: usize,
    /// Its roots are the slopes v/u of the tangents.
    pub slopes: Bivariate,
}

impl Cone {
    /// `None` for zero.
    pub fn of(f: &MPoly) -> Option<Self> {
        let power = |powers: &[usize], var: usize| powers.get(var).copied().unwrap_or(0);
        let order = f.terms().map(|(powers, _)| power(&powers, U) + power(&powers, V)).min()?;
        let lowest = if order == 0 { MPoly::int(1) } else { terms_of_order(f, order..order + 1) };
        Some(Self { order, slopes: Bivariate::from_mpoly(&lowest.with_value(U, &1.into()), T, V) })
    }

    /// The multiplicity of the tangent u = 0, which has no slope.
    pub fn vertical(&self) -> usize {
        self.order - self.slopes.degree()
    }
}

/// The terms whose degree in u and v is in the range.
pub fn terms_of_order(f: &MPoly, orders: std::ops::Range<usize>) -> MPoly {
    MPoly::from_terms(f.terms().filter(|(powers, _)| orders.contains(&(powers[U] + powers[V]))).collect())
}

/// A set of conjugate singular points, ordinary or infinitely near.
pub struct Centre {
    pub chart: Chart,
    pub multiplicity: usize,
    /// How many distinct ones each point has, over C.
    pub tangents: usize,
    /// The singular points on its exceptional line.
    pub near: Vec<Centre>,
}

impl Centre {
    /// The point at the origin of a chart, after the exceptional line u = 0 is divided out `shed`
    /// times. `None` if the curve is not singular there. Each blow-up lowers δ, so the recursion ends.
    pub fn new(before: &MPoly, chart: Chart, shed: usize) -> Option<Self> {
        let f = chart.transform(before, shed);
        let cone = Cone::of(&f)?;
        if cone.order < 2 {
            return None;
        }
        // Only a repeated tangent can lead to another singular point.
        let repeated = chart.field.gcd([&cone.slopes, &cone.slopes.dy()]);
        let mut near = Vec::new();
        for slope in chart.field.roots(&repeated) {
            near.extend(Self::new(&f, Chart::along(slope), cone.order));
        }
        if cone.vertical() > 1 {
            near.extend(Self::new(&f, Chart::vertical(&chart.field), cone.order));
        }
        let tangents = cone.slopes.degree() - repeated.degree() + cone.vertical().min(1);
        Some(Self { chart, multiplicity: cone.order, tangents, near })
    }

    /// The affine singular points whose x is a root of `roots`.
    pub fn over(f: &MPoly, roots: &Poly) -> Vec<Self> {
        let (in_y, form) = (Bivariate::from_mpoly(f, X, Y), f.homogenized(Z, f.total_degree()));
        let mut centres = Vec::new();
        for (factor, _) in roots.factors() {
            let field_of_x = Field(factor);
            let ys = field_of_x.gcd([&in_y, &in_y.dy(), &in_y.dx()]);
            for Extension { field, generator, root } in field_of_x.roots(&ys) {
                let x = MPoly::from_poly(&generator, T) + MPoly::var(U);
                let y = MPoly::from_poly(&root, T) + MPoly::var(V);
                centres.extend(Self::new(&form, Chart::of_plane(field, [x, y, MPoly::int(1)]), 0));
            }
        }
        centres
    }

    /// The singular points on z = 0, for a form without the factor z.
    pub fn at_infinity(form: &MPoly) -> Vec<Self> {
        let slopes = Bivariate::from_mpoly(&form.with_value(Z, &0.into()).with_value(X, &1.into()), X, Y);
        let (u, v, one) = (MPoly::var(U), MPoly::var(V), MPoly::int(1));
        let rationals = Field::rationals();
        let mut centres = Vec::new();
        for Extension { field, root, .. } in rationals.roots(&rationals.gcd([&slopes, &slopes.dy()])) {
            let y = MPoly::from_poly(&root, T) + &u;
            centres.extend(Self::new(form, Chart::of_plane(field, [one.clone(), y, v.clone()]), 0));
        }
        centres.extend(Self::new(form, Chart::of_plane(rationals, [u, one, v]), 0));
        centres
    }

    /// How many points it stands for.
    pub fn conjugates(&self) -> usize {
        self.chart.field.degree()
    }

    /// The x, y and z of an ordinary point, in its field.
    pub fn coordinates(&self) -> [Poly; 3] {
        let at_origin = |local: MPoly| local.with_value(U, &0.into()).with_value(V, &0.into()).to_poly(T);
        [X, Y, Z].map(|var| at_origin(self.chart.transform(&MPoly::var(var), 0)))
    }

    /// Of all the conjugates together: the sum of m (m - 1) / 2 over them and the points infinitely near.
    pub fn delta(&self) -> usize {
        self.conjugates() * self.multiplicity * (self.multiplicity - 1) / 2
            + self.near.iter().map(Self::delta).sum::<usize>()
    }

    /// Of all the conjugates together. Each tangent leads to a nearer centre or to one smooth branch.
    pub fn branches(&self) -> usize {
        let further: usize = self.near.iter().map(Self::conjugates).sum();
        self.conjugates() * self.tangents - further + self.near.iter().map(Self::branches).sum::<usize>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::xyz;

    /// For a point with one branch.
    fn multiplicities(f: MPoly) -> Vec<usize> {
        let first = Centre::new(&f, Chart::identity(&Field::rationals()), 0);
        std::iter::successors(first.as_ref(), |centre| centre.near.first()).map(|centre| centre.multiplicity).collect()
    }

    #[test]
    fn the_multiplicities_of_a_cusp_follow_euclids_algorithm() {
        let [u, v] = [U, V].map(MPoly::var);
        assert_eq!(multiplicities(v.pow(5) - u.pow(8)), [5, 3, 2]);
        assert_eq!(multiplicities(u.pow(2) - v.pow(5)), [2, 2]);
        assert!(multiplicities(v - u.pow(2)).is_empty());
    }

    #[test]
    fn conjugate_points_at_infinity_are_one_centre() {
        // The lemniscate has nodes at the two circular points.
        let [x, y, z] = xyz();
        let centres = Centre::at_infinity(&((x.pow(2) + y.pow(2)).pow(2) - (x.pow(2) - y.pow(2)) * z.pow(2)));
        let [centre] = &centres[..] else { panic!("there is one centre") };
        assert_eq!((centre.conjugates(), centre.delta(), centre.branches()), (2, 2, 4));
    }
}
