//! From a sweep to its straight-line graph.

use std::collections::BTreeMap;

use rug::Rational;

use super::graph::{Graph, Vertex};
use super::placement::{Line, MOST_WHEN_FULL, Placement, nearby};
use super::{Link, Sweep};
use crate::algebra::lazy::refine;
use crate::algebra::number::Number;
use crate::algebra::roots::simplest_between;
use crate::computation::progress;
use crate::flint::Ball;

/// A graph that has its finite vertices, and is getting its edges and ends.
struct Builder<'a> {
    sweep: &'a Sweep,
    placement: Placement<'a>,
    graph: Graph,
    /// For each line, the vertices by the index of their strand or site.
    vertices: Vec<BTreeMap<usize, usize>>,
    walls: Vec<[Rational; 2]>,
}

impl Builder<'_> {
    fn on_run(&self, run: usize, line: usize) -> usize {
        self.vertices[line][&self.placement.runs.all[run].index_on(self.sweep, line)]
    }

    fn add_end(&mut self, point: Vec<Rational>) -> usize {
        let approx = point.iter().map(|c| rounded(c.to_f64())).collect();
        self.graph.vertices.push(Vertex { point, approx, singular: false, missing: false, at_infinity: true });
        self.graph.vertices.len() - 1
    }

    /// The edges at the vertex of a strand, but for one to a strand on its left.
    fn add_edges_of(&mut self, strip: usize, index: usize) {
        let (from, run) = (self.vertices[2 * strip][&index], self.placement.runs.through[2 * strip][index]);
        let run = run.expect("every strand is in a run");
        for (side, link) in self.sweep.strips[strip].strands[index].links.into_iter().enumerate() {
            let stops = &self.placement.stops[run];
            let to = match link {
                Link::Site(_) if side == 0 => stops
                    .range(..2 * strip)
                    .next_back()
                    .filter(|&line| line % 2 == 1)
                    .map(|&line| self.on_run(run, line)),
                Link::Site(_) => stops.range(2 * strip + 1..).next().map(|&line| self.on_run(run, line)),
                Link::Off { axis, is_up } => Some(self.add_end(self.asymptote_end(strip, index, side, axis, is_up))),
                Link::Out => {
                    Some(self.add_end(self.sweep.ray_to_wall(&self.graph.vertices[from].point, side, &self.walls)))
                }
            };
            self.graph.edges.extend(to.map(|to| [from, to]));
        }
    }

    /// Every strand of such a strip has a vertex.
    fn asymptote_end(&self, strip: usize, index: usize, side: usize, axis: usize, is_up: bool) -> Vec<Rational> {
        let (own, vertex) = (&self.sweep.strips[strip], self.vertices[2 * strip][&index]);
        let mut point = self.graph.vertices[vertex].point.clone();
        point[axis] = self.walls[axis][usize::from(is_up)].clone();
        if axis == 1 {
            // The strand that is outermost meets the wall first, so no two of them cross.
            let rank = if is_up { own.strands.len() - 1 - index } else { index };
            let column = &self.placement.lines[2 * (strip + side) - 1].x;
            point[0] = &own.x + (column.clone() - &own.x) * Rational::from((rank + 1, rank + 2));
        } else if side == 1 {
            // Lean toward the next strand, so that the two ends of one strand differ.
            let is_last = index + 1 == own.strands.len();
            let above = if is_last { &self.walls[1][1] } else { &self.graph.vertices[vertex + 1].point[1] };
            point[1] = (point[1].clone() + above) >> 1;
        }
        point
    }

    fn add_edges_between_sites(&mut self) {
        for (run, stops) in self.placement.stops.iter().enumerate() {
            for (&from, &to) in
                stops.iter().zip(stops.iter().skip(1)).filter(|(from, to)| *from % 2 == 1 && *to % 2 == 1)
            {
                self.graph.edges.push([self.on_run(run, from), self.on_run(run, to)]);
            }
        }
    }

    fn add_vertical_line(&mut self, column: usize) {
        let x = self.placement.lines[2 * column + 1].x.clone();
        let [bottom, top] = self.walls[1].clone().map(|y| self.add_end(vec![x.clone(), y]));
        let path: Vec<usize> =
            [bottom].into_iter().chain(self.vertices[2 * column + 1].values().copied()).chain([top]).collect();
        self.graph.edges.extend(path.windows(2).map(|pair| [pair[0], pair[1]]));
    }
}

impl Sweep {
    pub fn graph(&self) -> Graph {
        self.graph_with(MOST_WHEN_FULL)
    }

