//! Polylines through points on the proved strands. They follow the sweep's links, so they have the
//! curve's topology however coarse they are.

use std::collections::HashMap;

use rug::Rational;

use super::outline::Outline;
use super::shading;
use super::viewport::{Spot, Viewport, between, deviation, distance};
use crate::algebra::lazy::refine;
use crate::algebra::number::Number;
use crate::algebra::roots::dyadic_between;
use crate::graph::Graph;
use crate::progress;
use crate::sweep::Link;

/// In units of half the window, which is about 200 pixels: how far the curve may stray from a
/// chord that is halved once more, and how long each half may be.
const SAG: f64 = 0.002;
const STRIDE: f64 = 0.25;
const DEEPEST: u32 = 48;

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

/// The spot of each strand over one x; `None` at an asymptote.
type Section = Vec<Option<Spot>>;

/// A line with the vertex at each end at which it may be joined to another.
type Piece = (Line, [Option<usize>; 2]);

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
        Self::assembled(graph, graph.edges.iter().map(edge).collect(), |v| {
            (!graph.vertices[v].at_infinity).then(|| spots[v])
        })
    }

    pub fn smooth(outline: &Outline, viewport: &Viewport) -> Self {
        let (sweep, components) = (outline.sweep, outline.graph.components());
        let reach = |sign: i32| {
            let terms = sweep.frame.rows[0].iter().zip(viewport.centre.iter().zip(&viewport.half));
            terms
                .map(|(weight, (centre, half))| {
                    weight.clone() * centre + weight.clone().abs() * half * Rational::from((21 * sign, 20))
                })
                .sum::<Rational>()
        };
        let (limits, strips) = ([reach(-1), reach(1)], (0..sweep.strips.len()).collect::<Vec<_>>());
        let traced =
            progress::map("drawing", &strips, |&strip| Tracer { outline, viewport, strip }.trace(&limits, &components));
        let (pieces, rings): (Vec<_>, Vec<_>) = traced.into_iter().unzip();
        let mut pieces = pieces.concat();
        for (k, column) in sweep.columns.iter().enumerate().filter(|column| column.1.is_covered) {
            let x = viewport.locate(sweep, &[column.edges[0].clone(), viewport.centre[1].clone().into()])[0];
            // The two ends of each vertical line are the last vertices of all.
            let later = sweep.columns[k..].iter().filter(|column| column.is_covered).count();
            pieces.push((
                Line {
                    spots: vec![[x, -2.0, 0.0], [x, 2.0, 0.0]],
                    component: components[components.len() - 2 * later],
                    open: [true; 2],
                    is_dashed: false,
                },
                [None; 2],
            ));
        }
        let mut tracing = Self::assembled(outline.graph, pieces, |v| {
            let vertex = &outline.graph.vertices[v];
            (vertex.singular || vertex.missing).then(|| viewport.locate(sweep, outline.points[v]))
        });
        if sweep.shading.is_some() {
            // The components of a boundary are not those of its region, so all get one colour.
            tracing.lines.iter_mut().for_each(|line| line.component = 0);
            tracing.marks.iter_mut().for_each(|mark| mark.1 = 0);
            tracing.areas.push((rings.concat(), 0));
        }
        tracing
    }

    fn assembled(graph: &Graph, pieces: Vec<Piece>, marked: impl Fn(usize) -> Option<Spot>) -> Self {
        let (around, components) = (graph.neighbours(), graph.components());
        let kind = |v: usize| {
            if graph.vertices[v].missing {
                Mark::Missing
            } else if around[v].is_empty() {
                Mark::Isolated
            } else if graph.vertices[v].singular {
                Mark::Singular
            } else {
                Mark::Vertex
            }
        };
        let marks = (0..around.len())
            .filter_map(|v| {
                Some((marked(v).filter(|spot| spot.iter().all(|c| c.abs() <= 1.0))?, components[v], kind(v)))
            })
            .collect();
        Self {
            lines: joined(pieces, |v| around[v].len() == 2).iter().flat_map(Line::clipped).collect(),
            marks,
            areas: Vec::new(),
        }
    }
}

struct Tracer<'a> {
    outline: &'a Outline<'a>,
    viewport: &'a Viewport,
    strip: usize,
}

