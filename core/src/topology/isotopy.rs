//! Deciding whether two plane graphs are ambient isotopic.
//!
//! All ends are joined in one vertex at infinity, and vertices of degree 2 are passed over. Up to
//! isotopy, a connected graph is then its cyclic orders, and the whole is a tree of components
//! that lie in faces of others. Each component gets the least of its codes over all the places to
//! start that isotopy cannot tell apart.

use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};

use rug::Rational;

use super::Topology;
use crate::computation::error::{Result, undefined};
use crate::notation::words::counted;
use crate::sweep::graph::{Graph, Partition, turn};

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
        self.require_ends_on_box()?;
        other.require_ends_on_box()?;
        let maps = [self, other].map(|topology| PlaneMap::new(Drawing::new(&topology.graph)));
        let mut names = Names::default();
        let codes = maps.each_ref().map(|map| map.code(&mut names));
        if codes[0] == codes[1] {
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
        } else if PlaneMap::new(Drawing::new(&self.graph).mirrored()).code(&mut names) == codes[1] {
            "they are mirror images, and no isotopy of the plane turns one into the other".to_owned()
        } else {
            "the counts agree, but the branches are joined in another cyclic order, or components lie in other regions"
                .to_owned()
        };
        Ok(Comparison { difference: Some(difference) })
    }

    /// Only then is it clear how an end goes on to infinity. A graph from JSON may break the rule.
    pub(crate) fn require_ends_on_box(&self) -> Result<()> {
        let (around, walls) = (self.graph.neighbours(), bounding_box(&self.graph, self.dimension()));
        for (index, vertex) in self.vertices().iter().enumerate().filter(|(_, vertex)| vertex.at_infinity) {
            let is_on_wall = walls.iter().zip(&vertex.point).any(|(pair, c)| pair.contains(c));
            if around[index].len() != 1 || !is_on_wall {
                return undefined(format!(
                    "vertex {index} is at infinity, so it must have one edge and lie on the bounding box of all vertices"
                ));
            }
        }
        Ok(())
    }
}

/// The least and the greatest value of each coordinate.
fn bounding_box(graph: &Graph, dimension: usize) -> Vec<[Rational; 2]> {
    let range = |axis: usize| {
        let values = graph.vertices.iter().map(|v| &v.point[axis]);
        [values.clone().min(), values.max()].map(|end| end.cloned().unwrap_or_default())
    };
    (0..dimension).map(range).collect()
}

type Point = [Rational; 2];

/// Anticlockwise from straight down, which comes last.
fn by_angle(centre: &Point, a: &Point, b: &Point) -> Ordering {
    (a < centre).cmp(&(b < centre)).then_with(|| turn(centre, b, a).cmp0())
}

/// A graph whose ends lie on the sides of a frame, and all else strictly inside it. Dart `2e` runs
/// along edge `e`, and dart `2e + 1` back.
struct Drawing {
    points: Vec<Point>,
    /// The vertex that each dart leaves.
    tails: Vec<usize>,
    /// The vertices from this one on are the ends.
    first_end: usize,
    /// The x of the frame's left side.
    left: Rational,
    centre: Point,
}

impl Drawing {
    /// The bounding box may be flat, and any vertex may lie on it. So each end is led straight out
    /// through its wall to a larger box.
    fn new(graph: &Graph) -> Self {
        let walls = bounding_box(graph, 2);
        let mut points: Vec<Point> = graph.vertices.iter().map(|v| [0, 1].map(|i| v.point[i].clone())).collect();
        let (first_end, mut tails) = (points.len(), graph.edges.concat());
        for end in (0..first_end).filter(|&v| graph.vertices[v].at_infinity) {
            let mut beyond = points[end].clone();
            let axis = if walls[0].contains(&beyond[0]) { 0 } else { 1 };
            beyond[axis] += if beyond[axis] == walls[axis][0] { -1 } else { 1 };
            tails.extend([end, points.len()]);
            points.push(beyond);
        }
        let centre = [0, 1].map(|axis| Rational::from(&walls[axis][0] + &walls[axis][1]) / 2u32);
        Self { points, tails, first_end, left: walls[0][0].clone() - 1u32, centre }
    }

    fn mirrored(mut self) -> Self {
        for point in self.points.iter_mut().chain([&mut self.centre]) {
            point[1] *= -1;
        }
        self
    }

    fn tail(&self, dart: usize) -> &Point {
        &self.points[self.tails[dart]]
    }

    fn head(&self, dart: usize) -> &Point {
        self.tail(dart ^ 1)
    }

    /// The first edge that a ray to the left of `from` meets, as the dart that runs down it. The ray is
    /// raised by an infinitesimal, so it meets no vertex.
    fn dart_left_of(&self, from: &Point) -> Option<usize> {
        let hit = |dart: usize| {
            let (top, bottom) = (self.tail(dart), self.head(dart));
            if !(bottom[1] <= from[1] && from[1] < top[1]) {
                return None;
            }
            let lean = Rational::from(&top[0] - &bottom[0]) / Rational::from(&top[1] - &bottom[1]);
            let x = Rational::from(&from[1] - &bottom[1]) * &lean + &bottom[0];
            (x < from[0]).then_some((x, lean, dart))
        };
        (0..self.tails.len()).filter_map(hit).max().map(|(_, _, dart)| dart)
    }
}

