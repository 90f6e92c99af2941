//! From a sweep to its straight-line graph.

use std::collections::BTreeMap;

use rug::Rational;

use super::graph::{Graph, Vertex, extent};
use super::placement::{MOST_WHEN_FULL, PlacedLine, Placement, nearby};
use super::runs::Line;
use super::{Arm, Link, Sweep, column_beside};
use crate::algebra::lazy::refine;
use crate::algebra::number::Number;
use crate::algebra::polynomials::{X, Y, Z};
use crate::algebra::samples::simplest_between;
use crate::algebra::side::Side;
use crate::computation::progress;
use crate::flint::Ball;

/// A graph that has its finite vertices, and is getting its edges and ends.
struct Builder<'a> {
    sweep: &'a Sweep,
    placement: Placement<'a>,
    graph: Graph,
    /// For each line, the vertices by the index of their strand or site.
    vertices: Vec<BTreeMap<usize, usize>>,
    /// The low and the high one in each coordinate. The ends lie on them.
    walls: Vec<[Rational; 2]>,
}

impl<'a> Builder<'a> {
    fn new(sweep: &'a Sweep, placement: Placement<'a>) -> Self {
        let numbers: Vec<usize> = (0..placement.lines.len()).collect();
        let placed = progress::map("placing the vertices", &numbers, |&line| {
            sweep.vertices_on(Line::numbered(line), &placement.lines[line])
        });
        let mut next = 0..;
        let vertices =
            placement.lines.iter().map(|line| line.heights.keys().copied().zip(&mut next).collect()).collect();
        let graph = Graph { vertices: placed.into_iter().flatten().collect(), edges: Vec::new() };
        let walls = sweep.walls(&graph, &placement.lines);
        Self { sweep, placement, graph, vertices, walls }
    }

    fn on_run(&self, run: usize, line: usize) -> usize {
        self.vertices[line][&self.placement.runs.all[run].index_on(self.sweep, line)]
    }

    fn on_strand(&self, arm: Arm) -> usize {
        self.vertices[Line::Strip(arm.strip).number()][&arm.strand]
    }

    fn add_end(&mut self, point: Vec<Rational>) -> usize {
        let approx = point.iter().map(|c| rounded(c.to_f64())).collect();
        self.graph.vertices.push(Vertex { point, approx, singular: false, missing: false, at_infinity: true });
        self.graph.vertices.len() - 1
    }

    /// The edges at the vertices of a strip's strands, but for those to a strand on the left.
    fn add_edges_of_strip(&mut self, strip: usize) {
        let strands: Vec<usize> = self.vertices[Line::Strip(strip).number()].keys().copied().collect();
        for strand in strands {
            for side in Side::BOTH {
                self.add_edge(Arm { strip, strand }, side);
            }
        }
    }

    fn add_edge(&mut self, arm: Arm, side: Side) {
        let from = self.on_strand(arm);
        let to = match self.sweep.strips[arm.strip].strands[arm.strand].links[side] {
            Link::Site(_) => self.next_on_run(arm, side),
            Link::Off { axis: Y, is_up } => Some(self.add_end(self.end_along_y(arm, side, is_up))),
            Link::Off { is_up, .. } => Some(self.add_end(self.end_along_z(arm, side, is_up))),
            Link::Out => Some(self.add_end(self.ray_to_wall(&self.graph.vertices[from].point, side))),
        };
        self.graph.edges.extend(to.map(|to| [from, to]));
    }

    /// The next vertex of a strand's run. `None` if that is of a strand on the left, which has added the edge.
    fn next_on_run(&self, arm: Arm, side: Side) -> Option<usize> {
        let line = Line::Strip(arm.strip).number();
        let run = self.placement.runs.through[line][arm.strand].expect("every strand is in a run");
        let stops = &self.placement.stops[run];
        let next = match side {
            Side::Left => stops.range(..line).next_back().filter(|&&stop| is_column(stop)),
            Side::Right => stops.range(line + 1..).next(),
        };
        next.map(|&stop| self.on_run(run, stop))
    }

    /// The vertex of a strand, moved along an axis to a wall.
    fn moved_to_wall(&self, arm: Arm, axis: usize, is_up: bool) -> Vec<Rational> {
        let [low, high] = &self.walls[axis];
        let mut point = self.graph.vertices[self.on_strand(arm)].point.clone();
        point[axis] = if is_up { high } else { low }.clone();
        point
    }

