//! Ordering the events and arcs into a sweep.
//!
//! The x of different events are never compared exactly. Events whose enclosures overlap share a
//! thin column, a *slab*. Mostly the strips on its two sides show the order in it. Otherwise each event
//! with the stubs of its arcs, and each arc that passes through, is enclosed in a box. If the boxes are
//! disjoint, their order is all that matters.

use std::collections::HashMap;
use std::sync::Arc;

use rug::Rational;

use super::cuts::Skeleton;
use super::events::{Assembly, assemble};
use crate::algebra::lazy::precisions;
use crate::algebra::number::{Number, PATIENCE};
use crate::algebra::roots::samples_around;
use crate::computation::progress;
use crate::flint::Ball;
use crate::sweep::arrange::{Arrangement, Holds, Node, Tip, Track};
use crate::sweep::course::Position;
use crate::sweep::frame::Frame;
use crate::sweep::{Column, Link, Point, Site, Sweep};

/// A sweep in which no point has been judged yet, with what it was made from.
pub struct Swept {
    pub sweep: Sweep,
    pub assembly: Assembly,
    pub events: SiteEvents,
}

/// For each site of each column, its event, unless an arc just passes.
type SiteEvents = Vec<Vec<Option<usize>>>;

/// The precision is too low. These events have boxes that meet others.
#[derive(Default)]
struct Clash(Vec<usize>);

struct Slab {
    edges: [Rational; 2],
    events: Vec<usize>,
}

/// An event, as a node, or an arc that passes; with enclosures of its y and z.
struct Boxed {
    holds: Holds,
    sides: Vec<Ball>,
}

/// The same on its level of a column.
struct Placed {
    holds: Holds,
    level: usize,
}

/// Distinct points and arcs are parted by boxes that are small enough, so the precisions end.
pub fn sweep(mut skeleton: Skeleton, frame: Frame) -> Swept {
    let mut assembly = assemble(&skeleton);
    let mut looked_under: Vec<Point> = Vec::new();
    for bits in precisions() {
        let Clash(clashes) = match Slabs::new(&assembly, bits).and_then(|slabs| slabs.order(&frame)) {
            Ok((sweep, events)) => return Swept { sweep, assembly, events },
            Err(clash) => clash,
        };
        // Arcs that meet are all known, but a point without arcs may lie on one. Then no precision
        // parts them: cut the arc there, and let the exact comparison decide.
        let isolated =
            clashes.into_iter().map(|e| &assembly.events[e]).filter(|event| bits > PATIENCE && event.is_lone());
        let fresh: Vec<Point> = isolated
            .map(|event| event.at.clone())
            .filter(|at| !looked_under.iter().any(|seen| seen[0].is(&at[0])))
            .collect();
        if !fresh.is_empty() {
            fresh.iter().for_each(|at| skeleton.cut_under(at));
            looked_under.extend(fresh);
            assembly = assemble(&skeleton);
        }
    }
    unreachable!("the precisions end in a refusal")
}

/// Disjoint slabs, ascending, that hold the events well inside.
struct Slabs<'a> {
    assembly: &'a Assembly,
    bits: u32,
    all: Vec<Slab>,
    /// One for each arc. Its nodes are levels.
    tracks: Vec<Track>,
    /// The events of one slab whose y may be equal.
    levels: Vec<Vec<usize>>,
    nodes: Vec<Node>,
}

impl<'a> Slabs<'a> {
    fn new(assembly: &'a Assembly, bits: u32) -> Result<Self, Clash> {
        let points = progress::map("locating the events", &assembly.events, |event| {
            event.at.iter().take(2).map(|c| Some(c.ball(bits)).filter(Ball::is_finite)).collect::<Option<Vec<Ball>>>()
        });
        let points: Vec<Vec<Ball>> = points.into_iter().collect::<Option<_>>().ok_or_else(Clash::default)?;
        let all = merged(points.iter().enumerate().map(|(event, at)| Slab::around(event, &at[0], bits)).collect());
        let (mut column_of, mut level_of) = (vec![0; points.len()], vec![None; points.len()]);
        let (mut levels, mut nodes) = (Vec::new(), Vec::new());
        for (k, slab) in all.iter().enumerate() {
            slab.events.iter().for_each(|&event| column_of[event] = k);
            let finite: Vec<usize> = slab.events.iter().copied().filter(|&event| points[event].len() == 2).collect();
            for level in overlapping(finite, |&event| &points[event][1]) {
                level.iter().for_each(|&event| level_of[event] = Some(levels.len()));
                nodes.push(Node { y: points[level[0]][1].centre().into(), is_one_point: level.len() == 1 });
                levels.push(level);
            }
        }
        let track = |arc: &super::arc::Arc| Track {
            course: Arc::new(arc.clone()),
            strips: arc.strips(&column_of, all.len()),
            nodes: arc.ends.each_ref().map(|end| level_of[end.event?]),
        };
        let tracks: Vec<Track> = assembly.arcs.iter().map(track).collect();
        if tracks.iter().any(|track| track.strips.is_empty()) {
            return Err(Clash::default());
        }
        Ok(Self { assembly, bits, all, tracks, levels, nodes })
    }

