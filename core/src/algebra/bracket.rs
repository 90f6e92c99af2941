//! Narrowing an interval on whose ends a function has opposite signs.
//!
//! Each step probes just past the secant's zero, toward the farther end, so that the two ends close
//! in by turns at the rate of the secant method. The secant only suggests; signs decide.

use std::cmp::Ordering;

use super::lazy::{Ladder, precision_for};
use super::side::Side::{self, Left, Right};
use crate::flint::Ball;

/// Two exact points with one zero of a continuous function between them.
#[derive(Clone)]
pub struct Bracket {
    pub low: Ball,
    pub high: Ball,
    /// The sign of the function from `low` up to the zero.
    pub sign_below: Ordering,
}

/// Where the zero seems to be. It affects speed alone.
#[derive(Clone)]
pub struct Guess {
    pub point: Ball,
    /// The exponent of its likely error.
    pub error: i64,
    /// The precision that the function is likely to need.
    pub precision: u32,
}

impl Bracket {
    /// Enclosures of the zero. `function` encloses its value at a point, at that point's precision.
    pub fn zero_of(
        self,
        function: impl Fn(&Ball) -> Ball + Send + Sync + 'static,
    ) -> impl Fn(u32) -> Ball + Send + Sync + Clone + 'static {
        self.zero_near(None, function)
    }

    /// The same, where a good guess saves all evaluations but two.
    pub fn zero_near(
        self,
        guess: Option<Guess>,
        function: impl Fn(&Ball) -> Ball + Send + Sync + 'static,
    ) -> impl Fn(u32) -> Ball + Send + Sync + Clone + 'static {
        let ladder = Ladder::climbing(move |below: Option<&Narrowing>, bits| {
            let mut narrowing = below.cloned().unwrap_or_else(|| Narrowing::new(&self));
            narrowing.bits = bits;
            narrowing.precision = narrowing.precision.max(precision_for(bits));
            if let (None, Some(guess)) = (below, &guess) {
                narrowing.try_guess(guess, &function);
            }
            narrowing.run(&function);
            narrowing
        });
        move |bits| {
            let [low, high] = &ladder.at(bits).ends;
            low.point.clone().with_precision(bits).hull(&high.point).with_precision(bits)
        }
    }
}

#[derive(Clone)]
struct End {
    point: Ball,
    value: Ball,
    /// That of the value; 0 while there is none.
    precision: u32,
}

/// A bracket, and what has been learnt of the function in it. Lengths are exponents of two.
#[derive(Clone)]
struct Narrowing {
    ends: [End; 2],
    sign_below: Ordering,
    /// The size of the first ends.
    scale: i64,
    /// The secant is off by about the product of its distances to the ends, over this length.
    straight: i64,
    /// Three quarters of these bits of the zero are wanted.
    bits: u32,
    /// That at which the function is evaluated.
    precision: u32,
}

/// The zero of the line through the values at the ends.
struct Secant {
    point: Ball,
    /// The nearer end, and the distance to it.
    nearer: Side,
    distance: i64,
    /// How far the radii of the values may move it.
    noise: i64,
}

/// The last secant, by which the next one shows how straight the function is.
struct Forecast {
    point: Ball,
    /// The product of its distances to the ends.
    product: i64,
}

/// A bracket is made up to this many bits narrower than is asked, where that costs nothing.
const SPARE_BITS: i64 = 10;

impl Narrowing {
    fn new(bracket: &Bracket) -> Self {
        let Bracket { low, high, sign_below } = bracket;
        Self {
            ends: [low, high].map(|point| End { point: point.clone(), value: Ball::unbounded(), precision: 0 }),
            sign_below: *sign_below,
            scale: low.exponent().max(high.exponent()),
            straight: (high - low).exponent(),
            bits: 0,
            precision: 0,
        }
    }

    fn width(&self) -> Ball {
        (self.ends[Right].point.clone().with_precision(self.bits + 32) - &self.ends[Left].point).middle()
    }

    /// The width that is enough. Near zero the first scale is too coarse, so it follows the bracket
    /// down, within reason.
    fn target(&self) -> i64 {
        let accuracy = i64::from(self.bits) * 3 / 4;
        self.ends[Left].point.exponent().max(self.ends[Right].point.exponent()).max(self.scale - accuracy / 4)
            - accuracy
    }

    fn try_guess(&mut self, guess: &Guess, function: &impl Fn(&Ball) -> Ball) {
        self.precision = self.precision.max(guess.precision);
        let target = self.target().min(guess.point.exponent().max(self.scale - 12) - i64::from(self.bits) * 3 / 4);
        for side in Side::BOTH {
            self.probe(&guess.point, side, guess.error.max(target - 3), function);
        }
    }

    /// A step that does not move the farther end is followed by a bisection. So within three steps
    /// the bracket shrinks by a fixed factor, or a value is renewed at a precision that has a limit.
    fn run(&mut self, function: &impl Fn(&Ball) -> Ball) {
        let (mut has_missed, mut forecast) = (false, None);
        loop {
            let (width, target) = (self.width(), self.target());
            let span = width.exponent();
            if span <= target {
                return;
            }
            if let Some(secant) = self.secant(&width) {
                if let Some(forecast) = forecast.take() {
                    self.learn_straightness(&forecast, &secant);
                }
                let error = secant.distance + span - self.straight + 1;
                if secant.noise + 2 > error.max(target - 2) {
                    self.sharpen(secant.nearer, function);
                    continue;
                }
                let reach = error.max(secant.noise + 2).max(target - SPARE_BITS);
                forecast = Some(Forecast { point: secant.point.clone(), product: secant.distance + span });
                if !has_missed && reach <= span - 3 {
                    let moved = self.probe(&secant.point, secant.nearer.opposite(), reach, function);
                    has_missed = moved == Some(secant.nearer);
                    continue;
                }
            } else if let Some(side) = self.stale_end(Left) {
                self.renew(side, function);
                continue;
            }
            let middle = (&self.ends[Left].point + width.times_power_of_two(-1)).middle();
            self.probe(&middle, Left, span - 6, function);
            has_missed = false;
        }
    }

