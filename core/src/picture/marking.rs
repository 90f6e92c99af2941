//! The points and lines that an answer marks on a picture.

use rug::Rational;

use super::camera::Camera;
use super::line::Line;
use super::scene::{Colour, INK, PALETTE, Shape};
use super::shading::dashes;
use super::viewport::{Interval, Spot, Viewport, is_visible, united};
use crate::flint::Ball;
use crate::notation::formula::Real;
use crate::sweep::Point;

#[derive(Clone, Debug, Default)]
pub struct Marking {
    points: Vec<Vec<Rational>>,
    lines: Vec<Straight>,
}

/// The a, b and c of ax + by + c = 0.
pub type Straight = [Rational; 3];

/// A line, to far within a pixel of a window.
pub fn rounded(line: &Point, viewport: &Viewport) -> Straight {
    let sizes = viewport.half.iter().chain(&viewport.centre).filter(|q| !q.is_zero());
    let digits = sizes.map(|q| Ball::rational(q, 64).exponent().unsigned_abs() as u32).max().unwrap_or(0);
    [0, 1, 2].map(|k| line[k].ball(64 + 2 * digits).centre())
}

pub fn dashed(lines: &[Straight], viewport: &Viewport, camera: &Camera, colour: Colour, width: f64) -> Shape {
    let visible = lines.iter().flat_map(|line| across(line, viewport).clipped());
    let runs =
        visible.flat_map(|line| dashes(&line.spots.iter().map(|spot| camera.project(spot)).collect::<Vec<Spot>>()));
    Shape::Lines { runs: runs.collect(), colour, width }
}

fn approximate(number: &Real) -> Rational {
    Rational::from_f64(number.approx).unwrap_or_default()
}

impl Marking {
    pub fn add_point(&mut self, point: &[Real]) {
        self.points.push(point.iter().map(approximate).collect());
    }

    pub fn add_line(&mut self, coefficients: &[Real; 3]) {
        let line = coefficients.each_ref().map(approximate);
        if !line[0].is_zero() || !line[1].is_zero() {
            self.lines.push(line);
        }
    }

    pub fn has_lines(&self) -> bool {
        !self.lines.is_empty()
    }

    pub fn fits(&self, dimension: usize) -> bool {
        self.points.iter().all(|point| point.len() == dimension) && (dimension == 2 || self.lines.is_empty())
    }

    /// The window, widened to hold each point and some of each line.
    pub fn widened(&self, window: Viewport) -> Viewport {
        let feet = self.lines.iter().map(|line| foot(line, &window.centre));
        let wanted: Vec<Vec<Rational>> = self.points.iter().cloned().chain(feet).collect();
        if wanted.iter().all(|point| window.spot(point).iter().all(|c| c.abs() < 0.95)) {
            return window;
        }
        let boxes = wanted.iter().map(|point| point.iter().map(Interval::point).collect());
        Viewport::around(&boxes.fold(window.bounds(), united), 1.2, &Rational::new())
    }

    /// Dashed lines, and a ring around each point.
    pub fn shapes(&self, viewport: &Viewport, camera: &Camera) -> Vec<Shape> {
        let mut shapes = vec![dashed(&self.lines, viewport, camera, PALETTE[2], 1.4)];
        for spot in self.points.iter().map(|point| viewport.spot(point)) {
            if is_visible(&spot) {
                shapes.push(Shape::Circle { centre: camera.pixel(&spot), radius: 6.0, fill: None, outline: INK });
            }
        }
        shapes
    }
}

/// The point of a line that is nearest to another.
pub fn foot([a, b, c]: &Straight, from: &[Rational]) -> Vec<Rational> {
    let share = (a.clone() * &from[0] + b.clone() * &from[1] + c) / (a.clone().square() + b.clone().square());
    vec![&from[0] - share.clone() * a, &from[1] - share * b]
}

/// A segment of a line that spans the window, from one pair of its sides to the other.
fn across(line: &Straight, viewport: &Viewport) -> Line {
    let slopes = [0, 1].map(|axis| (line[axis].clone() * &viewport.half[axis]).abs());
    let (free, solved) = if slopes[0] <= slopes[1] { (0, 1) } else { (1, 0) };
    let end = |side: i32| {
        let mut point = viewport.centre.clone();
        point[free] += viewport.half[free].clone() * side;
        point[solved] = -(line[free].clone() * &point[free] + &line[2]) / &line[solved];
        viewport.spot(&point)
    };
    Line::plain(vec![end(-1), end(1)], 0)
}
