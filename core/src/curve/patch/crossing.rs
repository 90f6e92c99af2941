//! Where the projections of two spans cross, by subdivision.
//!
//! A pair is settled if its boxes are disjoint, if the projection is one to one on a box around both, or
//! if no tangent of one is parallel to one of the other. In the last case they meet at most once, as a
//! common chord would be parallel to a tangent of each.

use std::cmp::Ordering;
use std::sync::Arc;

use super::jet::{cross, hull, size};
use super::span::{BITS, Span, Track};
use crate::algebra::lazy::Ladder;
use crate::algebra::number::{Annihilator, Number};
use crate::algebra::polynomials::{X, Y};
use crate::flint::{Ball, Complex};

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
                let larger = usize::from(size(&pair[1].cell) > size(&pair[0].cell));
                if pair[larger].depth == DEEPEST {
                    return None;
                }
                open.extend(pair[larger].halves(track).iter().map(|half| [half.clone(), pair[1 - larger].clone()]));
            }
        }
    }
    None
}

pub fn may_meet(a: &Span, b: &Span) -> bool {
    a.bounds.iter().zip(&b.bounds).all(|(own, other)| own.overlaps(other))
}

/// Whether they leave a common end upward and downward. As y is monotone on each, they meet only there.
fn part_at_a_fold(a: &Span, b: &Span) -> bool {
    let rise = |span: &Span, side| (span.end(1 - side).image[1].ball(BITS) - span.end(side).image[1].ball(BITS)).sign();
    (0..2)
        .filter(|&side| a.end(side).image[0].is(&b.end(side).image[0]))
        .any(|side| rise(a, side).zip(rise(b, side)).is_some_and(|(own, other)| own != other))
}

fn judge(track: &Track, spans: &Spans) -> Verdict {
    let [a, b] = spans;
    if !may_meet(a, b) || part_at_a_fold(a, b) || track.is_injective(&hull(&a.cell, &b.cell)) {
        return Verdict::Apart;
    }
    if cross(a.heading(track), b.heading(track)).may_be_zero() {
        return Verdict::Unclear;
    }
    if a.ends.iter().any(|own| b.ends.iter().any(|other| own.image[0].is(&other.image[0]))) {
        return Verdict::Apart;
    }
    match [0, 1].map(|side| Gauge::at_common_end(track, spans, side)) {
        [Some(low), Some(high)] if low.sign() == high.sign() => Verdict::Apart,
        [Some(low), Some(high)] => Verdict::Crossed(Bracket([low, high])),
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

impl Gauge {
    fn new(x: &Number, gap: Ball) -> Option<Self> {
        (!gap.may_be_zero()).then(|| Self { x: x.clone(), gap })
    }

    fn sign(&self) -> Option<Ordering> {
        self.gap.sign()
    }

    /// At the lower or upper end of the x that both spans have. `None` if enclosures do not show it.
    fn at_common_end(track: &Track, spans: &Spans, side: usize) -> Option<Self> {
        let x_of = |index: usize, side: usize| spans[index].end(side).image[0].ball(BITS);
        let is_inside =
            |&own: &usize| x_of(1 - own, 0).is_below(&x_of(own, side)) && x_of(own, side).is_below(&x_of(1 - own, 1));
        let own = (0..2).find(is_inside)?;
        let end = &spans[own].end(side).image;
        let above = height(track, &spans[1 - own], &end[0], BITS) - end[1].ball(BITS);
        Self::new(&end[0], if own == 0 { above } else { -above })
    }
}

/// Gauges of opposite signs, ascending in x.
#[derive(Clone)]
struct Bracket([Gauge; 2]);

impl Bracket {
    fn balls(&self, bits: u32) -> [Ball; 2] {
        self.0.each_ref().map(|end| end.x.ball(bits))
    }

    /// Abbott's quadratic interval refinement: gauges on both sides of where the secant points, the
    /// closer the more often that has been right. Each round but the last moves an end inward by a share
    /// of the width, or squares that share, and the last is at the limit of the precision.
    fn narrowed(mut self, track: &Track, spans: &Spans, bits: u32) -> Self {
        let mut closeness = 2;
        for _ in 0..bits {
            let [low, high] = self.balls(bits);
            let [first, last] = self.0.each_ref().map(|end| end.gap.middle().with_precision(bits));
            let width = (high - &low).middle();
            let (guess, reach) = (low + &width * &first / (&first - last), width.times_power_of_two(-closeness));
            let moved = [&guess - &reach, &guess + &reach].map(|x| self.tighten(track, spans, &x, bits));
            closeness = match moved {
                [None, None] if closeness == 2 => break,
                [None | Some(0), None | Some(1)] if moved != [None, None] => 2 * closeness,
                _ => (closeness / 2).max(2),
            };
        }
        self
    }

    /// Moves an end to the middle of `x`, and says which. `None` if that is not inside, or shows no sign.
    fn tighten(&mut self, track: &Track, spans: &Spans, x: &Ball, bits: u32) -> Option<usize> {
        let ([low, high], x) = (self.balls(bits), x.middle());
        if !low.is_below(&x) || !x.is_below(&high) {
            return None;
        }
        let x = Number::from(x.centre());
        let gauge = Gauge::new(&x, height(track, &spans[1], &x, bits) - height(track, &spans[0], &x, bits))?;
        let side = usize::from(gauge.sign() != self.0[0].sign());
        self.0[side] = gauge;
        Some(side)
    }
}

impl Crossing {
    fn new(track: &Arc<Track>, spans: Spans, bracket: Bracket) -> Self {
        let (own, pair) = (track.clone(), spans.clone());
        let brackets = Ladder::climbing(move |before: Option<&Bracket>, bits| {
            before.unwrap_or(&bracket).clone().narrowed(&own, &pair, bits)
        });
        let enclose = move |bits| {
            let [low, high] = brackets.at(bits).balls(bits);
            Complex::real(&low.hull(&high))
        };
        let own = track.clone();
        Self { spans, x: Number::algebraic(enclose, move || singular_values(&own, Y, X)) }
    }

    /// The same coordinate of a point of both spans, with an annihilator of lower degree: where their
    /// projections to x and that coordinate cross too, it is a singular point of the projection.
    pub fn simplified(&self, track: &Arc<Track>, value: &Number, axis: usize) -> Number {
        let (own, track, [enclosed, exact]) = (self.clone(), track.clone(), [value.clone(), value.clone()]);
        let annihilator = move || {
            let cell = |span| track.locate(std::slice::from_ref(span), &own.x.ball(BITS), BITS);
            let [a, b] = own.spans.each_ref().map(|span| track.heading(&cell(span), axis, BITS));
            if cross(&a, &b).may_be_zero() { exact.annihilator() } else { singular_values(&track, axis, Y) }
        };
        Number::algebraic(move |bits| enclosed.complex(bits), annihilator)
    }
}

/// For the coordinate `kept` of the singular points of the projection to x and `axis`.
fn singular_values(track: &Track, axis: usize, kept: usize) -> Annihilator {
    let (shadow, other) = (track.shadow(axis), 1 - kept);
    let lines = shadow.content(other);
    let rest = &shadow / &lines;
    if rest.is_constant() {
        return Annihilator::new(&lines.to_poly(kept));
    }
    Annihilator::new(&(rest.resultant(&rest.derivative(other), other) * lines).to_poly(kept))
}
