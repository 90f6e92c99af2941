//! From a tracing to shapes: strokes, arrows and dots, of sizes that leave the curve visible.

use std::collections::BTreeMap;

use super::camera::Camera;
use super::gaps::{flat_distance, with_gaps};
use super::line::{Line, thinned};
use super::outline::Mark;
use super::scene::{Colour, INK, PALETTE, PAPER, Pixel, Shape};
use super::shading::{dashes, tint};
use super::trace::{Area, Dot, Tracing};
use super::viewport::{Spot, between, span};

/// The share of their box that lines may cover before they are thinned, and the thinnest line.
const MOST_INK: f64 = 0.1;
const THINNEST: f64 = 0.5;

/// The radius of a dot that has room, and the least one.
const DOT: f64 = 3.4;
const SPECK: f64 = 1.0;

/// Among more marks than this, all have one size.
const FEW_MARKS: usize = 200;

/// In how many steps a line grows darker and wider toward the viewer.
const LAYERS: usize = 8;

/// The share of white in the furthest lines.
const HAZE: f64 = 0.55;

/// In pixels. A curve with less depth than this is drawn flat.
const LEAST_DEPTH: f64 = 8.0;

pub fn colour(component: usize) -> Colour {
    PALETTE[component % PALETTE.len()]
}

fn flat(spots: &[Spot]) -> Vec<Pixel> {
    spots.iter().map(|spot| [spot[0], spot[1]]).collect()
}

fn projected(line: &Line, camera: &Camera, tolerance: f64) -> Vec<Spot> {
    thinned(&line.spots.iter().map(|spot| camera.project(spot)).collect::<Vec<_>>(), tolerance)
}

pub fn shaded(areas: &[Area], camera: &Camera) -> Vec<Shape> {
    let shape = |area: &Area| Shape::Area {
        rings: area.rings.iter().map(|ring| ring.iter().map(|spot| camera.pixel(spot)).collect()).collect(),
        fill: tint(colour(area.component), 0.75),
    };
    areas.iter().filter(|area| !area.rings.is_empty()).map(shape).collect()
}

/// What the runs of one shape have in common. Far layers come first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Style {
    layer: usize,
    colour: Colour,
}

/// The lines on surfaces. The far half is fainter still.
pub fn faint(lines: &[Line], camera: &Camera) -> Vec<Shape> {
    let mut strokes = BTreeMap::<Style, Vec<Vec<Pixel>>>::new();
    for line in lines {
        for Slice { layer, spots } in layered(&projected(line, camera, 0.25), &[0.0]) {
            let colour = tint(colour(line.component), [0.84, 0.62][layer]);
            strokes.entry(Style { layer, colour }).or_default().push(flat(&spots));
        }
    }
    strokes.into_iter().map(|(Style { colour, .. }, runs)| Shape::Lines { runs, colour, width: 0.6 }).collect()
}

/// Lines with their gaps and arrows, and then the marks.
pub fn painted(tracing: &Tracing, camera: &Camera, width: f64) -> Vec<Shape> {
    Strokes::new(tracing, camera, width).shapes(&[])
}

/// The same, with the lines pale where they are far, and wide where they are near.
pub fn painted_in_depth(tracing: &Tracing, camera: &Camera, width: f64) -> Vec<Shape> {
    let strokes = Strokes::new(tracing, camera, width);
    let [far, near] = span(strokes.lines.iter().flatten(), 2);
    let levels =
        (1..LAYERS).filter(|_| near - far > LEAST_DEPTH).map(|k| far + (near - far) * k as f64 / LAYERS as f64);
    strokes.shapes(&levels.collect::<Vec<_>>())
}

struct Strokes<'a> {
    tracing: &'a Tracing,
    camera: &'a Camera,
    /// On the page.
    lines: Vec<Vec<Spot>>,
    width: f64,
}

impl<'a> Strokes<'a> {
    fn new(tracing: &'a Tracing, camera: &'a Camera, widest: f64) -> Self {
        let lines: Vec<Vec<Spot>> = tracing.lines.iter().map(|line| projected(line, camera, 0.06)).collect();
        let length: f64 = lines.iter().flat_map(|line| line.windows(2)).map(|p| flat_distance(&p[0], &p[1])).sum();
        let room: f64 =
            [0, 1].map(|k| span(lines.iter().flatten(), k)).iter().map(|[low, high]| (high - low).max(200.0)).product();
        let width = ((10.0 * MOST_INK * room / length.max(1.0)).round() / 10.0).clamp(THINNEST, widest);
        Self { tracing, camera, lines, width }
    }

