//! The map from a resolvent back to its variety, in short formulas and in the user's coordinates.

use super::projection::Resolvent;
use crate::flint::MPoly;
use crate::notation::expr::Expr;
use crate::sweep::frame::Frame;

/// The coordinates of the resolvent's frame on one factor; from the equations, where that is shorter.
pub fn short_coordinates(resolvent: &Resolvent, factor: &MPoly, equations: &[MPoly]) -> Vec<Expr> {
    let mut equations: Vec<MPoly> = equations.iter().map(|f| resolvent.frame.express(f)).collect();
    let mut coordinates = resolvent.coordinates(factor);
    for (var, coordinate) in coordinates.iter_mut().enumerate().skip(resolvent.kept) {
        for value in equations.iter().filter_map(|f| linear_value(f, var, resolvent.kept, factor)) {
            if length(&value) < length(coordinate) {
                *coordinate = value;
            }
        }
        // A monomial can be put for its coordinate without lengthening the equations.
        if coordinate.denominator.is_constant() && coordinate.term_count() == 1 {
            equations = equations.iter().map(|f| f.substitute(&[(var, coordinate.numerator.clone())])).collect();
        }
    }
    coordinates
}

/// The number of terms above and below the line.
pub fn length(f: &Expr) -> usize {
    f.numerator.term_count() + f.denominator.term_count()
}

/// What `f = 0` gives for a coordinate on the image, if it is linear in that and has no other but the kept.
pub fn linear_value(f: &MPoly, var: usize, kept: usize, image: &MPoly) -> Option<Expr> {
    if f.degree(var) != 1 || f.variables().iter().any(|&v| v >= kept && v != var) || image.divides(&f.leading_in(var)) {
        return None;
    }
    Some(Expr::ratio(-f.coefficient(var, 0), &f.leading_in(var)))
}

/// The user's coordinates, from those of a frame.
pub fn unframed(frame: &Frame, framed: &[Expr]) -> Vec<Expr> {
    (0..frame.dimension()).map(|var| combine(&frame.express(&MPoly::var(var)), framed)).collect()
}

/// The value of a linear form.
pub fn combine(form: &MPoly, values: &[Expr]) -> Expr {
    form.variables()
        .into_iter()
        .fold(Expr::from(0), |sum, i| sum + Expr::polynomial(form.coefficient(i, 1)) * &values[i])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::xyz;
    use crate::algebra::polynomials::Z;

    #[test]
    fn a_linear_equation_gives_a_coordinate_unless_its_initial_vanishes() {
        let [x, y, z] = xyz();
        let cusp = y.pow(2) - x.pow(3);
        assert_eq!(linear_value(&(&x * &z - &y), Z, 2, &cusp), Some(Expr::ratio(y, &x)));
        assert_eq!(linear_value(&(&cusp * z), Z, 2, &cusp), None);
    }
}
