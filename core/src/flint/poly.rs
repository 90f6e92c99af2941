//! Polynomials in one variable over the rationals.

use flint3_sys::*;
use rug::{Integer, Rational};

use super::integers::{Fmpq, load, store};
use super::{Ball, Complex, initialised};

/// A polynomial over Q. Divisors and factors come out primitive: with coprime integer
/// coefficients, the leading one positive.
pub struct Poly(pub(super) fmpq_poly_struct);

unsafe impl Send for Poly {}
unsafe impl Sync for Poly {}

impl Poly {
    pub(super) fn make(fill: impl FnOnce(*mut fmpq_poly_struct)) -> Self {
        let mut poly = Self(unsafe { initialised(|f| fmpq_poly_init(f)) });
        fill(&mut poly.0);
        poly
    }

    pub fn zero() -> Self {
        Self::make(|_| ())
    }

    pub fn one() -> Self {
        Self::small(&[1])
    }

    pub fn x() -> Self {
        Self::small(&[0, 1])
    }

    pub fn constant(c: &Rational) -> Self {
        Self::make(|f| unsafe { fmpq_poly_set_fmpq(f, &Fmpq::new(c).0) })
    }

    /// From coefficients, lowest first.
    pub fn small(coefficients: &[i64]) -> Self {
        Self::from_integers(&coefficients.iter().map(|&c| c.into()).collect::<Vec<_>>())
    }

    pub fn from_integers(coefficients: &[Integer]) -> Self {
        Self::make(|f| unsafe {
            fmpq_poly_fit_length(f, coefficients.len() as slong);
            for (i, c) in coefficients.iter().enumerate() {
                store((*f).coeffs.add(i), c);
            }
            _fmpq_poly_set_length(f, coefficients.len() as slong);
            _fmpq_poly_normalise(f);
        })
    }

    pub fn from_rationals(coefficients: &[Rational]) -> Self {
        Self::make(|f| {
            for (i, c) in coefficients.iter().enumerate().rev() {
                unsafe { fmpq_poly_set_coeff_fmpq(f, i as slong, &Fmpq::new(c).0) }
            }
        })
    }

    /// The minimal polynomial of the cosine of π over `order`.
    pub fn cosine_minimal(order: u32) -> Self {
        let of_double = Self::make(|f| unsafe {
            let mut integers = super::initialised(|g| fmpz_poly_init(g));
            fmpz_poly_cos_minpoly(&mut integers, (2 * order).into());
            fmpq_poly_set_fmpz_poly(f, &integers);
            fmpz_poly_clear(&mut integers);
        });
        of_double.compose(&Self::small(&[0, 2])).primitive()
    }

