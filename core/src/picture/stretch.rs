//! Points along one run of a sweep.

use std::cmp::Ordering;
use std::sync::Arc;

use rug::Rational;

use crate::algebra::lazy::{Ladder, Memo, refine};
use crate::algebra::number::Number;
use crate::flint::Ball;
use crate::sweep::course::Sampler;
use crate::sweep::runs::Run;
use crate::sweep::{Link, Point, Sweep};

/// A run, or the part of it between two x.
pub struct Stretch<'a> {
    sampler: Sampler<'a>,
    /// At the eighths of the way, which both the window and the drawing look at.
    known: Memo<(u32, u32), Option<Vec<Ball>>>,
}

/// The x at the left (0) or right (1) end of a run, unless that is infinite.
pub fn end_x<'a>(sweep: &'a Sweep, run: &Run, side: usize) -> Option<&'a Number> {
    let column = || &sweep.columns[run.strip(side) + side - 1];
    match run.link(sweep, side) {
        Link::Site(site) => Some(&column().sites[site].at[0]),
        Link::Off { .. } => Some(&column().edges[1 - side]),
        Link::Out => None,
    }
}

impl<'a> Stretch<'a> {
    /// `clips` lie strictly between the ends of the run, and there is one for each infinite x.
    pub fn new(sweep: &'a Sweep, run: &Arc<Run>, clips: [Option<Rational>; 2]) -> Self {
        let clips = clips.map(|x| x.map(Number::from));
        let sampler = match run.strand(sweep, run.first).course.parametrized() {
            Some(course) => course.sampler([0, 1].map(|side| {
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
fn goes_on(sweep: &Sweep, run: &Run, side: usize) -> bool {
    let (own, link) = (run.strand(sweep, run.strip(side)), run.link(sweep, side));
    let beyond = || &sweep.strips[run.strip(side) + 2 * side - 1].strands;
    matches!(link, Link::Site(_))
        && beyond().iter().any(|other| other.links[1 - side] == link && Arc::ptr_eq(&other.course, &own.course))
}

/// The steps shorten toward the ends, where a fold makes y move as the square root of x.
fn by_x(sweep: &Sweep, run: Arc<Run>, clips: [Option<Number>; 2]) -> Sampler<'_> {
    Box::new(move |share, bits| {
        let [low, high] =
            [0, 1].map(|side| clips[side].as_ref().or(end_x(sweep, &run, side)).expect("a finite end").ball(bits));
        let (share, width) = (Ball::float(share).with_precision(bits), &high - &low);
        let x = (&low + &width * &share * &share * (Ball::int(3) - share.times_power_of_two(1))).middle();
        let is_inside = (clips[0].is_some() || low.is_below(&x)) && (clips[1].is_some() || x.is_below(&high));
        if !is_inside || width.radius_exponent() > width.exponent() - 24 {
            return None;
        }
        let columns = &sweep.columns[run.strip(0)..run.strip(1)];
        let strip = run.first + columns.partition_point(|column| column.edges[0].ball(bits).is_below(&x));
        let strand = run.strand(sweep, strip);
        match strand.links[1] {
            Link::Site(site) if strip < run.strip(1) && !x.is_below(&sweep.columns[strip].edges[0].ball(bits)) => {
                Some(sweep.columns[strip].sites[site].at.iter().map(|c| c.ball(bits)).collect())
            }
            _ => Some(strand.course.enclose(&x)),
        }
    })
}

/// The point of a run over an x in its first (0) or last (1) strip.
pub fn outer_point(sweep: &Sweep, run: &Run, side: usize, x: &Rational) -> Point {
    run.strand(sweep, run.strip(side)).course.point(&x.clone().into())
}

/// Whether a number is clearly above `x`, clearly below it, or neither, when the two are far nearer than `scale`.
pub fn rough_order(number: &Number, x: &Ladder<Ball>, scale: &Ball) -> Ordering {
    refine(|bits| {
        let gap = number.ball(bits) - &*x.at(bits);
        gap.sign().or_else(|| (gap.radius_exponent() < scale.exponent() - 30).then_some(Ordering::Equal))
    })
}