    /// The sweep, with the event of each site.
    fn order(&self, frame: &Frame) -> Result<(Sweep, SiteEvents), Clash> {
        let samples = samples_around(&self.all.iter().map(|slab| slab.edges.clone().into()).collect::<Vec<_>>());
        // No two arcs cross over a strip, even in the projection, since every crossing is an event.
        let arrangement = Arrangement::new(&self.tracks, &self.nodes, &samples);
        let indices: Vec<usize> = (0..self.all.len()).collect();
        let stacks = progress::map("ordering the columns", &indices, |&k| match self.by_strips(&arrangement, k) {
            Some(stack) => Ok((stack, Vec::new())),
            None => self.by_boxes(&arrangement, k),
        });
        if stacks.iter().any(Result::is_err) {
            return Err(Clash(stacks.into_iter().filter_map(Result::err).flat_map(|clash| clash.0).collect()));
        }
        let (stacks, escapes): (Vec<Vec<Placed>>, Vec<Vec<_>>) = stacks.into_iter().flatten().unzip();
        let escapes: HashMap<(usize, usize), Link> = escapes.into_iter().flatten().collect();
        let holds: Vec<Vec<Holds>> = stacks.iter().map(|stack| stack.iter().map(|own| own.holds).collect()).collect();
        let strips = arrangement.into_strips(&holds, |arc, end| match escapes.get(&(arc, end)) {
            Some(&link) => Tip::Open(link),
            None => Tip::Node(self.assembly.arcs[arc].ends[end].event.expect("the arc ends in a column")),
        });
        let columns = self.all.iter().zip(&stacks).map(|(slab, stack)| self.column(slab, stack)).collect();
        let events = holds.iter().map(|stack| stack.iter().map(|own| own.node()).collect()).collect();
        Ok((Sweep::new(frame.clone(), columns, strips), events))
    }

    fn column(&self, slab: &Slab, stack: &[Placed]) -> Column {
        let edges = slab.edges.clone().map(Number::from);
        let site = |own: &Placed| match own.holds {
            Holds::Node(event) => Site::new(self.assembly.events[event].at.clone(), own.level, None),
            Holds::Track(arc) => Site::new(Position::on(&self.tracks[arc].course, &edges[0]), own.level, None),
        };
        Column { sites: stack.iter().map(site).collect(), edges, is_covered: false }
    }

    /// The order that the two sides show, if every event has arcs and is finite. Arcs meet only within a
    /// level, so only the events of one level need boxes.
    fn by_strips(&self, arrangement: &Arrangement, column: usize) -> Option<Vec<Placed>> {
        let (slab, mut stack) = (&self.all[column], Vec::new());
        if slab.events.iter().any(|&event| self.assembly.events[event].is_lone()) {
            return None;
        }
        for (level, holds) in arrangement.levels(column)?.into_iter().enumerate() {
            match holds.node().map(|node| &self.levels[node][..]) {
                None => stack.push(Placed { holds, level }),
                Some(&[event]) => stack.push(Placed { holds: Holds::Node(event), level }),
                Some(events) => {
                    let own = stacked(events.iter().map(|&event| self.boxed(event, slab)).collect()).ok()?;
                    stack.extend(own.into_iter().map(|(placed, _)| Placed { level, ..placed }));
                }
            }
        }
        Some(stack)
    }