    /// The degree; 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        (self.0.length as usize).saturating_sub(1)
    }

    pub fn is_zero(&self) -> bool {
        self.0.length == 0
    }

    pub fn is_constant(&self) -> bool {
        self.degree() == 0
    }

    pub fn coefficient(&self, power: usize) -> Rational {
        let mut c = Fmpq::zero();
        unsafe { fmpq_poly_get_coeff_fmpq(&mut c.0, &self.0, power as slong) };
        c.get()
    }

    pub fn leading(&self) -> Rational {
        self.coefficient(self.degree())
    }

    /// The least common denominator of the coefficients.
    pub fn denominator(&self) -> Integer {
        unsafe { load(self.0.den.as_ptr()) }
    }

    /// The coefficients times [`Self::denominator`], lowest first.
    pub fn integers(&self) -> Vec<Integer> {
        (0..self.0.length as usize).map(|i| unsafe { load(self.0.coeffs.add(i)) }).collect()
    }

    /// [`Self::integers`] as balls.
    pub fn balls(&self, precision: u32) -> Vec<Ball> {
        (0..self.0.length as usize)
            .map(|i| Ball::make(precision, |b, p| unsafe { arb_set_round_fmpz(b, self.0.coeffs.add(i), p) }))
            .collect()
    }

    pub fn primitive(&self) -> Self {
        Self::make(|f| unsafe { fmpq_poly_primitive_part(f, &self.0) })
    }

    pub fn scaled(&self, c: &Rational) -> Self {
        Self::make(|f| unsafe { fmpq_poly_scalar_mul_fmpq(f, &self.0, &Fmpq::new(c).0) })
    }

    pub fn pow(&self, exponent: usize) -> Self {
        // FLINT is slow on powers of x itself.
        if *self == Self::x() {
            return Self::make(|f| unsafe { fmpq_poly_set_coeff_si(f, exponent as slong, 1) });
        }
        Self::make(|f| unsafe { fmpq_poly_pow(f, &self.0, exponent as ulong) })
    }

    pub fn derivative(&self) -> Self {
        Self::make(|f| unsafe { fmpq_poly_derivative(f, &self.0) })
    }

    /// `x^degree * self(1/x)`.
    pub fn reversed(&self, degree: usize) -> Self {
        assert!(self.degree() <= degree);
        Self::make(|f| unsafe { fmpq_poly_reverse(f, &self.0, degree as slong + 1) })
    }

    /// `self(inner(x))`.
    pub fn compose(&self, inner: &Self) -> Self {
        self.with(inner, fmpq_poly_compose)
    }

    /// The gcd; zero only if both are.
    pub fn gcd(&self, other: &Self) -> Self {
        self.with(other, fmpq_poly_gcd).primitive()
    }

    /// The inverse modulo a polynomial, if the two are coprime.
    pub fn inverse_modulo(&self, modulus: &Self) -> Option<Self> {
        let (mut s, mut t) = (Self::zero(), Self::zero());
        let gcd = Self::make(|g| unsafe { fmpq_poly_xgcd(g, &mut s.0, &mut t.0, &self.0, &modulus.0) });
        (gcd == Self::one()).then_some(s)
    }

    /// Coprime square-free factors with their multiplicities.
    pub fn squarefree_factors(&self) -> Vec<(Self, usize)> {
        self.factored(fmpz_poly_factor_squarefree)
    }

    /// Irreducible factors with their multiplicities.
    pub fn factors(&self) -> Vec<(Self, usize)> {
        self.factored(fmpz_poly_factor)
    }

    /// The product of the distinct irreducible factors.
    pub fn radical(&self) -> Self {
        (self / self.gcd(&self.derivative())).primitive()
    }

    pub fn value(&self, x: &Rational) -> Rational {
        let mut y = Fmpq::zero();
        unsafe { fmpq_poly_evaluate_fmpq(&mut y.0, &self.0, &Fmpq::new(x).0) };
        y.get()
    }

    pub fn at(&self, x: &Ball) -> Ball {
        Ball::make(x.precision, |y, p| unsafe {
            _arb_fmpz_poly_evaluate_arb(y, self.0.coeffs, self.0.length, &x.raw, p);
            if self.0.den[0] != 1 {
                arb_div_fmpz(y, y, self.0.den.as_ptr(), p);
            }
        })
    }

    pub fn at_complex(&self, x: &Complex) -> Complex {
        Complex::make(x.precision, |y, p| unsafe {
            _arb_fmpz_poly_evaluate_acb(y, self.0.coeffs, self.0.length, &x.raw, p);
            if self.0.den[0] != 1 {
                acb_div_fmpz(y, y, self.0.den.as_ptr(), p);
            }
        })
    }

    /// Disjoint enclosures of the roots of a square-free polynomial. Those of the real roots have
    /// an imaginary part of exactly zero.
    pub fn complex_roots(&self, precision: u32) -> Vec<Complex> {
        if self.is_constant() {
            return Vec::new();
        }
        unsafe {
            let roots = _acb_vec_init(self.degree() as slong);
            arb_fmpz_poly_complex_roots(roots, &self.numerator(), 0, precision.into());
            Complex::take(roots, self.degree(), precision)
        }
    }

    /// A read-only view of the numerator, which must not outlive `self`.
    pub(super) unsafe fn numerator(&self) -> fmpz_poly_struct {
        fmpz_poly_struct { coeffs: self.0.coeffs, alloc: self.0.alloc, length: self.0.length }
    }

    fn factored(
        &self,
        method: unsafe extern "C" fn(*mut fmpz_poly_factor_struct, *const fmpz_poly_struct),
    ) -> Vec<(Self, usize)> {
        assert!(!self.is_zero());
        unsafe {
            let mut found = initialised(|f| fmpz_poly_factor_init(f));
            method(&mut found, &self.numerator());
            let factors = (0..found.num as usize)
                .map(|i| {
                    (Self::make(|f| fmpq_poly_set_fmpz_poly(f, found.p.add(i))).primitive(), *found.exp.add(i) as usize)
                })
                .collect();
            fmpz_poly_factor_clear(&mut found);
            factors
        }
    }

    fn with(
        &self,
        other: &Self,
        op: unsafe extern "C" fn(*mut fmpq_poly_struct, *const fmpq_poly_struct, *const fmpq_poly_struct),
    ) -> Self {
        Self::make(|f| unsafe { op(f, &self.0, &other.0) })
    }

    /// The quotient by a divisor of `self`.
    fn exact_quotient(&self, divisor: &Self) -> Self {
        assert!(!divisor.is_zero());
        let mut divides = 0;
        let quotient = Self::make(|f| divides = unsafe { fmpq_poly_divides(f, &self.0, &divisor.0) });
        assert!(divides != 0, "inexact division");
        quotient
    }
}

operator!(Add, add, Poly, |a, b| a.with(b, fmpq_poly_add));
operator!(Sub, sub, Poly, |a, b| a.with(b, fmpq_poly_sub));
operator!(Mul, mul, Poly, |a, b| a.with(b, fmpq_poly_mul));
operator!(Div, div, Poly, |a, b| a.exact_quotient(b));
operator!(Rem, rem, Poly, |a, b| {
    assert!(!b.is_zero());
    a.with(b, fmpq_poly_rem)
});
negation!(Poly, |a| Poly::make(|f| unsafe { fmpq_poly_neg(f, &a.0) }));

impl PartialEq for Poly {
    fn eq(&self, other: &Self) -> bool {
        unsafe { fmpq_poly_equal(&self.0, &other.0) != 0 }
    }
}

impl std::fmt::Debug for Poly {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:?}/{}", self.integers(), self.denominator())
    }
}

impl Clone for Poly {
    fn clone(&self) -> Self {
        Self::make(|f| unsafe { fmpq_poly_set(f, &self.0) })
    }
}

impl Drop for Poly {
    fn drop(&mut self) {
        unsafe { fmpq_poly_clear(&mut self.0) }
    }
}
