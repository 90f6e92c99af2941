//! Products, resultants and gcds of polynomials in several variables over a [`RealField`].

use super::polynomials::THETA;
use super::real_bivariate::RealBivariate;
use super::real_field::RealField;
use super::real_poly::RealPoly;
use super::resultant::real_resultant;
use crate::flint::MPoly;

impl RealField {
    pub fn product(&self, factors: impl IntoIterator<Item = MPoly>) -> MPoly {
        factors.into_iter().fold(MPoly::int(1), |product, f| self.reduce(product * f))
    }

    /// A polynomial over Q that vanishes just where `f` or a conjugate of it does.
    pub fn norm(&self, f: &MPoly) -> MPoly {
        if f.degree(THETA) == 0 {
            return f.clone();
        }
        f.resultant(&MPoly::from_poly(&self.abstracted().0, THETA), THETA)
    }

    pub fn resultant(&self, a: &MPoly, b: &MPoly, var: usize) -> MPoly {
        let mut others = [a.unknowns(), b.unknowns()].concat();
        others.retain(|&other| other != var);
        match others.first() {
            Some(&other) if a.degree(THETA) + b.degree(THETA) > 0 && others.iter().all(|&next| next == other) => {
                let [a, b] = [a, b].map(|f| RealBivariate::over_field(f, other, var, self));
                real_resultant(&a, &b).to_mpoly(other).primitive()
            }
            _ => self.reduce(a.resultant(b, var)),
        }
    }

    /// The inverse of the leading coefficient of a non-zero polynomial.
    fn inverse_lead(&self, f: &MPoly) -> MPoly {
        let lead = f.unknowns().into_iter().fold(f.clone(), |lead, var| lead.leading_in(var));
        MPoly::from_poly(&self.abstracted().inverse(&lead.to_poly(THETA)), THETA)
    }

    /// A constant multiple that depends on the zeros and their multiplicities alone.
    pub fn normalised(&self, f: &MPoly) -> MPoly {
        if f.degree(THETA) == 0 { f.primitive() } else { self.reduce(f * self.inverse_lead(f)).primitive() }
    }

    /// For a divisor of `f`.
    pub fn quotient(&self, f: &MPoly, divisor: &MPoly) -> MPoly {
        if divisor.degree(THETA) == 0 {
            return f / divisor;
        }
        // Once the divisor is monic, division is unique, and so commutes with reducing.
        let inverse = self.inverse_lead(divisor);
        let monic = self.reduce(divisor * &inverse);
        let remainder = f % &monic;
        assert!(self.reduce(remainder.clone()).is_zero(), "an exact division");
        self.reduce(self.reduce((f - remainder) / monic) * inverse)
    }

    /// The gcd of the coefficients of the powers of `var`.
    pub fn content(&self, f: &MPoly, var: usize) -> MPoly {
        if f.degree(THETA) == 0 {
            return f.content(var);
        }
        f.coefficients(var).iter().rev().fold(MPoly::zero(), |gcd, c| self.gcd(&gcd, c))
    }

    pub fn primitive_part(&self, f: &MPoly, var: usize) -> MPoly {
        self.normalised(&self.quotient(f, &self.content(f, var)))
    }

    /// Zero only if both are.
    pub fn gcd(&self, a: &MPoly, b: &MPoly) -> MPoly {
        if a.degree(THETA) + b.degree(THETA) == 0 {
            return a.gcd(b);
        }
        if a.is_zero() || b.is_zero() {
            return self.normalised(&(a + b));
        }
        let mut unknowns = [a.unknowns(), b.unknowns()].concat();
        unknowns.sort_unstable();
        unknowns.dedup();
        match unknowns[..] {
            _ if a.is_number() || b.is_number() => MPoly::int(1),
            [only] => {
                let [a, b] = [a, b].map(|f| RealPoly::from_mpoly(f, only, self));
                a.gcd(&b).to_mpoly(only).primitive()
            }
            [.., last] => {
                let content = self.gcd(&self.content(a, last), &self.content(b, last));
                self.reduce(content * self.primitive_gcd(a, b, &unknowns))
            }
            [] => unreachable!("numbers are dealt with above"),
        }
    }

    /// The gcd of the primitive parts in the last of the unknowns, by Euclid's algorithm.
    fn primitive_gcd(&self, a: &MPoly, b: &MPoly, unknowns: &[usize]) -> MPoly {
        let (&var, others) = unknowns.split_last().expect("a gcd in fewer than two unknowns is found elsewhere");
        // Only to save time: a common factor stays one wherever it keeps its degree.
        let [low_a, low_b] =
            [a, b].map(|f| others.iter().zip(17..).fold(f.clone(), |f, (&v, c)| f.with_value(v, &c.into())));
        if low_a.degree(var) == a.degree(var) && !low_a.is_zero() && self.gcd(&low_a, &low_b).is_constant() {
            return MPoly::int(1);
        }
        let (mut a, mut b) = (self.primitive_part(a, var), self.primitive_part(b, var));
        while b.degree(var) > 0 {
            let remainder = self.reduce(a.pseudo_remainder(&b, var));
            if remainder.is_zero() {
                return b;
            }
            (a, b) = (b, self.primitive_part(&remainder, var));
        }
        MPoly::int(1)
    }

    /// The product of the distinct irreducible factors of a non-zero polynomial.
    pub fn radical(&self, f: &MPoly) -> MPoly {
        if f.degree(THETA) == 0 {
            return f.radical();
        }
        let repeated = f.unknowns().into_iter().fold(f.clone(), |gcd, var| self.gcd(&gcd, &f.derivative(var)));
        self.normalised(&self.quotient(f, &repeated))
    }

    /// A non-zero polynomial without the factors that it shares with `other`.
    pub fn without(&self, mut f: MPoly, other: &MPoly) -> MPoly {
        loop {
            let shared = self.gcd(&f, other);
            if shared.is_number() {
                return f;
            }
            f = self.quotient(&f, &shared);
        }
    }
}

impl MPoly {
    /// The variables that occur, but for the generator of the field.
    pub fn unknowns(&self) -> Vec<usize> {
        self.variables().into_iter().filter(|&var| var != THETA).collect()
    }

    /// Whether it is an element of the field.
    pub fn is_number(&self) -> bool {
        self.unknowns().is_empty()
    }

    /// The total degree in its unknowns.
    pub fn degree_in_unknowns(&self) -> usize {
        let degree = |(powers, _): (Vec<usize>, _)| powers.iter().sum::<usize>() - powers.get(THETA).unwrap_or(&0);
        self.terms().map(degree).max().unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::polynomials::{X, Y};
    use crate::algebra::real_field::Span;
    use crate::flint::Poly;

    #[test]
    fn a_gcd_sees_factors_that_only_the_field_has() {
        let mut span = Span::new(&RealField::default());
        span.add_root(8, &Poly::small(&[2]), 2).unwrap();
        let (x, y) = (MPoly::var(X), MPoly::var(Y));
        let line = span.evaluate(&(&x - MPoly::var(8) * &y));
        let (conic, field) = (x.pow(2) - MPoly::int(2) * y.pow(2), &span.field);
        assert_eq!(field.gcd(&conic, &field.reduce(&line * (&x + &y))), field.normalised(&line));
        assert_eq!(field.radical(&field.reduce(&conic * &line)), conic);
    }
}
