//! Ordering the events and arcs into a sweep.
//!
//! The x of different events are never compared exactly. Events whose enclosures overlap share a
//! thin column, a *slab*. Mostly the strips on its two sides show the order in it. Otherwise each event
//! with the stubs of its arcs, and each arc that passes through, is enclosed in a box. If the boxes are
//! disjoint, their order is all that matters.

mod boxes;

use std::sync::Arc;

use rug::Rational;

use super::arc::{Escape, Limit};
use super::cuts::Skeleton;
use super::events::{Assembly, Event, assemble};
use crate::algebra::lazy::precisions;
use crate::algebra::number::{Number, PATIENCE};
use crate::algebra::samples::samples_around;
use crate::algebra::side::Side;
use crate::computation::progress;
use crate::flint::Ball;
use crate::sweep::arrange::{Arrangement, Holds, Node, Tip, Track};
use crate::sweep::course::Position;
use crate::sweep::frame::Frame;
use crate::sweep::{Column, Link, Point, Site, Sweep};
use boxes::{Boxed, Clash, Placed, overlapping, stacked};

/// A sweep in which no point has been judged yet, with what it was made from.
pub struct Swept {
    pub sweep: Sweep,
    pub assembly: Assembly,
    pub events: SiteEvents,
}

/// For each site of each column, its event, unless an arc just passes.
type SiteEvents = Vec<Vec<Option<usize>>>;

struct Slab {
    edges: [Rational; 2],
    events: Vec<usize>,
}

/// An end of an arc that has an asymptote, and the way in which it goes to infinity.
struct OpenEnd {
    arc: usize,
    end: Side,
    link: Link,
}

/// What a slab holds.
struct Stack {
    /// From the bottom up.
    placed: Vec<Placed>,
    escapes: Vec<OpenEnd>,
}

