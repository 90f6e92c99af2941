//! Where the projections of two spans cross, by subdivision.
//!
//! A pair is settled if its boxes are disjoint, if the projection is one to one on a box around both, or
//! if no tangent of one is parallel to one of the other. In the last case they meet at most once, as a
//! common chord would be parallel to a tangent of each.

use std::cmp::Ordering;
use std::sync::Arc;

use super::jet::{cross, hull, size};
use super::span::{BITS, Span, Station, Track};
use crate::algebra::lazy::Ladder;
use crate::algebra::number::{Annihilator, Number};
use crate::algebra::polynomials::{X, Y};
use crate::algebra::side::Side;
use crate::flint::{Ball, Complex, MPoly};

/// How often a span is halved, and how many pairs are tested for one pair of strands, before giving up.
const DEEPEST: u32 = 48;
const MOST_PAIRS: usize = 4096;

type Spans = [Arc<Span>; 2];

/// A transversal crossing of the projections, inside both spans.
#[derive(Clone)]
pub struct Crossing {
    spans: Spans,
    pub x: Number,
}

enum Verdict {
    /// They share no point but an end that is the same in both.
    Apart,
    Crossed(Bracket),
    Unclear,
}

/// `None` if the spans may touch, or cross at an end.
pub fn crossings(track: &Arc<Track>, spans: Spans) -> Option<Vec<Crossing>> {
    let (mut open, mut found) = (vec![spans], Vec::new());
    for _ in 0..MOST_PAIRS {
        let Some(pair) = open.pop() else { return Some(found) };
        match judge(track, &pair) {
            Verdict::Apart => (),
            Verdict::Crossed(bracket) => found.push(Crossing::new(track, pair, bracket)),
            Verdict::Unclear => {
                let [a, b] = &pair;
                let (larger, smaller) = if size(&b.cell) > size(&a.cell) { (b, a) } else { (a, b) };
                if larger.depth == DEEPEST {
                    return None;
                }
                open.extend(larger.halves(track).iter().map(|half| [half.clone(), smaller.clone()]));
            }
        }
    }
    None
}

pub fn may_meet(a: &Span, b: &Span) -> bool {
    a.bounds.iter().zip(&b.bounds).all(|(of_a, of_b)| of_a.overlaps(of_b))
}

/// Whether they leave a common end upward and downward. As y is monotone on each, they meet only there.
fn part_at_a_fold(a: &Span, b: &Span) -> bool {
    Side::BOTH.into_iter().any(|side| {
        a.x(side).is(b.x(side)) && matches!((rise(a, side), rise(b, side)), (Some(of_a), Some(of_b)) if of_a != of_b)
    })
}

/// The sign of the change in y along a span, from one end on, if enclosures show it.
fn rise(span: &Span, from: Side) -> Option<Ordering> {
    (span.end(from.opposite()).image[Y].ball(BITS) - span.end(from).image[Y].ball(BITS)).sign()
}

fn share_an_end(a: &Span, b: &Span) -> bool {
    Side::BOTH.into_iter().any(|of_a| Side::BOTH.into_iter().any(|of_b| a.x(of_a).is(b.x(of_b))))
}

fn judge(track: &Track, spans: &Spans) -> Verdict {
    let [a, b] = spans;
    if !may_meet(a, b) || part_at_a_fold(a, b) || track.is_injective(&hull(&a.cell, &b.cell)) {
        return Verdict::Apart;
    }
    if cross(a.heading(track), b.heading(track)).may_be_zero() {
        return Verdict::Unclear;
    }
    // From here on they meet at most once.
    if share_an_end(a, b) {
        return Verdict::Apart;
    }
    match Side::BOTH.map(|side| Gauge::at_common_end(track, spans, side)) {
        [Some(low), Some(high)] if low.sign() == high.sign() => Verdict::Apart,
        [Some(low), Some(high)] => Verdict::Crossed(Bracket { ends: [low, high] }),
        _ => Verdict::Unclear,
    }
}

/// How far the second span is above the first at one x. That is not zero.
#[derive(Clone)]
struct Gauge {
    x: Number,
    gap: Ball,
}

fn height(track: &Track, span: &Arc<Span>, x: &Number, bits: u32) -> Ball {
    track.value(&track.locate(std::slice::from_ref(span), &x.ball(bits), bits), Y, bits)
}

/// How far a span is above the end of another. `None` unless that is shown to lie strictly within its x.
fn height_over_end(track: &Track, span: &Arc<Span>, end: &Station) -> Option<Ball> {
    let (x, y) = (&end.image[X], &end.image[Y]);
    let [left, right] = Side::BOTH.map(|side| span.x(side).ball(BITS));
    let is_inside = left.is_below(&x.ball(BITS)) && x.ball(BITS).is_below(&right);
    is_inside.then(|| height(track, span, x, BITS) - y.ball(BITS))
}

