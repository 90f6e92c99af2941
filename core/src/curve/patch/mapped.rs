//! Sweeping a bounded cut in the plane of its parameters, and mapping it into space.
//!
//! The strands are divided until their images are monotone in x and y, and then joined to *chains* on
//! which x is monotone. Subdivision finds where the projections of two chains cross. Between the ends
//! of chains and the crossings, the chains keep their order, which is all that a sweep asks.
//!
//! Every step may give up, as it does where the map joins an edge to another or collapses one.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::cells;
use super::chart::Chart;
use super::crossing::{Crossing, crossings, may_meet};
use super::span::{BITS, Span, Station, Track, balls};
use super::surface_map::SurfaceMap;
use crate::algebra::lazy::precisions;
use crate::algebra::number::{Number, PATIENCE, Terms};
use crate::algebra::polynomials::{T, THETA, X, Y, Z};
use crate::algebra::roots::{samples_around, separate};
use crate::computation::progress;
use crate::flint::{Ball, Complex, MPoly};
use crate::part::cusp::is_cusp;
use crate::part::standing::Tally;
use crate::sweep::frame::Frame;
use crate::sweep::{self, Arm, Column, Describe, Link, Local, Point, Shape, Site, Sweep};
use crate::term::system::{System, Wanted};
use crate::term::tower::Tower;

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
        if let Some(sweep) = frames().find_map(|frame| Mapped::new(&source, &frame)?.sweep(&source, frame)) {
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

/// The equation and the inequalities, pulled back to the parameters.
struct Problem<'a> {
    chart: &'a Chart,
    /// The square-free equation in space.
    surface: MPoly,
    f: MPoly,
    signs: Vec<Sign>,
}

/// An inequality on the parameters.
struct Sign {
    f: MPoly,
    wanted: Wanted,
}

impl<'a> Problem<'a> {
    /// `None` if there is no curve of parameters.
    fn new(chart: &'a Chart, system: &System) -> Option<Self> {
        let (field, mut surface, mut signs) = (&chart.map.field, MPoly::int(1), Vec::new());
        for clause in &system.clauses {
            let own = field.lift(&clause.polynomial.exact, &clause.tower.field);
            if clause.wanted == Wanted::Zero {
                surface = field.radical(&own);
                continue;
            }
            // An even power of the denominator changes no sign.
            let evened = chart.map.pull_back(&own) * chart.map.denominator().pow(own.degree_in_unknowns() % 2);
            signs.push(Sign { f: field.reduce(evened), wanted: clause.wanted });
        }
        let f = chart.map.preimage_of(&surface);
        (!f.is_number()).then_some(Self { chart, surface, f, signs })
    }

    /// `None` if the frame does not suit.
    fn sweep(&self, frame: &Frame) -> Option<Sweep> {
        let mut guards = self.chart.guards();
        guards.extend(self.signs.iter().map(|sign| sign.f.clone()));
        kept(cells::sweep(&self.f, &guards, &self.chart.map.field, frame)?, self.chart, &self.signs)
    }
}

/// The parameters of the cut.
struct Source {
    /// Of just these. A site is singular if its image is to be marked.
    sweep: Sweep,
    /// In the frame of the sweep.
    f: MPoly,
    map: Arc<SurfaceMap>,
    surface: MPoly,
}

impl Source {
    /// `None` if the parameters are unbounded or reach a pole.
    fn new(problem: &Problem, sweep: Sweep) -> Option<Self> {
        let mut links = sweep.strips.iter().flat_map(|strip| &strip.strands).flat_map(|strand| strand.links);
        let is_bounded = links.all(|link| matches!(link, Link::Site(_)));
        let (f, map) = (sweep.frame.express(&problem.f), problem.chart.map.on_frame(&sweep.frame));
        if !is_bounded || !sweep.sites().all(|(_, _, site)| map.is_defined(&site.at)) {
            return None;
        }
        Some(Self { sweep: divided(sweep, &f, &[f.derivative(X)], &map), f, map, surface: problem.surface.clone() })
    }
}

