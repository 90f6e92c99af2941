//! The cyclic orders of a plane graph, its faces, and the face in which each bounded component lies.

use std::collections::HashMap;

use rug::Rational;

use super::drawing::{Drawing, by_angle, reversed};
use crate::algebra::polynomials::Y;
use crate::sweep::graph::Partition;

/// A component that does not reach infinity.
pub struct Island {
    /// Its least vertex.
    pub vertex: usize,
    /// The face of another component that it lies in; `None` if it is in none.
    pub face: Option<usize>,
    /// How many islands enclose it.
    depth: usize,
}

/// The combinatorics of a [`Drawing`]. A dart's face is on its left.
pub struct PlaneMap {
    /// The vertex that each dart leaves, with all ends as one: infinity.
    pub origins: Vec<usize>,
    /// The darts out of each vertex, anticlockwise. The last vertex is infinity.
    pub fans: Vec<Vec<usize>>,
    /// The dart after each in its fan.
    pub turns: Vec<usize>,
    pub faces: Vec<usize>,
    /// Each comes after those that enclose it.
    pub islands: Vec<Island>,
}

impl PlaneMap {
    pub fn new(drawing: Drawing) -> Self {
        let infinity = drawing.first_end;
        let origins: Vec<usize> = drawing.tails.iter().map(|&v| v.min(infinity)).collect();
        let mut fans = vec![Vec::new(); infinity + 1];
        for (dart, &vertex) in origins.iter().enumerate() {
            fans[vertex].push(dart);
        }
        for (fan, point) in fans[..infinity].iter_mut().zip(&drawing.points) {
            fan.sort_by(|&a, &b| by_angle(point, drawing.head(a), drawing.head(b)));
        }
        // What is anticlockwise around infinity is clockwise around the centre.
        fans[infinity].sort_by(|&a, &b| by_angle(&drawing.centre, drawing.tail(b), drawing.tail(a)));

        let (mut turns, mut faces) = (vec![0; origins.len()], Partition::new(origins.len()));
        for fan in &fans {
            for (&dart, &next) in fan.iter().zip(fan.iter().cycle().skip(1)) {
                turns[dart] = next;
                faces.join(dart, reversed(next));
            }
        }
        let mut map = Self { origins, fans, turns, faces: faces.labels(), islands: Vec::new() };
        map.islands = map.placed_islands(&drawing);
        map
    }

    pub fn infinity(&self) -> usize {
        self.fans.len() - 1
    }

    /// Finds the face around each island by looking left from its least vertex. What is seen there
    /// has a lesser vertex, and so has been placed before.
    fn placed_islands(&self, drawing: &Drawing) -> Vec<Island> {
        let mut components = Partition::new(self.fans.len());
        for edge in self.origins.chunks(2) {
            components.join(edge[0], edge[1]);
        }
        let components = components.labels();
        let mut vertices: Vec<usize> = (0..self.infinity()).collect();
        vertices.sort_by_key(|&v| &drawing.points[v]);

        let mut islands: Vec<Island> = Vec::new();
        let mut island_of: HashMap<usize, usize> = HashMap::new();
        for vertex in vertices {
            if components[vertex] == components[self.infinity()] || island_of.contains_key(&components[vertex]) {
                continue;
            }
            let point = &drawing.points[vertex];
            let seen = drawing.dart_left_of(point).or_else(|| self.dart_at_left_side(drawing, &point[Y]));
            let face = seen.map(|dart| self.faces[dart]);
            let other = seen.and_then(|dart| island_of.get(&components[self.origins[dart]])).map(|&i| &islands[i]);
            let island = match other {
                Some(beside) if self.outer_face(beside) == face => Island { vertex, ..*beside },
                Some(around) => Island { vertex, face, depth: around.depth + 1 },
                None => Island { vertex, face, depth: 0 },
            };
            island_of.insert(components[vertex], islands.len());
            islands.push(island);
        }
        islands
    }

    /// A dart of the face that touches the frame's left side just above this height: the one that
    /// runs into the next end clockwise. `None` if there is no end.
    fn dart_at_left_side(&self, drawing: &Drawing, height: &Rational) -> Option<usize> {
        let (ends, place) = (&self.fans[self.infinity()], [drawing.left.clone(), height.clone()]);
        let next = ends.iter().find(|&&dart| by_angle(&drawing.centre, drawing.tail(dart), &place).is_lt());
        next.or(ends.first()).map(|&dart| reversed(dart))
    }

    /// No dart out of a least vertex points left, so the outer face is left of the last. `None` for an
    /// isolated point.
    pub fn outer_face(&self, island: &Island) -> Option<usize> {
        self.fans[island.vertex].last().map(|&dart| self.faces[dart])
    }

    /// The degrees of the finite vertices, ascending, but for 0 and 2.
    pub fn branchings(&self) -> Vec<usize> {
        let mut degrees: Vec<usize> =
            self.fans[..self.infinity()].iter().map(Vec::len).filter(|&degree| degree != 0 && degree != 2).collect();
        degrees.sort_unstable();
        degrees
    }

    /// Those of the islands, ascending.
    pub fn depths(&self) -> Vec<usize> {
        let mut depths: Vec<usize> = self.islands.iter().map(|island| island.depth).collect();
        depths.sort_unstable();
        depths
    }
}
