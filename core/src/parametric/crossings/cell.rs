//! A convex arc on which x and y are monotone, halved as often as is wanted.
//!
//! Such an arc is known from its two ends: they span its box, their slopes bound all its slopes, and so
//! they bound how far it strays from its chord. No function is ever enclosed on an interval.

use std::sync::OnceLock;

use crate::algebra::lazy::{once, precisions};
use crate::algebra::number::Number;
use crate::flint::Ball;
use crate::parametric::arc::Arc;
use crate::parametric::function::Function;

/// Past this precision a knot is taken as it is.
const MOST_BITS: u32 = 4096;

/// Far more than a few operations on floats are off by, relative to their operands.
const ROUNDING: f64 = 32.0 * f64::EPSILON;

/// Two floats that enclose a number. Both may be infinite.
#[derive(Clone, Copy)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    fn exactly(value: f64) -> Self {
        Self { low: value, high: value }
    }

    /// `None` outside the range in which products of floats neither overflow nor underflow.
    fn of(ball: &Ball) -> Option<Self> {
        if ball.radius_exponent().max(ball.exponent()) > 300 {
            return None;
        }
        let middle = ball.to_f64();
        let radius = 2f64.powi(ball.radius_exponent().max(-300) as i32 + 1) + middle.abs() * ROUNDING;
        Some(Self { low: middle - radius, high: middle + radius })
    }

    fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn is_below(self, other: Self) -> bool {
        self.high < other.low
    }

    pub fn misses(self, other: Self) -> bool {
        self.is_below(other) || other.is_below(self)
    }

    fn middle(self) -> f64 {
        self.low / 2.0 + self.high / 2.0
    }

    fn width(self) -> f64 {
        self.high - self.low
    }
}

/// A point of an arc.
#[derive(Clone)]
pub struct Knot {
    /// `None` is infinity.
    pub t: Option<Ball>,
    pub point: [Interval; 2],
    /// m / (1 + |m|) for the slope m, which rises with it from -1 to 1.
    pub tilt: Interval,
    /// At an end of the whole arc.
    pub tip: Option<Tip>,
    /// The precision that it took.
    pub bits: u32,
}

#[derive(Clone)]
pub struct Tip {
    pub event: usize,
    /// `None` if the tangent is vertical.
    pub slope: Option<Number>,
}

/// Whether an enclosure is about as narrow as a float, or as one of the `size` of what is beside it.
fn is_narrow(ball: &Ball, size: i64) -> bool {
    ball.radius_exponent() < ball.exponent().max(size) - 44
}

impl Knot {
    /// `enclose` gives x, y and the tilt.
    fn new(t: Option<Ball>, least_bits: u32, enclose: impl Fn(u32) -> [Ball; 3]) -> Option<Self> {
        for bits in precisions().skip_while(|&bits| bits < least_bits) {
            let [x, y, tilt] = enclose(bits);
            let size = [&x, &y].iter().filter(|c| !c.may_be_zero()).map(|c| c.exponent()).max().unwrap_or(-60);
            if bits >= MOST_BITS || (is_narrow(&x, size) && is_narrow(&y, size) && is_narrow(&tilt, 0)) {
                let (point, tilt) = ([Interval::of(&x)?, Interval::of(&y)?], Interval::of(&tilt)?);
                return Some(Self { t, point, tilt, tip: None, bits });
            }
        }
        None
    }

    fn inside(arc: &Arc, t: Ball, least_bits: u32) -> Option<Self> {
        Self::new(Some(t.clone()), least_bits, |bits| {
            let along = |f: &Function| f.along(&t.clone().with_precision(bits), arc.interval.sheet);
            [along(&arc.map.coordinates[0]), along(&arc.map.coordinates[1]), tilt(along(arc.map.slope()))]
        })
    }

    /// `rise` is the sign of the slope inside the arc.
    fn at_end(arc: &Arc, end: usize, rise: i64) -> Option<Self> {
        let own = &arc.ends[end];
        let place = arc.place(end);
        let slope = place.slope();
        let mut knot = Self::new(own.t.as_ref().map(|t| t.ball(128)), 64, |bits| {
            let [x, y] = [0, 1].map(|axis| place.image[axis].as_ref().map_or_else(Ball::zero, |c| c.ball(bits)));
            [x, y, slope.as_ref().map_or_else(|| Ball::int(rise), |slope| tilt(slope.ball(bits)))]
        })?;
        let outward = [-f64::INFINITY, f64::INFINITY][end];
        for (axis, limit) in [outward, outward * rise as f64].into_iter().enumerate() {
            if place.image[axis].is_none() {
                knot.point[axis] = Interval::exactly(limit);
            }
        }
        let is_finite = place.point().is_some();
        Some(Self { tip: own.event.filter(|_| is_finite).map(|event| Tip { event, slope }), ..knot })
    }