/// The closure of the cells that are in the ranges and satisfy the inequalities. `None` if the frame does
/// not show whether a point is a cusp.
fn kept(mut sweep: Sweep, chart: &Chart, signs: &[Sign]) -> Option<Sweep> {
    let (tower, frame) = (Tower::over(&chart.map.field), sweep.frame.clone());
    let satisfies = |sign: &Sign, at: &Point| sign.wanted.admits(tower.sign(&frame.express(&sign.f).into(), at, false));
    let holds = |at: &Point| chart.admits(&frame.numbers(at)) && signs.iter().all(|sign| satisfies(sign, at));
    let strands: Vec<Vec<bool>> = progress::map("testing the strands", &sweep.strips, |strip| {
        strip.strands.iter().map(|strand| holds(&strand.at)).collect()
    });
    let mut sites = Vec::new();
    for column in 0..sweep.columns.len() {
        let mut stays = Vec::new();
        for index in 0..sweep.columns[column].sites.len() {
            let mut site = sweep.columns[column].sites[index].clone();
            let arms: Vec<Arm> = sweep.arms_at(column, index).filter(|arm| strands[arm.strip][arm.strand]).collect();
            stays.push(!arms.is_empty() || holds(&site.at));
            let mut strict = signs.iter().filter(|sign| sign.wanted != Wanted::NonNegative);
            site.is_missing = !arms.is_empty() && strict.any(|sign| !satisfies(sign, &site.at));
            site.singular = match arms[..] {
                [a, b] if site.singular.is_some() => {
                    is_cusp(&sweep, &tower.field, &site.at, [a, b])?.then(|| marked(Some(Shape::Cusp)))
                }
                [_] | [_, _] => None,
                _ => Some(marked((arms.len() % 2 == 1).then_some(Shape::Junction))),
            };
            sweep.columns[column].sites[index] = site;
        }
        sites.push(stays);
    }
    Some(sweep.keeping(strands, &sites))
}

fn marked(shape: Option<Shape>) -> Describe {
    Arc::new(move || Local { shape, ..Local::default() })
}

/// With a column wherever one of the guards may vanish on a strand.
fn divided(sweep: Sweep, f: &MPoly, guards: &[MPoly], map: &SurfaceMap) -> Sweep {
    let mut xs = progress::map("finding the folds", guards, |guard| cells::meeting_xs(f, guard, &map.field)).concat();
    xs.retain(|x| sweep.column_at(x).is_err_and(|strip| !sweep.strips[strip].strands.is_empty()));
    sweep.split(&xs).0
}

/// A site of the parameters.
struct Joint {
    station: Station,
    singular: Option<Describe>,
    is_missing: bool,
    /// Whether x may be stationary there, where Newton's method would not find it.
    is_critical: bool,
    /// The pieces whose images lie on its left, and on its right.
    pieces: [Vec<usize>; 2],
}

impl Joint {
    /// Whether a chain passes through it.
    fn is_plain(&self) -> bool {
        !self.is_critical && !self.is_missing && self.pieces.iter().all(|side| side.len() == 1)
    }
}

/// A strand of the parameters.
struct Piece {
    span: Arc<Span>,
    /// The joint at its right end.
    last: usize,
}

struct Chain {
    spans: Arc<[Arc<Span>]>,
    /// The joints at its left and right end.
    ends: [usize; 2],
}

enum Event {
    Joint(usize),
    Crossing { chains: [usize; 2], crossing: Crossing },
}

/// The sites of a column at one y, each with the chains that reach it.
struct Level {
    y: Number,
    sites: Vec<(Site, Vec<usize>)>,
}

/// The image in one frame of space.
struct Mapped {
    track: Arc<Track>,
    joints: Vec<Joint>,
    chains: Vec<Chain>,
}

impl Mapped {
    fn new(source: &Source, frame: &Frame) -> Option<Self> {
        let map = source.map.in_frame(frame);
        let rates = [X, Y].map(|axis| map.rate_along(&source.f, axis));
        if !map.field.gcd(&source.f, &rates[X]).is_number() {
            return None;
        }
        let sweep = divided(source.sweep.clone(), &source.f, &rates, &map);
        let track = Arc::new(Track::new(sweep, &source.f, map));
        let (joints, pieces) = joints_and_pieces(&track);
        // A joint's image is marked as the joint is, unless the map is critical there. Inside a strand x
        // is not stationary, so the image is smooth.
        let is_regular = |joint: &Joint| {
            let cell = balls(&joint.station.at, BITS);
            let has_tangent = || !track.heading(&cell, Y, BITS).iter().all(Ball::may_be_zero);
            joint.pieces.iter().map(Vec::len).sum::<usize>() < 2 || track.is_injective(&cell) || has_tangent()
        };
        joints.iter().all(is_regular).then(|| Self { chains: chains(&joints, &pieces), track, joints })
    }

    fn x_of<'a>(&'a self, event: &'a Event) -> &'a Number {
        match event {
            Event::Joint(joint) => &self.joints[*joint].station.image[0],
            Event::Crossing { crossing, .. } => &crossing.x,
        }
    }

