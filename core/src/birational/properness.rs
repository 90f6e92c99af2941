//! Properness, and the point at t = ∞ (Alcázar and Díaz-Toca 2010).

use super::parametrize::Parametrization;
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
        let was_proper = index.map(|index| index == 1);
        let found = LimitPoint::of(&parametrization);
        let (limit, reached_at, is_reached) = match found {
            Some(LimitPoint { point, reached_at, is_reached }) => (Some(point), reached_at, is_reached),
            None => (None, Vec::new(), false),
        };
        Self { parametrization, was_proper, index, limit, reached_at, is_reached }
    }
}

/// The point at t = ∞, and the finite parameters that give it too.
struct LimitPoint {
    point: Vec<Real>,
    reached_at: Vec<Real>,
    is_reached: bool,
}

impl LimitPoint {
    /// `None` unless it is finite and real.
    fn of(parametrization: &Parametrization) -> Option<Self> {
        let (coordinates, field) = (&parametrization.coordinates, parametrization.field());
        let values: Vec<Poly> = coordinates.iter().map(|f| limit(f, &field)).collect::<Option<_>>()?;
        let root = real_roots(&field.0).pop();
        let mut point = Vec::new();
        for (value, name) in values.iter().zip(["x", "y", "z"]) {
            let number =
                if value.is_constant() { value.coefficient(0).into() } else { field.embed(value, root.as_ref()?) };
            point.push(Real::algebraic(&number, &Formula::plain(name)));
        }
        let preimages = preimages(coordinates, &values, &field);
        let parameters = real_zeros(&preimages, &field, root.as_ref());
        let reached_at = parameters.iter().map(|t| Real::algebraic(t, &Formula::plain("t"))).collect();
        Some(Self { point, reached_at, is_reached: preimages.degree(Y) > 0 })
    }
}

/// The polynomial whose roots in y are the finite t that give a point, with x for the square root. The
/// coordinates are in lowest terms, so no root is a pole.
fn preimages(coordinates: &[Expr], point: &[Poly], field: &Field) -> MPoly {
    let mut fibres = Vec::new();
    for (f, value) in coordinates.iter().zip(point) {
        let fibre = &f.numerator - MPoly::from_poly(value, S) * &f.denominator;
        fibres.push(field.reduce(&Bivariate::from_mpoly(&fibre, S, T)));
    }
    field.gcd(&fibres).to_mpoly(X, Y)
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::int;

    fn limit_point(numerators: [MPoly; 2], denominator: MPoly) -> Option<LimitPoint> {
        LimitPoint::of(&Parametrization::over_rationals(numerators.map(|f| Expr::ratio(f, &denominator)).to_vec()))
    }

    #[test]
    fn the_point_at_infinity_is_reached_on_a_node_and_not_on_a_circle() {
        let (t, one) = (MPoly::var(T), int(1));
        let approx = |values: &[Real]| values.iter().map(|value| value.approx).collect::<Vec<_>>();
        let circle = limit_point([&one - t.pow(2), int(2) * &t], &one + t.pow(2)).unwrap();
        assert_eq!((approx(&circle.point), circle.is_reached), (vec![-1.0, 0.0], false));
        let folium = limit_point([t.clone(), t.pow(2)], &one + t.pow(3)).unwrap();
        assert_eq!((approx(&folium.reached_at), folium.is_reached), (vec![0.0], true));
        assert!(limit_point([t.clone(), t.pow(2)], one).is_none());
    }
}
