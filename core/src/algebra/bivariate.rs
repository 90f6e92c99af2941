//! Polynomials in two variables, seen as polynomials in y over Q\[x\].

use rug::Rational;

use crate::flint::{Ball, MPoly, Poly};

/// The coefficients of the powers of y, lowest first, the last one not zero.
#[derive(Clone, PartialEq)]
pub struct Bivariate<P = Poly>(Vec<P>);

/// A polynomial in x.
pub trait Coefficient: Clone + From<Poly> {
    fn is_zero(&self) -> bool;
    fn derivative(&self) -> Self;
    fn scaled(&self, c: &Rational) -> Self;
    fn to_mpoly(&self, var: usize) -> MPoly;
}

impl Coefficient for Poly {
    fn is_zero(&self) -> bool {
        Self::is_zero(self)
    }
    fn derivative(&self) -> Self {
        Self::derivative(self)
    }
    fn scaled(&self, c: &Rational) -> Self {
        Self::scaled(self, c)
    }
    fn to_mpoly(&self, var: usize) -> MPoly {
        MPoly::from_poly(self, var)
    }
}

impl<P: Coefficient> Bivariate<P> {
    pub fn new(mut coefficients: Vec<P>) -> Self {
        while coefficients.last().is_some_and(P::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub fn to_mpoly(&self, x: usize, y: usize) -> MPoly {
        MPoly::from_coefficients(self.0.iter().map(|c| c.to_mpoly(x)).collect(), y)
    }

    pub fn coefficients(&self) -> &[P] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The degree in y.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn leading(&self) -> P {
        self.0.last().cloned().unwrap_or_else(|| Poly::zero().into())
    }

    pub fn map(&self, change: impl FnMut(&P) -> P) -> Self {
        Self::new(self.0.iter().map(change).collect())
    }

    /// Without its leading term.
    pub fn tail(&self) -> Self {
        Self::new(self.0[..self.degree()].to_vec())
    }

    /// The highest power of y that divides it; 0 for zero.
    pub fn order(&self) -> usize {
        self.0.iter().position(|c| !c.is_zero()).unwrap_or(0)
    }

    /// The greatest s for which it is a power of y times a polynomial in y^s; 0 for a single term.
    pub fn stride(&self) -> usize {
        let gaps = self.0[self.order()..].iter().enumerate().filter(|(_, c)| !c.is_zero());
        gaps.fold(0, |stride, (gap, _)| common_stride(stride, gap))
    }

    /// That polynomial, for a divisor of the stride.
    pub fn deflated(&self, stride: usize) -> Self {
        Self(self.0[self.order()..].iter().step_by(stride).cloned().collect())
    }

    pub fn dx(&self) -> Self {
        self.map(P::derivative)
    }

    pub fn dy(&self) -> Self {
        Self::new(self.0.iter().enumerate().skip(1).map(|(j, c)| c.scaled(&j.into())).collect())
    }
}

/// The gcd of two strides.
pub fn common_stride(a: usize, b: usize) -> usize {
    if b == 0 { a } else { common_stride(b, a % b) }
}

impl Bivariate {
    /// From a polynomial in the variables `x` and `y` alone.
    pub fn from_mpoly(f: &MPoly, x: usize, y: usize) -> Self {
        Self::new(f.coefficients(y).iter().map(|c| c.to_poly(x)).collect())
    }

    /// The highest degree of a term, with y counted `weight` times.
    pub fn weighted_degree(&self, weight: usize) -> usize {
        self.0.iter().enumerate().filter(|(_, c)| !c.is_zero()).map(|(j, c)| c.degree() + weight * j).max().unwrap_or(0)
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
}