    /// `levels` are the heights between the layers, if there are several.
    fn shapes(&self, levels: &[f64]) -> Vec<Shape> {
        let (mut arrows, mut strokes) = (Vec::new(), BTreeMap::<Style, Vec<Vec<Pixel>>>::new());
        for ((line, spots), runs) in self.tracing.lines.iter().zip(&self.lines).zip(with_gaps(&self.lines)) {
            let colour = colour(line.component);
            for run in &runs {
                let whole = strokes.entry(Style { layer: 0, colour }).or_default();
                whole.extend(if line.is_dashed { dashes(run) } else { vec![flat(run)] });
                for Slice { layer, spots } in layered(run, levels).into_iter().filter(|slice| slice.layer > 0) {
                    strokes.entry(Style { layer, colour }).or_default().push(flat(&spots));
                }
            }
            let (size, [is_open_at_start, is_open_at_end]) = ((self.width / 2.0).clamp(0.6, 1.0), line.open);
            if is_open_at_start {
                arrows.extend(arrow(spots.iter().copied(), colour, size));
            }
            if is_open_at_end {
                arrows.extend(arrow(spots.iter().copied().rev(), colour, size));
            }
        }
        let stroke = |(Style { layer, colour }, runs)| {
            let nearness = layer as f64 / levels.len().max(1) as f64;
            let white = if levels.is_empty() { 0.0 } else { HAZE * (1.0 - nearness).powi(2) };
            let width = (100.0 * self.width * (1.0 + 0.6 * nearness)).round() / 100.0;
            Shape::Lines { runs, colour: tint(colour, white), width }
        };
        strokes.into_iter().map(stroke).chain(arrows).chain(dots(&self.tracing.dots, self.camera)).collect()
    }
}

/// Part of a line, between two levels of height.
struct Slice {
    /// How many levels are below it.
    layer: usize,
    spots: Vec<Spot>,
}

/// A line cut where it passes ascending levels.
fn layered(spots: &[Spot], levels: &[f64]) -> Vec<Slice> {
    let layer_of = |spot: &Spot| levels.partition_point(|&level| level < spot[2]);
    let (mut runs, mut layer, mut run) = (Vec::new(), layer_of(&spots[0]), vec![spots[0]]);
    for pair in spots.windows(2) {
        let goal = layer_of(&pair[1]);
        while layer != goal {
            let next = if layer < goal { layer + 1 } else { layer - 1 };
            let cut = between(&pair[0], &pair[1], (levels[layer.min(next)] - pair[0][2]) / (pair[1][2] - pair[0][2]));
            run.push(cut);
            runs.push(Slice { layer, spots: std::mem::replace(&mut run, vec![cut]) });
            layer = next;
        }
        run.push(pair[1]);
    }
    runs.push(Slice { layer, spots: run });
    runs
}

/// At the first spot of a line, unless that is too short to have a direction.
fn arrow(mut inward: impl Iterator<Item = Spot>, fill: Colour, size: f64) -> Option<Shape> {
    let tip = inward.next()?;
    let back = inward.find(|spot| flat_distance(spot, &tip) > 5.0)?;
    let [dx, dy] = [0, 1].map(|k| size * (tip[k] - back[k]) / flat_distance(&back, &tip));
    let corners = [(3.0, 0.0), (-7.0, 3.8), (-7.0, -3.8)]
        .map(|(ahead, aside)| [tip[0] + ahead * dx - aside * dy, tip[1] + ahead * dy + aside * dx]);
    Some(Shape::Area { rings: vec![corners.to_vec()], fill })
}

/// They shrink with their number, and each with the distance to the next.
fn dots(dots: &[Dot], camera: &Camera) -> Vec<Shape> {
    let places: Vec<Spot> = dots.iter().map(|dot| camera.project(&dot.spot)).collect();
    let special: Vec<usize> = (0..dots.len()).filter(|&k| dots[k].mark != Mark::Vertex).collect();
    let largest = (24.0 / (special.len().max(1) as f64).sqrt()).clamp(SPECK, DOT);
    let rivals = if dots.len() <= FEW_MARKS { &special[..] } else { &[] };
    let mut shapes = Vec::new();
    for (k, dot) in dots.iter().enumerate() {
        let gaps = rivals.iter().filter(|&&other| other != k).map(|&other| flat_distance(&places[other], &places[k]));
        let size = (10.0 * (0.35 * gaps.fold(f64::MAX, f64::min)).max(1.7).min(largest)).round() / 10.0;
        shapes.push(circle(dot, [places[k][0], places[k][1]], size));
    }
    shapes
}

fn circle(dot: &Dot, centre: Pixel, size: f64) -> Shape {
    let colour = colour(dot.component);
    let (radius, fill, outline) = match dot.mark {
        // A white rim would cut the lines of a crowded picture to pieces.
        Mark::Singular if size < 2.8 => ((10.0 * size - 6.0).round() / 10.0, INK, INK),
        Mark::Singular => (size, INK, PAPER),
        Mark::Isolated => (size.clamp(2.0, 3.2), colour, INK),
        Mark::Missing => (if size < DOT { 2.6 } else { 3.6 }, PAPER, colour),
        Mark::Vertex => (1.8, colour, colour),
    };
    Shape::Circle { centre, radius, fill: Some(fill), outline }
}