/// A component that does not reach infinity.
struct Island {
    /// Its least vertex.
    vertex: usize,
    /// The face of another component that it lies in; `None` if it is in none.
    face: Option<usize>,
    /// How many islands enclose it.
    depth: usize,
}

/// The combinatorics of a [`Drawing`]. A dart's face is on its left.
struct PlaneMap {
    /// The vertex that each dart leaves, with all ends as one: infinity.
    origins: Vec<usize>,
    /// The darts out of each vertex, anticlockwise. The last vertex is infinity.
    fans: Vec<Vec<usize>>,
    /// The dart after each in its fan.
    turns: Vec<usize>,
    faces: Vec<usize>,
    /// Each comes after those that enclose it.
    islands: Vec<Island>,
}

impl PlaneMap {
    fn new(drawing: Drawing) -> Self {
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
                faces.join(dart, next ^ 1);
            }
        }
        let mut map = Self { origins, fans, turns, faces: faces.labels(), islands: Vec::new() };
        map.islands = map.placed_islands(&drawing);
        map
    }

    fn infinity(&self) -> usize {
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
            let seen = drawing.dart_left_of(point).or_else(|| self.dart_at_left_side(drawing, &point[1]));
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
        next.or(ends.first()).map(|dart| dart ^ 1)
    }

    /// No dart out of a least vertex points left, so the outer face is left of the last. `None` for an
    /// isolated point.
    fn outer_face(&self, island: &Island) -> Option<usize> {
        self.fans[island.vertex].last().map(|&dart| self.faces[dart])
    }

    fn branchings(&self) -> Vec<usize> {
        let mut degrees: Vec<usize> =
            self.fans[..self.infinity()].iter().map(Vec::len).filter(|&degree| degree != 0 && degree != 2).collect();
        degrees.sort_unstable();
        degrees
    }

    fn depths(&self) -> Vec<usize> {
        let mut depths: Vec<usize> = self.islands.iter().map(|island| island.depth).collect();
        depths.sort_unstable();
        depths
    }

    fn is_passed_over(&self, vertex: usize) -> bool {
        vertex != self.infinity() && self.fans[vertex].len() == 2
    }

    /// The code of the whole. Islands are named from the inside out, each once.
    fn code(&self, names: &mut Names) -> Code {
        let mut contents = Contents::default();
        for island in self.islands.iter().rev() {
            let name = names.of(self.island_code(island, &contents));
            contents.insert(island.face, name);
        }
        let walks = self.fans[self.infinity()].iter().map(|&dart| self.walk(dart, &contents));
        walks.min().unwrap_or_else(|| Code::Plane(contents.of(None)))
    }

    fn island_code(&self, island: &Island, contents: &Contents) -> Code {
        let Some(outer) = self.outer_face(island) else { return Code::Point };
        let starts =
            (0..self.faces.len()).filter(|&dart| self.faces[dart] == outer && !self.is_passed_over(self.origins[dart]));
        let oval = || Code::Oval(contents.of(Some(self.faces[self.fans[island.vertex][0]])));
        starts.map(|dart| self.walk(dart, contents)).min().unwrap_or_else(oval)
    }

    /// Numbers the darts of a component as they are reached from `start`, and describes each.
    fn walk(&self, start: usize, contents: &Contents) -> Code {
        let (mut order, mut numbers) = (vec![start], HashMap::from([(start, 0)]));
        let (mut steps, mut seen_faces) = (Vec::new(), HashSet::new());
        while let Some(&dart) = order.get(steps.len()) {
            let mut far = dart ^ 1;
            while self.is_passed_over(self.origins[far]) {
                far = self.turns[far] ^ 1;
            }
            let [turn, far] = [self.turns[dart], far].map(|reached| {
                *numbers.entry(reached).or_insert_with(|| {
                    order.push(reached);
                    order.len() - 1
                })
            });
            let face = self.faces[dart];
            let islands = if seen_faces.insert(face) { contents.of(Some(face)) } else { Vec::new() };
            steps.push(Step { turn, far, islands });
        }
        Code::Walk(steps)
    }
}

/// A component with all that it encloses, up to isotopy. Islands appear by their [`Names`], sorted.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Code {
    Point,
    Oval(Vec<usize>),
    /// An island's walk starts in its outer face, and that of the unbounded component at infinity.
    Walk(Vec<Step>),
    /// A whole curve that has no ends.
    Plane(Vec<usize>),
}

/// One dart of a walk.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Step {
    /// The number of the next dart in its fan.
    turn: usize,
    /// The number of the dart that comes back from its far end.
    far: usize,
    /// What lies in its face, if the walk has not met that before.
    islands: Vec<usize>,
}

/// A number for each code. Codes are comparable if they were made with one table.
#[derive(Default)]
struct Names(HashMap<Code, usize>);

impl Names {
    fn of(&mut self, code: Code) -> usize {
        let unused = self.0.len();
        *self.0.entry(code).or_insert(unused)
    }
}

/// The names of the islands in each face, sorted.
#[derive(Default)]
struct Contents(HashMap<Option<usize>, Vec<usize>>);

impl Contents {
    fn insert(&mut self, face: Option<usize>, name: usize) {
        let names = self.0.entry(face).or_default();
        names.insert(names.partition_point(|&other| other < name), name);
    }

    fn of(&self, face: Option<usize>) -> Vec<usize> {
        self.0.get(&face).cloned().unwrap_or_default()
    }
}