    /// The order of the boxes, and where each end of an arc goes that has an asymptote here.
    fn by_boxes(&self, arrangement: &Arrangement, column: usize) -> Result<(Vec<Placed>, Vec<Escape>), Clash> {
        let (Assembly { events, arcs }, slab) = (self.assembly, &self.all[column]);
        let finite = slab.events.iter().filter(|&&event| !events[event].visits.is_empty());
        let passing = (0..arcs.len()).filter(|&arc| arrangement.passes(arc, column));
        let passing =
            passing.map(|arc| Boxed { holds: Holds::Track(arc), sides: arcs[arc].crossing(&slab.edges, self.bits) });
        let stack = stacked(finite.map(|&event| self.boxed(event, slab)).chain(passing).collect())?;
        // The stub of an asymptote has no box, but must lie beyond all that do.
        let mut escapes = Vec::new();
        for (index, end) in (0..arcs.len()).flat_map(|index| [(index, 0), (index, 1)]) {
            let own = &arcs[index].ends[end];
            let Some(axis) = own.pole.filter(|_| own.event.is_some_and(|event| slab.events.contains(&event))) else {
                continue;
            };
            let (reciprocal, is_up) =
                arcs[index].escape(end, axis, &slab.edges[1 - end], self.bits).ok_or_else(Clash::default)?;
            let is_within = |share: Ball| (&share * &share).is_below(&Ball::int(1));
            if !stack.iter().all(|(_, sides)| is_within(&sides[axis - 1] * &reciprocal)) {
                return Err(Clash::default());
            }
            escapes.push(((index, end), Link::Off { axis, is_up }));
        }
        Ok((stack.into_iter().map(|(placed, _)| placed).collect(), escapes))
    }

    /// An event with the stubs of its arcs.
    fn boxed(&self, event: usize, slab: &Slab) -> Boxed {
        let own = &self.assembly.events[event];
        let mut sides: Vec<Ball> = own.at[1..].iter().map(|c| c.ball(self.bits)).collect();
        for arc in own.visits.iter().flat_map(|visit| &visit.departures).map(|own| &self.assembly.arcs[own.arc]) {
            let end = usize::from(arc.ends[1].event == Some(event));
            let stub = arc.stub(end, &slab.edges[1 - end], self.bits);
            sides = sides.iter().zip(&stub).map(|(a, b)| a.hull(b)).collect();
        }
        Boxed { holds: Holds::Node(event), sides }
    }
}

/// An arc and one of its ends, with the way in which that goes to infinity.
type Escape = ((usize, usize), Link);

impl Slab {
    fn around(event: usize, x: &Ball, bits: u32) -> Self {
        let size = if x.may_be_zero() { 0 } else { x.exponent() };
        let unit = (size - i64::from(bits) / 2).max(x.radius_exponent() + 8);
        let edges = [-2, 2].map(|offset| Ball::dyadic(&(x.to_fixed(unit) + offset), unit).centre());
        Self { edges, events: vec![event] }
    }
}

fn merged(mut single: Vec<Slab>) -> Vec<Slab> {
    single.sort_by(|a, b| a.edges.cmp(&b.edges));
    let mut merged: Vec<Slab> = Vec::new();
    for slab in single {
        match merged.last_mut().filter(|last| last.edges[1] >= slab.edges[0]) {
            Some(last) => {
                last.edges[1] = slab.edges[1].clone().max(last.edges[1].clone());
                last.events.extend(slab.events);
            }
            None => merged.push(slab),
        }
    }
    merged
}

/// The boxes in order, on their levels. Boxes that overlap in y must be disjoint in z.
fn stacked(boxes: Vec<Boxed>) -> Result<Vec<(Placed, Vec<Ball>)>, Clash> {
    if !boxes.iter().all(|own| own.sides.iter().all(Ball::is_finite)) {
        return Err(Clash::default());
    }
    let (mut sorted, mut clash) = (Vec::new(), None::<Clash>);
    let all = (0..boxes.len()).collect();
    for (level, group) in overlapping(all, |&i| &boxes[i].sides[0]).into_iter().enumerate() {
        let in_space = boxes[group[0]].sides.len() > 1;
        for together in if in_space { overlapping(group, |&i| &boxes[i].sides[1]) } else { vec![group] } {
            if together.len() > 1 {
                clash.get_or_insert_default().0.extend(together.iter().filter_map(|&i| boxes[i].holds.node()));
            }
            sorted.extend(together.iter().map(|&i| (Placed { holds: boxes[i].holds, level }, boxes[i].sides.clone())));
        }
    }
    clash.map_or(Ok(sorted), Err)
}

/// Ascending groups of items whose finite enclosures are chained by overlaps.
fn overlapping<'a>(items: Vec<usize>, enclosure: impl Fn(&usize) -> &'a Ball) -> Vec<Vec<usize>> {
    if items.len() == 1 {
        return vec![items];
    }
    let mut spans: Vec<((Rational, Rational), usize)> =
        items.into_iter().map(|item| (enclosure(&item).ends(), item)).collect();
    spans.sort();
    let (mut groups, mut top): (Vec<Vec<usize>>, Option<Rational>) = (Vec::new(), None);
    for ((low, high), item) in spans {
        match groups.last_mut().filter(|_| top.as_ref().is_some_and(|top| *top >= low)) {
            Some(group) => group.push(item),
            None => groups.push(vec![item]),
        }
        top = top.max(Some(high));
    }
    groups
}
