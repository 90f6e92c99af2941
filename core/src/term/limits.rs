//! The limits on formulas. Each is checked on an estimate, before the work is done.

use crate::computation::error::{Error, Result};
use crate::notation::expr::Expr;

pub const MOST_DEGREE: f64 = 1000.0;
const MOST_TERMS: f64 = 1e6;
const MOST_DIGITS: f64 = 1e5;
/// All the coefficients of one formula together.
const MOST_BYTES: f64 = 5e8;

/// What a result will be like, at most.
#[derive(Clone, Copy)]
pub struct Size {
    pub degree: f64,
    pub terms: f64,
    pub bits: f64,
}

fn binomial(n: f64, k: f64) -> f64 {
    (1..=k.min(n - k).min(200.0) as u32).fold(1.0, |product, i| product * (n + 1.0 - f64::from(i)) / f64::from(i))
}

impl Size {
    pub fn of_degree(degree: f64) -> Self {
        Self { degree, terms: 1.0, bits: 0.0 }
    }

    pub fn of(f: &Expr) -> Self {
        let log = |n: &rug::Integer| {
            let (mantissa, exponent) = n.to_f64_exp();
            mantissa.abs().max(0.5).log2() + f64::from(exponent)
        };
        let bits = f.to_rational().map_or(f.bits().saturating_sub(2) as f64, |q| log(q.numer()).max(log(q.denom())));
        Self { degree: f.degree() as f64, terms: f.term_count() as f64, bits }
    }

    /// No more terms than there are monomials in the variables of these formulas.
    fn capped(self, formulas: &[&Expr]) -> Self {
        if self.terms < 1000.0 {
            return self;
        }
        let mut variables: Vec<_> = formulas.iter().flat_map(|f| f.variables()).collect();
        variables.sort_unstable();
        variables.dedup();
        Self { terms: self.terms.min(binomial(self.degree + variables.len() as f64, variables.len() as f64)), ..self }
    }

    pub fn of_product(a: &Expr, b: &Expr) -> Self {
        let (p, q) = (Self::of(a), Self::of(b));
        let degrees = |f: &Expr| f.parts().map(|part| part.degree());
        let degree = if p.degree + q.degree <= MOST_DEGREE {
            p.degree + q.degree
        } else {
            (0..2).map(|i| degrees(a)[i] + degrees(b)[i]).max().unwrap_or(0) as f64
        };
        // The bits of the factors may cancel, so the result is checked again.
        Self { degree, terms: p.terms * q.terms, bits: (p.bits + q.bits) / 2.0 }.capped(&[a, b])
    }

    pub fn of_power(base: &Expr, exponent: f64) -> Self {
        let size = Self::of(base);
        let terms = binomial(exponent + size.terms - 1.0, exponent);
        Self { degree: size.degree * exponent, terms, bits: (size.bits + size.terms.max(1.0).log2()) * exponent }
            .capped(&[base])
    }

    pub fn check(self) -> Result<()> {
        let message = if self.degree > MOST_DEGREE {
            format!(
                "this has degree {}, past the limit of 1,000",
                if self.degree < 1e15 { self.degree.to_string() } else { "over 10^15".to_owned() }
            )
        } else if self.terms > MOST_TERMS {
            "this would have more terms than the limit of a million".to_owned()
        } else if self.bits * std::f64::consts::LOG10_2 > MOST_DIGITS {
            "this would hold a number with more digits than the limit of 100,000".to_owned()
        } else if self.terms * self.bits / 8.0 > MOST_BYTES {
            "this formula would be larger than the limit of 500 MB".to_owned()
        } else {
            return Ok(());
        };
        Err(Error::Refused(message))
    }
}
