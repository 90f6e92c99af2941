//! A curve in the real projective plane, drawn in a disc whose opposite boundary points are one.
//!
//! The strands are followed on the unit sphere, where nothing is infinite. The disc is the stereographic
//! image of the half z ≥ 0, so the curve meets the rim at its true angles.

use rug::Rational;

use super::Picture;
use super::line::thinned;
use super::paint::colour;
use super::scene::{Anchor, Colour, GREY, INK, PAPER, Pixel, Shape};
use super::stretch::just_past;
use super::subject::Subject;
use super::viewport::{Spot, Viewport, between, deviation, distance};
use crate::algebra::lazy::refine;
use crate::algebra::number::Number;
use crate::algebra::samples::dyadic_between;
use crate::algebra::side::Side;
use crate::computation::progress;
use crate::flint::Ball;
use crate::sweep::Link;
use crate::topology::Topology;
use crate::topology::chart::Chart;

const RADIUS: f64 = 180.0;
const CENTRE: Pixel = [230.0, 206.0];
const AXES: Colour = 0xd0_d0_d0;

/// On the unit sphere: how far the curve may stray from a chord that is halved once more, and how long
/// each half may be.
const SAG: f64 = 0.002;
const STRIDE: f64 = 0.15;
const SHALLOWEST: u32 = 2;
const DEEPEST: u32 = 96;

/// A point of the sphere that is nearer to the equator than this is drawn on the rim.
const ON_RIM: f64 = 1e-9;

/// `affine` is the part of the curve on which z = 1. Its features get the middle of the disc.
pub fn draw(chart: &Chart, affine: &Topology, caption: &str) -> Picture {
    let view = View::new(&Subject::smooth(affine).window());
    let globe = Globe { chart, rows: view.after(&chart.rows) };
    let mut shapes = view.axes();
    shapes.push(dashed_rim());

    let strips: Vec<usize> = (0..chart.sweep().strips.len()).collect();
    let mut runs: Vec<Vec<Vec<Pixel>>> = vec![Vec::new(); chart.components.count];
    for (strands, components) in
        progress::map("drawing", &strips, |&k| globe.strands(k)).iter().zip(&chart.components.of_strands)
    {
        for (strand, &component) in strands.iter().zip(components) {
            runs[component].extend(in_disc(strand));
        }
    }
    for (component, runs) in runs.into_iter().enumerate() {
        shapes.push(Shape::Lines { runs, colour: colour(component), width: 2.0 });
    }
    shapes.extend(globe.marks());
    Picture::new([2.0 * CENTRE[0], CENTRE[1] + RADIUS + 16.0], shapes).labelled("", caption)
}

/// The user's homogeneous coordinates, moved and scaled so that a window fills most of the disc.
struct View {
    rows: [[Rational; 3]; 3],
}

impl View {
    fn new(window: &Viewport) -> Self {
        let proportions = window.proportions();
        let row = |axis: usize| {
            let scale =
                Rational::from_f64(2.0 * proportions[axis]).expect("a proportion is finite") / &window.half[axis];
            let mut row = [Rational::new(), Rational::new(), -scale.clone() * &window.centre[axis]];
            row[axis] = scale;
            row
        };
        Self { rows: [row(0), row(1), [0, 0, 1].map(Rational::from)] }
    }

    /// The product with another matrix.
    fn after(&self, inner: &[[Rational; 3]; 3]) -> [[Rational; 3]; 3] {
        let entry = |row: &[Rational; 3], j: usize| (0..3).map(|k| Rational::from(&row[k] * &inner[k][j])).sum();
        self.rows.each_ref().map(|row| [0, 1, 2].map(|j| entry(row, j)))
    }

