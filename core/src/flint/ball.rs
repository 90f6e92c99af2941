//! Real balls: a midpoint and a radius that enclose a real number.

use std::cmp::Ordering;

use flint3_sys::*;
use rug::{Integer, Rational};

use super::initialised;
use super::integers::{Fmpq, Fmpz};

/// An enclosure of a real number. Arithmetic rounds to the larger precision of its operands.
pub struct Ball {
    pub(super) raw: arb_struct,
    pub(super) precision: u32,
}

unsafe impl Send for Ball {}
unsafe impl Sync for Ball {}

/// Stands for the exponent of zero; its negative stands for that of an unbounded ball.
const TINY: i64 = -(1 << 40);

/// FLINT's flag `ARB_STR_NO_RADIUS`.
const WITHOUT_RADIUS: ulong = 2;

impl Ball {
    pub fn zero() -> Self {
        Self::make(64, |_, _| ())
    }

    pub(super) fn make(precision: u32, fill: impl FnOnce(*mut arb_struct, slong)) -> Self {
        let mut ball = Self { raw: unsafe { initialised(|b| arb_init(b)) }, precision };
        fill(&mut ball.raw, precision.into());
        ball
    }

    /// The ball that holds every real number.
    pub fn unbounded() -> Self {
        Self::make(64, |b, _| unsafe { arb_indeterminate(b) })
    }

    pub fn int(n: i64) -> Self {
        Self::make(64, |b, _| unsafe { arb_set_si(b, n) })
    }

    pub fn float(value: f64) -> Self {
        Self::make(64, |b, _| unsafe { arb_set_d(b, value) })
    }

    /// Exactly `n * 2^exponent`.
    pub fn dyadic(n: &Integer, exponent: i64) -> Self {
        Self::make(64, |b, _| unsafe {
            arb_set_fmpz(b, &Fmpz::new(n).0);
            arb_mul_2exp_si(b, b, exponent);
        })
    }

    pub fn rational(q: &Rational, precision: u32) -> Self {
        Self::make(precision, |b, p| unsafe { arb_set_fmpq(b, &Fmpq::new(q).0, p) })
    }

    pub fn pi(precision: u32) -> Self {
        Self::make(precision, |b, p| unsafe { arb_const_pi(b, p) })
    }

    /// The same ball, with arithmetic on it done at another precision.
    pub fn with_precision(mut self, precision: u32) -> Self {
        self.precision = precision;
        self
    }

    pub fn precision(&self) -> u32 {
        self.precision
    }

    /// The sign of every number in the ball, if they agree.
    pub fn sign(&self) -> Option<Ordering> {
        unsafe {
            match arb_sgn_nonzero(&self.raw) {
                0 => (arb_is_zero(&self.raw) != 0).then_some(Ordering::Equal),
                sign => Some(sign.cmp(&0)),
            }
        }
    }

    pub fn may_be_zero(&self) -> bool {
        unsafe { arb_contains_zero(&self.raw) != 0 }
    }

    pub fn is_finite(&self) -> bool {
        unsafe { arb_is_finite(&self.raw) != 0 }
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        unsafe { arb_overlaps(&self.raw, &other.raw) != 0 }
    }

    /// Whether every number here is less than every number there.
    pub fn is_below(&self, other: &Self) -> bool {
        unsafe { arb_lt(&self.raw, &other.raw) != 0 }
    }

    pub fn hull(&self, other: &Self) -> Self {
        self.with(other, arb_union)
    }

    /// The midpoint, as an exact ball.
    pub fn middle(&self) -> Self {
        Self::make(self.precision, |b, _| unsafe { arb_get_mid_arb(b, &self.raw) })
    }

    /// The midpoint of a finite ball.
    pub fn centre(&self) -> Rational {
        assert!(self.is_finite());
        let mut q = Fmpq::zero();
        unsafe { arf_get_fmpq(&mut q.0, &self.raw.mid) };
        q.get()
    }

    /// The least and greatest numbers of a finite ball.
    pub fn ends(&self) -> (Rational, Rational) {
        let centre = self.centre();
        let radius = Self::make(64, |b, _| unsafe { arb_get_rad_arb(b, &self.raw) }).centre();
        (centre.clone() - &radius, centre + radius)
    }

    /// The float nearest the midpoint.
    pub fn to_f64(&self) -> f64 {
        unsafe { arf_get_d(&self.raw.mid, arf_rnd_t_ARF_RND_NEAR) }
    }

    /// The midpoint in units of `2^exponent`, less than one unit off.
    pub fn to_fixed(&self, exponent: i64) -> Integer {
        assert!(self.is_finite());
        let mut n = Fmpz(0);
        unsafe { arf_get_fmpz_fixed_si(&mut n.0, &self.raw.mid, exponent) };
        n.get()
    }

    /// The only integer in the ball.
    pub fn only_integer(&self) -> Option<Integer> {
        let mut n = Fmpz(0);
        unsafe { arb_get_unique_fmpz(&mut n.0, &self.raw) != 0 }.then(|| n.get())
    }

