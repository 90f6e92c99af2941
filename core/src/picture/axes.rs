//! Frames, grids and ticks.

use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;
use rug::ops::Pow;
use rug::{Integer, Rational};

use super::camera::Camera;
use super::scene::{Anchor, FAINT, GREY, Pixel, Shape, text_width};
use super::viewport::{Spot, Viewport};
use crate::flint::Ball;
use crate::notation::formula;

const TICK_SIZE: f64 = 10.0;

pub struct Tick {
    /// From -1 to 1.
    pub at: f64,
    pub text: String,
}

/// The ticks of one axis, and its label.
pub struct Scale {
    pub ticks: Vec<Tick>,
    pub label: String,
}

/// The power of ten nearest below a positive number, or the one before.
pub fn decade(size: &Rational) -> i32 {
    let ball = Ball::rational(size, 64);
    let exponent = ball.exponent();
    (ball.times_power_of_two(-exponent).to_f64().log10() + exponent as f64 * std::f64::consts::LOG10_2).floor() as i32
}

pub fn typeset(number: impl ToString) -> String {
    number.to_string().replace('-', "−")
}

impl Scale {
    /// Where plain numbers would be long, the label takes an offset and a power of ten.
    pub fn new(viewport: &Viewport, axis: usize, name: &str, most: usize) -> Self {
        let (centre, half) = (&viewport.centre[axis], &viewport.half[axis]);
        let power = |exponent: i32| Rational::from(10).pow(exponent);
        let exponent = if (-3..=4).contains(&decade(half)) { 0 } else { decade(half) };
        let digits = if centre.clone().abs() > half.clone() * 1000u32 {
            (centre / power(decade(half))).round().numer().clone()
        } else {
            Integer::new()
        };
        let offset = power(decade(half)) * &digits;
        let [middle, reach] = [centre.clone() - &offset, half.clone()].map(|q| (q / power(exponent)).to_f64());
        let values = RangedCoordf64::from(middle - reach..middle + reach).key_points(most);
        let tick = |value: f64| Tick { at: (value - middle) / reach, text: typeset((value * 1e7).round() / 1e7 + 0.0) };
        let shifted = match offset.cmp0() {
            std::cmp::Ordering::Equal => name.to_owned(),
            sign => {
                let text = formula::digits(
                    &Ball::rational(&offset.abs(), digits.significant_bits() + 64),
                    (digits.significant_bits() / 3 + 1).min(30),
                );
                format!("{name} {} {text}", if sign.is_gt() { '−' } else { '+' })
            }
        };
        let label = if exponent == 0 { shifted } else { format!("{shifted}, in units of 1e{}", typeset(exponent)) };
        Self { ticks: values.into_iter().map(tick).filter(|tick| tick.at.abs() <= 1.0).collect(), label }
    }
}

/// The frame of the whole image of a camera.
pub fn frame(camera: &Camera) -> Vec<Pixel> {
    let [width, height] = camera.centre.map(|half| 2.0 * half);
    vec![[0.0, 0.0], [width, 0.0], [width, height], [0.0, height], [0.0, 0.0]]
}

pub fn in_plane(viewport: &Viewport, camera: &Camera, names: &[String; 3]) -> Vec<Shape> {
    let (mut shapes, mut grid, mut dark) = (Vec::new(), Vec::new(), vec![frame(camera)]);
    let [width, height] = camera.centre.map(|half| 2.0 * half);
    for (axis, name) in names.iter().enumerate().take(2) {
        let scale = Scale::new(viewport, axis, name, (camera.centre[axis] / 24.0).clamp(4.0, 9.0) as usize);
        let across = |at: f64| {
            [-1.0, 1.0].map(|side| camera.pixel(&if axis == 0 { [at, side, 0.0] } else { [side, at, 0.0] })).to_vec()
        };
        for Tick { at, text } in &scale.ticks {
            let [x, y] = across(*at)[0];
            grid.push(across(*at));
            dark.push(vec![[x, y], if axis == 0 { [x, y + 4.0] } else { [x - 4.0, y] }]);
            shapes.push(if axis == 0 {
                Shape::text([x, y + 16.0], text, TICK_SIZE, Anchor::Middle)
            } else {
                Shape::text([x - 7.0, y + 3.5], text, TICK_SIZE, Anchor::End)
            });
        }
        let zero = viewport.spot(&[0.into(), 0.into()])[axis];
        if zero.abs() < 1.0 {
            dark.push(across(zero));
        }
        shapes.push(if axis == 0 {
            Shape::text([width, height + 30.0], &scale.label, 12.0, Anchor::End)
        } else {
            Shape::text([-12.0, -8.0], &scale.label, 12.0, Anchor::Start)
        });
    }
    shapes.extend([
        Shape::Lines { runs: grid, colour: FAINT, width: 0.6 },
        Shape::Lines { runs: dark, colour: GREY, width: 0.7 },
    ]);
    shapes
}

