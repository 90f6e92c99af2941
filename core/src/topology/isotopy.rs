//! Deciding whether two plane graphs are ambient isotopic.
//!
//! All ends are joined in one vertex at infinity, and vertices of degree 2 are passed over. Up to
//! isotopy, a connected graph is then its cyclic orders, and the whole is a tree of components
//! that lie in faces of others. Each component gets the least of its codes over all the places to
//! start that isotopy cannot tell apart.

use std::collections::{HashMap, HashSet};

use super::Topology;
use super::drawing::{Drawing, bounding_box, reversed};
use super::plane_map::{Island, PlaneMap};
use crate::computation::error::{Result, undefined};
use crate::notation::words::counted;
use crate::sweep::graph::Summary;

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
        let [first_code, second_code] = maps.each_ref().map(|map| map.code(&mut names));
        if first_code == second_code {
            return Ok(Comparison { difference: None });
        }
        let plain = count_that_differs(self.summary(), other.summary()).or_else(|| shape_that_differs(&maps));
        if plain.is_some() {
            return Ok(Comparison { difference: plain });
        }
        let difference = if PlaneMap::new(Drawing::new(&self.graph).mirrored()).code(&mut names) == second_code {
            "they are mirror images, and no isotopy of the plane turns one into the other"
        } else {
            "the counts agree, but the branches are joined in another cyclic order, or components lie in other regions"
        };
        Ok(Comparison { difference: Some(difference.to_owned()) })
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

fn count_that_differs(a: Summary, b: Summary) -> Option<String> {
    let counts = [
        (a.components, b.components, "component", ""),
        (a.ends, b.ends, "branch", " to infinity"),
        (a.isolated, b.isolated, "isolated point", ""),
        (a.cycles, b.cycles, "cycle", ""),
    ];
    let (first, second, noun, suffix) = counts.into_iter().find(|(first, second, ..)| first != second)?;
    Some(format!("the first has {}{suffix} and the second has {second}", counted(first, noun)))
}

fn shape_that_differs(maps: &[PlaneMap; 2]) -> Option<String> {
    let [first, second] = maps.each_ref().map(PlaneMap::branchings);
    if first != second {
        return Some(format!("the numbers of half-branches at the branch points are {first:?} and {second:?}"));
    }
    let [first, second] = maps.each_ref().map(PlaneMap::depths);
    if first != second {
        return Some(format!(
            "the nesting differs: the bounded components lie inside {first:?} others, against {second:?}"
        ));
    }
    None
}

impl PlaneMap {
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

    /// The dart that comes back from the next vertex along this one that is not passed over.
    fn far_dart(&self, dart: usize) -> usize {
        let mut far = reversed(dart);
        while self.is_passed_over(self.origins[far]) {
            far = reversed(self.turns[far]);
        }
        far
    }

    /// Numbers the darts of a component as they are reached from `start`, and describes each.
    fn walk(&self, start: usize, contents: &Contents) -> Code {
        let (mut order, mut numbers) = (vec![start], HashMap::from([(start, 0)]));
        let (mut steps, mut seen_faces) = (Vec::new(), HashSet::new());
        while let Some(&dart) = order.get(steps.len()) {
            let mut number = |reached: usize| {
                let number = *numbers.entry(reached).or_insert(order.len());
                if number == order.len() {
                    order.push(reached);
                }
                number
            };
            let (turn, far) = (number(self.turns[dart]), number(self.far_dart(dart)));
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, xy};
    use crate::algebra::real_field::RealField;
    use crate::flint::MPoly;
    use crate::plane;

    fn curve(equation: MPoly) -> Topology {
        Topology::new(plane::sweep(&equation, &RealField::default()))
    }

    fn circle(centre: [i64; 2], radius: i64) -> MPoly {
        let [x, y] = xy();
        (x - int(centre[0])).pow(2) + (y - int(centre[1])).pow(2) - int(radius * radius)
    }

    fn difference(a: MPoly, b: MPoly) -> Option<String> {
        curve(a).compare(&curve(b)).unwrap().difference
    }

    #[test]
    fn a_cusp_is_passed_over() {
        let [x, y] = xy();
        assert_eq!(difference(y.pow(2) - x.pow(3), x), None);
    }

    #[test]
    fn nested_ovals_differ_from_ovals_side_by_side() {
        let found = difference(circle([0, 0], 1) * circle([0, 0], 2), circle([0, 0], 1) * circle([5, 0], 1));
        let expected = "the nesting differs: the bounded components lie inside [0, 1] others, against [0, 0]";
        assert_eq!(found.unwrap(), expected);
    }

    #[test]
    fn the_side_of_a_line_matters_only_against_another_oval() {
        let [_, y] = xy();
        let ovals = |first: i64, second: i64| &y * circle([0, first], 1) * circle([5, second], 1);
        assert_eq!(difference(ovals(3, 3), ovals(-3, -3)), None);
        assert!(difference(ovals(3, 3), ovals(3, -3)).unwrap().starts_with("the counts agree"));
    }

    #[test]
    fn a_cyclic_order_of_three_different_faces_is_not_its_mirror_image() {
        // The quadrants hold an oval, a point, nothing and nothing, one way round or the other.
        let [x, y] = xy();
        let marked = |up: i64| &x * &y * circle([3, 3 * up], 1) * circle([-3, 3 * up], 0);
        assert!(difference(marked(1), marked(-1)).unwrap().starts_with("they are mirror images"));
    }
}
