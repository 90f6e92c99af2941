//! The range of the user's parameter.

use std::cmp::Ordering;

use rug::{Integer, Rational};

use crate::algebra::lazy::refine;
use crate::algebra::number::{Annihilator, Number};
use crate::algebra::side::Side;
use crate::computation::error::{Result, refuse, undefined};
use crate::flint::{Ball, Complex, MPoly};
use crate::notation::formula::Real;
use crate::term::Term;
use crate::term::symbols::tangent_of_multiple;

/// The most turns for which an angle's values are listed.
const MOST_TURNS: i64 = 32;

/// The largest denominator of a multiple of π that ends a range of an angle.
const LARGEST_DENOMINATOR: u32 = 1000;

/// An end of a parameter range: a real algebraic number plus a rational multiple of π.
#[derive(Clone)]
pub struct Bound {
    plain: Number,
    pi: Rational,
}

impl Term {
    /// If it is a real algebraic number plus a rational multiple of π.
    pub fn to_bound(&self) -> Option<Bound> {
        self.split_pi().map(|(plain, pi)| Bound { plain, pi })
    }
}

impl PartialEq for Bound {
    fn eq(&self, other: &Self) -> bool {
        self.pi == other.pi && self.plain.equals(&other.plain)
    }
}

impl std::fmt::Debug for Bound {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} + {} pi", Real::decimals(&self.plain), self.pi)
    }
}

impl Bound {
    /// The number `plain + pi * π`.
    pub fn new(plain: Rational, pi: Rational) -> Self {
        Self { plain: plain.into(), pi }
    }

    pub(crate) fn algebraic(plain: Number) -> Self {
        Self { plain, pi: Rational::new() }
    }

    /// The number, with what is irrational in it rounded to 64 bits.
    pub fn approximation(&self) -> Rational {
        Ball::pi(64).centre() * &self.pi + self.plain.exact().cloned().unwrap_or_else(|| self.plain.ball(128).centre())
    }

    fn ball(&self, bits: u32) -> Ball {
        self.plain.ball(bits) + Ball::rational(&self.pi, bits) * Ball::pi(bits)
    }

    fn scaled(&self, factor: &Rational) -> Self {
        let plain = Number::evaluate(&MPoly::var(0).scaled(factor), std::slice::from_ref(&self.plain));
        Self { plain, pi: self.pi.clone() * factor }
    }

    /// Exact, as π is transcendental.
    fn compare(&self, other: &Self) -> Ordering {
        if self == other { Ordering::Equal } else { refine(|bits| (self.ball(bits) - other.ball(bits)).sign()) }
    }

    fn number(&self) -> Number {
        let bound = self.clone();
        if self.pi.is_zero() {
            self.plain.clone()
        } else {
            Number::transcendental(move |bits| Complex::real(&bound.ball(bits)))
        }
    }

    /// Its tangent; `None` is infinity.
    fn tangent(&self) -> Option<Number> {
        let bound = self.clone();
        let enclose = move |bits| Complex::real(&bound.ball(bits).tan());
        if !self.plain.is_zero() {
            // By Lindemann's theorem.
            return Some(Number::transcendental(enclose));
        }
        match self.pi.denom().to_u32().filter(|&n| n <= LARGEST_DENOMINATOR) {
            Some(1) => Some(Rational::new().into()),
            Some(2) => None,
            Some(n) => Some(Number::algebraic(enclose, move || Annihilator::new(&tangent_of_multiple(n).numerator))),
            None => refuse(format!(
                "an end of the range is a multiple of pi whose denominator is past the limit of {LARGEST_DENOMINATOR}"
            )),
        }
    }
}

impl From<Rational> for Bound {
    fn from(plain: Rational) -> Self {
        Self::new(plain, Rational::new())
    }
}

/// A range of the user's t. The formulas are rational in u, which is t itself or, with a `rate`,
/// tan(rate * t).
#[derive(Clone)]
pub struct Range {
    bounds: [Bound; 2],
    /// Whether each bound is left out.
    pub is_open: [bool; 2],
    pub rate: Option<Rational>,
    /// The u of each bound; `None` is infinity.
    pub ends: [Option<Number>; 2],
}

impl Range {
    /// With both bounds.
    pub fn new(bounds: [Bound; 2], rate: Option<Rational>) -> Result<Self> {
        if bounds[0].compare(&bounds[1]).is_ge() {
            return undefined("the range is empty: its first end must be less than its second");
        }
        let ends = match &rate {
            None => bounds.each_ref().map(|bound| Some(bound.number())),
            Some(rate) => {
                let [low, high] = bounds.each_ref().map(|bound| bound.scaled(rate));
                let first = low.tangent();
                let whole_turns = (high.pi.clone() - &low.pi).is_integer() && low.plain.equals(&high.plain);
                [first.clone(), if whole_turns { first } else { high.tangent() }]
            }
        };
        Ok(Self { bounds, is_open: [false; 2], rate, ends })
    }

    /// One period of the tangent, from 0 on.
    pub fn full_turn(rate: Rational) -> Self {
        let bounds = [Rational::new(), rate.clone().recip()].map(|pi| Bound::new(Rational::new(), pi));
        Self { is_open: [false, true], ..Self::new(bounds, Some(rate)).expect("a rate is positive") }
    }