    fn learn_straightness(&mut self, forecast: &Forecast, secant: &Secant) {
        let moved = (&secant.point - &forecast.point).exponent();
        if moved > secant.noise + 2 {
            self.straight = forecast.product - moved;
        }
    }

    /// One whose value is of an earlier precision; the `preferred` one if both are.
    fn stale_end(&self, preferred: Side) -> Option<Side> {
        [preferred, preferred.opposite()].into_iter().find(|&side| self.ends[side].precision < self.precision)
    }

    /// `None` unless the values put it in the bracket, to within a small part of the width.
    fn secant(&self, width: &Ball) -> Option<Secant> {
        let size = |side: Side| self.ends[side].value.middle().abs();
        let nearer = if size(Right).is_below(&size(Left)) { Right } else { Left };
        let (near, far) = (&self.ends[nearer], &self.ends[nearer.opposite()]);
        let fraction = &near.value / (&near.value - &far.value);
        if fraction.radius_exponent() > -5 || fraction.sign() == Some(Ordering::Less) {
            return None;
        }
        let step = if nearer == Left { fraction * width } else { -(fraction * width) };
        let point = (&near.point + &step).middle();
        Some(Secant { point, nearer, distance: step.exponent(), noise: step.radius_exponent() })
    }

    /// Renews a value that is of an earlier precision, or else raises the precision.
    fn sharpen(&mut self, nearer: Side, function: &impl Fn(&Ball) -> Ball) {
        let stale = self.stale_end(nearer);
        if stale.is_none() {
            self.precision = precision_for(2 * self.precision);
        }
        self.renew(stale.unwrap_or(nearer), function);
    }

    fn renew(&mut self, side: Side, function: &impl Fn(&Ball) -> Ball) {
        let end = &mut self.ends[side];
        (end.value, end.precision) = (function(&end.point.clone().with_precision(self.precision)), self.precision);
    }

    /// Moves an end to a short number about `2^reach` to one side of `centre`, and says which end.
    /// If the sign there is in doubt, it raises the precision instead. The point depends on the
    /// precision, so that a zero which is hit exactly is not hit again.
    fn probe(&mut self, centre: &Ball, side: Side, reach: i64, function: &impl Fn(&Ball) -> Ball) -> Option<Side> {
        let digits = self.precision.ilog2() - 2;
        let unit = reach - i64::from(digits);
        let multiple = (centre.to_fixed(unit) + (side.sign() << digits)) | 1u32;
        let point = Ball::dyadic(&multiple, unit);
        if !self.ends[Left].point.is_below(&point) {
            return Some(Left);
        }
        if !point.is_below(&self.ends[Right].point) {
            return Some(Right);
        }
        let value = function(&point.clone().with_precision(self.precision));
        let Some(sign) = value.sign() else {
            self.precision = precision_for(2 * self.precision);
            return None;
        };
        let moved = if sign == self.sign_below { Left } else { Right };
        let end = End { point, value, precision: self.precision };
        if sign.is_eq() {
            self.ends[Left] = end.clone();
        }
        self.ends[moved] = end;
        Some(moved)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    use rug::Rational;

    use super::*;

    fn unit() -> Bracket {
        Bracket { low: Ball::int(0), high: Ball::int(1), sign_below: Ordering::Less }
    }

    #[test]
    fn a_simple_zero_takes_few_evaluations() {
        let count = Arc::new(AtomicUsize::new(0));
        let own = count.clone();
        let zero = unit().zero_of(move |x| {
            own.fetch_add(1, Relaxed);
            x - x.cos()
        });
        assert!(zero(64).radius_exponent() <= -48 && count.load(Relaxed) <= 12, "{count:?}");
        assert!(zero(1024).radius_exponent() <= -768 && count.load(Relaxed) <= 32, "{count:?}");
    }

    #[test]
    fn flat_zeros_and_wrong_guesses_are_survived() {
        for (numerator, denominator, power) in [(1, 3, 1), (1, 2, 1), (1, 3, 3), (31, 64, 5), (1, 1 << 30, 3)] {
            for guess in [None, Some(0), Some(1), Some(7)] {
                let root = Rational::from((numerator, denominator));
                let expected = Ball::rational(&root, 512);
                let guess = guess.map(|n| Guess { point: Ball::dyadic(&n.into(), -1), error: -40, precision: 64 });
                let zero = unit().zero_near(guess, move |x| {
                    let pi = Ball::pi(x.precision());
                    let line = x * &pi - Ball::rational(&root, x.precision()) * &pi;
                    (1..power).fold(line.clone(), |product, _| product * &line)
                });
                assert!(zero(256).overlaps(&expected) && zero(256).radius_exponent() <= -190);
            }
        }
    }
}