    /// The lines y = 0 and x = 0, each named at its positive end.
    fn axes(&self) -> Vec<Shape> {
        let mut shapes = Vec::new();
        for (axis, name) in ["x", "y"].into_iter().enumerate() {
            let (mut end, mut middle) = ([0.0; 3], [0.0, 0.0, 1.0]);
            end[axis] = 1.0;
            middle[1 - axis] = self.rows[1 - axis][2].to_f64().clamp(-1e9, 1e9);
            let middle = normalised(middle);
            let along = |step: u32| {
                let (sine, cosine) = (f64::from(step) * 3.0).to_radians().sin_cos();
                pixel(&[0, 1, 2].map(|i| cosine * end[i] + sine * middle[i]))
            };
            shapes.push(Shape::line(&(0..=60).map(along).collect::<Vec<_>>(), AXES, 1.0));
            let [x, y] = pixel(&end);
            shapes.push(Shape::text([x + 13.0 * end[0], y + 4.0 - 14.0 * end[1]], name, 12.0, Anchor::Middle));
        }
        shapes
    }
}

fn dashed_rim() -> Shape {
    let at = |degrees: u32| {
        let (sine, cosine) = f64::from(degrees).to_radians().sin_cos();
        pixel(&[cosine, sine, 0.0])
    };
    Shape::Lines { runs: (0..90).map(|k| vec![at(4 * k), at(4 * k + 2)]).collect(), colour: GREY, width: 1.0 }
}

/// The chart on the sphere.
struct Globe<'a> {
    chart: &'a Chart,
    /// From the chart's homogeneous coordinates to the sphere's.
    rows: [[Rational; 3]; 3],
}

/// The spots of a strip's strands over one x, which is `None` at infinity.
#[derive(Clone)]
struct Section {
    x: Option<Rational>,
    spots: Vec<Spot>,
}

impl Globe<'_> {
    /// The point `sign * (x, y, z)` of the chart.
    fn locate(&self, [x, y]: [&Number; 2], z: i64, sign: f64) -> Spot {
        refine(|bits| {
            let point = [x.ball(bits), y.ball(bits), Ball::int(z)];
            let image = self.rows.each_ref().map(|row| {
                row.iter().zip(&point).fold(Ball::zero(), |sum, (weight, c)| sum + Ball::rational(weight, bits) * c)
            });
            let size = image.iter().filter(|c| !c.may_be_zero()).map(Ball::exponent).max()?;
            let is_narrow = image.iter().all(|c| c.is_finite() && c.radius_exponent() < size - 36);
            is_narrow.then(|| normalised(image.map(|c| sign * c.times_power_of_two(-size).to_f64())))
        })
    }

    fn finite(&self, point: &[Number]) -> Spot {
        self.locate([&point[0], &point[1]], 1, 1.0)
    }

    fn section(&self, strip: usize, x: Rational) -> Section {
        let points = self.chart.sweep().trace(strip, &x.clone().into());
        Section { spots: points.iter().map(|point| self.finite(point)).collect(), x: Some(x) }
    }

    /// Where the strands of a strip end on one side, with an x just inside.
    fn edge(&self, strip: usize, side: Side) -> Section {
        let sweep = self.chart.sweep();
        let Some(column) = [strip.checked_sub(1), Some(strip)][side].and_then(|k| sweep.columns.get(k)) else {
            return self.at_infinity(side);
        };
        let x = just_past(column.edges[0].clone(), side.opposite(), &sweep.strips[strip].x);
        let end = |link: Link| self.finite(&column.sites[link.site().expect("the chart has no vertical asymptote")].at);
        Section {
            x: Some(x),
            spots: sweep.strips[strip].strands.iter().map(|strand| end(strand.links[side])).collect(),
        }
    }

    fn at_infinity(&self, side: Side) -> Section {
        let one = Number::from(Rational::from(1));
        let mut spots: Vec<Spot> =
            self.chart.slopes.iter().map(|slope| self.locate([&one, slope], 0, [-1.0, 1.0][side])).collect();
        if side == Side::Left {
            spots.reverse();
        }
        Section { x: None, spots }
    }

    /// A polyline on the sphere for each strand of a strip.
    fn strands(&self, strip: usize) -> Vec<Vec<Spot>> {
        let count = self.chart.sweep().strips[strip].strands.len();
        if count == 0 {
            return Vec::new();
        }
        let [first, last] = Side::BOTH.map(|side| self.edge(strip, side));
        let mut sections = vec![first.clone()];
        self.subdivide(strip, [&first, &last], 0, &mut sections);
        (0..count).map(|i| sections.iter().map(|section| section.spots[i]).collect()).collect()
    }

    /// Appends the sections after the first, up to and with the second.
    fn subdivide(&self, strip: usize, [first, last]: [&Section; 2], depth: u32, sections: &mut Vec<Section>) {
        let middle = self.section(strip, halfway(first.x.as_ref(), last.x.as_ref()));
        let is_rough = |i: usize| {
            let (a, m, b) = (&first.spots[i], &middle.spots[i], &last.spots[i]);
            deviation(m, a, b) > SAG || distance(a, m).max(distance(m, b)) > STRIDE
        };
        if depth < SHALLOWEST || (depth < DEEPEST && (0..middle.spots.len()).any(is_rough)) {
            self.subdivide(strip, [first, &middle], depth + 1, sections);
            self.subdivide(strip, [&middle, last], depth + 1, sections);
        } else {
            sections.extend([middle, last.clone()]);
        }
    }

    /// The singular and isolated points. One on the rim is marked at both of its places.
    fn marks(&self) -> Vec<Shape> {
        let (sweep, mut shapes) = (self.chart.sweep(), Vec::new());
        for (column, index, site) in sweep.sites().filter(|(_, _, site)| site.singular.is_some()) {
            let (radius, fill, outline) = match sweep.half_branches(column, index) {
                0 => (3.2, colour(self.chart.components.of_sites[column][index]), INK),
                _ => (3.4, INK, PAPER),
            };
            let spot = self.finite(&site.at);
            for place in [spot, spot.map(|c| -c)].iter().filter(|place| place[2] >= 0.0) {
                shapes.push(Shape::Circle { centre: pixel(place), radius, fill: Some(fill), outline });
            }
        }
        shapes
    }
}

