//! The range of the user's parameter.

use std::cmp::Ordering;

use rug::Rational;

use crate::algebra::lazy::refine;
use crate::algebra::number::{Annihilator, Number};
use crate::computation::error::{Result, refuse, undefined};
use crate::flint::{Ball, Complex, MPoly, Poly};
use crate::notation::formula::Real;
use crate::term::Term;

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
        let own = self.clone();
        if self.pi.is_zero() {
            self.plain.clone()
        } else {
            Number::transcendental(move |bits| Complex::real(&own.ball(bits)))
        }
    }

    /// Its tangent; `None` is infinity.
    fn tangent(&self) -> Option<Number> {
        let own = self.clone();
        let enclose = move |bits| Complex::real(&own.ball(bits).tan());
        if !self.plain.is_zero() {
            // By Lindemann's theorem.
            return Some(Number::transcendental(enclose));
        }
        match self.pi.denom().to_u32().filter(|&n| n <= LARGEST_DENOMINATOR) {
            Some(1) => Some(Rational::new().into()),
            Some(2) => None,
            Some(n) => {
                let imaginary_part = move |_| {
                    (0..n)
                        .fold((Poly::one(), Poly::zero()), |(re, im), _| (&re - &im * Poly::x(), im + re * Poly::x()))
                        .1
                };
                Some(Number::algebraic(enclose, move || Annihilator::new(&imaginary_part(()))))
            }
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
        (low.is_gt() || (low.is_eq() && !self.is_open[0])) && (high.is_lt() || (high.is_eq() && !self.is_open[1]))
    }

    /// The values of t in the range that give this u, ascending; `None` is infinity.
    pub fn parameters(&self, u: Option<&Number>) -> Vec<Number> {
        let Some(rate) = &self.rate else {
            let inside =
                |u: &&Number| self.admits(self.ends.each_ref().map(|end| u.compare(end.as_ref().expect("finite"))));
            return u.filter(inside).into_iter().cloned().collect();
        };
        let period = rate.clone().recip();
        if let Some(side) = self.ends.iter().position(|end| are_equal(end.as_ref(), u)) {
            let end = &self.bounds[side];
            let step = |k: i64| Bound { pi: period.clone() * k * [1, -1][side] + &end.pi, ..end.clone() };
            let inside = |t: &Bound| self.admits(self.bounds.each_ref().map(|bound| t.compare(bound)));
            return (0..MOST_TURNS).map(step).filter(inside).map(|t| t.number()).collect();
        }
        // No value of t is an end, so enclosures decide which are inside.
        let (u, period) = (u.cloned(), move |bits| Ball::rational(&period, bits));
        let turned = move |turns: &rug::Integer, bits| {
            let angle = u.as_ref().map_or_else(|| Ball::pi(bits).times_power_of_two(-1), |u| u.ball(bits).atan());
            (angle + Ball::pi(bits) * Ball::dyadic(turns, 0)) * period(bits)
        };
        let [first, past] = self.bounds.each_ref().map(|bound| {
            refine(|bits| {
                let start = turned(&0.into(), bits);
                let turns = Some((bound.ball(bits) - &start) / (turned(&1.into(), bits) - start))
                    .filter(Ball::is_finite)?
                    .ends();
                Some(turns.0.ceil()).filter(|ceiling| *ceiling >= turns.1).map(|ceiling| ceiling.numer().clone())
            })
        });
        let turns = (0..MOST_TURNS).map(|k| first.clone() + k).take_while(|turns| *turns < past);
        turns
            .map(|turns| (turns, turned.clone()))
            .map(|(turns, turned)| Number::enclosed(move |bits| turned(&turns, bits)))
            .collect()
    }
}

/// `None` is infinity.
pub fn are_equal(a: Option<&Number>, b: Option<&Number>) -> bool {
    a.zip(b).map_or(a.is_none() && b.is_none(), |(a, b)| a.equals(b))
}