    /// Of the strands with one asymptote, the outermost meets the wall first, so no two of them cross.
    fn end_along_y(&self, arm: Arm, side: Side, is_up: bool) -> Vec<Rational> {
        let strip = &self.sweep.strips[arm.strip];
        let further_out = if is_up { strip.strands.len() - 1 - arm.strand } else { arm.strand };
        let column = &self.placement.lines[Line::Column(column_beside(arm.strip, side)).number()].x;
        let mut point = self.moved_to_wall(arm, Y, is_up);
        point[X] = &strip.x + (column.clone() - &strip.x) * Rational::from((further_out + 1, further_out + 2));
        point
    }

    /// That on the right leans toward the next strand, so that the two ends of one strand differ. Every strand of
    /// such a strip has a vertex.
    fn end_along_z(&self, arm: Arm, side: Side, is_up: bool) -> Vec<Rational> {
        let mut point = self.moved_to_wall(arm, Z, is_up);
        if side == Side::Right {
            let [_, top] = &self.walls[Y];
            let is_last = arm.strand + 1 == self.sweep.strips[arm.strip].strands.len();
            let above = if is_last { top } else { &self.graph.vertices[self.on_strand(arm) + 1].point[Y] };
            point[Y] = (point[Y].clone() + above) >> 1;
        }
        point
    }

    /// Past the last strip the strands are a trivial braid, and so are parallel rays.
    fn ray_to_wall(&self, from: &[Rational], side: Side) -> Vec<Rational> {
        let mut along_x = vec![Rational::new(); from.len()];
        along_x[X] = side.sign().into();
        let direction = self.sweep.frame.exact(&along_x);
        let steps_to_wall = |axis: usize| {
            let [low, high] = &self.walls[axis];
            let wall = if direction[axis].is_positive() { high } else { low };
            (wall.clone() - &from[axis]) / &direction[axis]
        };
        let steps = (0..from.len()).filter(|&axis| !direction[axis].is_zero()).map(steps_to_wall).min();
        let steps = steps.expect("a frame is invertible, so the direction is not zero");
        from.iter().zip(direction).map(|(c, step)| step * &steps + c).collect()
    }

    fn add_edges_between_sites(&mut self) {
        for (run, stops) in self.placement.stops.iter().enumerate() {
            for (&from, &to) in stops.iter().zip(stops.iter().skip(1)) {
                if is_column(from) && is_column(to) {
                    self.graph.edges.push([self.on_run(run, from), self.on_run(run, to)]);
                }
            }
        }
    }

    fn add_vertical_line(&mut self, column: usize) {
        let line = Line::Column(column).number();
        let x = self.placement.lines[line].x.clone();
        let [bottom, top] = self.walls[Y].clone().map(|y| self.add_end(vec![x.clone(), y]));
        let path: Vec<usize> = [bottom].into_iter().chain(self.vertices[line].values().copied()).chain([top]).collect();
        self.graph.edges.extend(path.windows(2).map(|pair| [pair[0], pair[1]]));
    }
}

fn is_column(line: usize) -> bool {
    matches!(Line::numbered(line), Line::Column(_))
}

impl Sweep {
    pub fn graph(&self) -> Graph {
        self.graph_with(MOST_WHEN_FULL)
    }

    /// With a vertex for every strand and site if there are at most so many.
    pub fn graph_with(&self, most_when_full: usize) -> Graph {
        let mut builder = Builder::new(self, Placement::new(self, most_when_full));
        for strip in 0..self.strips.len() {
            builder.add_edges_of_strip(strip);
        }
        builder.add_edges_between_sites();
        for (k, column) in self.columns.iter().enumerate() {
            if column.is_covered {
                builder.add_vertical_line(k);
            }
        }
        builder.graph
    }

    /// In space, the vertices of one level get ascending z.
    fn vertices_on(&self, line: Line, PlacedLine { x, slack, heights }: &PlacedLine) -> Vec<Vertex> {
        let heights: Vec<(&usize, &Rational)> = heights.iter().collect();
        let mut vertices = Vec::new();
        for level in heights.chunk_by(|(_, a), (_, b)| a == b) {
            let zs: Vec<Number> =
                level.iter().filter_map(|&(&index, _)| self.point(line, index).get(Z).cloned()).collect();
            let mut zs = nearby(&zs, slack).into_iter();
            for &(&index, y) in level {
                let mut framed = vec![x.clone(), y.clone()];
                framed.extend(zs.next());
                vertices.push(self.vertex(line, index, &framed));
            }
        }
        vertices
    }