impl Gauge {
    fn new(x: &Number, gap: Ball) -> Option<Self> {
        (!gap.may_be_zero()).then(|| Self { x: x.clone(), gap })
    }

    fn sign(&self) -> Option<Ordering> {
        self.gap.sign()
    }

    /// At the lower or upper end of the x that both spans have. `None` if enclosures do not show it.
    fn at_common_end(track: &Track, [first, second]: &Spans, side: Side) -> Option<Self> {
        if let Some(gap) = height_over_end(track, second, first.end(side)) {
            return Self::new(first.x(side), gap);
        }
        Self::new(second.x(side), -height_over_end(track, first, second.end(side))?)
    }
}

/// Gauges of opposite signs, ascending in x.
#[derive(Clone)]
struct Bracket {
    ends: [Gauge; 2],
}

impl Bracket {
    fn balls(&self, bits: u32) -> [Ball; 2] {
        self.ends.each_ref().map(|end| end.x.ball(bits))
    }

    /// Abbott's quadratic interval refinement: gauges on both sides of where the secant points, the
    /// closer the more often that has been right. Each round but the last moves an end inward by a share
    /// of the width, or squares that share, and the last is at the limit of the precision.
    fn narrowed(mut self, track: &Track, spans: &Spans, bits: u32) -> Self {
        let mut closeness = 2;
        for _ in 0..bits {
            let [low, high] = self.balls(bits);
            let [first, last] = self.ends.each_ref().map(|end| end.gap.middle().with_precision(bits));
            let width = (high - &low).middle();
            let (guess, reach) = (low + &width * &first / (&first - last), width.times_power_of_two(-closeness));
            let moved = [&guess - &reach, &guess + &reach].map(|x| self.tighten(track, spans, &x, bits));
            let is_stuck = moved == [None, None];
            if is_stuck && closeness == 2 {
                break;
            }
            let has_missed = matches!(moved, [Some(Side::Right), _] | [_, Some(Side::Left)]);
            closeness = if is_stuck || has_missed { (closeness / 2).max(2) } else { 2 * closeness };
        }
        self
    }

    /// Moves an end to the middle of `x`, and says which. `None` if that is not inside, or shows no sign.
    fn tighten(&mut self, track: &Track, spans: &Spans, x: &Ball, bits: u32) -> Option<Side> {
        let ([low, high], x) = (self.balls(bits), x.middle());
        if !low.is_below(&x) || !x.is_below(&high) {
            return None;
        }
        let x = Number::from(x.centre());
        let gauge = Gauge::new(&x, height(track, &spans[1], &x, bits) - height(track, &spans[0], &x, bits))?;
        let side = if gauge.sign() == self.ends[Side::Left].sign() { Side::Left } else { Side::Right };
        self.ends[side] = gauge;
        Some(side)
    }
}

impl Crossing {
    fn new(track: &Arc<Track>, spans: Spans, bracket: Bracket) -> Self {
        let brackets = {
            let (track, spans) = (track.clone(), spans.clone());
            Ladder::climbing(move |before: Option<&Bracket>, bits| {
                before.unwrap_or(&bracket).clone().narrowed(&track, &spans, bits)
            })
        };
        let enclose = move |bits| {
            let [low, high] = brackets.at(bits).balls(bits);
            Complex::real(&low.hull(&high))
        };
        let track = track.clone();
        Self { spans, x: Number::algebraic(enclose, move || singular_values(&track.shadow(Y), X)) }
    }

    /// The same coordinate of a point of both spans, with an annihilator of lower degree: where their
    /// projections to x and that coordinate cross too, it is a singular point of the projection.
    pub fn simplified(&self, track: &Arc<Track>, value: &Number, axis: usize) -> Number {
        let (crossing, track) = (self.clone(), track.clone());
        let (enclosed, exact) = (value.clone(), value.clone());
        let annihilator = move || match crossing.is_transversal_in(&track, axis) {
            true => singular_values(&track.shadow(axis), Y),
            false => exact.annihilator(),
        };
        Number::algebraic(move |bits| enclosed.complex(bits), annihilator)
    }

    /// Whether enclosures show distinct tangents in the projection to x and `axis`.
    fn is_transversal_in(&self, track: &Track, axis: usize) -> bool {
        let cell = |span| track.locate(std::slice::from_ref(span), &self.x.ball(BITS), BITS);
        let [a, b] = self.spans.each_ref().map(|span| track.heading(&cell(span), axis, BITS));
        !cross(&a, &b).may_be_zero()
    }
}

/// For the coordinate `kept` of the singular points of a square-free plane curve.
fn singular_values(shadow: &MPoly, kept: usize) -> Annihilator {
    let other = if kept == X { Y } else { X };
    let lines = shadow.content(other);
    let rest = shadow / &lines;
    if rest.is_constant() {
        return Annihilator::new(&lines.to_poly(kept));
    }
    Annihilator::new(&(rest.resultant(&rest.derivative(other), other) * lines).to_poly(kept))
}