/// A simple x well inside an interval. Toward infinity, which is `None`, the steps grow.
fn halfway(low: Option<&Rational>, high: Option<&Rational>) -> Rational {
    let step = |from: &Rational| from.clone().abs() + 1u32;
    let (low, high) = match (low, high) {
        (Some(low), Some(high)) => (low.clone(), high.clone()),
        (Some(low), None) => (low.clone(), step(low) * 4u32 + low),
        (None, Some(high)) => (high - step(high) * 4u32, high.clone()),
        (None, None) => return Rational::new(),
    };
    let quarter = Rational::from(&high - &low) >> 2u32;
    dyadic_between(&(low + &quarter), &(high - quarter))
}

fn normalised(vector: Spot) -> Spot {
    let length = distance(&vector, &[0.0; 3]);
    let [x, y, z] = vector.map(|c| c / length);
    [x, y, if z.abs() < ON_RIM { 0.0 } else { z }]
}

/// For a spot with z ≥ 0.
fn pixel([x, y, z]: &Spot) -> Pixel {
    [CENTRE[0] + RADIUS * x / (1.0 + z), CENTRE[1] - RADIUS * y / (1.0 + z)]
}

/// The parts with z ≥ 0 of a polyline on the sphere, and of the opposite one.
fn in_disc(spots: &[Spot]) -> Vec<Vec<Pixel>> {
    let mut runs: Vec<Vec<Spot>> = Vec::new();
    for sign in [1.0, -1.0] {
        let signed: Vec<Spot> = spots.iter().map(|spot| spot.map(|c| sign * c)).collect();
        let mut run = Vec::new();
        for (i, spot) in signed.iter().enumerate() {
            if let Some(before) = signed[..i].last().filter(|before| before[2] * spot[2] < 0.0) {
                run.push(normalised(between(before, spot, before[2] / (before[2] - spot[2]))));
            }
            if spot[2] >= 0.0 {
                run.push(*spot);
            } else if !run.is_empty() {
                runs.push(std::mem::take(&mut run));
            }
        }
        runs.push(run);
    }
    let flattened = |run: &Vec<Spot>| {
        let spots: Vec<Spot> = run.iter().map(pixel).map(|[x, y]| [x, y, 0.0]).collect();
        thinned(&spots, 0.06).into_iter().map(|[x, y, _]| [x, y]).collect()
    };
    runs.iter().filter(|run| run.len() > 1).map(flattened).collect()
}
