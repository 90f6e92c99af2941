//! Polynomials in two variables, seen as polynomials in y over Q\[x\].

use rug::Rational;

use crate::flint::{Ball, MPoly, Poly};

/// The coefficients of the powers of y, lowest first, the last one not zero.
#[derive(Clone, PartialEq)]
pub struct Bivariate(Vec<Poly>);

impl Bivariate {
    pub fn new(mut coefficients: Vec<Poly>) -> Self {
        while coefficients.last().is_some_and(Poly::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    /// From a polynomial in the variables `x` and `y` alone.
    pub fn from_mpoly(f: &MPoly, x: usize, y: usize) -> Self {
        Self::new(f.coefficients(y).iter().map(|c| c.to_poly(x)).collect())
    }

    pub fn to_mpoly(&self, x: usize, y: usize) -> MPoly {
        MPoly::from_coefficients(self.0.iter().map(|c| MPoly::from_poly(c, x)).collect(), y)
    }

    pub fn coefficients(&self) -> &[Poly] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The degree in y.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The highest degree of a term, with y counted `weight` times.
    pub fn weighted_degree(&self, weight: usize) -> usize {
        self.0.iter().enumerate().filter(|(_, c)| !c.is_zero()).map(|(j, c)| c.degree() + weight * j).max().unwrap_or(0)
    }

    pub fn leading(&self) -> Poly {
        self.0.last().cloned().unwrap_or_else(Poly::zero)
    }

    pub fn map(&self, change: impl FnMut(&Poly) -> Poly) -> Self {
        Self::new(self.0.iter().map(change).collect())
    }

    /// Without its leading term.
    pub fn tail(&self) -> Self {
        Self::new(self.0[..self.degree()].to_vec())
    }

    pub fn dx(&self) -> Self {
        self.map(Poly::derivative)
    }

    pub fn dy(&self) -> Self {
        Self::new(self.0.iter().enumerate().skip(1).map(|(j, c)| c.scaled(&j.into())).collect())
    }

    /// A positive multiple with integer coefficients.
    pub fn integral(&self) -> Self {
        let scale = self.0.iter().fold(rug::Integer::from(1), |scale, c| scale.lcm(&c.denominator())).into();
        self.map(|c| c.scaled(&scale))
    }

    /// The polynomial in y over a rational x.
    pub fn fibre(&self, x: &Rational) -> Poly {
        Poly::from_rationals(&self.0.iter().map(|c| c.value(x)).collect::<Vec<_>>())
    }

    /// The coefficients in y over any x in a ball.
    pub fn over(&self, x: &Ball) -> Vec<Ball> {
        self.0.iter().map(|c| c.at(x)).collect()
    }

    pub fn at(&self, x: &Ball, y: &Ball) -> Ball {
        y.horner(&self.over(x))
    }
}
