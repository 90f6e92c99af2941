//! The components of a curve in any number of variables, and equations for them.

use super::inverse::{short_coordinates, unframed};
use super::part::{Part, extend, fresh};
use super::projection::{Projection, Resolvent};
use crate::algebra::eliminate::groebner::{Basis, Order, standard_monomials};
use crate::algebra::polynomials::X;
use crate::algebra::relations::Relations;
use crate::computation::error::{Result, undefined};
use crate::flint::MPoly;
use crate::notation::expr::homogeneous;

/// The highest degree of a curve in four or more variables.
pub const HIGHEST_DEGREE: usize = 256;

/// Equations whose zeros are a curve, finitely many points, or both.
pub struct Ideal {
    pub equations: Vec<MPoly>,
    variables: usize,
    graded: Basis,
    /// `None` if there is no zero.
    dimension: Option<usize>,
}

impl Ideal {
    /// An error if the zeros hold more than a curve.
    pub fn new(equations: Vec<MPoly>, variables: usize) -> Result<Self> {
        let graded = Basis::new(&equations, Order::graded(variables));
        match graded.dimension(variables) {
            Some(2) => undefined("these equations define a surface, not a curve; give one more"),
            Some(dimension @ 3..) => undefined(format!(
                "these equations define a variety of dimension {dimension}, not a curve; give {} more",
                dimension - 1
            )),
            dimension => Ok(Self { equations, variables, graded, dimension }),
        }
    }

    /// The degree of the curve with its multiplicities, which is that of the leading monomials: they
    /// vanish on some axes. `None` past the limit.
    pub fn degree(&self) -> Option<usize> {
        let leads = self.graded.leads();
        let mut degree = 0;
        for axis in 0..self.variables {
            let others: Vec<usize> = (0..self.variables).filter(|&var| var != axis).collect();
            degree += standard_monomials(&leads, &others, HIGHEST_DEGREE - degree)?.len();
        }
        Some(degree)
    }

    /// The components over Q: first the curves, and then the sets of conjugate isolated points.
    pub fn parts(&self) -> Vec<Part> {
        let Some(dimension) = self.dimension else { return Vec::new() };
        let mut projection = Projection::new(&self.equations, &self.graded, self.variables, dimension);
        let resolvent = projection.resolvent();
        let mut parts = self.parts_of(&resolvent);
        if dimension == 1 {
            for (factor, _) in projection.torsion().factors() {
                parts.extend(self.lone_points(&mut projection, &MPoly::from_poly(&factor, X)));
            }
        }
        parts
    }

    /// One for each factor of a resolvent.
    fn parts_of(&self, resolvent: &Resolvent) -> Vec<Part> {
        let mut parts = Vec::new();
        for (factor, _) in resolvent.equation.factors() {
            let coordinates = unframed(&resolvent.frame, &short_coordinates(resolvent, &factor, &self.equations));
            let shadow = (resolvent.kept == 2).then(|| factor.clone());
            parts.push(Part { map: homogeneous(&coordinates), domain: vec![factor], shadow });
        }
        parts
    }

    /// The isolated points over the roots of a polynomial in the x of the curve's projection.
    ///
    /// A form that separates all the points over those roots tells them from the points of the curve:
    /// since x is finite, each point of the image under x and that form comes from one of the curve.
    fn lone_points(&self, curve: &mut Projection, roots: &MPoly) -> Vec<Part> {
        let equations = [self.graded.polynomials(), vec![curve.frame.restore(roots)]].concat();
        let graded = Basis::new(&equations, Order::graded(self.variables));
        let resolvent = Projection::new(&equations, &graded, self.variables, 0).resolvent();
        let [x, form] = [&curve.frame, &resolvent.frame].map(|frame| frame.restore(&MPoly::var(X)));
        let image = curve.image(&curve.frame.express(&form));
        let mut points = self.parts_of(&resolvent);
        points.retain(|Part { map, domain, .. }| {
            let projected = [x.at_point(map), form.at_point(map), map[self.variables].clone()];
            !domain[0].divides(&image.at_point(&projected))
        });
        points
    }
}

/// Equations of low degree for a part whose own degree is at most `bound`.
///
/// They are taken one degree after another, until their zeros have one component, which holds the part
/// and so is the part. From some degree on they generate its ideal, and the degrees have a limit.
pub fn equations(part: &Part, bound: usize) -> Vec<MPoly> {
    let variables = part.map.len() - 1;
    let mut relations = Relations::new(vec![part.image()]);
    let (mut chosen, mut degree): (Vec<MPoly>, usize) = (Vec::new(), 0);
    loop {
        degree += 1;
        let candidates = fresh(relations.raise(), &chosen, variables, degree);
        if candidates.is_empty() {
            continue;
        }
        candidates.into_iter().for_each(|candidate| extend(&mut chosen, candidate));
        if chosen.len() + 1 >= variables && cut_out(&chosen, part, bound) {
            return chosen;
        }
    }
}

/// Whether equations that vanish on a part have no other zeros.
fn cut_out(equations: &[MPoly], part: &Part, bound: usize) -> bool {
    let Ok(ideal) = Ideal::new(equations.to_vec(), part.map.len() - 1) else { return false };
    // The ideal of the part passes the first two tests, which spare most decompositions.
    ideal.dimension == Some(usize::from(!part.is_finite()))
        && ideal.degree().is_some_and(|degree| degree <= bound)
        && ideal.parts().len() == 1
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::int;

    #[test]
    fn an_isolated_point_is_a_part_and_an_embedded_one_is_not() {
        let [x, y, z, t] = [0, 1, 2, 3].map(MPoly::var);
        // The x-axis, and the point (0, height, 0, 0).
        let finite_parts = |height: i64| {
            let equations = vec![&x * &y, &y * (&y - int(height)), z.clone(), t.clone()];
            Ideal::new(equations, 4).unwrap().parts().iter().map(Part::is_finite).collect::<Vec<_>>()
        };
        assert_eq!(finite_parts(1), [false, true]);
        assert_eq!(finite_parts(0), [false]);
    }

    #[test]
    fn the_rational_normal_quartic_has_degree_four() {
        let [x, y, z, t] = [0, 1, 2, 3].map(MPoly::var);
        assert_eq!(Ideal::new(vec![y - x.pow(2), z - x.pow(3), t - x.pow(4)], 4).unwrap().degree(), Some(4));
    }
}
