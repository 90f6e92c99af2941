//! Ordering the events and arcs into a sweep.
//!
//! The x of different events are never compared exactly. Events whose enclosures overlap share a
//! thin column, in which each event with the stubs of its arcs, and each arc that passes through,
//! is enclosed in a box. If the boxes are disjoint, their order is all that matters.

use rug::Rational;

use super::arc::Arc;
use super::cuts::Skeleton;
use super::events::{Assembly, assemble};
use crate::algebra::lazy::precisions;
use crate::algebra::number::{Number, PATIENCE};
use crate::algebra::roots::samples_around;
use crate::flint::Ball;
use crate::progress;
use crate::sweep::frame::Frame;
use crate::sweep::{self, Column, Link, Point, Site, Sweep};

/// What a box in a column holds.
#[derive(Clone, Copy, PartialEq)]
enum Holds {
    Event(usize),
    Arc(usize),
}

impl Holds {
    fn event(self) -> Option<usize> {
        if let Self::Event(event) = self { Some(event) } else { None }
    }
}

struct Slab {
    edges: [Rational; 2],
    events: Vec<usize>,
}

/// A box: what it holds, a point of that, and enclosures of y and z.
type Item = (Holds, Point, Vec<Ball>);

/// A sweep in which no point has been judged yet, with what it was made from.
pub struct Swept {
    pub sweep: Sweep,
    pub assembly: Assembly,
    pub events: SiteEvents,
}

/// For each site of each column, its event, unless an arc just passes.
type SiteEvents = Vec<Vec<Option<usize>>>;

