//! Properness, and the point at t = ∞ (Alcázar and Díaz-Toca 2010).

use super::parametrize::{Parametrization, field_of};
use crate::algebra::bivariate::Bivariate;
use crate::algebra::field::Field;
use crate::algebra::number::Number;
use crate::algebra::polynomials::{S, T, X, Y};
use crate::algebra::roots::real_roots;
use crate::flint::{MPoly, Poly};
use crate::notation::expr::Expr;
use crate::notation::formula::{Formula, Real};

/// A proper parametrization, how it relates to the given one, and what it does at t = ∞.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Properness {
    /// The given formulas, if they are proper.
    pub parametrization: Parametrization,
    /// `None` if the curve was not given by a rational parametrization.
    pub was_proper: Option<bool>,
    /// How many complex values of the given parameter give a general point; `None` likewise.
    pub index: Option<usize>,
    /// The point to which `parametrization` tends as t tends to ∞, if it is finite and real.
    pub limit: Option<Vec<Real>>,
    /// The finite real t that give the limit point, ascending.
    pub reached_at: Vec<Real>,
    /// Whether any finite t, real or complex, gives the limit point.
    pub is_reached: bool,
}

impl Properness {
    pub(crate) fn new(parametrization: Parametrization, index: Option<usize>) -> Self {
        let field = field_of(parametrization.radicand.as_ref());
        let mut own = Self {
            parametrization,
            was_proper: index.map(|index| index == 1),
            index,
            limit: None,
            reached_at: Vec::new(),
            is_reached: false,
        };
        let coordinates = &own.parametrization.coordinates;
        let Some(limit) = coordinates.iter().map(|f| limit(f, &field)).collect::<Option<Vec<Poly>>>() else {
            return own;
        };
        // The coordinates are in lowest terms, so no root of these is a pole.
        let fibre = |(f, value): (&Expr, &Poly)| {
            field.reduce(&Bivariate::from_mpoly(&(&f.numerator - MPoly::from_poly(value, S) * &f.denominator), S, T))
        };
        let preimages = field.gcd(&coordinates.iter().zip(&limit).map(fibre).collect::<Vec<_>>()).to_mpoly(X, Y);
        let root = real_roots(&field.0).pop();
        let real = |(value, name): (&Poly, &str)| {
            let number =
                if value.is_constant() { value.coefficient(0).into() } else { field.embed(value, root.as_ref()?) };
            Some(Real::algebraic(&number, &Formula::plain(name)))
        };
        own.limit = limit.iter().zip(["x", "y", "z"]).map(real).collect();
        if own.limit.is_some() {
            let parameters = real_zeros(&preimages, &field, root.as_ref());
            own.reached_at = parameters.iter().map(|t| Real::algebraic(t, &Formula::plain("t"))).collect();
            own.is_reached = preimages.degree(Y) > 0;
        }
        own
    }
}

/// The value at t = ∞; `None` at a pole.
fn limit(f: &Expr, field: &Field) -> Option<Poly> {
    let degree = f.denominator.degree(T);
    if f.numerator.degree(T) > degree {
        return None;
    }
    let [top, bottom] = [&f.numerator, &f.denominator].map(|g| g.coefficient(T, degree).to_poly(S));
    Some(field.mul(&top, &field.inverse(&bottom)))
}

/// The real zeros in y of a polynomial in which x stands for the square root; `root` is that, if it is real.
fn real_zeros(f: &MPoly, field: &Field, root: Option<&Number>) -> Vec<Number> {
    let Some(root) = root.filter(|_| f.degree(X) > 0) else {
        // The real and imaginary parts must both vanish.
        return real_roots(&f.content(X).to_poly(Y).radical());
    };
    let mut zeros = real_roots(&MPoly::from_poly(&field.0, X).resultant(f, X).to_poly(Y).radical());
    zeros.retain(|t| Number::evaluate(f, &[root.clone(), t.clone()]).is_zero());
    zeros
}