    /// Whether it is that of an angle, and no shorter than the period of the tangent.
    pub fn has_full_turn(&self) -> bool {
        let [low, high] = &self.bounds;
        let after_a_turn = |rate: &Rational| Bound { pi: rate.clone().recip() + &low.pi, ..low.clone() };
        self.rate.as_ref().is_some_and(|rate| after_a_turn(rate).compare(high).is_le())
    }

    /// Whether a value that compares so with the two bounds is inside.
    fn admits(&self, [low, high]: [Ordering; 2]) -> bool {
        let [is_low_open, is_high_open] = self.is_open;
        (low.is_gt() || (low.is_eq() && !is_low_open)) && (high.is_lt() || (high.is_eq() && !is_high_open))
    }

    /// The values of t in the range that give this u; `None` is infinity.
    pub fn parameters(&self, u: Option<&Number>) -> Vec<Number> {
        let Some(rate) = &self.rate else {
            let Some(u) = u else { return Vec::new() };
            let sides = self.ends.each_ref().map(|end| u.compare(end.as_ref().expect("only a tangent is infinite")));
            return if self.admits(sides) { vec![u.clone()] } else { Vec::new() };
        };
        let period = rate.clone().recip();
        match Side::BOTH.into_iter().find(|&side| are_equal(self.ends[side].as_ref(), u)) {
            Some(side) => self.turns_from_bound(side, &period),
            None => self.turns_inside(&Arctangent { u: u.cloned(), period }),
        }
    }

    /// The values in the range that differ from one bound by whole periods, which are multiples of π. They are
    /// exact, and are listed from that bound inward.
    fn turns_from_bound(&self, side: Side, period: &Rational) -> Vec<Number> {
        let bound = &self.bounds[side];
        let inward = if side == Side::Left { period.clone() } else { -period.clone() };
        let values = (0..MOST_TURNS).map(|turns| Bound { pi: inward.clone() * turns + &bound.pi, ..bound.clone() });
        values
            .filter(|t| self.admits(self.bounds.each_ref().map(|bound| t.compare(bound))))
            .map(|t| t.number())
            .collect()
    }

    /// Ascending, for a u that no bound gives. So enclosures decide which values are inside.
    fn turns_inside(&self, arctangent: &Arctangent) -> Vec<Number> {
        let [first, past] = self.bounds.each_ref().map(|bound| arctangent.first_turn_after(bound));
        let mut values = Vec::new();
        for turns in (0..MOST_TURNS).map(|k| first.clone() + k).take_while(|turns| *turns < past) {
            let arctangent = arctangent.clone();
            values.push(Number::enclosed(move |bits| arctangent.after(&turns, bits)));
        }
        values
    }
}

/// The values of t with tan(t / period) = u.
#[derive(Clone)]
struct Arctangent {
    /// `None` is infinity.
    u: Option<Number>,
    period: Rational,
}

impl Arctangent {
    /// The value that is so many turns after the principal one.
    fn after(&self, turns: &Integer, bits: u32) -> Ball {
        let angle = self.u.as_ref().map_or_else(|| Ball::pi(bits).times_power_of_two(-1), |u| u.ball(bits).atan());
        (angle + Ball::pi(bits) * Ball::dyadic(turns, 0)) * Ball::rational(&self.period, bits)
    }

    /// For a bound that is none of the values.
    fn first_turn_after(&self, bound: &Bound) -> Integer {
        refine(|bits| {
            let principal = self.after(&0.into(), bits);
            let turns = (bound.ball(bits) - &principal) / (self.after(&1.into(), bits) - principal);
            if !turns.is_finite() {
                return None;
            }
            let (low, high) = turns.ends();
            let ceiling = low.ceil();
            (ceiling >= high).then(|| ceiling.numer().clone())
        })
    }
}

/// `None` is infinity.
pub fn are_equal(a: Option<&Number>, b: Option<&Number>) -> bool {
    a.zip(b).map_or(a.is_none() && b.is_none(), |(a, b)| a.equals(b))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::number;

    /// The multiples of π/4 from `low` π to `high` π with this tangent.
    fn quarters(low: i32, high: i32, is_open: [bool; 2], tangent: Option<i64>) -> Vec<f64> {
        let bounds = [low, high].map(|pi| Bound::new(Rational::new(), pi.into()));
        let range = Range { is_open, ..Range::new(bounds, Some(1.into())).unwrap() };
        let values = range.parameters(tangent.map(number).as_ref());
        values.iter().map(|t| (t.ball(64).to_f64() / std::f64::consts::FRAC_PI_4).round()).collect()
    }

    #[test]
    fn an_angle_has_one_value_in_each_period() {
        assert_eq!(quarters(0, 2, [false; 2], Some(-1)), [3.0, 7.0]);
        assert_eq!(quarters(-1, 1, [false; 2], None), [-2.0, 2.0]);
    }

    #[test]
    fn a_value_at_a_bound_counts_unless_that_is_open() {
        assert_eq!(quarters(0, 2, [false; 2], Some(0)), [0.0, 4.0, 8.0]);
        assert_eq!(quarters(0, 2, [true, false], Some(0)), [4.0, 8.0]);
    }

    #[test]
    fn only_a_rational_multiple_of_pi_has_an_algebraic_tangent() {
        assert!(Bound::new(Rational::new(), (3, 4).into()).tangent().unwrap().equals(&number(-1)));
        assert!(Bound::new(1.into(), (3, 4).into()).tangent().unwrap().is_transcendental());
    }
}
