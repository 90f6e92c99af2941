//! Deciding whether two plane graphs are ambient isotopic.
//!
//! All ends are joined in one vertex at infinity, and vertices of degree 2 are passed over. Up to
//! isotopy, a connected graph is then its cyclic orders, and the whole is a tree of components
//! that lie in faces of others. Each component gets the least of its codes over all the places to
//! start that isotopy cannot tell apart.

use std::cmp::Ordering;

use rug::Rational;

use super::{Topology, counted};
use crate::error::{Result, undefined};
use crate::graph::{Graph, Partition, turn};

/// The answer to whether two plane curves are isotopic.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// `None` if they are; otherwise what differs, in words.
    pub difference: Option<String>,
}

impl Topology {
    /// Whether an isotopy of the plane takes one curve to the other. A cusp does not differ from a
    /// smooth point, but a mirror image may differ.
    pub fn compare(&self, other: &Self) -> Result<Comparison> {
        if self.dimension() != 2 || other.dimension() != 2 {
            return undefined("only plane curves can be compared; for a space curve, see knot(C)");
        }
        let maps = [self, other].map(|topology| PlaneMap::new(&topology.graph, false));
        if maps[0].code() == maps[1].code() {
            return Ok(Comparison { difference: None });
        }
        let [a, b] = [self, other].map(Self::summary);
        let counts = [
            (a.components, b.components, "component"),
            (a.ends, b.ends, "branch"),
            (a.isolated, b.isolated, "isolated point"),
            (a.cycles, b.cycles, "cycle"),
        ];
        let [degrees, depths] = [maps.each_ref().map(PlaneMap::branchings), maps.each_ref().map(PlaneMap::depths)];
        let difference = if let Some((a, b, name)) = counts.into_iter().find(|count| count.0 != count.1) {
            format!(
                "the first has {}{} and the second has {b}",
                counted(a, name),
                if name == "branch" { " to infinity" } else { "" }
            )
        } else if degrees[0] != degrees[1] {
            format!("the numbers of half-branches at the branch points are {:?} and {:?}", degrees[0], degrees[1])
        } else if depths[0] != depths[1] {
            format!(
                "the nesting differs: the bounded components lie inside {:?} others, against {:?}",
                depths[0], depths[1]
            )
        } else if PlaneMap::new(&self.graph, true).code() == maps[1].code() {
            "they are mirror images, and no isotopy of the plane turns one into the other".to_owned()
        } else {
            "the counts agree, but the branches are joined in another cyclic order, or components lie in other regions"
                .to_owned()
        };
        Ok(Comparison { difference: Some(difference) })
    }
}

/// Dart `2e` runs along edge `e`, and dart `2e + 1` back. A dart's face is on its left.
struct PlaneMap {
    points: Vec<Vec<Rational>>,
    origins: Vec<usize>,
    /// The darts out of each vertex, anticlockwise. The last vertex is infinity.
    fans: Vec<Vec<usize>>,
    faces: Vec<usize>,
    components: Vec<usize>,
    /// For each bounded component: its least vertex, and the face of another that it lies in.
    placed: Vec<(usize, Option<usize>)>,
}

fn by_angle(a: &[Rational], b: &[Rational]) -> Ordering {
    let zero = [Rational::new(), Rational::new()];
    (a < &zero[..]).cmp(&(b < &zero[..])).then_with(|| turn(&zero, b, a).cmp0())
}

impl PlaneMap {
    fn new(graph: &Graph, mirrored: bool) -> Self {
        let points: Vec<Vec<Rational>> = graph
            .vertices
            .iter()
            .map(|v| vec![v.point[0].clone(), v.point[1].clone() * if mirrored { -1 } else { 1 }])
            .collect();
        let (tails, infinity) = (graph.edges.concat(), points.len());
        let origins: Vec<usize> =
            tails.iter().map(|&v| if graph.vertices[v].at_infinity { infinity } else { v }).collect();
        let mut fans = vec![Vec::new(); infinity + 1];
        origins.iter().enumerate().for_each(|(dart, &v)| fans[v].push(dart));
        let from = |origin: &[Rational], to: usize| [0, 1].map(|i| Rational::from(&points[to][i] - &origin[i]));
        // The ends lie on the bounding box, so their order is that seen from any point inside it.
        let middle = [0, 1].map(|i| points.iter().map(|p| &p[i]).sum::<Rational>() / points.len().max(1) as u32);
        for (v, fan) in fans.iter_mut().enumerate() {
            match points.get(v) {
                Some(point) => fan.sort_by(|&a, &b| by_angle(&from(point, tails[a ^ 1]), &from(point, tails[b ^ 1]))),
                None => fan.sort_by(|&a, &b| by_angle(&from(&middle, tails[b]), &from(&middle, tails[a]))),
            }
        }
        let (mut faces, mut components) = (Partition::new(tails.len()), Partition::new(infinity + 1));
        for fan in &fans {
            (0..fan.len()).for_each(|i| faces.join(fan[i], fan[(i + 1) % fan.len()] ^ 1));
        }
        origins.chunks(2).for_each(|edge| components.join(edge[0], edge[1]));
        (0..infinity).filter(|&v| graph.vertices[v].at_infinity).for_each(|v| components.join(v, infinity));
        let mut map =
            Self { points, origins, fans, faces: faces.labels(), components: components.labels(), placed: Vec::new() };
        map.place(&tails);
        map
    }

