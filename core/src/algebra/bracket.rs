//! Narrowing an interval on whose ends a function has opposite signs.

use std::cmp::Ordering;

use super::lazy::{Ladder, precision_for};
use crate::flint::Ball;

/// Two exact points with one zero of a continuous function between them.
#[derive(Clone)]
pub struct Bracket {
    pub low: Ball,
    pub high: Ball,
    /// The sign of the function from `low` up to the zero.
    pub sign_below: Ordering,
}

impl Bracket {
    /// Enclosures of the zero. `function` encloses its value at a point, at that point's precision.
    pub fn zero_of(
        self,
        function: impl Fn(&Ball) -> Ball + Send + Sync + 'static,
    ) -> impl Fn(u32) -> Ball + Send + Sync + Clone + 'static {
        let scale = self.low.exponent().max(self.high.exponent());
        let ladder = Ladder::climbing(move |below: Option<&Self>, bits| {
            below.unwrap_or(&self).clone().narrowed(&function, scale, bits)
        });
        move |bits| {
            let bracket = ladder.at(bits);
            bracket.low.clone().with_precision(bits).hull(&bracket.high).with_precision(bits)
        }
    }

    /// Quadratic interval refinement (Abbott 2014): probe both sides of the secant's zero, and
    /// square the factor gained each time that succeeds. The secant only suggests; signs decide.
    ///
    /// A miss halves the step, down to bisection. So within a few rounds the bracket shrinks by a
    /// fixed factor, or else the precision doubles, and that has a limit.
    fn narrowed(mut self, function: &impl Fn(&Ball) -> Ball, scale: i64, bits: u32) -> Self {
        let accuracy = i64::from(bits) * 3 / 4;
        let mut precision = precision_for(bits);
        let at = |x: &Ball, precision| function(&x.clone().with_precision(precision));
        let mut values = [at(&self.low, precision), at(&self.high, precision)];
        let mut gain = None;
        loop {
            let width = (self.high.clone().with_precision(bits + 32) - &self.low).middle();
            // Near zero the first scale is too coarse, so follow the bracket down, within reason.
            let size = self.low.exponent().max(self.high.exponent()).max(scale - accuracy / 4);
            let missing = width.exponent() - (size - accuracy);
            if missing <= 0 {
                return self;
            }
            let step: i64 = gain.unwrap_or((size - width.exponent()).max(3)).min(missing + 2);
            let fraction = (&values[0] / (&values[0] - &values[1])).middle();
            let secant = step > 2
                && fraction.is_finite()
                && fraction.sign() != Some(Ordering::Less)
                && fraction.is_below(&Ball::int(1));
            let (fraction, step) = if secant { (fraction, step) } else { (Ball::int(1).times_power_of_two(-1), 3) };
            let (centre, reach) = (&self.low + fraction * &width, width.times_power_of_two(-step));
            let (mut hit, mut doubt) = (true, false);
            for (side, probe) in [(&centre - &reach).middle(), (&centre + &reach).middle()].into_iter().enumerate() {
                if !(self.low.is_below(&probe) && probe.is_below(&self.high)) {
                    continue;
                }
                let value = at(&probe, precision);
                match value.sign() {
                    None => (hit, doubt) = (false, true),
                    Some(Ordering::Equal) => return Self { low: probe.clone(), high: probe, ..self },
                    Some(sign) => {
                        let end = usize::from(sign != self.sign_below);
                        hit &= end == side;
                        *[&mut self.low, &mut self.high][end] = probe;
                        values[end] = value;
                    }
                }
            }
            if doubt {
                precision = precision_for(2 * precision);
                values = [at(&self.low, precision), at(&self.high, precision)];
            }
            gain = Some(match (secant, hit) {
                _ if doubt => step,
                (false, _) => 3,
                (true, true) => 2 * step,
                (true, false) => step / 2,
            });
        }
    }
}
