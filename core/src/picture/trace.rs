//! Polylines through points on the proved strands. They follow the sweep's links, so they have the
//! curve's topology however coarse they are.

mod pen;

use std::cmp::Ordering;

use rug::Rational;

use super::line::{Line, Piece, joined};
use super::outline::{Mark, Outline, Vertical};
use super::shading;
use super::stretch::{Stretch, end_x, rough_order};
use super::viewport::{Lens, Spot, Viewport, is_visible};
use crate::algebra::lazy::{Ladder, refine};
use crate::algebra::number::Number;
use crate::algebra::side::Side;
use crate::computation::progress;
use crate::flint::Ball;
use crate::sweep::graph::Graph;
use pen::{Pen, SAG, Sample};

/// How many times further than a smooth drawing a sketch may stray.
const SKETCHY: f64 = 12.0;

/// A marked point.
#[derive(Clone)]
pub struct Dot {
    pub spot: Spot,
    pub component: usize,
    pub mark: Mark,
}

/// A shaded region.
#[derive(Clone)]
pub struct Area {
    pub rings: Vec<Vec<Spot>>,
    pub component: usize,
}

#[derive(Default, Clone)]
pub struct Tracing {
    pub lines: Vec<Line>,
    pub dots: Vec<Dot>,
    pub areas: Vec<Area>,
}

impl Tracing {
    /// The straight-line graph.
    pub fn straight(graph: &Graph, viewport: &Viewport) -> Self {
        let spots: Vec<Spot> = graph.vertices.iter().map(|v| viewport.spot(&v.point)).collect();
        let (components, around) = (graph.components(), graph.neighbours());
        let mut pieces = Vec::new();
        for &[start, end] in &graph.edges {
            let open = [start, end].map(|v| graph.vertices[v].at_infinity);
            let line = Line { open, ..Line::plain(vec![spots[start], spots[end]], components[start]) };
            pieces.push(Piece { line, start: Some(start), end: Some(end) });
        }
        let mut dots = Vec::new();
        for (v, vertex) in graph.vertices.iter().enumerate().filter(|(_, vertex)| !vertex.at_infinity) {
            let mark = match vertex.singular {
                _ if vertex.missing => Mark::Missing,
                _ if around[v].is_empty() => Mark::Isolated,
                true => Mark::Singular,
                false => Mark::Vertex,
            };
            dots.push(Dot { spot: spots[v], component: components[v], mark });
        }
        Self::assembled(pieces, |v| around[v].len() == 2, dots)
    }

    pub fn smooth(outline: &Outline, viewport: &Viewport) -> Self {
        Self::within(SAG, outline, viewport)
    }

    /// Just good enough to tell where the curve is.
    pub fn sketch(outline: &Outline, viewport: &Viewport) -> Self {
        Self::within(SKETCHY * SAG, outline, viewport)
    }

    /// With all of it counted as one component.
    pub fn recolour(&mut self, component: usize) {
        self.lines.iter_mut().for_each(|line| line.component = component);
        self.dots.iter_mut().for_each(|dot| dot.component = component);
        self.areas.iter_mut().for_each(|area| area.component = component);
    }

    fn within(sag: f64, outline: &Outline, viewport: &Viewport) -> Self {
        let tracer = Tracer::new(outline, viewport);
        let legs: Vec<usize> = (0..outline.legs.len()).collect();
        let traced = progress::map("drawing", &legs, |&leg| tracer.trace(leg, sag));
        let rings = tracer.rings(&traced);
        let verticals = outline.verticals.iter().map(|vertical| tracer.vertical(vertical));
        let pieces = traced.into_iter().flatten().chain(verticals).collect();
        let mut tracing = Self::assembled(pieces, |joint| outline.joints[joint].degree == 2, tracer.dots());
        if outline.sweep.shading.is_some() {
            // The components of a boundary are not those of its region, so all get one colour.
            tracing.recolour(0);
            tracing.areas.push(Area { rings, component: 0 });
        }
        tracing
    }

    fn assembled(pieces: Vec<Piece>, is_plain: impl Fn(usize) -> bool, mut dots: Vec<Dot>) -> Self {
        dots.retain(|dot| is_visible(&dot.spot));
        Self { lines: joined(pieces, is_plain).iter().flat_map(Line::clipped).collect(), dots, areas: Vec::new() }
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
        use Side::{Left, Right};
        let order = |end: Side, limit: Side| ends[end].map(|x| rough_order(x, &self.enclosures[limit], &self.width));
        if order(Left, Right).is_some_and(Ordering::is_ge) || order(Right, Left).is_some_and(Ordering::is_le) {
            return None;
        }
        let is_cut = [order(Left, Left).is_none_or(Ordering::is_lt), order(Right, Right).is_none_or(Ordering::is_gt)];
        Some(Side::BOTH.map(|side| is_cut[side].then(|| self.limits[side].clone())))
    }

