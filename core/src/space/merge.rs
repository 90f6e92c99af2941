//! One sweep from those of the members, and from lone points.
//!
//! Two members change their order only where their first projections cross. Everywhere else a strand
//! takes its place from its neighbours in the last strip, and its points are never computed.

use std::cmp::Ordering;
use std::sync::Arc;

use rug::Rational;

use super::lift::{Lifted, Lifter, Slice};
use crate::algebra::lazy::survivor;
use crate::algebra::number::Number;
use crate::algebra::roots::{samples_around, separate};
use crate::algebra::solve::{eliminant, real_solutions};
use crate::computation::progress;
use crate::sweep::frame::Frame;
use crate::sweep::{self, Column, Link, Local, Point, Shape, Site, Sweep};

/// A strand, a level or a site of one member, by its index there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Id {
    member: usize,
    index: usize,
}

/// A common point of the first projections of two members, the earlier one first.
struct Crossing {
    members: [usize; 2],
    y: Number,
}

/// All that happens over one x.
struct Stop {
    x: Number,
    /// The slices of the members for which it is critical.
    critical: Vec<Id>,
    crossings: Vec<Crossing>,
    points: Vec<Point>,
}

/// A column, and for each member the site of the column that each of its own has become.
struct Merged {
    column: Column,
    slices: Vec<Slice>,
    sites: Vec<Vec<usize>>,
}

/// A point of a column, with the sites of the members that have it.
struct Shared {
    site: Site,
    owners: Vec<Id>,
}

/// The points over one point of the projection, ascending in height.
struct Level {
    y: Number,
    /// The place in the strip on the left of some strand that ends here.
    rank: Option<usize>,
    points: Vec<Shared>,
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
    let counts = members.iter().map(|member| member.counts[0]).collect();
    let (mut order, first) = Order::at(&lifters, counts, &samples[0], |_| 0);
    let (mut orders, mut points, mut columns, mut links) = (Vec::new(), vec![first], Vec::new(), Vec::new());
    progress::begin("merging the members", 0);
    for (stop, sample) in stops.into_iter().zip(&samples[1..]) {
        let merged = Merged::new(&members, stop, &order);
        let counts = merged.slices.iter().map(|slice| slice.ends[1].len()).collect();
        let level = |strand| merged.column.sites[merged.end(strand, 1)].level;
        let (next, over_sample) = Order::at(&lifters, counts, sample, level);
        links.push([merged.links(&order, 0), merged.links(&next, 1)]);
        columns.push(merged.column);
        points.push(over_sample);
        orders.push(std::mem::replace(&mut order, next));
    }
    orders.push(order);
    let trace = move |strip: usize, x: &Number| {
        let order: &Order = &orders[strip];
        order.arranged(points_over(&lifters, &order.counts, x))
    };
    Sweep::new(frame, columns, sweep::strips(&samples, points, |k, side| links[k][side].clone(), Arc::new(trace)))
}

/// Ascending in x.
fn stops(members: &[Lifted], points: Vec<Point>) -> Vec<Stop> {
    let mut stops = Vec::new();
    for (member, own) in members.iter().enumerate() {
        for (index, slice) in own.slices.iter().enumerate() {
            stop_at(&mut stops, &slice.x).critical.push(Id { member, index });
        }
    }
    let pairs: Vec<[usize; 2]> = (0..members.len()).flat_map(|b| (0..b).map(move |a| [a, b])).collect();
    let crossings = progress::map("crossing the members", &pairs, |pair| {
        let [a, b] = pair.map(|member| &*members[member].lifter.first);
        real_solutions(a, b, &eliminant(a, b).expect("the members have coprime projections"))
    });
    for (members, crossings) in pairs.into_iter().zip(crossings) {
        for (x, y) in crossings {
            stop_at(&mut stops, &x).crossings.push(Crossing { members, y });
        }
    }
    for point in points {
        stop_at(&mut stops, &point[0].clone()).points.push(point);
    }
    stops
}

fn stop_at<'a>(stops: &'a mut Vec<Stop>, x: &Number) -> &'a mut Stop {
    let new = || Stop { x: x.clone(), critical: Vec::new(), crossings: Vec::new(), points: Vec::new() };
    entry(stops, |stop| compare(&stop.x, x), new)
}

/// The item of an ascending list that compares equal, which is inserted if there is none.
fn entry<T>(list: &mut Vec<T>, compare: impl FnMut(&T) -> Ordering, new: impl FnOnce() -> T) -> &mut T {
    let index = list.binary_search_by(compare).unwrap_or_else(|index| {
        list.insert(index, new());
        index
    });
    &mut list[index]
}

fn compare(a: &Number, b: &Number) -> Ordering {
    a.exact().zip(b.exact()).map_or_else(|| a.compare(b), |(a, b)| a.cmp(b))
}

/// For each member, the points of its strands over an x inside a strip.
fn points_over(lifters: &[Arc<Lifter>], counts: &[usize], x: &Number) -> Vec<Vec<Point>> {
    lifters.iter().zip(counts).map(|(lifter, &count)| lifter.points(x, count)).collect()
}

