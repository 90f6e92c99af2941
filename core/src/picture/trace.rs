//! Polylines through points on the proved strands. They follow the sweep's links, so they have the
//! curve's topology however coarse they are.

use std::cmp::Ordering;
use std::collections::HashMap;

use rug::Rational;

use super::outline::Outline;
use super::shading;
use super::stretch::{Stretch, end_x, rough_order};
use super::viewport::{Lens, Spot, Viewport, between, deviation, distance};
use crate::algebra::lazy::{Ladder, refine};
use crate::algebra::number::Number;
use crate::computation::progress;
use crate::flint::Ball;
use crate::sweep::Link;
use crate::sweep::graph::{Graph, Vertex};

/// In units of half the window, which is about 200 pixels: how far the curve may stray from a
/// chord that is halved once more, and how long each half may be.
const SAG: f64 = 0.002;
const STRIDE: f64 = 0.25;

/// How many times further a sketch may stray.
const SKETCHY: f64 = 12.0;

/// As a share of a stretch.
const SHORTEST_STEP: f64 = 1.0 / (1u64 << 48) as f64;

#[derive(Clone)]
pub struct Line {
    pub spots: Vec<Spot>,
    pub component: usize,
    /// Whether its start, and its end, go on to infinity.
    pub open: [bool; 2],
    /// Whether it is an edge that a region leaves out.
    pub is_dashed: bool,
}

impl Line {
    pub fn plain(spots: Vec<Spot>, component: usize) -> Self {
        Self { spots, component, open: [false; 2], is_dashed: false }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Singular,
    Isolated,
    Missing,
    Vertex,
}

#[derive(Default, Clone)]
pub struct Tracing {
    pub lines: Vec<Line>,
    /// With their components.
    pub marks: Vec<(Spot, usize, Mark)>,
    /// The rings of each region, with its colour.
    pub areas: Vec<(Vec<Vec<Spot>>, usize)>,
}

/// A line with the vertex at each end at which it may be joined to another.
pub type Piece = (Line, [Option<usize>; 2]);

impl Tracing {
    /// The straight-line graph.
    pub fn straight(graph: &Graph, viewport: &Viewport) -> Self {
        let (spots, components) =
            (graph.vertices.iter().map(|v| viewport.spot(&v.point)).collect::<Vec<_>>(), graph.components());
        let edge = |ends: &[usize; 2]| {
            let line = Line {
                open: ends.map(|v| graph.vertices[v].at_infinity),
                ..Line::plain(ends.map(|v| spots[v]).to_vec(), components[ends[0]])
            };
            (line, ends.map(Some))
        };
        let around = graph.neighbours();
        let mark = |(v, vertex): (usize, &Vertex)| {
            let mark = match vertex.singular {
                _ if vertex.missing => Mark::Missing,
                _ if around[v].is_empty() => Mark::Isolated,
                true => Mark::Singular,
                false => Mark::Vertex,
            };
            (!vertex.at_infinity).then_some((spots[v], components[v], mark))
        };
        let marks = graph.vertices.iter().enumerate().filter_map(mark).collect();
        Self::assembled(graph.edges.iter().map(edge).collect(), |v| around[v].len() == 2, marks)
    }

    pub fn smooth(outline: &Outline, viewport: &Viewport) -> Self {
        Self::within(SAG, outline, viewport)
    }

    /// Just good enough to tell where the curve is.
    pub fn sketch(outline: &Outline, viewport: &Viewport) -> Self {
        Self::within(SKETCHY * SAG, outline, viewport)
    }

    fn within(sag: f64, outline: &Outline, viewport: &Viewport) -> Self {
        let (sweep, tracer) = (outline.sweep, Tracer::new(outline, viewport));
        let legs: Vec<usize> = (0..outline.legs.len()).collect();
        let traced = progress::map("drawing", &legs, |&leg| tracer.trace(leg, sag));
        let rings = tracer.rings(&traced);
        let mut pieces: Vec<Piece> = traced.into_iter().flatten().collect();
        for &(column, component) in &outline.verticals {
            let x = tracer.lens.locate(&[sweep.columns[column].edges[0].clone(), viewport.centre[1].clone().into()])[0];
            pieces.push((
                Line { open: [true; 2], ..Line::plain(vec![[x, -2.0, 0.0], [x, 2.0, 0.0]], component) },
                [None; 2],
            ));
        }
        let marks =
            outline.joints.iter().zip(&tracer.spots).filter_map(|(own, &spot)| Some((spot, own.component, own.mark?)));
        let mut tracing = Self::assembled(pieces, |joint| outline.joints[joint].degree == 2, marks.collect());
        if sweep.shading.is_some() {
            // The components of a boundary are not those of its region, so all get one colour.
            tracing.lines.iter_mut().for_each(|line| line.component = 0);
            tracing.marks.iter_mut().for_each(|mark| mark.1 = 0);
            tracing.areas.push((rings, 0));
        }
        tracing
    }