    pub fn place(&self) -> [f64; 2] {
        self.point.map(Interval::middle)
    }
}

fn tilt(slope: Ball) -> Ball {
    &slope / (slope.abs() + Ball::int(1))
}

/// The part of an arc between two knots.
pub struct Cell<'a> {
    pub arc: &'a Arc,
    /// From left to right.
    pub knots: [Knot; 2],
    pub sides: [Interval; 2],
    pub tilts: Interval,
    halves: OnceLock<Option<Box<[Cell<'a>; 2]>>>,
}

impl<'a> Cell<'a> {
    /// `None` if floats cannot hold it.
    pub fn whole(arc: &'a Arc) -> Option<Self> {
        let rise = arc.slope_sign() as i64;
        Some(Self::new(arc, [Knot::at_end(arc, 0, rise)?, Knot::at_end(arc, 1, rise)?]))
    }

    fn new(arc: &'a Arc, knots: [Knot; 2]) -> Self {
        let sides = [0, 1].map(|axis| knots[0].point[axis].hull(knots[1].point[axis]));
        Self { arc, sides, tilts: knots[0].tilt.hull(knots[1].tilt), knots, halves: OnceLock::new() }
    }

    /// Its least and its greatest parameter.
    pub fn parameters(&self) -> [Option<&Ball>; 2] {
        let [left, right] = self.knots.each_ref().map(|knot| knot.t.as_ref());
        if self.arc.ends[1].side > 0 { [left, right] } else { [right, left] }
    }

    pub fn holds(&self, t: &Ball) -> bool {
        let [low, high] = self.parameters();
        t.is_finite() && low.is_none_or(|low| low.is_below(t)) && high.is_none_or(|high| t.is_below(high))
    }

    /// It is cut off the middle, where symmetry often puts a crossing. `None` if it is too short.
    pub fn halves(&self) -> Option<&[Self; 2]> {
        let halved = || {
            let share = Ball::dyadic(&7919.into(), -14).with_precision(128);
            let stride = |from: &Ball| (from.abs() + Ball::int(1)) / &share;
            let t = match self.parameters() {
                [Some(low), Some(high)] => low + (high - low) * &share,
                [Some(low), None] => low + stride(low),
                [None, Some(high)] => high - stride(high),
                [None, None] => share.clone(),
            };
            let t = Some(t.middle()).filter(|t| self.holds(t))?;
            let knot = Knot::inside(self.arc, t, self.knots[0].bits.min(self.knots[1].bits))?;
            let [left, right] = self.knots.clone();
            Some(Box::new([Self::new(self.arc, [left, knot.clone()]), Self::new(self.arc, [knot, right])]))
        };
        once(&self.halves, halved).as_deref()
    }

    /// At least its diameter.
    pub fn size(&self) -> f64 {
        self.sides[0].width() + self.sides[1].width()
    }

    /// It turns by less than a right angle, and by at most twice the range of its tilts. So it is within
    /// half the chord times the tangent of half that, which is less than this, of a point of its chord.
    fn sag(&self) -> f64 {
        0.7 * self.size() * self.tilts.width()
    }

    /// Encloses the products of its points with a vector whose coordinates are at most 1.
    fn shadow(&self, vector: [f64; 2]) -> Interval {
        let of_knot = |knot: &Knot| {
            // The intervals are wide enough to cover the rounding here too.
            let (middle, radius) = (knot.place(), knot.point[0].width() + knot.point[1].width() + 1.5 * self.sag());
            let value = vector[0] * middle[0] + vector[1] * middle[1];
            Interval { low: value - radius, high: value + radius }
        };
        of_knot(&self.knots[0]).hull(of_knot(&self.knots[1]))
    }

    /// Whether their boxes, or a line along one of the chords, show that the two do not meet.
    pub fn misses(&self, other: &Self) -> bool {
        let is_across = |own: &Self| {
            let [[x0, y0], [x1, y1]] = own.knots.each_ref().map(Knot::place);
            let length = (x1 - x0).abs().max((y1 - y0).abs());
            let normal = [(y0 - y1) / length, (x1 - x0) / length];
            length > 0.0 && self.shadow(normal).misses(other.shadow(normal))
        };
        (0..2).any(|axis| self.sides[axis].misses(other.sides[axis]))
            || ((self.size() + other.size()).is_finite() && (is_across(self) || is_across(other)))
    }
}