    /// Finds the face around each bounded component, by looking left from its least vertex along a
    /// ray that is raised a little. What it meets has been placed before.
    fn place(&mut self, tails: &[usize]) {
        let infinity = self.points.len();
        let mut order: Vec<usize> =
            (0..infinity).filter(|&v| self.components[v] != self.components[infinity]).collect();
        order.sort_by(|&a, &b| self.points[a].cmp(&self.points[b]));
        for v in order {
            if self.placed.iter().any(|placed| self.components[placed.0] == self.components[v]) {
                continue;
            }
            let p = &self.points[v];
            let hit = |dart: usize| {
                let (top, bottom) = (&self.points[tails[dart]], &self.points[tails[dart ^ 1]]);
                let slope = (bottom[1] <= p[1] && p[1] < top[1])
                    .then(|| Rational::from(&top[0] - &bottom[0]) / Rational::from(&top[1] - &bottom[1]))?;
                Some((Rational::from(&p[1] - &bottom[1]) * &slope + &bottom[0], slope, dart)).filter(|hit| hit.0 < p[0])
            };
            let face = match (0..tails.len()).filter_map(hit).max() {
                Some((_, _, dart)) => {
                    let beside = self.placed.iter().find(|placed| self.outer_face(placed.0) == Some(self.faces[dart]));
                    beside.map_or(Some(self.faces[dart]), |placed| placed.1)
                }
                None => self.face_at_left_wall(tails, &p[1]),
            };
            self.placed.push((v, face));
        }
    }

    /// The face of the unbounded component that touches the left wall just above this height.
    fn face_at_left_wall(&self, tails: &[usize], height: &Rational) -> Option<usize> {
        let [left, right] = [self.points.iter().map(|p| &p[0]).min()?, self.points.iter().map(|p| &p[0]).max()?];
        let top = self.points.iter().map(|p| &p[1]).max()?;
        // How far clockwise along the box from there an end is.
        let distance = |&dart: &usize| match &self.points[tails[dart]][..] {
            [x, y] if x == left && y > height => (0, y.clone()),
            [x, y] if y == top => (1, x.clone()),
            [x, y] if x == right => (2, -y.clone()),
            [x, _] if x != left => (3, -x.clone()),
            p => (4, p[1].clone()),
        };
        self.fans[self.points.len()].iter().copied().min_by_key(distance).map(|dart| self.faces[dart ^ 1])
    }

    /// The darts out of a least vertex all point right, and the outer face is left of the last.
    fn outer_face(&self, least: usize) -> Option<usize> {
        self.fans[least].last().map(|&dart| self.faces[dart])
    }

    fn branchings(&self) -> Vec<usize> {
        let mut degrees: Vec<usize> =
            self.fans[..self.points.len()].iter().map(Vec::len).filter(|&degree| degree != 0 && degree != 2).collect();
        degrees.sort_unstable();
        degrees
    }

    fn depths(&self) -> Vec<usize> {
        let parent = |face: &Option<usize>| {
            let dart = self.faces.iter().position(|own| Some(*own) == *face)?;
            self.placed
                .iter()
                .find(|placed| self.components[placed.0] == self.components[self.origins[dart]])
                .map(|placed| placed.1)
        };
        let mut depths: Vec<usize> =
            self.placed.iter().map(|placed| std::iter::successors(Some(placed.1), parent).count() - 1).collect();
        depths.sort_unstable();
        depths
    }

    fn code(&self) -> String {
        self.fans[self.points.len()]
            .iter()
            .map(|&dart| self.walk(dart, None))
            .min()
            .unwrap_or_else(|| self.contents(None))
    }

    fn is_passed_over(&self, vertex: usize) -> bool {
        vertex < self.points.len() && self.fans[vertex].len() == 2
    }

    /// The codes of the components in a face, in sorted order.
    fn contents(&self, face: Option<usize>) -> String {
        let code = |least: usize| {
            let Some(outer) = self.outer_face(least) else { return ".".to_owned() };
            let starts = (0..self.faces.len())
                .filter(|&dart| self.faces[dart] == outer && !self.is_passed_over(self.origins[dart]));
            let oval = || format!("o{}", self.contents(Some(self.faces[self.fans[least][0]])));
            starts.map(|dart| self.walk(dart, Some(outer))).min().unwrap_or_else(oval)
        };
        let mut codes: Vec<String> =
            self.placed.iter().filter(|placed| placed.1 == face).map(|placed| code(placed.0)).collect();
        codes.sort();
        format!("({})", codes.join(";"))
    }

    /// Numbers the darts as they are reached from `start`, and lists for each its neighbour in the
    /// fan, the dart at its far end and, the first time, what lies in its face.
    fn walk(&self, start: usize, outer: Option<usize>) -> String {
        let (mut order, mut numbers, mut code) =
            (vec![start], std::collections::HashMap::from([(start, 0)]), String::new());
        let mut seen: Vec<usize> = outer.into_iter().collect();
        let next_in_fan = |dart: usize| {
            let fan = &self.fans[self.origins[dart]];
            fan[(fan.iter().position(|&own| own == dart).expect("in its fan") + 1) % fan.len()]
        };
        let mut index = 0;
        while let Some(&dart) = order.get(index) {
            let mut far = dart ^ 1;
            while self.is_passed_over(self.origins[far]) {
                far = next_in_fan(far) ^ 1;
            }
            for reached in [next_in_fan(dart), far] {
                let number = *numbers.entry(reached).or_insert_with(|| {
                    order.push(reached);
                    order.len() - 1
                });
                code += &format!("{number},");
            }
            if !seen.contains(&self.faces[dart]) {
                seen.push(self.faces[dart]);
                code += &self.contents(Some(self.faces[dart]));
            }
            index += 1;
        }
        code
    }
}
