//! Short ways to write the inputs and answers of unit tests.

use std::sync::Arc;

use rug::Rational;

use super::bivariate::Bivariate;
use super::fibre::Fibre;
use super::gcd::GcdTable;
use super::number::Number;
use super::polynomials::{X, Y, Z};
use super::real_bivariate::RealBivariate;
use super::roots::real_roots;
use crate::flint::{MPoly, Poly};

pub fn xy() -> [MPoly; 2] {
    [X, Y].map(MPoly::var)
}

pub fn xyz() -> [MPoly; 3] {
    [X, Y, Z].map(MPoly::var)
}

pub fn int(n: i64) -> MPoly {
    MPoly::int(n)
}

pub fn number(n: i64) -> Number {
    Rational::from(n).into()
}

pub fn sqrt(n: i64) -> Number {
    real_roots(&Poly::small(&[-n, 0, 1])).remove(1)
}

pub fn bivariate(f: &MPoly) -> Arc<RealBivariate> {
    Arc::new(Bivariate::from_mpoly(f, X, Y).real())
}

pub fn fibre(f: &MPoly, x: &Number) -> Fibre {
    let f = bivariate(f);
    Fibre::new(&f, &GcdTable::new(&x.annihilator(), &f, &f.dy(), 0), x)
}

/// The exact values of numbers that are all integers.
pub fn integers(numbers: &[Number]) -> Vec<i64> {
    let integer = |number: &Number| number.to_rational().filter(Rational::is_integer)?.numer().to_i64();
    numbers.iter().map(|number| integer(number).expect("the number is an integer")).collect()
}
