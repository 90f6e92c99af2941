//! Whether real parameters in the ranges give a point: exact algebra in the field of the point.

use std::sync::Arc;

use super::cells;
use super::chart::Chart;
use crate::algebra::eliminate::combination;
use crate::algebra::number::{Number, Relation};
use crate::algebra::polynomials::{THETA, U, X, Y};
use crate::algebra::real_bivariate::RealBivariate;
use crate::algebra::real_field::{RealField, Span};
use crate::algebra::real_poly::RealPoly;
use crate::algebra::solve::eliminant;
use crate::flint::MPoly;

impl Chart {
    /// For a point with algebraic coordinates.
    pub fn gives(&self, point: &[Number]) -> bool {
        let mut span = Span::new(&self.map.field);
        point.iter().enumerate().for_each(|(axis, c)| span.add(U + axis, c));
        self.atlas().iter().any(|chart| Fibre::new(chart, &span).has_point())
    }
}

/// The parameters of one chart that give a point, and those at which the map is 0/0.
struct Fibre<'a> {
    chart: &'a Chart,
    field: RealField,
    /// None is zero, and there is one at least.
    equations: Vec<MPoly>,
    denominator: MPoly,
}

impl<'a> Fibre<'a> {
    /// The span has the coordinates of the point as u, v and w.
    fn new(chart: &'a Chart, span: &Span) -> Self {
        let map = &chart.map;
        let equation = |axis: usize| span.evaluate(&(&map.forms[axis] - MPoly::var(U + axis) * map.denominator()));
        let equations = (0..3).map(equation).filter(|f| !f.is_zero()).collect();
        Self { chart, field: span.field.clone(), equations, denominator: span.evaluate(map.denominator()) }
    }

    fn has_point(mut self) -> bool {
        if let Some(us) = self.eliminant() {
            return us.real_roots().iter().any(|u| self.chart.extents[X].has(u) && self.has_point_over(u, &us));
        }
        // The map takes a whole curve to the point, as at the pole of a sphere.
        let field = self.field.clone();
        let common = self.equations.iter().fold(MPoly::zero(), |common, f| field.gcd(&common, f));
        assert!(!common.is_number(), "coprime equations have an eliminant");
        let guards = [self.chart.edges(), vec![self.denominator.clone()]].concat();
        if cells::samples(&field.radical(&common), &guards, &field).iter().any(|at| self.chart.admits(at)) {
            return true;
        }
        self.equations = self.equations.iter().map(|f| field.quotient(f, &common)).collect();
        self.has_point()
    }

    /// A square-free polynomial that vanishes at the u of each solution. `None` if the equations have a
    /// common factor. Otherwise each factor of the first divides a combination of the other two for one
    /// weight at most.
    fn eliminant(&self) -> Option<RealPoly> {
        if self.equations.iter().any(MPoly::is_number) {
            return Some(RealPoly::one());
        }
        let in_both = |f: &MPoly| RealBivariate::over_field(f, X, Y, &self.field);
        let (first, others) = (in_both(&self.equations[0]), &self.equations[1..]);
        let weights = 0..=self.equations[0].degree_in_unknowns() as i64 + 1;
        let eliminants = weights.filter_map(|weight| eliminant(&first, &in_both(&combination(others, weight))));
        // A second one removes most of the false roots.
        eliminants.take(2).reduce(|a, b| a.gcd(&b)).map(|us| us.radical())
    }

    /// For a root `u` of `us`, where the equations are coprime.
    fn has_point_over(&self, u: &Number, us: &RealPoly) -> bool {
        let mut span = Span::new(&self.field);
        span.add(X, &as_root_of(u, us, &self.field));
        let in_v = |f: &MPoly| RealPoly::from_mpoly(&span.evaluate(f), Y, &span.field);
        let vs = self.equations.iter().fold(RealPoly::zero(), |vs, f| vs.gcd(&in_v(f)));
        let denominator = in_v(&self.denominator);
        vs.real_roots().iter().any(|v| self.chart.extents[Y].has(v) && !denominator.vanishes_at(v))
    }
}

/// The same number, which knows that it is a root of a polynomial over a field.
fn as_root_of(root: &Number, f: &RealPoly, field: &RealField) -> Number {
    let (enclosed, exact) = (root.clone(), root.clone());
    let (polynomial, generator) = (f.to_mpoly(Y).renamed(&[(THETA, X)]), field.generator());
    let origin = move || Relation { polynomial: polynomial.clone(), numbers: vec![generator.clone()] };
    Number::derived(move |bits| enclosed.complex(bits), move || exact.annihilator(), Arc::new(origin))
}

#[cfg(test)]
mod tests {
    use super::super::chart::Extent;
    use super::super::surface_map::SurfaceMap;
    use super::*;
    use crate::algebra::fixtures::number;
    use crate::notation::expr::{Expr, Var};

    #[test]
    fn whitneys_umbrella_has_its_double_line_but_not_its_handle() {
        let [u, v] = [Var::U, Var::V].map(Expr::from);
        let map = SurfaceMap::of_formulas(&[&u * &v, u, v.pow(2)], &RealField::default());
        let umbrella = Chart { map, extents: [Extent::Line, Extent::Line] };
        let gives = |z: i64| umbrella.gives(&[0, 0, z].map(number));
        assert_eq!([2, 0, -2].map(gives), [true, true, false]);
    }

    #[test]
    fn a_point_may_be_the_image_of_a_whole_line() {
        let [u, v] = [Var::U, Var::V].map(Expr::from);
        let map = SurfaceMap::of_formulas(&[u.clone(), &u * &v, &u * v.pow(2)], &RealField::default());
        let has_apex = |from: i64| {
            let extents = [Extent::Between { from: Some(number(from)), to: Some(number(2)) }, Extent::Line];
            Chart { map: map.clone(), extents }.gives(&[0, 0, 0].map(number))
        };
        assert_eq!([0, 1].map(has_apex), [true, false]);
    }
}
