//! The reflections of a conic that may keep the poles of a curve that it parametrizes.
//!
//! If the conic has no rational point, conjugating the square root moves every point of the line by an
//! involution of the conic: a reflection in a rational centre. The denominators are over Q when that keeps
//! the poles of each coordinate. The centres found here are only candidates, and the caller tries them.

use rug::Integer;

use super::conic::{self, Vector};
use super::forms::{MovingPoint, monomial};
use crate::algebra::bivariate::Bivariate;
use crate::algebra::field::Field;
use crate::algebra::polynomials::{S, T, U};
use crate::algebra::relations::{conditions, monomials, weighted_sum};
use crate::flint::{MPoly, Matrix};
use crate::notation::expr::Expr;

/// The candidates for the centre, for the coordinates of a curve as functions of a moving point of the conic.
pub fn centres(conic: &MPoly, point: &MovingPoint, coordinates: &[Expr]) -> Vec<Vector> {
    let field = point.field();
    let mut centres = Vec::new();
    for functions in [coordinates].into_iter().chain(coordinates.chunks(1)) {
        for centre in centres_for(conic, point, poles(functions, &field)) {
            if !centres.contains(&centre) {
                centres.push(centre);
            }
        }
    }
    centres
}

/// Those of the reflections that may keep the zeros of a form in t and u.
fn centres_for(conic: &MPoly, point: &MovingPoint, zeros: MPoly) -> Vec<Vector> {
    let quartic = match form_degree(&zeros) {
        0 | 1 => return Vec::new(),
        // The reflection in the pole of a line keeps both its points.
        2 => return cut_by(&zeros, 1, point).iter().map(|line| conic::pole(conic, line)).collect(),
        4 => zeros,
        degree => covariant(&zeros, degree),
    };
    cut_by(&quartic, 2, point).map_or_else(Vec::new, |other| conic::vertices(conic, &other))
}

/// Of a form in t and u.
fn form_degree(form: &MPoly) -> usize {
    form.terms().next().map_or(0, |(powers, _)| powers[T] + powers[U])
}

/// The square-free form in t and u whose zeros are the poles.
fn poles(functions: &[Expr], field: &Field) -> MPoly {
    let product = MPoly::product(functions.iter().map(|f| f.denominator.clone()));
    let finite = field.radical(&Bivariate::from_mpoly(&product, S, T)).to_mpoly(S, T);
    let has_infinity = functions.iter().any(|f| f.numerator.degree(T) > f.denominator.degree(T));
    finite.at_fraction(T, &MPoly::var(T), &MPoly::var(U), finite.degree(T) + usize::from(has_infinity))
}

/// The transvectant of a form with itself that is a quartic. What keeps the form keeps this too.
fn covariant(form: &MPoly, degree: usize) -> MPoly {
    let order = degree - 2;
    let derivative = |by_t: usize| (0..order).fold(form.clone(), |f, k| f.derivative(if k < by_t { T } else { U }));
    let term = |k: usize| {
        let weight: Integer = Integer::from(order).binomial(k as u32) * if k.is_multiple_of(2) { 1 } else { -1 };
        (derivative(k) * derivative(order - k)).scaled(&weight.into())
    };
    MPoly::sum((0..=order).map(term))
}

/// A form of this degree over Q that cuts the zeros of a binary form out of the conic.
fn cut_by(zeros: &MPoly, degree: usize, point: &MovingPoint) -> Option<MPoly> {
    let modulus = MPoly::from_poly(&point.field().0, S);
    let zeros = zeros.with_value(U, &1.into()) % &modulus;
    if zeros.is_zero() {
        return None;
    }
    // On the conic it is (a s + b) times the binary form.
    let forms: Vec<MPoly> = monomials(3, degree).iter().map(|powers| monomial(powers)).collect();
    let mut columns: Vec<MPoly> = forms.iter().map(|form| point.value(form)).collect();
    columns.extend([&zeros * MPoly::var(S) % &modulus, zeros]);
    let kernel = Matrix::of_conditions(conditions(&columns), columns.len()).kernel();
    let weights = kernel.iter().find(|weights| weights[forms.len()..].iter().any(|weight| !weight.is_zero()))?;
    Some(weighted_sum(weights, &forms))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::int;

    #[test]
    fn the_poles_of_a_circle_give_its_centre() {
        let circle = MPoly::var(0).pow(2) + MPoly::var(1).pow(2) - int(3) * MPoly::var(2).pow(2);
        let point = conic::parametrize(&circle);
        let x = Expr::ratio(point.coordinates[0].clone(), &point.coordinates[2]);
        let y = Expr::ratio(point.coordinates[1].clone(), &point.coordinates[2]);
        assert_eq!(centres(&circle, &point, &[x, y])[0].clone().map(Integer::abs), [0, 0, 1]);
    }
}