    /// `None` if the leg is out of sight.
    fn trace(&self, index: usize, sag: f64) -> Option<Piece> {
        let (sweep, leg) = (self.outline.sweep, &self.outline.legs[index]);
        let clips = self.clips(Side::BOTH.map(|side| end_x(sweep, &leg.run, side)))?;
        let is_cut = clips.each_ref().map(Option::is_some);
        let joints = Side::BOTH.map(|side| if is_cut[side] { None } else { leg.joints[side] });
        let clipped = is_cut.contains(&true).then(|| Stretch::new(sweep, &leg.run, clips));
        let stretch = clipped.as_ref().unwrap_or_else(|| self.outline.inner_stretch(index));
        let mut pen = Pen::new(&self.lens, stretch, Side::BOTH.map(|side| leg.run.link(sweep, side)), sag);
        let [first, last] = Side::BOTH.map(|side| {
            let share = [0.0, 1.0][side];
            let spot = if is_cut[side] { Some(pen.spot(share)) } else { joints[side].map(|joint| self.spots[joint]) };
            Sample { share, spot }
        });
        let is_tail = self.outline.paths[leg.path].is_unbounded() && sweep.shading.is_none();
        let is_dashed =
            sweep.shading.as_ref().is_some_and(|shading| !shading.strands[leg.run.first][leg.run.strands[0]]);
        let open = joints.map(|joint| joint.is_none() && is_tail);
        let line = Line { spots: pen.draw(first, last), component: leg.component, open, is_dashed };
        Some(Piece { line, start: joints[Side::Left], end: joints[Side::Right] })
    }

    fn vertical(&self, vertical: &Vertical) -> Piece {
        let x = self.outline.sweep.columns[vertical.column].edges[0].clone();
        let [x, ..] = self.lens.locate(&[x, self.viewport.centre[1].clone().into()]);
        let line = Line { open: [true; 2], ..Line::plain(vec![[x, -2.0, 0.0], [x, 2.0, 0.0]], vertical.component) };
        Piece { line, start: None, end: None }
    }

    fn dots(&self) -> Vec<Dot> {
        let joints = self.outline.joints.iter().zip(&self.spots);
        joints.filter_map(|(joint, &spot)| Some(Dot { spot, component: joint.component, mark: joint.mark? })).collect()
    }

    /// The rings of the shaded faces, from the piece of each leg. In a region the legs are the strands, in order.
    fn rings(&self, pieces: &[Option<Piece>]) -> Vec<Vec<Spot>> {
        let Some(shading) = &self.outline.sweep.shading else { return Vec::new() };
        let (mut pieces, mut rings) = (pieces.iter(), Vec::new());
        for (strip, faces) in shading.faces.iter().enumerate() {
            let strands: Vec<&Piece> = pieces.by_ref().take(faces.len() - 1).flatten().collect();
            let Some([bottom, top]) = self.lines_across(strip) else { continue };
            let mut sides = vec![&bottom];
            sides.extend(strands.iter().map(|piece| &piece.line.spots));
            sides.push(&top);
            for (pair, _) in sides.windows(2).zip(faces).filter(|(_, is_shaded)| **is_shaded) {
                rings.push(shading::clipped(pair[0].iter().chain(pair[1].iter().rev()).copied().collect()));
            }
        }
        rings.retain(|ring| ring.len() > 2);
        rings
    }

    /// Lines across a strip below and above the window, which close its outer faces. `None` if it is out of sight.
    fn lines_across(&self, strip: usize) -> Option<[Vec<Spot>; 2]> {
        let (sweep, viewport) = (self.outline.sweep, self.viewport);
        let edges = [strip.checked_sub(1), Some(strip)].map(|k| Some(&sweep.columns.get(k?)?.edges[0]));
        let clips = self.clips(edges)?;
        let xs = Side::BOTH.map(|side| match (&clips[side], edges[side]) {
            (Some(clip), _) => clip.clone(),
            (None, edge) => self.rounded(edge.expect("a strip is cut off where it has no column")),
        });
        Some([-2, 2].map(|height: i32| {
            let y = viewport.half[1].clone() * height + &viewport.centre[1];
            xs.iter().map(|x| viewport.spot(&sweep.frame.exact(&[x.clone(), y.clone()]))).collect()
        }))
    }

    /// To far within a pixel.
    fn rounded(&self, x: &Number) -> Rational {
        refine(|bits| {
            let ball = x.ball(bits);
            (ball.radius_exponent() < self.width.exponent() - 30).then(|| ball.centre())
        })
    }
}