    /// An `e` with `|midpoint| < 2^e`.
    pub fn exponent(&self) -> i64 {
        unsafe { arf_abs_bound_lt_2exp_si(&self.raw.mid) }.clamp(TINY, -TINY)
    }

    /// An `e` with `radius < 2^e`.
    pub fn radius_exponent(&self) -> i64 {
        if !self.is_finite() {
            return -TINY;
        }
        Self::make(64, |b, _| unsafe { arb_get_rad_arb(b, &self.raw) }).exponent()
    }

    /// Whether at least a quarter of its precision is significant.
    pub fn is_sharp(&self) -> bool {
        unsafe { arb_rel_accuracy_bits(&self.raw) >= slong::from(self.precision / 4) }
    }

    pub fn times_power_of_two(&self, exponent: i64) -> Self {
        Self::make(self.precision, |b, _| unsafe { arb_mul_2exp_si(b, &self.raw, exponent) })
    }

    /// The square root of a number that is known not to be negative.
    pub fn sqrt(&self) -> Self {
        Self::make(self.precision, |b, p| unsafe { arb_sqrtpos(b, &self.raw, p) })
    }

    /// The real root; for an even index, of a number that is known not to be negative.
    pub fn root(&self, index: u32) -> Self {
        if !self.is_finite() {
            return Self::unbounded();
        }
        let of_positive =
            |x: &Self| Self::make(self.precision, |b, p| unsafe { arb_root_ui(b, &x.raw, index.into(), p) });
        // The root is monotone, and FLINT encloses it only away from zero.
        let of_end = |end: Rational| match (end.cmp0(), Self::rational(&end.abs(), self.precision)) {
            (Ordering::Greater, size) => of_positive(&size),
            (Ordering::Less, size) if index % 2 == 1 => -of_positive(&size),
            _ => Self::zero(),
        };
        if self.sign() == Some(Ordering::Greater) {
            return of_positive(self);
        }
        let (low, high) = self.ends();
        of_end(low).hull(&of_end(high)).with_precision(self.precision)
    }

    pub fn pow(&self, exponent: usize) -> Self {
        Self::make(self.precision, |b, p| unsafe { arb_pow_ui(b, &self.raw, exponent as ulong, p) })
    }

    pub fn abs(&self) -> Self {
        Self::make(self.precision, |b, _| unsafe { arb_abs(b, &self.raw) })
    }

    pub fn cos(&self) -> Self {
        Self::make(self.precision, |b, p| unsafe { arb_cos(b, &self.raw, p) })
    }

    pub fn tan(&self) -> Self {
        Self::make(self.precision, |b, p| unsafe { arb_tan(b, &self.raw, p) })
    }

    pub fn atan(&self) -> Self {
        Self::make(self.precision, |b, p| unsafe { arb_atan(b, &self.raw, p) })
    }

    /// `self -= a * b`.
    pub fn subtract_product(&mut self, a: &Self, b: &Self) {
        self.precision = self.precision.max(a.precision).max(b.precision);
        unsafe { arb_submul(&mut self.raw, &a.raw, &b.raw, self.precision.into()) }
    }

    /// The value here of the polynomial with these coefficients, lowest first.
    pub fn horner(&self, coefficients: &[Self]) -> Self {
        Self::make(self.precision, |sum, p| unsafe {
            for c in coefficients.iter().rev() {
                arb_fma(sum, sum, &self.raw, &c.raw, p);
            }
        })
    }

    /// The midpoint to this many significant decimal digits.
    pub fn decimal(&self, digits: u32) -> String {
        unsafe {
            let text = arb_get_str(&self.middle().raw, digits.into(), WITHOUT_RADIUS);
            let owned = std::ffi::CStr::from_ptr(text).to_string_lossy().into_owned();
            flint_free(text.cast());
            owned
        }
    }

    fn with(
        &self,
        other: &Self,
        op: unsafe extern "C" fn(*mut arb_struct, *const arb_struct, *const arb_struct, slong),
    ) -> Self {
        Self::make(self.precision.max(other.precision), |b, p| unsafe { op(b, &self.raw, &other.raw, p) })
    }
}

operator!(Add, add, Ball, |a, b| a.with(b, arb_add));
operator!(Sub, sub, Ball, |a, b| a.with(b, arb_sub));
operator!(Mul, mul, Ball, |a, b| a.with(b, arb_mul));
operator!(Div, div, Ball, |a, b| a.with(b, arb_div));
negation!(Ball, |a| Ball::make(a.precision, |b, _| unsafe { arb_neg(b, &a.raw) }));

impl Clone for Ball {
    fn clone(&self) -> Self {
        Self::make(self.precision, |b, _| unsafe { arb_set(b, &self.raw) })
    }
}

impl Drop for Ball {
    fn drop(&mut self) {
        unsafe { arb_clear(&mut self.raw) }
    }
}