/// Distinct points and arcs are parted by boxes that are small enough, so the precisions end.
pub fn sweep(mut skeleton: Skeleton, frame: Frame) -> Swept {
    let mut assembly = assemble(&skeleton);
    let mut looked_under: Vec<Point> = Vec::new();
    for bits in precisions() {
        let clash = match Slabs::new(&assembly, bits).and_then(|slabs| slabs.order(&frame)) {
            Ok((sweep, events)) => return Swept { sweep, assembly, events },
            Err(clash) => clash,
        };
        if bits <= PATIENCE {
            continue;
        }
        // Arcs that meet are all known, but a point without arcs may lie on one. Then no precision
        // parts them: cut the arc there, and let the exact comparison decide.
        let known = looked_under.len();
        for event in clash.events.into_iter().map(|event| &assembly.events[event]) {
            if event.is_lone() && !looked_under[..known].iter().any(|seen| seen[0].is(&event.at[0])) {
                skeleton.cut_under(&event.at);
                looked_under.push(event.at.clone());
            }
        }
        if looked_under.len() > known {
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
    /// One for each level.
    nodes: Vec<Node>,
}

/// Finite enclosures of x and, but for an asymptote, of y.
fn locate(event: &Event, bits: u32) -> Option<Vec<Ball>> {
    event.at.iter().take(2).map(|c| Some(c.ball(bits)).filter(Ball::is_finite)).collect()
}

impl<'a> Slabs<'a> {
    fn new(assembly: &'a Assembly, bits: u32) -> Result<Self, Clash> {
        let points = progress::map("locating the events", &assembly.events, |event| locate(event, bits));
        let points: Vec<Vec<Ball>> = points.into_iter().collect::<Option<_>>().ok_or_else(Clash::default)?;
        let all = merged(points.iter().enumerate().map(|(event, at)| Slab::around(event, &at[0], bits)).collect());
        let (mut levels, mut nodes) = (Vec::new(), Vec::new());
        for slab in &all {
            let finite = slab.events.iter().copied().filter(|&event| !assembly.events[event].is_asymptote());
            for level in overlapping(finite.collect(), |event| &points[event][1]) {
                nodes.push(Node { y: points[level[0]][1].centre().into(), is_one_point: level.len() == 1 });
                levels.push(level);
            }
        }
        let tracks = tracks(assembly, &all, &levels);
        // An arc that has both ends in one slab is seen by no strip.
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
        let stacks = self.stacks(&arrangement)?;
        let mut escapes = vec![[None; 2]; self.tracks.len()];
        for open in stacks.iter().flat_map(|stack| &stack.escapes) {
            escapes[open.arc][open.end] = Some(open.link);
        }
        let holds: Vec<Vec<Holds>> =
            stacks.iter().map(|stack| stack.placed.iter().map(|placed| placed.holds).collect()).collect();
        let strips = arrangement.into_strips(&holds, |arc, end| match escapes[arc][end] {
            Some(link) => Tip::Open(link),
            None => Tip::Node(self.assembly.arcs[arc].ends[end].event().expect("the arc ends in a column")),
        });
        let columns = self.all.iter().zip(&stacks).map(|(slab, stack)| self.column(slab, &stack.placed)).collect();
        let events = holds.iter().map(|stack| stack.iter().map(|holds| holds.node()).collect()).collect();
        Ok((Sweep::new(frame.clone(), columns, strips), events))
    }

    /// That of each slab, or else the clashes of all.
    fn stacks(&self, arrangement: &Arrangement) -> Result<Vec<Stack>, Clash> {
        let indices: Vec<usize> = (0..self.all.len()).collect();
        let stacks = progress::map("ordering the columns", &indices, |&k| match self.by_strips(arrangement, k) {
            Some(placed) => Ok(Stack { placed, escapes: Vec::new() }),
            None => self.by_boxes(arrangement, k),
        });
        if stacks.iter().any(Result::is_err) {
            let clashes = stacks.into_iter().filter_map(Result::err);
            return Err(Clash { events: clashes.flat_map(|clash| clash.events).collect() });
        }
        stacks.into_iter().collect()
    }

    fn column(&self, slab: &Slab, stack: &[Placed]) -> Column {
        let edges = slab.edges.clone().map(Number::from);
        let site = |&Placed { holds, level }: &Placed| match holds {
            Holds::Node(event) => Site::new(self.assembly.events[event].at.clone(), level, None),
            Holds::Track(arc) => Site::new(Position::on(&self.tracks[arc].course, &edges[Side::Left]), level, None),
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
                    let boxes: Vec<Boxed> = events.iter().map(|&event| self.boxed(event, slab)).collect();
                    stack.extend(stacked(&boxes).ok()?.into_iter().map(|placed| Placed { level, ..placed }));
                }
            }
        }
        Some(stack)
    }

    /// The order of disjoint boxes around all that the slab holds.
    fn by_boxes(&self, arrangement: &Arrangement, column: usize) -> Result<Stack, Clash> {
        let (Assembly { events, arcs }, slab) = (self.assembly, &self.all[column]);
        let finite = slab.events.iter().filter(|&&event| !events[event].is_asymptote());
        let mut boxes: Vec<Boxed> = finite.map(|&event| self.boxed(event, slab)).collect();
        for arc in (0..arcs.len()).filter(|&arc| arrangement.passes(arc, column)) {
            boxes.push(Boxed { holds: Holds::Track(arc), sides: arcs[arc].enclose_between(&slab.edges, self.bits) });
        }
        Ok(Stack { placed: stacked(&boxes)?, escapes: self.escapes(slab, &boxes)? })
    }

    /// The stub of an asymptote has no box, but must lie beyond all that do.
    fn escapes(&self, slab: &Slab, boxes: &[Boxed]) -> Result<Vec<OpenEnd>, Clash> {
        let mut escapes = Vec::new();
        for (index, arc) in self.assembly.arcs.iter().enumerate() {
            for end in Side::BOTH {
                let Limit::Asymptote { event, axis } = arc.ends[end].limit else { continue };
                if !slab.events.contains(&event) {
                    continue;
                }
                let Escape { reciprocal, is_up } =
                    arc.escape(end, axis, &slab.edges[end.opposite()], self.bits).ok_or_else(Clash::default)?;
                let mut shares = boxes.iter().map(|boxed| &boxed.sides[axis - 1] * &reciprocal);
                if !shares.all(|share| (&share * &share).is_below(&Ball::int(1))) {
                    return Err(Clash::default());
                }
                escapes.push(OpenEnd { arc: index, end, link: Link::Off { axis, is_up } });
            }
        }
        Ok(escapes)
    }

    /// An event with the stubs of its arcs.
    fn boxed(&self, event: usize, slab: &Slab) -> Boxed {
        let Event { at, visits } = &self.assembly.events[event];
        let mut sides: Vec<Ball> = at[1..].iter().map(|c| c.ball(self.bits)).collect();
        for departure in visits.iter().flat_map(|visit| &visit.departures) {
            let arc = &self.assembly.arcs[departure.arc];
            let end = if arc.ends[Side::Right].event() == Some(event) { Side::Right } else { Side::Left };
            let stub = arc.enclose_stub(end, &slab.edges[end.opposite()], self.bits);
            sides = sides.iter().zip(&stub).map(|(a, b)| a.hull(b)).collect();
        }
        Boxed { holds: Holds::Node(event), sides }
    }
}

