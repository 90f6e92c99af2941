//! Sines and cosines, and the rounding of those that are not algebraic.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::Term;
use super::symbols::{ANGLES, Atom, PI, Symbols, TANGENT, chebyshev, checked_order};
use crate::algebra::lazy::refine;
use crate::computation::error::{Result, attempt, undefined};
use crate::flint::Ball;
use crate::notation::expr::{Expr, Var};

/// The significant digits to which a transcendental number is rounded.
pub const DIGITS: u32 = 15;

/// A number that is not zero, to [`DIGITS`] digits, from enclosures that depend on it alone.
pub fn rounded(enclose: impl Fn(u32) -> Ball) -> Rational {
    let narrow = |bits| Some(enclose(bits)).filter(|ball| ball.radius_exponent() < ball.exponent() - 100);
    let centre = refine(narrow).centre();
    let power = |exponent: i32| Rational::from(10).pow(exponent);
    let bits = f64::from(centre.numer().significant_bits()) - f64::from(centre.denom().significant_bits());
    let estimate = bits * std::f64::consts::LOG10_2;
    // The estimate of the decimal exponent is off by less than 2.
    let mut exponent = estimate as i32 - 2;
    while power(exponent) <= centre.clone().abs() {
        exponent += 1;
    }
    let unit = power(exponent - DIGITS as i32);
    (centre / &unit).round() * unit
}

/// The sine and the cosine of one angle.
struct Turn {
    sine: Term,
    cosine: Term,
}

impl Turn {
    /// From the tangent of half the angle.
    fn from_tangent(tangent: Expr, symbols: Symbols) -> Self {
        let scale = &Expr::from(1).numerator + tangent.numerator.pow(2);
        let term = |top: Expr| Term { expr: Expr::ratio(top.numerator, &scale), symbols: symbols.clone() };
        Self { sine: term(Expr::from(2) * &tangent), cosine: term(Expr::from(1) - tangent.pow(2)) }
    }

    /// Of a multiple of the variable `ANGLES[index]`.
    fn of_parameter(index: usize, rate: &Rational) -> Self {
        let tangent = Expr::from(Var(TANGENT + index)) * Expr::from(rate.clone().signum());
        let mut symbols = Symbols::default();
        symbols.rates[index] = Some(rate.clone().abs() >> 1u32).filter(|half| !half.is_zero());
        Self::from_tangent(tangent, symbols)
    }

    fn of_pi_times(multiple: &Rational) -> Result<Self> {
        Ok(Self {
            sine: cosine_of_pi_times(&(Rational::from((1, 2)) - multiple))?,
            cosine: cosine_of_pi_times(multiple)?,
        })
    }

    /// The tangent of half the angle is rounded, so the point stays on the unit circle.
    fn of_number(angle: &Term) -> Result<Self> {
        let number = attempt(|| Ok(angle.value()?.number()))?;
        if number.exact().is_some_and(Rational::is_zero) {
            return Ok(Self::of_parameter(0, &Rational::new()));
        }
        let value = attempt(|| Ok(rounded(|bits| number.ball(bits).times_power_of_two(-1).tan())))?;
        let sign = attempt(|| Ok(number.compare_distinct(&Rational::new().into())))?;
        let (angle, value) = if sign.is_lt() { (angle.negated(), -value) } else { (angle.clone(), value) };
        let mut symbols = Symbols::default();
        let var = symbols.insert(Atom::Rounded { angle: angle.formula(&[]), value })?;
        Ok(Self::from_tangent(Expr::from(Var(var)) * Expr::from(sign as i64), symbols))
    }

    fn plus(&self, other: &Self) -> Result<Self> {
        Ok(Self {
            sine: self.sine.times(&other.cosine)?.plus(&self.cosine.times(&other.sine)?)?,
            cosine: self.cosine.times(&other.cosine)?.minus(&self.sine.times(&other.sine)?)?,
        })
    }
}

fn cosine_of_pi_times(multiple: &Rational) -> Result<Term> {
    let order = checked_order(multiple.denom())?;
    let steps = multiple.numer().clone().modulo(&Integer::from(2 * order)).to_u32_wrapping();
    Term::tidied(chebyshev(steps.min(2 * order - steps)), Symbols { order: Some(order), ..Symbols::default() })
}

impl Term {
    /// The sine of a number plus rational multiples of t, u and v. That of a rational multiple of π is exact.
    pub fn sin(&self) -> Result<Self> {
        Ok(self.turn("sin")?.sine)
    }

    /// The cosine, likewise.
    pub fn cos(&self) -> Result<Self> {
        Ok(self.turn("cos")?.cosine)
    }

    fn turn(&self, name: &str) -> Result<Turn> {
        let (mut phase, mut turns) = (self.clone(), Vec::new());
        for (index, &var) in ANGLES.iter().enumerate() {
            if let Some((rest, rate)) = phase.affine(var).filter(|(_, rate)| !rate.is_zero()) {
                turns.push(Turn::of_parameter(index, &rate));
                phase = rest;
            }
        }
        if !phase.is_constant() {
            return undefined(format!(
                "{name}({self}) is not algebraic, so no polynomial describes its curve. \
                An angle may be a number, or a rational multiple of the parameter plus a number, as in cos(3t + pi/4)"
            ));
        }
        let (rest, multiple) = phase.affine(PI).unwrap_or((phase, Rational::new()));
        let turn = turns.iter().try_fold(Turn::of_pi_times(&multiple)?, |sum, turn| turn.plus(&sum))?;
        if rest.expr.is_zero() { Ok(turn) } else { turn.plus(&Turn::of_number(&rest)?) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_keeps_fifteen_digits_at_any_size() {
        let digits = Rational::from(314_159_265_358_979_i64);
        assert_eq!(rounded(Ball::pi), &digits / Rational::from(10).pow(14));
        assert_eq!(rounded(|bits| Ball::pi(bits) * Ball::int(-1000)), -digits / Rational::from(10).pow(11));
    }

    #[test]
    fn a_rational_multiple_of_pi_is_exact() -> Result<()> {
        assert_eq!(Term::pi().times(&Rational::from((-5, 6)).into())?.sin()?.to_rational(), Some((-1, 2).into()));
        Ok(())
    }

    #[test]
    fn a_rounded_angle_stays_on_the_unit_circle() -> Result<()> {
        let Turn { sine, cosine } = Turn::of_number(&1.into())?;
        assert!(sine.is_rounded());
        assert_eq!(sine.times(&sine)?.plus(&cosine.times(&cosine)?)?.to_rational(), Some(1.into()));
        Ok(())
    }
}