impl Order {
    /// With the points over a sample. Strands that leave different levels on the left keep their order.
    fn at(
        lifters: &[Arc<Lifter>],
        counts: Vec<usize>,
        x: &Rational,
        level: impl Fn(Id) -> usize,
    ) -> (Self, Vec<Point>) {
        let points = points_over(lifters, &counts, &x.clone().into());
        let own = |member: usize| (0..counts[member]).map(move |index| Id { member, index });
        let mut strands: Vec<Id> = (0..counts.len()).flat_map(own).collect();
        let y = |strand: &Id| &points[strand.member][strand.index][1];
        let at_sample = |a: &Id, b: &Id| if a.member == b.member { a.cmp(b) } else { y(a).compare_distinct(y(b)) };
        strands.sort_by(|a, b| level(*a).cmp(&level(*b)).then_with(|| at_sample(a, b)));
        let order = Self { counts, strands };
        let points = order.arranged(points);
        (order, points)
    }

    fn arranged(&self, mut points: Vec<Vec<Point>>) -> Vec<Point> {
        self.strands.iter().map(|strand| std::mem::take(&mut points[strand.member][strand.index])).collect()
    }
}

impl Merged {
    fn new(members: &[Lifted], stop: Stop, left: &Order) -> Self {
        let slice = |(member, own): (usize, &Lifted)| match stop.critical.iter().find(|id| id.member == member) {
            Some(id) => own.slices[id.index].clone(),
            None => own.lifter.passing_slice(&stop.x, left.counts[member]),
        };
        let slices: Vec<Slice> = members.iter().enumerate().map(slice).collect();
        let mut levels = levels(&slices, &stop.crossings, left);
        for at in stop.points {
            let y = at[1].clone();
            let describe = || Local { shape: Some(Shape::Lone), ..Local::default() };
            let level = entry(&mut levels, |level| compare(&level.y, &y), || Level::new(&y));
            level.point(&Site::new(at, 0, Some(Arc::new(describe))));
        }
        let mut sites: Vec<Vec<usize>> = slices.iter().map(|slice| vec![0; slice.sites.len()]).collect();
        let mut column = Column { edges: [stop.x.clone(), stop.x], sites: Vec::new(), is_covered: false };
        for (level, own) in levels.into_iter().enumerate() {
            for Shared { mut site, owners } in own.points {
                owners.iter().for_each(|owner| sites[owner.member][owner.index] = column.sites.len());
                if owners.len() > 1 {
                    site.singular = Some(Arc::new(Local::default));
                }
                site.level = level;
                column.sites.push(site);
            }
        }
        Self { column, slices, sites }
    }

    /// The site in which a strand on one side of the column ends.
    fn end(&self, strand: Id, side: usize) -> usize {
        self.sites[strand.member][self.slices[strand.member].ends[side][strand.index]]
    }

    fn links(&self, order: &Order, side: usize) -> Vec<Link> {
        order.strands.iter().map(|&strand| Link::Site(self.end(strand, side))).collect()
    }
}

impl Level {
    fn new(y: &Number) -> Self {
        Self { y: y.clone(), rank: None, points: Vec::new() }
    }

    /// The point at the height of a site, which becomes a new one if there is none.
    fn point(&mut self, site: &Site) -> &mut Shared {
        let new = || Shared { site: site.clone(), owners: Vec::new() };
        entry(&mut self.points, |own| compare(&own.site.at[2], &site.at[2]), new)
    }
}

/// The levels of all the members that have a site, ascending, with those that are equal as one.
fn levels(slices: &[Slice], crossings: &[Crossing], left: &Order) -> Vec<Level> {
    // For each level of each member, its index among all.
    let (mut levels, mut indices): (Vec<Level>, Vec<Vec<usize>>) = (Vec::new(), Vec::new());
    for slice in slices {
        indices.push((levels.len()..).take(slice.ys.len()).collect());
        levels.extend(slice.ys.iter().map(Level::new));
    }
    // Every two members through a point have a crossing there, so all take the index of the first.
    for Crossing { members: [a, b], y } in crossings {
        let [on_a, on_b] = [a, b].map(|&member| {
            let ys = &slices[member].ys;
            survivor(ys.len(), |i, bits| ys[i].ball(bits).overlaps(&y.ball(bits)))
        });
        indices[*b][on_b] = indices[*b][on_b].min(indices[*a][on_a]);
    }
    for (member, slice) in slices.iter().enumerate() {
        for (index, site) in slice.sites.iter().enumerate() {
            levels[indices[member][site.level]].point(site).owners.push(Id { member, index });
        }
    }
    for (rank, strand) in left.strands.iter().enumerate() {
        let slice = &slices[strand.member];
        levels[indices[strand.member][slice.sites[slice.ends[0][strand.index]].level]].rank = Some(rank);
    }
    levels.retain(|level| !level.points.is_empty());
    let (mut reached, others): (Vec<Level>, Vec<Level>) = levels.into_iter().partition(|level| level.rank.is_some());
    reached.sort_by_key(|level| level.rank);
    for level in others {
        reached.insert(reached.partition_point(|own| own.y.compare_distinct(&level.y).is_lt()), level);
    }
    reached
}