/// For the three edges of the far walls that run along an axis: whether each is on the far side (1) or the near
/// side (-1) of the other two axes.
const RIM: [[f64; 2]; 3] = [[1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];

/// The edges of the box along one axis, as a camera sees them.
struct Edges<'a> {
    camera: &'a Camera,
    axis: usize,
}

impl Edges<'_> {
    fn pixel(&self, at: f64, sides: [f64; 2]) -> Pixel {
        let far = self.camera.rows[2].map(|toward| if toward > 0.0 { -1.0 } else { 1.0 });
        let (a, b) = ((self.axis + 1) % 3, (self.axis + 2) % 3);
        let mut spot: Spot = [0.0; 3];
        (spot[self.axis], spot[a], spot[b]) = (at, sides[0] * far[a], sides[1] * far[b]);
        self.camera.pixel(&spot)
    }

    /// The one that gets the ticks: the lowest, or for z the leftmost.
    fn outer(&self) -> [f64; 2] {
        let lowness = |sides: [f64; 2]| {
            let [x, y] = self.pixel(0.0, sides);
            if self.axis == 2 { -x } else { y }
        };
        if lowness(RIM[0]) > lowness(RIM[2]) { RIM[0] } else { RIM[2] }
    }
}

/// The unit vector across an edge of the box, away from the middle of the picture.
struct Outward {
    normal: [f64; 2],
}

impl Outward {
    fn new([from, middle, to]: [Pixel; 3], length: f64, centre: Pixel) -> Self {
        let normal = [(to[1] - from[1]) / length, (from[0] - to[0]) / length];
        let sign = ((middle[0] - centre[0]) * normal[0] + (middle[1] - centre[1]) * normal[1]).signum();
        Self { normal: normal.map(|c| sign * c) }
    }

    fn moved(&self, p: Pixel, by: f64) -> Pixel {
        [0, 1].map(|k| p[k] + by * self.normal[k])
    }

    fn label(&self, p: Pixel, by: f64, text: &str, size: f64) -> Shape {
        let [x, y] = self.moved(p, by + text_width(text, size).min(40.0) / 2.0 * self.normal[0].abs());
        Shape::text([x, y + 0.35 * size], text, size, Anchor::Middle)
    }
}

/// The three far walls of the box, with ticks along three outer edges.
pub fn in_space(viewport: &Viewport, camera: &Camera, names: Option<&[String; 3]>) -> Vec<Shape> {
    let (mut shapes, mut grid, mut dark) = (Vec::new(), Vec::new(), Vec::new());
    for axis in 0..3 {
        let edges = Edges { camera, axis };
        let outer = edges.outer();
        let [from, middle, to] = [-1.0, 0.0, 1.0].map(|at| edges.pixel(at, outer));
        grid.extend(RIM.map(|sides| vec![edges.pixel(-1.0, sides), edges.pixel(1.0, sides)]));
        dark.push(vec![from, to]);
        let length = (to[0] - from[0]).hypot(to[1] - from[1]);
        let Some(names) = names.filter(|_| length >= 20.0) else { continue };
        let outward = Outward::new([from, middle, to], length, camera.centre);
        let scale = Scale::new(viewport, axis, &names[axis], (length / 34.0).clamp(3.0, 6.0) as usize);
        // Labels at the corners, or on a foreshortened edge, would run into each other.
        for Tick { at, text } in scale.ticks.iter().filter(|tick| tick.at.abs() < 0.95 && length > 44.0) {
            let foot = edges.pixel(*at, outer);
            grid.push(RIM.map(|sides| edges.pixel(*at, sides)).to_vec());
            dark.push(vec![foot, outward.moved(foot, 4.0)]);
            shapes.push(outward.label(foot, 7.0 + 5.0 * outward.normal[1].abs(), text, TICK_SIZE));
        }
        shapes.push(if axis == 2 {
            Shape::text([from[0] - 12.0, from[1].min(to[1]) - 12.0], &scale.label, 12.0, Anchor::Start)
        } else {
            outward.label(middle, 32.0, &scale.label, 12.0)
        });
    }
    shapes.extend([
        Shape::Lines { runs: grid, colour: FAINT, width: 0.7 },
        Shape::Lines { runs: dark, colour: GREY, width: 0.7 },
    ]);
    shapes
}
