//! One sweep from those of the members, and from lone points.
//!
//! Two members change their order only where their first projections cross. Everywhere else a strand
//! takes its place from its neighbours in the last strip, and its points are never computed.

mod column;

use std::sync::Arc;

use rug::Rational;

use super::lift::{Lifted, Lifter};
use crate::algebra::number::{Number, sorted_entry};
use crate::algebra::polynomials::{X, Y};
use crate::algebra::samples::{samples_around, separate};
use crate::algebra::side::Side;
use crate::computation::progress;
use crate::sweep::crossing::{Crossing, pairs};
use crate::sweep::frame::Frame;
use crate::sweep::{self, Point, Sweep};
use column::Merged;

/// A strand, a slice or a site of one member, by its index there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Id {
    member: usize,
    index: usize,
}

/// All that happens over one x.
struct Stop {
    x: Number,
    /// The slices of the members for which it is critical.
    critical: Vec<Id>,
    /// Those of the first projections.
    crossings: Vec<Crossing>,
    lone_points: Vec<Point>,
}

/// The strands of one strip.
struct Order {
    /// How many each member has.
    counts: Vec<usize>,
    /// From the bottom up.
    strands: Vec<Id>,
}

/// The first projections of the members must be coprime. Each of the `points` becomes a site, and a lone
/// one if it is on no member.
pub fn sweep(frame: Frame, members: Vec<Lifted>, points: Vec<Point>) -> Sweep {
    let stops = stops(&members, points);
    let samples = samples_around(&separate(&stops.iter().map(|stop| stop.x.clone()).collect::<Vec<_>>()));
    let lifters: Vec<Arc<Lifter>> = members.iter().map(|member| member.lifter.clone()).collect();
    let counts = members.iter().map(|member| member.first_strands).collect();
    let (first_order, first_points) = Order::over_sample(&lifters, counts, &samples[0], |_| 0);
    let (mut orders, mut over_samples) = (vec![first_order], vec![first_points]);
    let (mut columns, mut links) = (Vec::new(), Vec::new());
    progress::begin("merging the members", 0);
    for (k, stop) in stops.into_iter().enumerate() {
        let left = &orders[k];
        let merged = Merged::new(&members, stop, left);
        let level_left = |strand| merged.level_of_end(strand, Side::Right);
        let (right, points) = Order::over_sample(&lifters, merged.counts(Side::Right), &samples[k + 1], level_left);
        links.push([merged.links(left, Side::Left), merged.links(&right, Side::Right)]);
        columns.push(merged.column);
        over_samples.push(points);
        orders.push(right);
    }
    let trace = move |strip: usize, x: &Number| {
        let order: &Order = &orders[strip];
        order.arranged(points_over(&lifters, &order.counts, x))
    };
    let strips = sweep::strips(&samples, over_samples, |k, side| links[k][side].clone(), Arc::new(trace));
    Sweep::new(frame, columns, strips)
}

/// Ascending in x.
fn stops(members: &[Lifted], lone_points: Vec<Point>) -> Vec<Stop> {
    let mut stops = Vec::new();
    for (member, lifted) in members.iter().enumerate() {
        for (index, slice) in lifted.slices.iter().enumerate() {
            stop_at(&mut stops, &slice.x).critical.push(Id { member, index });
        }
    }
    let pairs: Vec<[usize; 2]> = pairs(members.len()).collect();
    let crossings = progress::map("crossing the members", &pairs, |&pair| {
        let projections = pair.map(|member| &*members[member].lifter.first);
        Crossing::of_pair(pair, projections).expect("members whose projections overlap have been joined")
    });
    for crossing in crossings.into_iter().flatten() {
        stop_at(&mut stops, &crossing.x).crossings.push(crossing);
    }
    for point in lone_points {
        stop_at(&mut stops, &point[X]).lone_points.push(point);
    }
    stops
}

fn stop_at<'a>(stops: &'a mut Vec<Stop>, x: &Number) -> &'a mut Stop {
    let new = || Stop { x: x.clone(), critical: Vec::new(), crossings: Vec::new(), lone_points: Vec::new() };
    sorted_entry(stops, |stop| stop.x.compare(x), new)
}

/// For each member, the points of its strands over an x inside a strip.
fn points_over(lifters: &[Arc<Lifter>], counts: &[usize], x: &Number) -> Vec<Vec<Point>> {
    lifters.iter().zip(counts).map(|(lifter, &count)| lifter.points(x, count)).collect()
}

impl Order {
    /// With the points of the strands over the sample `x`. Strands that leave different levels of the column
    /// on their left keep that order, and so do those of one member. Only the others are compared.
    fn over_sample(
        lifters: &[Arc<Lifter>],
        counts: Vec<usize>,
        x: &Rational,
        level_left: impl Fn(Id) -> usize,
    ) -> (Self, Vec<Point>) {
        let points = points_over(lifters, &counts, &x.clone().into());
        let mut strands = Vec::new();
        for (member, &count) in counts.iter().enumerate() {
            strands.extend((0..count).map(|index| Id { member, index }));
        }
        let y = |strand: &Id| &points[strand.member][strand.index][Y];
        let at_sample = |a: &Id, b: &Id| if a.member == b.member { a.cmp(b) } else { y(a).compare_distinct(y(b)) };
        strands.sort_by(|a, b| level_left(*a).cmp(&level_left(*b)).then_with(|| at_sample(a, b)));
        let order = Self { counts, strands };
        let points = order.arranged(points);
        (order, points)
    }

    /// The points of all the members in one list, from the bottom up.
    fn arranged(&self, mut points: Vec<Vec<Point>>) -> Vec<Point> {
        self.strands.iter().map(|strand| std::mem::take(&mut points[strand.member][strand.index])).collect()
    }
}