    fn vertex(&self, line: Line, index: usize, framed: &[Rational]) -> Vertex {
        let site = match line {
            Line::Strip(_) => None,
            Line::Column(k) => Some(&self.columns[k].sites[index]),
        };
        Vertex {
            point: self.frame.exact(framed),
            approx: self.approximate(self.point(line, index)),
            singular: site.is_some_and(|site| site.singular.is_some()),
            missing: site.is_some_and(|site| site.is_missing),
            at_infinity: false,
        }
    }

    /// The user's coordinates of a point, each to 40 bits or else negligible beside the others.
    pub fn approximate(&self, point: &[Number]) -> Vec<f64> {
        refine(|bits| {
            let balls = self.frame.balls(point, bits);
            let size = balls.iter().filter(|ball| !ball.may_be_zero()).map(Ball::exponent).max();
            let negligible = size.map_or(f64::MIN_EXP.into(), |size| size.min(0) - 50);
            balls.iter().map(|ball| float_if_narrow(ball, negligible)).collect()
        })
    }

    /// The two walls in each coordinate of a box that has all the lines and vertices inside.
    fn walls(&self, graph: &Graph, lines: &[PlacedLine]) -> Vec<[Rational; 2]> {
        let mut ranges = Vec::new();
        for axis in 0..self.frame.dimension() {
            let lines = if axis == X && self.frame.is_identity() { lines } else { &[] };
            let of_vertices = graph.vertices.iter().map(|vertex| &vertex.point[axis]);
            ranges.push(extent(of_vertices.chain(lines.iter().map(|line| &line.x))));
        }
        let size = ranges.iter().map(|[low, high]| Rational::from(high - low)).max().unwrap_or_default();
        let (near, far): (Rational, Rational) =
            if size.is_zero() { (1.into(), 2.into()) } else { (size.clone() >> 4u32, size >> 2u32) };
        let below = |low: &Rational| simplest_between(&(low.clone() - &far), &(low.clone() - &near));
        let above = |high: &Rational| simplest_between(&(high.clone() + &near), &(high.clone() + &far));
        ranges.iter().map(|[low, high]| [below(low), above(high)]).collect()
    }
}

/// A ball around zero counts as zero if its radius is below `2^negligible`.
fn float_if_narrow(ball: &Ball, negligible: i64) -> Option<f64> {
    if ball.may_be_zero() {
        return (ball.radius_exponent() < negligible).then_some(0.0);
    }
    (ball.radius_exponent() < ball.exponent() - 40).then(|| rounded(ball.to_f64()))
}

/// To the eleven digits that are known, and finite.
fn rounded(x: f64) -> f64 {
    format!("{x:.10e}").parse().unwrap_or(x).clamp(f64::MIN, f64::MAX)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, xy};
    use crate::algebra::real_field::RealField;
    use crate::plane;

    #[test]
    fn branches_with_one_asymptote_reach_the_wall_without_crossing() {
        // Right of the asymptote, y = 2/x lies above y = 1/x, so it must meet the top further from that.
        let [x, y] = xy();
        let graph = plane::sweep(&((&x * &y - int(1)) * (x * y - int(2))), &RealField::default()).graph();
        let [_, top] = extent(graph.vertices.iter().map(|vertex| &vertex.point[Y]));
        let edges = graph.edges.iter().map(|edge| edge.map(|vertex| &graph.vertices[vertex].point));
        let rising: Vec<_> = edges.filter(|[_, end]| end[Y] == top).collect();
        let [[lower, lower_end], [upper, upper_end]] = rising[..] else { panic!("two branches rise") };
        assert!(lower[Y] < upper[Y] && 0 < lower_end[X] && lower_end[X] < upper_end[X]);
    }

    #[test]
    fn the_two_halves_of_a_sparse_oval_are_not_one_edge() {
        let [x, y] = xy();
        let graph = plane::sweep(&(x.pow(2) + y.pow(2) - int(1)), &RealField::default()).graph_with(0);
        assert_eq!((graph.vertices.len(), graph.edges.len()), (4, 4));
    }
}