    /// Ascending in x. `None` if two may have the same.
    fn events(&self) -> Option<Vec<Event>> {
        let ends = (0..self.joints.len()).filter(|&joint| !self.joints[joint].is_plain()).map(Event::Joint);
        let mut events = sorted_apart(ends.collect(), |event| self.x_of(event).clone())?;
        let mut pairs = Vec::new();
        for (i, own) in self.chains.iter().enumerate() {
            for (j, other) in self.chains[..i].iter().enumerate() {
                let all = own.spans.iter().flat_map(|a| other.spans.iter().map(move |b| [a.clone(), b.clone()]));
                pairs.extend(all.filter(|[a, b]| may_meet(a, b)).map(|spans| ([i, j], spans)));
            }
        }
        progress::begin("finding the crossings", 0);
        for (chains, spans) in pairs {
            let found = crossings(&self.track, spans)?;
            events.extend(found.into_iter().map(|crossing| Event::Crossing { chains, crossing }));
        }
        progress::map("refining the crossings", &events, |event| drop(self.x_of(event).ball(64)));
        sorted_apart(events, |event| self.x_of(event).clone())
    }

    fn sweep(self, source: &Source, frame: Frame) -> Option<Sweep> {
        let events = self.events()?;
        let xs: Vec<Number> = events.iter().map(|event| self.x_of(event).clone()).collect();
        let samples = samples_around(&separate(&xs));
        let strips: Vec<_> = self.chains_by_strip(&events).into_iter().zip(&samples).collect();
        let strips =
            progress::map("sampling the strips", &strips, |(chains, x)| self.strands(chains, &(*x).clone().into()));
        let (orders, points): (Vec<Vec<usize>>, Vec<Vec<Point>>) = strips.into_iter().unzip();

        let slope = Terms::new(&frame.express(&source.surface).derivative(Z).renamed(&[(THETA, T)]));
        let indices: Vec<usize> = (0..events.len()).collect();
        let columns =
            progress::map("analysing the critical lines", &indices, |&k| self.column(&events[k], &orders[k], &slope));
        let (columns, site_of): (Vec<Column>, Vec<_>) =
            columns.into_iter().collect::<Option<Vec<_>>>()?.into_iter().unzip();
        let links =
            |k: usize, side: usize| orders[k + side].iter().map(|chain| Link::Site(site_of[k][chain])).collect();
        let notes =
            Tally { missing: self.joints.iter().filter(|joint| joint.is_missing).count(), ..Tally::default() }.notes();
        let own = orders.clone();
        let trace = move |k: usize, x: &Number| own[k].iter().map(|&chain| self.point(chain, x)).collect();
        let strips = sweep::strips(&samples, points, links, Arc::new(trace));
        Some(Sweep { notes, ..Sweep::new(frame, columns, strips) })
    }

    fn point(&self, chain: usize, x: &Number) -> Point {
        self.track.point(&self.chains[chain].spans, x)
    }

    /// The chains that have a joint as their left end for side 0, or their right for side 1.
    fn chains_at(&self, joint: usize, side: usize) -> Vec<usize> {
        (0..self.chains.len()).filter(|&chain| self.chains[chain].ends[side] == joint).collect()
    }

    fn chains_by_strip(&self, events: &[Event]) -> Vec<Vec<usize>> {
        let (mut strips, mut open) = (vec![Vec::new()], Vec::<usize>::new());
        for event in events {
            if let Event::Joint(joint) = *event {
                open.retain(|&chain| self.chains[chain].ends[1] != joint);
                open.extend(self.chains_at(joint, 0));
            }
            strips.push(open.clone());
        }
        strips
    }

    /// The chains of a strip from the bottom up, and their points over an x inside it.
    fn strands(&self, chains: &[usize], x: &Number) -> (Vec<usize>, Vec<Point>) {
        let mut strands: Vec<(usize, Point)> = chains.iter().map(|&chain| (chain, self.point(chain, x))).collect();
        strands.sort_by(|a, b| a.1[1].compare_distinct(&b.1[1]));
        strands.into_iter().unzip()
    }

    /// The column of an event, and the site in it of each chain. `before` are those on its left.
    fn column(&self, event: &Event, before: &[usize], slope: &Terms) -> Option<(Column, BTreeMap<usize, usize>)> {
        let (x, own) = (self.x_of(event), self.level(event, slope)?);
        let passing = before.iter().filter(|chain| own.sites.iter().all(|(_, chains)| !chains.contains(chain)));
        let level = |&chain: &usize| {
            let at = self.point(chain, x);
            Level { y: at[1].clone(), sites: vec![(Site::new(at, 0, None), vec![chain])] }
        };
        let mut levels: Vec<Level> = passing.map(level).collect();
        levels.push(own);
        let (mut sites, mut site_of) = (Vec::new(), BTreeMap::new());
        for (level, own) in sorted_apart(levels, |level| level.y.clone())?.into_iter().enumerate() {
            for (site, chains) in own.sites {
                site_of.extend(chains.into_iter().map(|chain| (chain, sites.len())));
                sites.push(Site { level, ..site });
            }
        }
        Some((Column { edges: [x.clone(), x.clone()], sites, is_covered: false }, site_of))
    }

