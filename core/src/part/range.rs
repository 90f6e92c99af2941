//! The range of the user's parameter.

use std::cmp::Ordering;

use rug::Rational;

use crate::algebra::lazy::refine;
use crate::algebra::number::{Annihilator, Number};
use crate::error::refuse;
use crate::flint::{Ball, Complex, Poly};

/// The most turns for which an angle's values are listed.
const MOST_TURNS: i64 = 32;

/// The largest denominator of a multiple of π that ends a range of an angle.
const LARGEST_DENOMINATOR: u32 = 1000;

/// An end of a parameter range: a rational plus a rational multiple of π.
#[derive(Clone, Debug, PartialEq)]
pub struct Bound {
    pub(crate) plain: Rational,
    pub(crate) pi: Rational,
}

impl Bound {
    /// The number `plain + pi * π`.
    pub fn new(plain: Rational, pi: Rational) -> Self {
        Self { plain, pi }
    }

    /// The number, with π rounded to 64 bits.
    pub fn approximation(&self) -> Rational {
        Ball::pi(64).centre() * &self.pi + &self.plain
    }

    fn ball(&self, bits: u32) -> Ball {
        Ball::rational(&self.plain, bits) + Ball::rational(&self.pi, bits) * Ball::pi(bits)
    }

    /// Exact, as π is irrational.
    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        if self == other { Ordering::Equal } else { refine(|bits| (self.ball(bits) - other.ball(bits)).sign()) }
    }

    fn number(&self) -> Number {
        let own = self.clone();
        if self.pi.is_zero() {
            self.plain.clone().into()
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

/// A closed range of the user's t. The formulas are rational in u, which is t itself or, with a
/// `rate`, tan(rate * t).
#[derive(Clone)]
pub struct Range {
    pub bounds: [Bound; 2],
    pub rate: Option<Rational>,
    /// The u of each bound; `None` is infinity.
    pub ends: [Option<Number>; 2],
}

impl Range {
    pub fn new(bounds: [Bound; 2], rate: Option<Rational>) -> Self {
        let ends = match &rate {
            None => bounds.each_ref().map(|bound| Some(bound.number())),
            Some(rate) => {
                let [low, high] =
                    bounds.each_ref().map(|bound| Bound::new(bound.plain.clone() * rate, bound.pi.clone() * rate));
                let first = low.tangent();
                let whole_turns = low.plain == high.plain && (high.pi.clone() - &low.pi).is_integer();
                [first.clone(), if whole_turns { first } else { high.tangent() }]
            }
        };
        Self { bounds, rate, ends }
    }

    /// The values of t in the range that give this u, ascending; `None` is infinity.
    pub fn parameters(&self, u: Option<&Number>) -> Vec<Number> {
        let is_end = |end: &Option<Number>| are_equal(end.as_ref(), u);
        let Some(rate) = &self.rate else {
            let inside = |u: &&Number| {
                self.ends
                    .iter()
                    .flatten()
                    .zip([Ordering::Less, Ordering::Greater])
                    .all(|(end, outside)| u.compare(end) != outside)
            };
            return u.filter(inside).into_iter().cloned().collect();
        };
        let period = rate.clone().recip();
        if let Some(side) = self.ends.iter().position(is_end) {
            let step = |k: i64| {
                Bound::new(self.bounds[side].plain.clone(), period.clone() * k * [1, -1][side] + &self.bounds[side].pi)
            };
            let inside = |t: &Bound| t.compare(&self.bounds[0]).is_ge() && t.compare(&self.bounds[1]).is_le();
            return (0..MOST_TURNS).map(step).take_while(inside).map(|t| t.number()).collect();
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
