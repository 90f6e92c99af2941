//! Polynomials in two variables whose coefficients are real algebraic numbers.

use rug::Rational;

use super::bivariate::{Bivariate, Coefficient};
use super::real_field::RealField;
use super::real_poly::RealPoly;
use crate::flint::{Ball, MPoly, Poly};

pub type RealBivariate = Bivariate<RealPoly>;

impl Coefficient for RealPoly {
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
        Self::to_mpoly(self, var)
    }
}

impl Bivariate {
    pub fn real(&self) -> RealBivariate {
        Bivariate::new(self.coefficients().iter().cloned().map(RealPoly::from).collect())
    }
}

impl RealBivariate {
    /// From a polynomial over a field in the variables `x` and `y` alone.
    pub fn over_field(f: &MPoly, x: usize, y: usize, field: &RealField) -> Self {
        Self::new(f.coefficients(y).iter().map(|c| RealPoly::from_mpoly(c, x, field)).collect())
    }

    pub fn field(&self) -> RealField {
        RealPoly::common_field(self.coefficients())
    }

    pub fn rational(&self) -> Option<Bivariate> {
        self.coefficients().iter().map(|c| c.rational().cloned()).collect::<Option<_>>().map(Bivariate::new)
    }

    /// The gcd of its coefficients.
    pub fn content(&self) -> RealPoly {
        self.coefficients().iter().rev().fold(RealPoly::zero(), |gcd, c| gcd.gcd(c))
    }

    /// The polynomial in y over a rational x.
    pub fn fibre(&self, x: &Rational) -> RealPoly {
        let field = self.field();
        let part = |power: usize| {
            let value = |c: &RealPoly| c.parts().get(power).map_or_else(Rational::new, |part| part.value(x));
            Poly::from_rationals(&self.coefficients().iter().map(value).collect::<Vec<_>>())
        };
        RealPoly::from_parts((0..field.degree()).map(part).collect(), &field)
    }

    /// The coefficients in y over any x in a ball.
    pub fn over(&self, x: &Ball) -> Vec<Ball> {
        self.coefficients().iter().map(|c| c.at(x)).collect()
    }

    pub fn at(&self, x: &Ball, y: &Ball) -> Ball {
        y.horner(&self.over(x))
    }
}