    /// With a vertex for every strand and site if there are at most so many.
    pub fn graph_with(&self, most_when_full: usize) -> Graph {
        let placement = Placement::new(self, most_when_full);
        let lines: Vec<(usize, &Line)> = placement.lines.iter().enumerate().collect();
        let placed = progress::map("placing the vertices", &lines, |&(index, line)| self.vertices_on(index, line));
        let mut numbers = 0..;
        let vertices =
            placement.lines.iter().map(|line| line.heights.keys().copied().zip(&mut numbers).collect()).collect();
        let graph = Graph { vertices: placed.into_iter().flatten().collect(), edges: Vec::new() };
        let walls = self.walls(&graph, &placement.lines);
        let mut builder = Builder { sweep: self, placement, graph, vertices, walls };
        for strip in 0..self.strips.len() {
            let indices: Vec<usize> = builder.vertices[2 * strip].keys().copied().collect();
            indices.into_iter().for_each(|index| builder.add_edges_of(strip, index));
        }
        builder.add_edges_between_sites();
        (0..self.columns.len()).filter(|&k| self.columns[k].is_covered).for_each(|k| builder.add_vertical_line(k));
        builder.graph
    }

    fn vertices_on(&self, line: usize, Line { x, slack, heights }: &Line) -> Vec<Vertex> {
        let (heights, mut vertices): (Vec<(&usize, &Rational)>, _) = (heights.iter().collect(), Vec::new());
        for level in heights.chunk_by(|a, b| a.1 == b.1) {
            let zs: Vec<Number> = level.iter().filter_map(|own| self.point(line, *own.0).get(2).cloned()).collect();
            let zs = nearby(&zs, slack);
            for (i, &(&index, y)) in level.iter().enumerate() {
                let site = (line % 2 == 1).then(|| &self.columns[line / 2].sites[index]);
                vertices.push(Vertex {
                    point: self.frame.exact(&[x, y].into_iter().chain(zs.get(i)).cloned().collect::<Vec<_>>()),
                    approx: self.approximate(self.point(line, index)),
                    singular: site.is_some_and(|site| site.singular.is_some()),
                    missing: site.is_some_and(|site| site.is_missing),
                    at_infinity: false,
                });
            }
        }
        vertices
    }

    /// The user's coordinates of a point, each to 40 bits or else negligible beside the others.
    pub fn approximate(&self, point: &[Number]) -> Vec<f64> {
        refine(|bits| {
            let balls = self.frame.balls(point, bits);
            let size = balls.iter().filter(|b| !b.may_be_zero()).map(Ball::exponent).max();
            let negligible = size.map_or(f64::MIN_EXP.into(), |size| size.min(0) - 50);
            let float = |b: &Ball| match b.may_be_zero() {
                true => (b.radius_exponent() < negligible).then_some(0.0),
                false => (b.radius_exponent() < b.exponent() - 40).then(|| rounded(b.to_f64())),
            };
            balls.iter().map(float).collect()
        })
    }

    /// The two walls in each coordinate of a box that has all the lines and vertices inside.
    fn walls(&self, graph: &Graph, lines: &[Line]) -> Vec<[Rational; 2]> {
        let range = |axis: usize| {
            let lines = lines.iter().map(|line| &line.x).filter(|_| axis == 0 && self.frame.is_identity());
            let values = graph.vertices.iter().map(|v| &v.point[axis]).chain(lines);
            [values.clone().min(), values.max()].map(|end| end.cloned().unwrap_or_default())
        };
        let ranges: Vec<[Rational; 2]> = (0..self.frame.dimension()).map(range).collect();
        let size = ranges.iter().map(|[low, high]| Rational::from(high - low)).max().filter(|size| !size.is_zero());
        let (near, far) = size.map_or((1.into(), 2.into()), |size| (size.clone() >> 4u32, size >> 2u32));
        let wall = |end: &Rational, sign: i32| {
            let [a, b] = [&near, &far].map(|distance: &Rational| end + distance.clone() * sign);
            simplest_between((&a).min(&b), (&a).max(&b))
        };
        ranges.iter().map(|[low, high]| [wall(low, -1), wall(high, 1)]).collect()
    }

    /// Past the last strip the strands are a trivial braid, and so are parallel rays.
    fn ray_to_wall(&self, from: &[Rational], side: usize, walls: &[[Rational; 2]]) -> Vec<Rational> {
        let mut axis = vec![Rational::new(); from.len()];
        axis[0] = [-1, 1][side].into();
        let direction = self.frame.exact(&axis);
        let reach = (0..from.len())
            .filter(|&i| !direction[i].is_zero())
            .map(|i| (walls[i][usize::from(direction[i].is_positive())].clone() - &from[i]) / &direction[i])
            .min()
            .expect("a direction");
        from.iter().zip(direction).map(|(c, step)| step * &reach + c).collect()
    }
}

/// To the eleven digits that are known, and finite.
fn rounded(x: f64) -> f64 {
    format!("{x:.10e}").parse().unwrap_or(x).clamp(f64::MIN, f64::MAX)
}
