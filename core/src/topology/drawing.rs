//! The geometry of a plane graph: the directions of its edges, and what is seen from a point.

use std::cmp::Ordering;

use rug::Rational;

use crate::algebra::polynomials::{X, Y};
use crate::sweep::graph::{Graph, extent, turn};

/// The least and the greatest value of each coordinate.
pub fn bounding_box(graph: &Graph, dimension: usize) -> Vec<[Rational; 2]> {
    (0..dimension).map(|axis| extent(graph.vertices.iter().map(|vertex| &vertex.point[axis]))).collect()
}

type Point = [Rational; 2];

/// Anticlockwise from straight down, which comes last.
pub fn by_angle(centre: &Point, a: &Point, b: &Point) -> Ordering {
    (a < centre).cmp(&(b < centre)).then_with(|| turn(centre, b, a).cmp0())
}

/// A graph whose ends lie on the sides of a frame, and all else strictly inside it. Dart `2e` runs
/// along edge `e`, and dart `2e + 1` back.
pub struct Drawing {
    pub points: Vec<Point>,
    /// The vertex that each dart leaves.
    pub tails: Vec<usize>,
    /// The vertices from this one on are the ends.
    pub first_end: usize,
    /// The x of the frame's left side.
    pub left: Rational,
    pub centre: Point,
}

/// The other dart of the same edge.
pub fn reversed(dart: usize) -> usize {
    dart ^ 1
}

/// Where a ray to the left meets a dart. The greatest is met first: the lean parts edges that leave one vertex.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Hit {
    x: Rational,
    /// The gain in x for each unit of y.
    lean: Rational,
    dart: usize,
}

impl Drawing {
    /// The bounding box may be flat, and any vertex may lie on it. So each end is led straight out
    /// through its wall to a larger box.
    pub fn new(graph: &Graph) -> Self {
        let walls = bounding_box(graph, 2);
        let mut points: Vec<Point> = graph.vertices.iter().map(|v| [X, Y].map(|i| v.point[i].clone())).collect();
        let (first_end, mut tails) = (points.len(), graph.edges.concat());
        for end in (0..first_end).filter(|&v| graph.vertices[v].at_infinity) {
            let mut beyond = points[end].clone();
            let axis = if walls[X].contains(&beyond[X]) { X } else { Y };
            beyond[axis] += if beyond[axis] == walls[axis][0] { -1 } else { 1 };
            tails.extend([end, points.len()]);
            points.push(beyond);
        }
        let centre = [X, Y].map(|axis| Rational::from(&walls[axis][0] + &walls[axis][1]) / 2u32);
        Self { points, tails, first_end, left: walls[X][0].clone() - 1u32, centre }
    }

    pub fn mirrored(mut self) -> Self {
        for point in self.points.iter_mut().chain([&mut self.centre]) {
            point[Y] *= -1;
        }
        self
    }

    pub fn tail(&self, dart: usize) -> &Point {
        &self.points[self.tails[dart]]
    }

    pub fn head(&self, dart: usize) -> &Point {
        self.tail(reversed(dart))
    }

    /// The first edge that a ray to the left of `from` meets, as the dart that runs down it. The ray is
    /// raised by an infinitesimal, so it meets no vertex.
    pub fn dart_left_of(&self, from: &Point) -> Option<usize> {
        (0..self.tails.len()).filter_map(|dart| self.hit(from, dart)).max().map(|hit| hit.dart)
    }

    fn hit(&self, from: &Point, dart: usize) -> Option<Hit> {
        let (top, bottom) = (self.tail(dart), self.head(dart));
        if !(bottom[Y] <= from[Y] && from[Y] < top[Y]) {
            return None;
        }
        let lean = Rational::from(&top[X] - &bottom[X]) / Rational::from(&top[Y] - &bottom[Y]);
        let x = Rational::from(&from[Y] - &bottom[Y]) * &lean + &bottom[X];
        (x < from[X]).then_some(Hit { x, lean, dart })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn point(coordinates: [i32; 2]) -> Point {
        coordinates.map(Rational::from)
    }

    #[test]
    fn straight_down_comes_last() {
        let anticlockwise = [[1, -1], [1, 0], [0, 1], [-1, 0], [-1, -1], [0, -1]].map(point);
        assert!(anticlockwise.is_sorted_by(|a, b| by_angle(&point([0, 0]), a, b).is_lt()));
    }

    #[test]
    fn a_ray_at_the_height_of_a_vertex_passes_just_above_it() {
        // Edges from the origin go up to the right, up to the left, and down to the right.
        let points = [[0, 0], [1, 1], [-1, 1], [3, -1]].map(point).to_vec();
        let tails = vec![0, 1, 0, 2, 0, 3];
        let drawing = Drawing { points, tails, first_end: 4, left: (-2).into(), centre: point([1, 0]) };
        assert_eq!(drawing.dart_left_of(&point([5, 0])), Some(1));
        assert_eq!(drawing.dart_left_of(&point([5, 1])), None);
    }
}
