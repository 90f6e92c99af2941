//! A convex arc on which x and y are monotone, halved as often as is wanted.
//!
//! Such an arc is known from its two ends: they span its box, their slopes bound all its slopes, and so
//! they bound how far it strays from its chord. No function is ever enclosed on an interval.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::sync::OnceLock;

use crate::algebra::lazy::{once, precisions};
use crate::algebra::number::Number;
use crate::algebra::side::Side;
use crate::flint::Ball;
use crate::parametric::arc::{Arc, Limit};
use crate::parametric::sheet::Direction;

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
            let [x, y] = [0, 1].map(|axis| arc.value(&arc.map.coordinates[axis], &t, bits));
            [x, y, tilt(arc.value(arc.map.slope(), &t, bits))]
        })
    }

    /// `rise` is the sign of the slope inside the arc.
    fn at_end(arc: &Arc, side: Side, rise: i64) -> Option<Self> {
        let (end, place) = (&arc.ends[side], arc.place(side));
        let slope = place.slope();
        let mut knot = Self::new(end.t.as_ref().map(|t| t.ball(128)), 64, |bits| {
            let [x, y] = [0, 1].map(|axis| place.image[axis].as_ref().map_or_else(Ball::zero, |c| c.ball(bits)));
            [x, y, slope.as_ref().map_or_else(|| Ball::int(rise), |slope| tilt(slope.ball(bits)))]
        })?;
        // Zero stood in for a coordinate that is infinite.
        let outward = if side == Side::Left { -f64::INFINITY } else { f64::INFINITY };
        for (axis, limit) in [outward, outward * rise as f64].into_iter().enumerate() {
            if place.image[axis].is_none() {
                knot.point[axis] = Interval::exactly(limit);
            }
        }
        if let Limit::Point { event } = end.limit {
            knot.tip = Some(Tip { event, slope });
        }
        Some(knot)
    }

    pub fn middle(&self) -> [f64; 2] {
        self.point.map(Interval::middle)
    }
}

fn tilt(slope: Ball) -> Ball {
    &slope / (slope.abs() + Ball::int(1))
}

/// An open interval of parameters. `None` is infinite.
pub struct Span<B = Ball> {
    low: Option<B>,
    high: Option<B>,
}

impl<B: Borrow<Ball>> Span<B> {
    pub fn holds(&self, t: &Ball) -> bool {
        self.low.as_ref().is_none_or(|low| low.borrow().is_below(t))
            && self.high.as_ref().is_none_or(|high| t.is_below(high.borrow()))
    }
}

impl Span<&Ball> {
    pub fn cloned(&self) -> Span {
        Span { low: self.low.cloned(), high: self.high.cloned() }
    }

    /// An exact parameter off the middle, where symmetry often puts a crossing.
    fn off_centre(&self) -> Ball {
        let share = Ball::dyadic(&7919.into(), -14).with_precision(128);
        let stride = |from: &Ball| (from.abs() + Ball::int(1)) / &share;
        match (self.low, self.high) {
            (Some(low), Some(high)) => (low + (high - low) * &share).middle(),
            (Some(low), None) => (low + stride(low)).middle(),
            (None, Some(high)) => (high - stride(high)).middle(),
            (None, None) => share.middle(),
        }
    }
}

/// The part of an arc between two knots.
pub struct Cell<'a> {
    pub arc: &'a Arc,
    /// From left to right.
    pub knots: [Knot; 2],
    /// The ranges of x and y.
    pub sides: [Interval; 2],
    pub tilts: Interval,
    halves: OnceLock<Option<Box<[Cell<'a>; 2]>>>,
}

impl<'a> Cell<'a> {
    /// `None` if floats cannot hold it.
    pub fn whole(arc: &'a Arc) -> Option<Self> {
        let rise = arc.slope_sign() as i64;
        Some(Self::new(arc, [Knot::at_end(arc, Side::Left, rise)?, Knot::at_end(arc, Side::Right, rise)?]))
    }