    fn assembled(pieces: Vec<Piece>, is_plain: impl Fn(usize) -> bool, mut marks: Vec<(Spot, usize, Mark)>) -> Self {
        marks.retain(|mark| mark.0.iter().all(|c| c.abs() <= 1.0));
        Self { lines: joined(pieces, is_plain).iter().flat_map(Line::clipped).collect(), marks, areas: Vec::new() }
    }
}

struct Tracer<'a, 'b> {
    outline: &'a Outline<'b>,
    viewport: &'a Viewport,
    lens: Lens,
    /// The frame's x a little outside the window, on the left and on the right, and their distance.
    limits: [Rational; 2],
    enclosures: [Ladder<Ball>; 2],
    width: Ball,
    /// Of the joints.
    spots: Vec<Spot>,
}

/// A share of the way along a stretch, with its spot; `None` at an asymptote.
#[derive(Clone, Copy)]
struct Sample {
    share: f64,
    spot: Option<Spot>,
}

/// The drawing of one stretch.
struct Pen<'a, 'b> {
    lens: &'a Lens,
    stretch: &'a Stretch<'b>,
    links: [Link; 2],
    sag: f64,
    bits: u32,
    spots: Vec<Spot>,
}

impl<'a, 'b> Tracer<'a, 'b> {
    fn new(outline: &'a Outline<'b>, viewport: &'a Viewport) -> Self {
        let reach = |sign: i32| {
            let terms = outline.sweep.frame.rows[0].iter().zip(viewport.centre.iter().zip(&viewport.half));
            let term = |(weight, (centre, half)): (&Rational, _)| {
                weight.clone() * centre + weight.clone().abs() * half * Rational::from((21 * sign, 20))
            };
            terms.map(term).sum::<Rational>()
        };
        let (limits, lens) = ([reach(-1), reach(1)], Lens::new(outline.sweep, viewport));
        let spots = progress::map("drawing", &outline.joints, |joint| lens.locate(joint.at));
        let width = Ball::rational(&Rational::from(&limits[1] - &limits[0]), 64);
        let enclosures = limits.clone().map(|x| Ladder::new(move |bits| Ball::rational(&x, bits)));
        Self { outline, viewport, lens, limits, enclosures, width, spots }
    }

    /// Where a span of x is cut off on each side, or `None` if it is out of sight.
    fn clips(&self, ends: [Option<&Number>; 2]) -> Option<[Option<Rational>; 2]> {
        let order =
            |side: usize, limit: usize| ends[side].map(|x| rough_order(x, &self.enclosures[limit], &self.width));
        if order(0, 1).is_some_and(Ordering::is_ge) || order(1, 0).is_some_and(Ordering::is_le) {
            return None;
        }
        let is_cut = [order(0, 0).is_none_or(Ordering::is_lt), order(1, 1).is_none_or(Ordering::is_gt)];
        Some([0, 1].map(|side| is_cut[side].then(|| self.limits[side].clone())))
    }

