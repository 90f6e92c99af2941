//! Sweeping a bounded cut in the plane of its parameters, and mapping it into space.
//!
//! The strands are divided until their images are monotone in x and y, and then joined to *chains* on
//! which x is monotone. Subdivision finds where the projections of two chains cross. Between the ends
//! of chains and the crossings, the chains keep their order, which is all that a sweep asks.
//!
//! Every step may give up, as it does where the map joins an edge to another or collapses one.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::chains::Chains;
use super::chart::Chart;
use super::events::{Event, Level, Stop, sorted_apart};
use super::source::{Problem, Source};
use crate::algebra::number::{Number, Terms};
use crate::algebra::polynomials::{T, THETA, X, Y, Z};
use crate::algebra::samples::{samples_around, separate};
use crate::algebra::side::Side;
use crate::computation::progress;
use crate::part::standing::Tally;
use crate::sweep::frame::Frame;
use crate::sweep::{self, Column, Link, Point, Site, Sweep};
use crate::term::system::System;

/// How many frames are tried in the plane of the parameters, and how many general ones in space.
const PLANE_FRAMES: usize = 8;

const SPACE_FRAMES: usize = 3;

/// How many sweeps of the parameters are mapped. A crossing may lie on a column of the first.
const PLANE_SWEEPS: usize = 2;

/// For a system without roots, over the field of the chart. `None` if enclosures do not show how the
/// image lies.
pub fn sweep(chart: &Chart, system: &System) -> Option<Sweep> {
    let problem = Problem::new(chart, system)?;
    let sweeps = Frame::sequence(2).take(PLANE_FRAMES).filter_map(|frame| problem.sweep(&frame));
    for sweep in sweeps.take(PLANE_SWEEPS) {
        let source = Source::new(&problem, sweep)?;
        if let Some(sweep) = frames().find_map(|frame| sweep_in_frame(&source, frame)) {
            return Some(sweep);
        }
    }
    None
}

/// The projections along the axes come first, as exact coordinates cost least in them. A shear within
/// each then parts the events of a symmetric curve.
fn frames() -> impl Iterator<Item = Frame> {
    let turned = |axis| Frame::identity(3).sheared(axis, Z, 1).sheared(Z, axis, -1).sheared(axis, Z, 1);
    let along_axes = [Frame::identity(3), turned(Y), turned(X)];
    let sheared = along_axes.clone().map(|frame| frame.sheared(X, Y, 7));
    along_axes.into_iter().chain(sheared).chain(Frame::sequence(3).skip(3).take(SPACE_FRAMES))
}

fn sweep_in_frame(source: &Source, frame: Frame) -> Option<Sweep> {
    let chains = Chains::new(source, &frame)?;
    let events = chains.events()?;
    let xs: Vec<Number> = events.iter().map(|event| chains.x_of(event)).collect();
    let samples = samples_around(&separate(&xs));
    let strips: Vec<_> = chains_by_strip(&chains, &events).into_iter().zip(&samples).collect();
    let strips = progress::map("sampling the strips", &strips, |(open, x)| upward(&chains, open, &(*x).clone().into()));
    let (orders, points): (Vec<Vec<usize>>, Vec<Vec<Point>>) = strips.into_iter().unzip();

    let slope = Terms::new(&frame.express(&source.surface).derivative(Z).renamed(&[(THETA, T)]));
    let lines: Vec<_> = events.iter().zip(&orders).collect();
    let lines = progress::map("analysing the critical lines", &lines, |(event, before)| {
        CriticalLine::new(&chains, event, before, &slope)
    });
    let lines: Vec<CriticalLine> = lines.into_iter().collect::<Option<_>>()?;

    let missing = chains.joints.iter().filter(|joint| joint.is_missing).count();
    let links = |k: usize, side: Side| {
        orders[sweep::strip_beside(k, side)].iter().map(|chain| Link::Site(lines[k].site_of[chain])).collect()
    };
    let by_strip = orders.clone();
    let trace = move |k: usize, x: &Number| by_strip[k].iter().map(|&chain| chains.point(chain, x)).collect();
    let strips = sweep::strips(&samples, points, links, Arc::new(trace));
    let columns = lines.into_iter().map(|line| line.column).collect();
    Some(Sweep { notes: Tally { missing, ..Tally::default() }.notes(), ..Sweep::new(frame, columns, strips) })
}