    fn new(arc: &'a Arc, knots: [Knot; 2]) -> Self {
        let [left, right] = &knots;
        let sides = [0, 1].map(|axis| left.point[axis].hull(right.point[axis]));
        Self { arc, sides, tilts: left.tilt.hull(right.tilt), knots, halves: OnceLock::new() }
    }

    pub fn parameters(&self) -> Span<&Ball> {
        let [left, right] = self.knots.each_ref().map(|knot| knot.t.as_ref());
        match self.arc.rightward() {
            Direction::Up => Span { low: left, high: right },
            Direction::Down => Span { low: right, high: left },
        }
    }

    pub fn holds(&self, t: &Ball) -> bool {
        t.is_finite() && self.parameters().holds(t)
    }

    /// The lesser precision of its knots.
    pub fn bits(&self) -> u32 {
        self.knots[Side::Left].bits.min(self.knots[Side::Right].bits)
    }

    /// `None` if it is too short.
    pub fn halves(&self) -> Option<&[Self; 2]> {
        once(&self.halves, || self.halved().map(Box::new)).as_deref()
    }

    fn halved(&self) -> Option<[Self; 2]> {
        let t = self.parameters().off_centre();
        if !self.holds(&t) {
            return None;
        }
        let knot = Knot::inside(self.arc, t, self.bits())?;
        let [left, right] = self.knots.clone();
        Some([Self::new(self.arc, [left, knot.clone()]), Self::new(self.arc, [knot, right])])
    }

    /// How the slope at the other end compares with that at this one, if enclosures show it.
    pub fn bend_from(&self, end: Side) -> Option<Ordering> {
        let (near, far) = (self.knots[end].tilt, self.knots[end.opposite()].tilt);
        if near.is_below(far) {
            return Some(Ordering::Greater);
        }
        far.is_below(near).then_some(Ordering::Less)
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
            let (middle, radius) = (knot.middle(), knot.point[0].width() + knot.point[1].width() + 1.5 * self.sag());
            let value = vector[0] * middle[0] + vector[1] * middle[1];
            Interval { low: value - radius, high: value + radius }
        };
        of_knot(&self.knots[Side::Left]).hull(of_knot(&self.knots[Side::Right]))
    }

    /// Whether their boxes, or a line along one of the chords, show that the two do not meet.
    pub fn misses(&self, other: &Self) -> bool {
        if (0..2).any(|axis| self.sides[axis].misses(other.sides[axis])) {
            return true;
        }
        (self.size() + other.size()).is_finite() && (self.chord_separates(other) || other.chord_separates(self))
    }

    /// Whether a line along its chord runs between the two. Both must be bounded.
    fn chord_separates(&self, other: &Self) -> bool {
        let [[x0, y0], [x1, y1]] = self.knots.each_ref().map(Knot::middle);
        let length = (x1 - x0).abs().max((y1 - y0).abs());
        let normal = [(y0 - y1) / length, (x1 - x0) / length];
        length > 0.0 && self.shadow(normal).misses(other.shadow(normal))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parametric::tests::{arc_between, polynomial_map};

    #[test]
    fn a_chord_parts_two_segments_whose_boxes_overlap() {
        let arcs = [0, 1].map(|height| arc_between(polynomial_map(&[&[0, 1], &[height, 1]]), 0, 4));
        let [lower, upper] = arcs.each_ref().map(|arc| Cell::whole(arc).unwrap());
        assert!(!lower.sides[1].misses(upper.sides[1]) && lower.misses(&upper));
    }

    #[test]
    fn the_sag_covers_a_tangent_that_misses_the_chord() {
        // y = 4x - 4 touches y = x² at x = 2, and is parallel to the chord from x = 1 to x = 3.
        let arcs = [&[0, 0, 1][..], &[-4, 4]].map(|y| arc_between(polynomial_map(&[&[0, 1], y]), 1, 3));
        let [parabola, tangent] = arcs.each_ref().map(|arc| Cell::whole(arc).unwrap());
        assert!(!parabola.misses(&tangent));
        assert_eq!(parabola.bend_from(Side::Left), Some(Ordering::Greater));
        assert_eq!(tangent.bend_from(Side::Left), None);
    }
}