/// Distinct points and arcs are parted by boxes that are small enough, so the precisions end.
pub fn sweep(mut skeleton: Skeleton, frame: Frame) -> Swept {
    let mut assembly = assemble(&skeleton);
    let mut looked_under: Vec<Point> = Vec::new();
    for bits in precisions() {
        let clashes = match order(&assembly, &frame, bits) {
            Ok((sweep, events)) => return Swept { sweep, assembly, events },
            Err(clashes) => clashes,
        };
        // Real places that meet are all known, but a conjugate pair may lie on a real arc. Then no
        // precision parts them: cut the arc there, and let the exact comparison decide.
        let isolated = clashes
            .into_iter()
            .map(|e| &assembly.events[e])
            .filter(|event| bits > PATIENCE && !event.visits[0].is_real);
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
fn slabs(assembly: &Assembly, bits: u32) -> Option<Vec<Slab>> {
    let padded = |(index, x): (usize, Ball)| {
        let size = if x.may_be_zero() { 0 } else { x.exponent() };
        let unit = (size - i64::from(bits) / 2).max(x.radius_exponent() + 8);
        let centre = x.is_finite().then(|| x.to_fixed(unit))?;
        Some(Slab {
            edges: [-2, 2].map(|offset| Ball::dyadic(&(centre.clone() + offset), unit).centre()),
            events: vec![index],
        })
    };
    let xs = progress::map("locating the events", &assembly.events, |event| event.at[0].ball(bits));
    let mut single: Vec<Slab> = xs.into_iter().enumerate().map(padded).collect::<Option<_>>()?;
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
    Some(merged)
}

/// The sweep with the event of each site, or else the events whose boxes clash at this precision.
fn order(assembly: &Assembly, frame: &Frame, bits: u32) -> Result<(Sweep, SiteEvents), Vec<usize>> {
    let Assembly { events, arcs } = assembly;
    let slabs = slabs(assembly, bits).ok_or(Vec::new())?;
    let mut column_of = vec![0; events.len()];
    slabs.iter().enumerate().for_each(|(k, slab)| slab.events.iter().for_each(|&event| column_of[event] = k));
    let reach = |arc: &Arc| arc.strips(&column_of, slabs.len());
    if arcs.iter().any(|arc| reach(arc).is_empty()) {
        return Err(Vec::new());
    }
    let indices: Vec<usize> = (0..=slabs.len()).collect();
    let stacks = progress::map("ordering the columns", &indices[..slabs.len()], |&k| {
        let edges = &slabs[k].edges;
        let event = |&e: &usize| {
            let stubs = arcs.iter().flat_map(|arc| {
                (0..2).filter(|&end| arc.ends[end].event == Some(e)).map(|end| arc.stub(end, &edges[1 - end], bits))
            });
            let own: Vec<Ball> = events[e].at[1..].iter().map(|c| c.ball(bits)).collect();
            (
                Holds::Event(e),
                events[e].at.clone(),
                stubs.fold(own, |all, stub| all.iter().zip(&stub).map(|(a, b)| a.hull(b)).collect()),
            )
        };
        let passing =
            arcs.iter().enumerate().filter(|(_, arc)| reach(arc).contains(&k) && reach(arc).contains(&(k + 1))).map(
                |(i, arc)| {
                    let (point, enclosure) = arc.crossing(edges, bits);
                    (Holds::Arc(i), point, enclosure)
                },
            );
        let points = slabs[k].events.iter().filter(|&&e| !events[e].visits.is_empty());
        let stack = stack(points.map(event).chain(passing).collect())?;
        // The stub of an asymptote has no box, but must lie beyond all that do.
        let mut escapes = Vec::new();
        for (index, arc, end) in arcs.iter().enumerate().flat_map(|(index, arc)| [0, 1].map(|end| (index, arc, end))) {
            let Some(axis) = arc.ends[end].pole.filter(|_| arc.ends[end].event.is_some_and(|e| column_of[e] == k))
            else {
                continue;
            };
            let (reciprocal, is_up) = arc.escape(end, axis, &edges[1 - end], bits).ok_or(Vec::new())?;
            let is_within = |share: Ball| (&share * &share).is_below(&Ball::int(1));
            stack.iter().all(|(_, item)| is_within(&item.2[axis - 1] * &reciprocal)).then_some(()).ok_or(Vec::new())?;
            escapes.push((index, Link::Off { axis, is_up }));
        }
        Ok::<_, Vec<usize>>((stack, escapes))
    });
    if stacks.iter().any(Result::is_err) {
        return Err(stacks.into_iter().filter_map(Result::err).flatten().collect());
    }
    let (stacks, escapes): (Vec<_>, Vec<_>) = stacks.into_iter().flatten().unzip();

    let samples = samples_around(&slabs.iter().map(|slab| slab.edges.clone().into()).collect::<Vec<_>>());
    // No two arcs cross over a strip, even in the projection, since every crossing is an event.
    let sorted = progress::map("sampling the strips", &indices, |&k| {
        let mut points: Vec<(usize, Point)> = (0..arcs.len())
            .filter(|&i| reach(&arcs[i]).contains(&k))
            .map(|i| (i, arcs[i].point(&samples[k].clone().into())))
            .collect();
        points.sort_by(|a, b| a.1[1].compare_distinct(&b.1[1]));
        points.into_iter().unzip()
    });
    let (members, points): (Vec<Vec<usize>>, Vec<Vec<Point>>) = sorted.into_iter().unzip();
    let links = |k: usize, side: usize| {
        let link = |&arc: &usize| {
            if let Some(escape) = escapes[k].iter().find(|escape| escape.0 == arc) {
                return escape.1;
            }
            let holds =
                arcs[arc].ends[1 - side].event.filter(|&e| column_of[e] == k).map_or(Holds::Arc(arc), Holds::Event);
            Link::Site(
                stacks[k].iter().position(|entry| entry.1.0 == holds).expect("an arc passes a column or ends in it"),
            )
        };
        members[k + side].iter().map(link).collect()
    };
    let strips = sweep::strips(&samples, points, links);
    let column = |(slab, stack): (&Slab, &Vec<(usize, Item)>)| Column {
        edges: slab.edges.clone().map(Into::into),
        sites: stack.iter().map(|(level, (_, at, _))| Site::new(at.clone(), *level, None)).collect(),
        is_covered: false,
    };
    let columns = slabs.iter().zip(&stacks).map(column).collect();
    let events = stacks.iter().map(|stack| stack.iter().map(|(_, (holds, ..))| holds.event()).collect()).collect();
    let arcs = arcs.clone();
    let trace =
        std::sync::Arc::new(move |k: usize, x: &Number| members[k].iter().map(|&arc| arcs[arc].point(x)).collect());
    Ok((Sweep::new(frame.clone(), columns, strips, trace), events))
}

/// The boxes in order, with their levels. Boxes that overlap in y must be disjoint in z.
fn stack(items: Vec<Item>) -> Result<Vec<(usize, Item)>, Vec<usize>> {
    if !items.iter().all(|item| item.2.iter().all(Ball::is_finite)) {
        return Err(Vec::new());
    }
    let (mut sorted, mut clashes) = (Vec::new(), Vec::new());
    for (level, group) in overlapping(items, 0).into_iter().enumerate() {
        for together in if group[0].2.len() > 1 { overlapping(group, 1) } else { vec![group] } {
            if together.len() > 1 {
                clashes.push(together.iter().filter_map(|item| item.0.event()).collect::<Vec<_>>());
            }
            sorted.extend(together.into_iter().map(|item| (level, item)));
        }
    }
    if clashes.is_empty() { Ok(sorted) } else { Err(clashes.concat()) }
}

/// Ascending groups of boxes that are chained by overlaps in one coordinate.
fn overlapping(items: Vec<Item>, axis: usize) -> Vec<Vec<Item>> {
    let mut spans: Vec<((Rational, Rational), Item)> =
        items.into_iter().map(|item| (item.2[axis].ends(), item)).collect();
    spans.sort_by(|a, b| a.0.cmp(&b.0));
    let (mut groups, mut top): (Vec<Vec<Item>>, Option<Rational>) = (Vec::new(), None);
    for ((low, high), item) in spans {
        match groups.last_mut().filter(|_| top.as_ref().is_some_and(|top| *top >= low)) {
            Some(group) => group.push(item),
            None => groups.push(vec![item]),
        }
        top = top.max(Some(high));
    }
    groups
}