impl Tracer<'_> {
    fn section(&self, x: &Rational) -> Section {
        (self.outline.sweep.trace)(self.strip, &x.clone().into())
            .iter()
            .map(|point| Some(self.viewport.locate(self.outline.sweep, point)))
            .collect()
    }

    /// The strands of the strip, and the rings of its shaded faces.
    fn trace(&self, limits: &[Rational; 2], components: &[usize]) -> (Vec<Piece>, Vec<Vec<Spot>>) {
        let (sweep, strands) = (self.outline.sweep, &self.outline.sweep.strips[self.strip].strands);
        // An edge of the strip, moved inward by far less than the strip's or the window's width.
        let inside = |edge: &Number, side: usize| {
            refine(|bits| {
                let (low, high) = Some(edge.ball(bits)).filter(|ball| ball.is_finite())?.ends();
                let room =
                    (sweep.strips[self.strip].x.clone() - &low).abs().min(Rational::from(&limits[1] - &limits[0]));
                (Rational::from(&high - &low) << 30u32 < room).then_some(if side == 0 { high } else { low })
            })
        };
        let columns = [self.strip.checked_sub(1), Some(self.strip).filter(|&k| k < sweep.columns.len())];
        let edges = [0, 1].map(|side| {
            columns[side]
                .map(|k| inside(&sweep.columns[k].edges[1 - side], side))
                .filter(|x| (*x > limits[side]) == (side == 0))
        });
        let [low, high] = [0, 1].map(|side| edges[side].clone().unwrap_or(limits[side].clone()));
        if low >= high {
            return Default::default();
        }
        if strands.is_empty() {
            return (Vec::new(), self.rings([&low, &high], &[]));
        }
        let site = |strand: usize, side: usize| match (strands[strand].links[side], &edges[side]) {
            (Link::Site(site), Some(_)) => Some(self.outline.site(columns[side]?, site)),
            _ => None,
        };
        let [first, last] = [(0, &low), (1, &high)].map(|(side, x)| match edges[side] {
            Some(_) => (0..strands.len())
                .map(|i| site(i, side).map(|v| self.viewport.locate(sweep, self.outline.points[v])))
                .collect(),
            None => self.section(x),
        });
        let mut sections = vec![first.clone()];
        self.subdivide([&low, &high], [&first, &last], 0, &mut sections);
        let piece = |i: usize| {
            let (vertex, ends) = (self.outline.strand(self.strip, i), [0, 1].map(|side| site(i, side)));
            let spots = sections.iter().filter_map(|section| section[i]).collect();
            (
                Line {
                    spots,
                    component: components[vertex],
                    open: ends.map(|end| end.is_none() && self.outline.on_tail[vertex] && sweep.shading.is_none()),
                    is_dashed: sweep.shading.as_ref().is_some_and(|shading| !shading.strands[self.strip][i]),
                },
                ends,
            )
        };
        let pieces: Vec<Piece> = (0..strands.len()).map(piece).collect();
        let rings = self.rings([&low, &high], &pieces);
        (pieces, rings)
    }

    fn rings(&self, xs: [&Rational; 2], pieces: &[Piece]) -> Vec<Vec<Spot>> {
        let (sweep, viewport) = (self.outline.sweep, self.viewport);
        let Some(shading) = &sweep.shading else { return Vec::new() };
        // Beyond the first and last strands, lines across the strip outside the window.
        let [bottom, top] = [-2, 2].map(|side: i32| {
            let y = viewport.half[1].clone() * side + &viewport.centre[1];
            xs.map(|x| viewport.spot(&sweep.frame.exact(&[x.clone(), y.clone()]))).to_vec()
        });
        let edges: Vec<&Vec<Spot>> =
            [&bottom].into_iter().chain(pieces.iter().map(|piece| &piece.0.spots)).chain([&top]).collect();
        let shaded = edges.windows(2).zip(&shading.faces[self.strip]).filter(|(_, is_shaded)| **is_shaded);
        let rings =
            shaded.map(|(pair, _)| shading::clipped(pair[0].iter().chain(pair[1].iter().rev()).copied().collect()));
        rings.filter(|ring| ring.len() > 2).collect()
    }

    /// Appends the sections after the first, up to and with the second.
    fn subdivide(
        &self,
        [low, high]: [&Rational; 2],
        [first, last]: [&Section; 2],
        depth: u32,
        sections: &mut Vec<Section>,
    ) {
        let quarter = Rational::from(high - low) >> 2u32;
        let x = dyadic_between(&(low.clone() + &quarter), &(high.clone() - quarter));
        let middle = self.section(&x);
        let is_rough = |i: usize| {
            let m = middle[i].expect("inside the strip");
            let (Some(a), Some(b)) = (first[i], last[i]) else {
                // Follow a strand toward its asymptote until it has left the window that way.
                let links = self.outline.sweep.strips[self.strip].strands[i].links;
                let is_past = |spot: &Spot, link: &Link| matches!(*link, Link::Off { axis, is_up } if spot[axis] * if is_up { 1.0 } else { -1.0 } > 1.0);
                return !first[i].or(last[i]).is_some_and(|other| {
                    [other, m].iter().all(|spot| is_past(spot, &links[usize::from(first[i].is_some())]))
                });
            };
            let is_outside = (0..3).any(|k| [1.0, -1.0].iter().any(|sign| [a, m, b].iter().all(|p| sign * p[k] > 1.0)));
            if is_outside {
                depth < 3
            } else {
                deviation(&m, &a, &b) > SAG || distance(&a, &m).max(distance(&m, &b)) > STRIDE
            }
        };
        if depth < DEEPEST && (0..middle.len()).any(is_rough) {
            self.subdivide([low, &x], [first, &middle], depth + 1, sections);
            self.subdivide([&x, high], [&middle, last], depth + 1, sections);
        } else {
            sections.extend([middle, last.clone()]);
        }
    }
}

/// Joins the pieces at the vertices that are plain.
fn joined(pieces: Vec<Piece>, is_plain: impl Fn(usize) -> bool) -> Vec<Line> {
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
        let is_dashed = whole.0.is_dashed;
        for _ in 0..2 {
            let is_alike = |next: &mut Piece| next.0.is_dashed == is_dashed;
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