    fn trace(&self, index: usize, sag: f64) -> Option<Piece> {
        let (sweep, leg) = (self.outline.sweep, &self.outline.legs[index]);
        let clips = self.clips([0, 1].map(|side| end_x(sweep, &leg.run, side)))?;
        let joints = [0, 1].map(|side| leg.joints[side].filter(|_| clips[side].is_none()));
        let is_cut = clips.each_ref().map(Option::is_some);
        let clipped = is_cut.contains(&true).then(|| Stretch::new(sweep, &leg.run, clips));
        let stretch = clipped.as_ref().unwrap_or_else(|| self.outline.inner_stretch(index));
        let links = [0, 1].map(|side| leg.run.link(sweep, side));
        let mut pen = Pen { lens: &self.lens, stretch, links, sag, bits: 0, spots: Vec::new() };
        let [first, last] = [0, 1].map(|side| match is_cut[side] {
            true => pen.sample(side as f64),
            false => Sample { share: side as f64, spot: joints[side].map(|joint| self.spots[joint]) },
        });
        pen.spots.extend(first.spot);
        pen.subdivide([first, last], first.spot.zip(last.spot).map_or(1.0, |(a, b)| distance(&a, &b) / 2.0));
        let is_tail = self.outline.paths[leg.path].is_unbounded() && sweep.shading.is_none();
        let is_dashed = sweep.shading.as_ref().is_some_and(|own| !own.strands[leg.run.first][leg.run.strands[0]]);
        let open = joints.map(|joint| joint.is_none() && is_tail);
        Some((Line { spots: pen.spots, component: leg.component, open, is_dashed }, joints))
    }

    /// The rings of the shaded faces, from the piece of each leg. In a region the legs are the strands, in order.
    fn rings(&self, pieces: &[Option<Piece>]) -> Vec<Vec<Spot>> {
        let (sweep, viewport, mut rings) = (self.outline.sweep, self.viewport, Vec::new());
        let mut pieces = pieces.iter();
        for (k, faces) in sweep.shading.iter().flat_map(|shading| shading.faces.iter().enumerate()) {
            let own: Vec<&Piece> = pieces.by_ref().take(faces.len() - 1).flatten().collect();
            let edges = [k.checked_sub(1), Some(k)].map(|k| Some(&sweep.columns.get(k?)?.edges[0]));
            let Some(clips) = self.clips(edges) else { continue };
            let is_narrow = |x: &Ball| x.radius_exponent() < self.width.exponent() - 30;
            let xs = [0, 1].map(|side| {
                clips[side]
                    .clone()
                    .unwrap_or_else(|| refine(|bits| Some(edges[side]?.ball(bits)).filter(is_narrow)).centre())
            });
            // Beyond the first and last strands, lines across the strip outside the window.
            let [bottom, top] = [-2, 2].map(|side: i32| {
                let y = viewport.half[1].clone() * side + &viewport.centre[1];
                xs.each_ref().map(|x| viewport.spot(&sweep.frame.exact(&[x.clone(), y.clone()]))).to_vec()
            });
            let sides: Vec<&Vec<Spot>> =
                [&bottom].into_iter().chain(own.iter().map(|piece| &piece.0.spots)).chain([&top]).collect();
            let shaded = sides.windows(2).zip(faces).filter(|(_, is_shaded)| **is_shaded);
            rings.extend(
                shaded.map(|(pair, _)| shading::clipped(pair[0].iter().chain(pair[1].iter().rev()).copied().collect())),
            );
        }
        rings.retain(|ring| ring.len() > 2);
        rings
    }
}

impl Pen<'_, '_> {
    fn sample(&mut self, share: f64) -> Sample {
        Sample { share, spot: Some(self.lens.refined(&mut self.bits, |bits| self.stretch.enclose(share, bits))) }
    }