    fn level(&self, event: &Event, slope: &Terms) -> Option<Level> {
        match event {
            Event::Joint(index) => {
                let Joint { station, singular, is_missing, .. } = &self.joints[*index];
                let site = Site { is_missing: *is_missing, ..Site::new(station.image.clone(), 0, singular.clone()) };
                let chains = [0, 1].map(|side| self.chains_at(*index, side)).concat();
                Some(Level { y: station.image[1].clone(), sites: vec![(site, chains)] })
            }
            Event::Crossing { chains, crossing } => self.level_of_crossing(*chains, crossing, slope),
        }
    }

    /// Both points are on the cutting surface, over one point of the projection. They are the same if its
    /// equation is monotone between them; `slope` is its derivative in z, with t for the generator.
    fn level_of_crossing(&self, chains: [usize; 2], crossing: &Crossing, slope: &Terms) -> Option<Level> {
        let [a, b] = chains.map(|chain| self.point(chain, &crossing.x));
        let y = crossing.simplified(&self.track, &a[1], Y);
        let site = |z: &Number, singular| Site::new(vec![crossing.x.clone(), y.clone(), z.clone()], 0, singular);
        for bits in precisions().take_while(|&bits| bits <= PATIENCE) {
            let [first, second] = [&a[2], &b[2]].map(|z| z.ball(bits));
            if !first.overlaps(&second) {
                let mut sites = vec![(site(&a[2], None), vec![chains[0]]), (site(&b[2], None), vec![chains[1]])];
                sites.rotate_left(usize::from(second.is_below(&first)));
                return Some(Level { y, sites });
            }
            let between =
                [crossing.x.ball(bits), y.ball(bits), first.hull(&second), self.track.map.field.generator().ball(bits)];
            if !slope.at(&between.each_ref().map(Complex::real), bits).may_be_zero() {
                let node = site(&crossing.simplified(&self.track, &a[2], Z), Some(marked(None)));
                return Some(Level { y, sites: vec![(node, chains.to_vec())] });
            }
        }
        None
    }
}

fn joints_and_pieces(track: &Track) -> (Vec<Joint>, Vec<Piece>) {
    let (mut joints, mut firsts) = (Vec::new(), Vec::new());
    for column in &track.sweep.columns {
        firsts.push(joints.len());
        for Site { at, singular, is_missing, .. } in column.sites.iter().cloned() {
            let is_critical = singular.is_some() || track.heading(&balls(&at, BITS), Y, BITS)[0].may_be_zero();
            joints.push(Joint {
                station: track.station(at.to_vec()),
                singular,
                is_missing,
                is_critical,
                pieces: Default::default(),
            });
        }
    }
    progress::map("mapping the sites", &joints, |joint| drop(balls(&joint.station.image, BITS)));
    let mut pieces = Vec::new();
    for (k, strip) in track.sweep.strips.iter().enumerate() {
        for (index, strand) in strip.strands.iter().enumerate() {
            let mut ends = [0, 1].map(|side| match strand.links[side] {
                Link::Site(site) => firsts[k + side - 1] + site,
                _ => unreachable!("the parameters are bounded"),
            });
            let span = Span::new(k, index, ends.map(|joint| joints[joint].station.clone()));
            ends.rotate_left(usize::from(!span.is_rising));
            joints[ends[0]].pieces[1].push(pieces.len());
            joints[ends[1]].pieces[0].push(pieces.len());
            pieces.push(Piece { span: Arc::new(span), last: ends[1] });
        }
    }
    (joints, pieces)
}

/// Each ends, since x rises along it.
fn chains(joints: &[Joint], pieces: &[Piece]) -> Vec<Chain> {
    let mut chains = Vec::new();
    for (first, joint) in joints.iter().enumerate().filter(|(_, joint)| !joint.is_plain()) {
        for mut piece in joint.pieces[1].iter().map(|&index| &pieces[index]) {
            let mut spans = vec![piece.span.clone()];
            while joints[piece.last].is_plain() {
                piece = &pieces[joints[piece.last].pieces[1][0]];
                spans.push(piece.span.clone());
            }
            chains.push(Chain { spans: spans.into(), ends: [first, piece.last] });
        }
    }
    chains
}

/// Ascending by a number of each. `None` unless enclosures show that those all differ.
fn sorted_apart<T>(mut items: Vec<T>, key: impl Fn(&T) -> Number) -> Option<Vec<T>> {
    for bits in precisions().take_while(|&bits| bits <= PATIENCE) {
        items.sort_by_cached_key(|item| key(item).ball(bits).centre());
        if items.windows(2).all(|pair| key(&pair[0]).ball(bits).is_below(&key(&pair[1]).ball(bits))) {
            return Some(items);
        }
    }
    None
}