/// Each arc with the strips that it runs through, and the levels in which it ends.
fn tracks(assembly: &Assembly, slabs: &[Slab], levels: &[Vec<usize>]) -> Vec<Track> {
    let (mut column_of, mut level_of) = (vec![0; assembly.events.len()], vec![None; assembly.events.len()]);
    for (column, slab) in slabs.iter().enumerate() {
        slab.events.iter().for_each(|&event| column_of[event] = column);
    }
    for (level, events) in levels.iter().enumerate() {
        events.iter().for_each(|&event| level_of[event] = Some(level));
    }
    let track = |arc: &super::arc::Arc| Track {
        course: Arc::new(arc.clone()),
        strips: arc.strips(&column_of, slabs.len()),
        nodes: arc.ends.each_ref().map(|end| level_of[end.event()?]),
    };
    assembly.arcs.iter().map(track).collect()
}

impl Slab {
    /// It is far wider than the enclosure of x, and shrinks with it.
    fn around(event: usize, x: &Ball, bits: u32) -> Self {
        let size = if x.may_be_zero() { 0 } else { x.exponent() };
        let unit = (size - i64::from(bits) / 2).max(x.radius_exponent() + 8);
        let edges = [-2, 2].map(|offset| Ball::dyadic(&(x.to_fixed(unit) + offset), unit).centre());
        Self { edges, events: vec![event] }
    }
}

/// Ascending, with those that meet made one.
fn merged(mut single: Vec<Slab>) -> Vec<Slab> {
    single.sort_by(|a, b| a.edges.cmp(&b.edges));
    let mut merged: Vec<Slab> = Vec::new();
    for slab in single {
        match merged.last_mut() {
            Some(last) if slab.edges[Side::Left] <= last.edges[Side::Right] => {
                let [_, right] = slab.edges;
                if right > last.edges[Side::Right] {
                    last.edges[Side::Right] = right;
                }
                last.events.extend(slab.events);
            }
            _ => merged.push(slab),
        }
    }
    merged
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parametric::function::Function;
    use crate::parametric::map::Map;
    use crate::parametric::tests::{ratio, whole};

    #[test]
    fn slabs_that_touch_become_one() {
        let slab = |event, edges: [i32; 2]| Slab { edges: edges.map(Rational::from), events: vec![event] };
        let slabs = merged(vec![slab(0, [7, 8]), slab(1, [0, 5]), slab(2, [1, 2]), slab(3, [5, 6])]);
        assert_eq!(slabs.len(), 2);
        assert!(slabs[0].edges == [0, 6] && slabs[0].events == [1, 2, 3]);
    }

    #[test]
    fn a_hyperbola_leaves_downward_on_the_left_of_its_asymptote_and_upward_on_the_right() {
        let hyperbola = whole(Map::new(vec![Function::identity(), ratio(&[1], &[0, 1])]));
        let strips = sweep(Skeleton::new(vec![hyperbola]), Frame::identity(2)).sweep.strips;
        assert_eq!(strips[0].strands[0].links, [Link::Out, Link::Off { axis: 1, is_up: false }]);
        assert_eq!(strips[1].strands[0].links, [Link::Off { axis: 1, is_up: true }, Link::Out]);
    }
}
