//! A polynomial in the form in which it is quickest to enclose at many points.
//!
//! Those of trigonometric curves are mostly even or odd, and their denominators are high powers.

use rug::Rational;

use super::polynomials::stride;
use super::real_poly::RealPoly;
use crate::flint::{Ball, Poly};

/// Below this degree a polynomial is left as it is.
const LEAST_DEGREE: usize = 16;

/// A product of powers.
pub struct Compact(Vec<Power>);

/// `base(x^stride)^exponent`.
struct Power {
    base: RealPoly,
    stride: usize,
    exponent: usize,
}

impl Compact {
    pub fn new(poly: &RealPoly) -> Self {
        let Some(rational) = poly.rational().filter(|f| f.degree() >= LEAST_DEGREE) else {
            return Self(vec![Power { base: poly.clone(), stride: 1, exponent: 1 }]);
        };
        let (mut factors, mut rest) = (Vec::new(), rational.clone());
        for (factor, exponent) in rational.squarefree_factors() {
            rest = rest / factor.pow(exponent);
            match factor.coefficient(0).is_zero() {
                true => factors.extend([(factor / Poly::x(), exponent), (Poly::x(), exponent)]),
                false => factors.push((factor, exponent)),
            }
        }
        let power = |(factor, exponent): (Poly, usize)| {
            let (coefficients, scale) = (factor.integers(), Rational::from((1, factor.denominator())));
            let stride = stride([&coefficients]);
            let base =
                Poly::from_integers(&coefficients.into_iter().step_by(stride).collect::<Vec<_>>()).scaled(&scale);
            Power { base: base.into(), stride, exponent }
        };
        Self(factors.into_iter().chain([(rest, 1)]).filter(|(factor, _)| *factor != Poly::one()).map(power).collect())
    }

    pub fn at(&self, x: &Ball) -> Ball {
        let value = |power: &Power| match (power.stride, power.exponent) {
            (1, 1) => power.base.at(x),
            (stride, exponent) => power.base.at(&x.pow(stride)).pow(exponent),
        };
        self.0
            .iter()
            .map(value)
            .reduce(|product, value| product * value)
            .expect("a polynomial that is not 1 has a factor, and 1 is left as it is")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_values_are_those_of_the_polynomial() {
        let (circle, odd) = (Poly::small(&[3, 0, 2]), Poly::small(&[0, 5, 0, -7]));
        for poly in [
            circle.pow(9).scaled(&(-2, 7).into()),
            odd.pow(3) * circle.pow(4) + Poly::x(),
            odd.pow(7),
            Poly::x().pow(20),
        ] {
            let x = Rational::from((-5, 3));
            let value = Compact::new(&poly.clone().into()).at(&Ball::rational(&x, 128));
            assert!(value.is_sharp() && value.overlaps(&Ball::rational(&poly.value(&x), 256)));
        }
    }
}
