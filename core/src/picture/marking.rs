//! The points and lines that an answer marks on a picture.

use rug::Rational;

use super::camera::Camera;
use super::scene::{INK, PALETTE, Shape};
use super::shading::dashes;
use super::trace::Line;
use super::viewport::{Bounds, Spot, Viewport};
use crate::formula::Real;

#[derive(Clone, Debug, Default)]
pub struct Marking {
    points: Vec<Vec<Rational>>,
    /// The a, b and c of ax + by + c = 0.
    lines: Vec<[Rational; 3]>,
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

    pub fn fits(&self, dimension: usize) -> bool {
        self.points.iter().all(|point| point.len() == dimension) && (dimension == 2 || self.lines.is_empty())
    }

    /// The window, widened to hold each point and some of each line.
    pub fn widened(&self, mut window: Viewport) -> Viewport {
        // Lines through no marked point are asymptotes, and the approach to them takes room.
        if self.points.is_empty() && !self.lines.is_empty() {
            window.half.iter_mut().for_each(|side| *side *= 2);
        }
        let feet = self.lines.iter().map(|line| foot(line, &window.centre));
        let wanted: Vec<Vec<Rational>> = self.points.iter().cloned().chain(feet).collect();
        if wanted.iter().all(|point| window.spot(point).iter().all(|c| c.abs() < 0.95)) {
            return window;
        }
        let mut bounds: Bounds = window.bounds();
        for point in &wanted {
            for ((low, high), c) in bounds.iter_mut().zip(point) {
                (*low, *high) = (c.min(low).clone(), c.max(high).clone());
            }
        }
        Viewport::around(&bounds, 1.2, &Rational::new())
    }

    /// Dashed lines, and a ring around each point.
    pub fn shapes(&self, viewport: &Viewport, camera: &Camera) -> Vec<Shape> {
        let mut shapes = Vec::new();
        for line in self.lines.iter().flat_map(|line| across(line, viewport).clipped()) {
            let pixels: Vec<Spot> =
                line.spots.iter().map(|spot| camera.pixel(spot)).map(|[x, y]| [x, y, 0.0]).collect();
            shapes.push(Shape::Lines { runs: dashes(&pixels), colour: PALETTE[2], width: 1.4 });
        }
        for spot in self.points.iter().map(|point| viewport.spot(point)) {
            if spot.iter().all(|c| c.abs() <= 1.0) {
                shapes.push(Shape::Circle { centre: camera.pixel(&spot), radius: 6.0, fill: None, outline: INK });
            }
        }
        shapes
    }
}

/// The point of a line that is nearest to another.
fn foot([a, b, c]: &[Rational; 3], from: &[Rational]) -> Vec<Rational> {
    let share = (a.clone() * &from[0] + b.clone() * &from[1] + c) / (a.clone().square() + b.clone().square());
    vec![&from[0] - share.clone() * a, &from[1] - share * b]
}

/// A segment of a line that spans the window, from one pair of its sides to the other.
fn across(line: &[Rational; 3], viewport: &Viewport) -> Line {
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