    /// Appends the spots after the first, up to and with the second. A wave can put the middle on the
    /// chord, so that is trusted only if the chord before it, which `strayed` so far, was not far off.
    fn subdivide(&mut self, [first, last]: [Sample; 2], strayed: f64) {
        let (middle, step) = (self.sample((first.share + last.share) / 2.0), last.share - first.share);
        let m = middle.spot.expect("inside the stretch");
        let (is_rough, strays) = match (first.spot, last.spot) {
            (Some(a), Some(b)) => {
                let (strays, stride) = (deviation(&m, &a, &b), distance(&a, &m).max(distance(&m, &b)));
                let beyond = |k: usize, sign: f64| [a, m, b].iter().map(|p| sign * p[k] - 1.0).fold(f64::MAX, f64::min);
                let outside = (0..3).map(|k| beyond(k, 1.0).max(beyond(k, -1.0))).fold(0.0, f64::max);
                match outside > 0.0 {
                    true => (outside < 4.0 * stride && (step > 0.125 || outside < strays), strays),
                    false => (
                        strays > self.sag || stride > STRIDE * (self.sag / SAG).sqrt() || strayed > 16.0 * self.sag,
                        strays,
                    ),
                }
            }
            // Follow a strand toward its asymptote until it has left the window that way.
            (a, b) => {
                let is_past = |spot: &Spot| match self.links[usize::from(a.is_some())] {
                    Link::Off { axis, is_up } => spot[axis] * if is_up { 1.0 } else { -1.0 } > 1.0,
                    _ => false,
                };
                (!a.or(b).is_some_and(|other| is_past(&other) && is_past(&m) && step < 0.5), 1.0)
            }
        };
        if is_rough && step > SHORTEST_STEP {
            self.subdivide([first, middle], strays);
            self.subdivide([middle, last], strays);
        } else {
            self.spots.extend([m].into_iter().chain(last.spot));
        }
    }
}

/// Joins the pieces at the vertices that are plain.
pub fn joined(pieces: Vec<Piece>, is_plain: impl Fn(usize) -> bool) -> Vec<Line> {
    let mut at: HashMap<usize, Vec<usize>> = HashMap::new();
    for (i, piece) in pieces.iter().enumerate() {
        piece.1.iter().flatten().filter(|&&v| is_plain(v)).for_each(|&v| at.entry(v).or_default().push(i));
    }
    let reverse = |(line, ends): &mut Piece| {
        line.spots.reverse();
        line.open.reverse();
        ends.reverse();
    };
    let (mut left, mut lines): (Vec<Option<Piece>>, Vec<Line>) = (pieces.into_iter().map(Some).collect(), Vec::new());
    for i in 0..left.len() {
        let Some(mut whole) = left[i].take() else { continue };
        let style = (whole.0.is_dashed, whole.0.component);
        for _ in 0..2 {
            let is_alike = |next: &mut Piece| (next.0.is_dashed, next.0.component) == style;
            while let Some(mut next) =
                whole.1[1].and_then(|v| at.get(&v)?.iter().find_map(|&j| left[j].take_if(is_alike)))
            {
                if next.1[0] != whole.1[1] {
                    reverse(&mut next);
                }
                whole.0.spots.extend(&next.0.spots[1..]);
                (whole.0.open[1], whole.1[1]) = (next.0.open[1], next.1[1]);
            }
            reverse(&mut whole);
        }
        lines.push(whole.0);
    }
    lines
}

impl Line {
    /// The parts inside the window.
    pub fn clipped(&self) -> Vec<Self> {
        let (mut runs, mut is_inside): (Vec<Vec<Spot>>, bool) = (Vec::new(), false);
        for pair in self.spots.windows(2) {
            let (mut enter, mut leave) = (0.0f64, 1.0f64);
            for (a, b) in pair[0].into_iter().zip(pair[1]).filter(|(a, b)| a.abs() > 1.0 || b.abs() > 1.0) {
                let [s, t] = [-1.0, 1.0].map(|wall| (wall - a) / (b - a));
                (enter, leave) = (enter.max(s.min(t)), leave.min(s.max(t)));
            }
            if enter <= leave {
                runs.extend((!is_inside).then(|| vec![between(&pair[0], &pair[1], enter)]));
                runs.last_mut().expect("begun").push(between(&pair[0], &pair[1], leave));
            }
            is_inside = enter <= leave && leave == 1.0;
        }
        let count = runs.len();
        runs.into_iter()
            .enumerate()
            .map(|(i, spots)| Self {
                spots,
                component: self.component,
                is_dashed: self.is_dashed,
                open: [self.open[0] && i == 0, self.open[1] && i + 1 == count],
            })
            .collect()
    }
}

/// Drops the points that matter by less than `tolerance` (Douglas and Peucker 1973).
pub fn thinned(spots: &[Spot], tolerance: f64) -> Vec<Spot> {
    let (mut kept, mut open) = (vec![0], vec![spots.len() - 1]);
    while let Some(&to) = open.last() {
        let from = kept[kept.len() - 1];
        let worst = (from + 1..to)
            .map(|i| (deviation(&spots[i], &spots[from], &spots[to]), i))
            .max_by(|a, b| a.0.total_cmp(&b.0));
        match worst.filter(|worst| worst.0 > tolerance) {
            Some((_, i)) => open.push(i),
            None => kept.extend(open.pop()),
        }
    }
    kept.into_iter().map(|i| spots[i]).collect()
}
