//! The offset of an implicit curve, as the envelope of the circles that touch it.
//!
//! The circle of radius d around (x, y) meets the curve twice in one point where a discriminant vanishes.
//! Along a component of the discriminant that point either moves, and then the component belongs to the
//! offset; or it is fixed, and then the component is the circle around it, or an isotropic line if the
//! point is at infinity.

use crate::algebra::polynomials::{T, X, Y, Z};
use crate::flint::MPoly;

/// The equation of the offset of a curve that is irreducible over Q, at a distance that is a number or z.
/// `None` if the curve consists of circles whose offset holds a circle of radius d or a point, or of
/// isotropic lines; and for lines and conics, which need no short cut.
pub fn envelope(f: &MPoly, distance: &MPoly) -> Option<MPoly> {
    let is_special = |times: i64| consists_of_circles(f, &distance.scaled(&times.into()));
    if f.total_degree() < 3 || is_special(1) || is_special(2) {
        return None;
    }
    let (t, one) = (MPoly::var(T), MPoly::int(1));
    let scale = t.pow(2) + &one;
    let x = MPoly::var(X) * &scale + distance * (one - t.pow(2));
    let y = MPoly::var(Y) * &scale + distance * t.scaled(&2.into());
    // The roots ±i are the points at infinity of every circle.
    let meeting = f.at_point(&[x, y, scale.clone()]).without(&[scale]);
    let discriminant = meeting.resultant(&meeting.derivative(T), T) / meeting.leading_in(T);
    let factors = discriminant.factors().into_iter().map(|(factor, _)| factor);
    Some(MPoly::product(factors.filter(|factor| !consists_of_circles(factor, distance))).primitive())
}

/// Whether every component of a square-free curve is a circle of this radius or an isotropic line. Those
/// are the curves on which radius² × bending² = |gradient|⁶.
fn consists_of_circles(f: &MPoly, radius: &MPoly) -> bool {
    let [fx, fy] = [X, Y].map(|var| f.derivative(var));
    let all = [f, radius, &fx, &fy, &fx.derivative(X), &fx.derivative(Y), &fy.derivative(Y)];
    let holds = |restrict: &dyn Fn(&MPoly) -> MPoly| {
        let [f, radius, fx, fy, fxx, fxy, fyy] = all.map(restrict);
        let bending = fxx * fy.pow(2) - (fxy * &fx * &fy).scaled(&2.into()) + fyy * fx.pow(2);
        f.is_zero() || f.divides(&((radius * bending).pow(2) - (fx.pow(2) + fy.pow(2)).pow(3)))
    };
    // One line mostly shows that it fails, at far less cost.
    holds(&|g| g.with_value(X, &3.into()).with_value(Z, &5.into())) && holds(&MPoly::clone)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_circles_of_the_radius_and_isotropic_lines_have_its_curvature() {
        let norm = MPoly::var(X).pow(2) + MPoly::var(Y).pow(2);
        let has_radius_two = |f: MPoly| consists_of_circles(&f, &MPoly::int(2));
        assert!(has_radius_two(&norm - MPoly::int(4)) && has_radius_two(norm.clone()));
        assert!(!has_radius_two(norm - MPoly::int(1)) && !has_radius_two(MPoly::var(Y)));
    }
}
