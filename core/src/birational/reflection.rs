//! The reflections of a conic that may keep the poles of a curve that it parametrizes.
//!
//! If the conic has no rational point, conjugating the square root moves every point of the line by an
//! involution of the conic: a reflection in a rational centre. The denominators are over Q when that keeps
//! the poles of each coordinate. The centres found here are only candidates, and the caller tries them.

use rug::Integer;

use super::conic::{self, Vector};
use super::parametrize::{Parametrization, field_of};
use crate::algebra::bivariate::Bivariate;
use crate::algebra::field::Field;
use crate::algebra::polynomials::{S, T, U};
use crate::algebra::relations::{conditions, monomials, weighted_sum};
use crate::flint::{MPoly, Matrix};
use crate::notation::expr::Expr;

/// The candidates for the centre. `point` is the point of the conic that the parametrization comes from.
pub fn centres(conic: &MPoly, point: &[MPoly], parametrization: &Parametrization) -> Vec<Vector> {
    let field = field_of(parametrization.radicand.as_ref());
    let coordinates = &parametrization.coordinates[..];
    let mut centres = Vec::new();
    for functions in [coordinates].into_iter().chain(coordinates.chunks(1)) {
        let poles = poles(functions, &field);
        let degree = form_degree(&poles);
        let found = match degree {
            0 | 1 => Vec::new(),
            // The reflection in the pole of a line keeps both its points.
            2 => cut_by(&poles, 1, point, &field).map(|line| conic::pole(conic, &line)).into_iter().collect(),
            _ => {
                let quartic = if degree == 4 { poles } else { covariant(&poles, degree) };
                cut_by(&quartic, 2, point, &field).map_or_else(Vec::new, |other| conic::vertices(conic, &other))
            }
        };
        for centre in found {
            if !centres.contains(&centre) {
                centres.push(centre);
            }
        }
    }
    centres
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
fn cut_by(zeros: &MPoly, degree: usize, point: &[MPoly], field: &Field) -> Option<MPoly> {
    let (modulus, zeros) = (MPoly::from_poly(&field.0, S), zeros.with_value(U, &1.into()));
    if (&zeros % &modulus).is_zero() {
        return None;
    }
    let images: Vec<(usize, MPoly)> = point.iter().cloned().enumerate().collect();
    let forms: Vec<MPoly> = monomials(3, degree).into_iter().map(|e| MPoly::from_terms(vec![(e, 1.into())])).collect();
    let values = forms.iter().map(|form| form.substitute(&images)).chain([&zeros * MPoly::var(S), zeros]);
    let columns: Vec<MPoly> = values.map(|value| value % &modulus).collect();
    let kernel = Matrix::of_conditions(conditions(&columns), columns.len()).kernel();
    let weights = kernel.iter().find(|weights| weights[forms.len()..].iter().any(|weight| !weight.is_zero()))?;
    Some(weighted_sum(weights, &forms))
}
