//! Points along one run of a sweep.

use std::cmp::Ordering;
use std::sync::Arc;

use rug::Rational;

use crate::algebra::lazy::{Ladder, Memo, refine};
use crate::algebra::number::Number;
use crate::algebra::samples::separate;
use crate::algebra::side::Side;
use crate::flint::Ball;
use crate::sweep::course::Sampler;
use crate::sweep::runs::Run;
use crate::sweep::{Link, Point, Sweep, column_beside, strip_beside};

/// A run, or the part of it between two x.
pub struct Stretch<'a> {
    sampler: Sampler<'a>,
    /// At the eighths of the way, which both the window and the drawing look at.
    known: Memo<(u32, u32), Option<Vec<Ball>>>,
}

/// The x at one end of a run, unless that is infinite.
pub fn end_x<'a>(sweep: &'a Sweep, run: &Run, side: Side) -> Option<&'a Number> {
    let column = || &sweep.columns[end_column(run, side)];
    match run.link(sweep, side) {
        Link::Site(site) => Some(&column().sites[site].at[0]),
        Link::Off { .. } => Some(&column().edges[side.opposite()]),
        Link::Out => None,
    }
}

/// The column at one end of a run, which must not go to infinity with x there.
pub fn end_column(run: &Run, side: Side) -> usize {
    column_beside(run.strip(side), side)
}

impl<'a> Stretch<'a> {
    /// `clips` lie strictly between the ends of the run, and there is one for each infinite x.
    pub fn new(sweep: &'a Sweep, run: &Arc<Run>, clips: [Option<Rational>; 2]) -> Self {
        let clips = clips.map(|x| x.map(Number::from));
        let sampler = match run.strand(sweep, run.first).course.parametrized() {
            Some(course) => course.sampler(Side::BOTH.map(|side| {
                clips[side].as_ref().or_else(|| end_x(sweep, run, side).filter(|_| goes_on(sweep, run, side)))
            })),
            None => by_x(sweep, run.clone(), clips),
        };
        Self { sampler, known: Memo::default() }
    }

    /// The frame's coordinates at some share of the way, or `None` if that needs more precision.
    pub fn enclose(&self, share: f64, bits: u32) -> Option<Vec<Ball>> {
        if (8.0 * share).fract() != 0.0 {
            return (self.sampler)(share, bits);
        }
        self.known.get(&((8.0 * share) as u32, bits), || (self.sampler)(share, bits))
    }
}

/// Whether the course of a run continues past one of its ends.
fn goes_on(sweep: &Sweep, run: &Run, side: Side) -> bool {
    let last = run.strand(sweep, run.strip(side));
    let link @ Link::Site(_) = last.links[side] else { return false };
    let beyond = &sweep.strips[strip_beside(end_column(run, side), side)].strands;
    beyond.iter().any(|next| next.links[side.opposite()] == link && Arc::ptr_eq(&next.course, &last.course))
}

/// The steps shorten toward the ends, where a fold makes y move as the square root of x.
fn by_x(sweep: &Sweep, run: Arc<Run>, clips: [Option<Number>; 2]) -> Sampler<'_> {
    Box::new(move |share, bits| {
        let end = |side: Side| clips[side].as_ref().or(end_x(sweep, &run, side)).expect("an infinite end has a clip");
        let [low, high] = Side::BOTH.map(|side| end(side).ball(bits));
        let (share, width) = (Ball::float(share).with_precision(bits), &high - &low);
        let x = (&low + &width * &share * &share * (Ball::int(3) - share.times_power_of_two(1))).middle();
        let is_inside =
            (clips[Side::Left].is_some() || low.is_below(&x)) && (clips[Side::Right].is_some() || x.is_below(&high));
        if !is_inside || width.radius_exponent() > width.exponent() - 24 {
            return None;
        }
        Some(point_over(sweep, &run, &x, bits))
    })
}

/// The point of a run over an x inside it. Where that may be in a column, the site there stands for it.
fn point_over(sweep: &Sweep, run: &Run, x: &Ball, bits: u32) -> Vec<Ball> {
    let columns = &sweep.columns[run.strip(Side::Left)..run.strip(Side::Right)];
    let passed = columns.partition_point(|column| column.edges[Side::Left].ball(bits).is_below(x));
    let strand = run.strand(sweep, run.first + passed);
    if let Some(next) = columns.get(passed)
        && let Link::Site(site) = strand.links[Side::Right]
        && !x.is_below(&next.edges[Side::Left].ball(bits))
    {
        return next.sites[site].at.iter().map(|c| c.ball(bits)).collect();
    }
    strand.course.enclose(x)
}

/// The point of a run over an x in its outermost strip on one side.
pub fn outer_point(sweep: &Sweep, run: &Run, side: Side, x: &Rational) -> Point {
    run.strand(sweep, run.strip(side)).course.point(&x.clone().into())
}

/// Whether a number is clearly above `x`, clearly below it, or neither, when the two are far nearer than `scale`.
pub fn rough_order(number: &Number, x: &Ladder<Ball>, scale: &Ball) -> Ordering {
    refine(|bits| {
        let gap = number.ball(bits) - &*x.at(bits);
        gap.sign().or_else(|| (gap.radius_exponent() < scale.exponent() - 30).then_some(Ordering::Equal))
    })
}

/// A rational close to the edge of a column, on that side of it on which `sample` lies.
pub fn just_past(edge: Number, side: Side, sample: &Rational) -> Rational {
    let sample = Number::from(sample.clone());
    let (low, high) = match side {
        Side::Left => separate(&[sample, edge]).swap_remove(1),
        Side::Right => separate(&[edge, sample]).swap_remove(0),
    };
    if side == Side::Left { low } else { high }
}