fn chains_by_strip(chains: &Chains, events: &[Event]) -> Vec<Vec<usize>> {
    let (mut strips, mut open) = (vec![Vec::new()], Vec::<usize>::new());
    for event in events {
        if let Event::Joint(joint) = *event {
            open.retain(|&chain| chains.all[chain].ends[Side::Right] != joint);
            open.extend(chains.ending_in(joint, Side::Left));
        }
        strips.push(open.clone());
    }
    strips
}

/// The chains of a strip from the bottom up, each with its point over an x inside it.
fn upward(chains: &Chains, open: &[usize], x: &Number) -> (Vec<usize>, Vec<Point>) {
    let mut strands: Vec<(usize, Point)> = open.iter().map(|&chain| (chain, chains.point(chain, x))).collect();
    strands.sort_by(|(_, a), (_, b)| a[Y].compare_distinct(&b[Y]));
    strands.into_iter().unzip()
}

/// The column of an event.
struct CriticalLine {
    column: Column,
    /// For each chain that reaches it.
    site_of: BTreeMap<usize, usize>,
}

impl CriticalLine {
    /// `before` are the chains on its left. `None` unless enclosures show the order of its sites.
    fn new(chains: &Chains, event: &Event, before: &[usize], slope: &Terms) -> Option<Self> {
        let x = chains.x_of(event);
        let of_event = chains.level(event, slope)?;
        let mut levels = Vec::new();
        for &chain in before.iter().filter(|chain| of_event.stops.iter().all(|stop| !stop.chains.contains(chain))) {
            let at = chains.point(chain, &x);
            levels.push(Level { y: at[Y].clone(), stops: vec![Stop::plain(at, chain)] });
        }
        levels.push(of_event);
        let (mut sites, mut site_of) = (Vec::new(), BTreeMap::new());
        for (level, Level { stops, .. }) in sorted_apart(levels, |level| level.y.clone())?.into_iter().enumerate() {
            for stop in stops {
                site_of.extend(stop.chains.into_iter().map(|chain| (chain, sites.len())));
                sites.push(Site { level, ..stop.site });
            }
        }
        Some(Self { column: Column::at(&x, sites), site_of })
    }
}

#[cfg(test)]
mod tests {
    use super::super::chart::Extent;
    use super::super::surface_map::SurfaceMap;
    use super::*;
    use crate::algebra::fixtures::number;
    use crate::algebra::real_field::RealField;
    use crate::notation::expr::{Expr, Var};
    use crate::term::Term;
    use crate::term::system::Condition;

    /// The singular points of the cut of a patch over -2 ≤ u ≤ 3 and |v| ≤ 1, if it is mapped along z.
    fn nodes(formulas: [Expr; 3], surface: Expr) -> Option<usize> {
        let between = |ends: [i64; 2]| {
            let [from, to] = ends.map(|end| Some(number(end)));
            Extent::Between { from, to }
        };
        let map = SurfaceMap::of_formulas(&formulas, &RealField::default());
        let chart = Chart { map, extents: [between([-2, 3]), between([-1, 1])] };
        let problem = Problem::new(&chart, &System::new(&[Condition::zero(Term::new(surface).unwrap())]).unwrap())?;
        let source = Source::new(&problem, problem.sweep(&Frame::identity(2))?)?;
        let sweep = sweep_in_frame(&source, Frame::identity(3))?;
        Some(sweep.sites().filter(|(_, _, site)| site.singular.is_some()).count())
    }

    #[test]
    fn a_crossing_is_a_node_only_if_the_heights_agree() {
        // Over v = 0 both patches have a loop, which crosses itself at u = ±√2.
        let [u, v, x, y, z] = [Var::U, Var::V, Var::X, Var::Y, Var::Z].map(Expr::from);
        let (along, across) = (u.pow(2) - Expr::from(2), u.pow(3) - Expr::from(2) * &u);
        assert_eq!(nodes([along.clone(), across.clone(), v.clone()], z.clone()), Some(1));
        assert_eq!(nodes([along, across + v, u], x * z - y), Some(0));
    }
}
