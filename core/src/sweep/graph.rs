//! From a sweep to its straight-line graph.

use rug::Rational;

use super::{Link, Site, Sweep};
use crate::algebra::lazy::refine;
use crate::algebra::number::Number;
use crate::algebra::roots::{separate, simplest_between};
use crate::flint::Ball;
use crate::graph::{Graph, Vertex};
use crate::progress;

impl Sweep {
    pub fn graph(&self) -> Graph {
        // Lines alternate: strip 0, column 0, strip 1, ...
        let lines: Vec<usize> = (0..self.strips.len() + self.columns.len()).collect();
        let placed = progress::map("placing the vertices", &lines, |&k| self.line(k));
        let xs: Vec<Rational> = placed.iter().map(|line| line.0.clone()).collect();
        let firsts: Vec<usize> =
            placed.iter().scan(0, |count, line| Some(std::mem::replace(count, *count + line.1.len()))).collect();
        let mut graph = Graph { vertices: placed.into_iter().flat_map(|line| line.1).collect(), edges: Vec::new() };
        let walls = self.walls(&graph, &xs);
        let add_end = |graph: &mut Graph, point: Vec<Rational>| {
            let approx = point.iter().map(|c| rounded(c.to_f64())).collect();
            graph.vertices.push(Vertex { point, approx, singular: false, missing: false, at_infinity: true });
            graph.vertices.len() - 1
        };

        for (k, strip) in self.strips.iter().enumerate() {
            for (i, strand) in strip.strands.iter().enumerate() {
                let from = firsts[2 * k] + i;
                for (side, link) in strand.links.into_iter().enumerate() {
                    let line = (2 * k + 2 * side).saturating_sub(1);
                    // The strand that is outermost meets the wall first, so no two of them cross.
                    let toward =
                        |rank: usize| &strip.x + (xs[line].clone() - &strip.x) * Rational::from((rank + 1, rank + 2));
                    let point = match link {
                        Link::Site(site) => {
                            graph.edges.push([from, firsts[line] + site]);
                            continue;
                        }
                        Link::Off { axis, is_up } => {
                            let mut point = graph.vertices[from].point.clone();
                            point[axis] = walls[axis][usize::from(is_up)].clone();
                            if axis == 1 {
                                point[0] = toward(if is_up { strip.strands.len() - 1 - i } else { i });
                            } else if side == 1 {
                                // Lean toward the next strand, so that the two ends of one strand differ.
                                let above = if i + 1 < strip.strands.len() {
                                    &graph.vertices[from + 1].point[1]
                                } else {
                                    &walls[1][1]
                                };
                                point[1] = (point[1].clone() + above) >> 1;
                            }
                            point
                        }
                        Link::Out => self.ray_to_wall(&graph.vertices[from].point, side, &walls),
                    };
                    let end = add_end(&mut graph, point);
                    graph.edges.push([from, end]);
                }
            }
        }
        for (k, column) in self.columns.iter().enumerate().filter(|column| column.1.is_covered) {
            let [bottom, top] = walls[1].clone().map(|y| add_end(&mut graph, vec![xs[2 * k + 1].clone(), y]));
            let path: Vec<usize> = [bottom]
                .into_iter()
                .chain((0..column.sites.len()).map(|i| firsts[2 * k + 1] + i))
                .chain([top])
                .collect();
            graph.edges.extend(path.windows(2).map(|pair| [pair[0], pair[1]]));
        }
        graph
    }

    /// The x of a line, and its vertices.
    fn line(&self, line: usize) -> (Rational, Vec<Vertex>) {
        let k = line / 2;
        let points: Vec<Site> = if line.is_multiple_of(2) {
            let strands = self.strips[k].strands.iter().enumerate();
            strands.map(|(level, strand)| Site::new(strand.at.clone(), level, None)).collect()
        } else {
            self.columns[k].sites.clone()
        };
        let neighbours = &self.strips[k.saturating_sub(1 - line % 2)..self.strips.len().min(k + 2)];
        let slack = neighbours
            .windows(2)
            .map(|pair| Rational::from(&pair[1].x - &pair[0].x) >> 5u32)
            .min()
            .unwrap_or((1, 16).into());
        let x = if line.is_multiple_of(2) {
            self.strips[k].x.clone()
        } else {
            nearby(
                &[
                    self.strips[k].x.clone().into(),
                    self.columns[k].edges[0].clone(),
                    self.strips[k + 1].x.clone().into(),
                ],
                &slack,
            )
            .swap_remove(1)
        };
        let levels: Vec<&[Site]> = points.chunk_by(|a, b| a.level == b.level).collect();
        let ys = nearby(&levels.iter().map(|level| level[0].at[1].clone()).collect::<Vec<_>>(), &slack);
        let mut vertices = Vec::new();
        for (level, y) in levels.into_iter().zip(ys) {
            let zs = nearby(&level.iter().filter_map(|site| site.at.get(2).cloned()).collect::<Vec<_>>(), &slack);
            for (i, site) in level.iter().enumerate() {
                let point: Vec<Rational> = [&x, &y].into_iter().chain(zs.get(i)).cloned().collect();
                vertices.push(Vertex {
                    point: self.frame.exact(&point),
                    approx: self.approximate(&site.at),
                    singular: site.singular.is_some(),
                    missing: site.is_missing,
                    at_infinity: false,
                });
            }
        }
        (x, vertices)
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
    fn walls(&self, graph: &Graph, xs: &[Rational]) -> Vec<[Rational; 2]> {
        let range = |axis: usize| {
            let lines = xs.iter().filter(|_| axis == 0 && self.frame.is_identity());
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

/// Simple rationals in the same order as distinct ascending numbers, and near them.
fn nearby(numbers: &[Number], slack: &Rational) -> Vec<Rational> {
    let boxes = separate(numbers);
    let gaps: Vec<Rational> = boxes.windows(2).map(|pair| Rational::from(&pair[1].0 - &pair[0].1) >> 3).collect();
    let simple = |(i, (low, high)): (usize, &(Rational, Rational))| {
        let room = gaps[i.saturating_sub(1)..gaps.len().min(i + 1)].iter().fold(slack, Ord::min);
        simplest_between(&(low.clone() - room), &(high.clone() + room))
    };
    boxes.iter().enumerate().map(simple).collect()
}

/// To the eleven digits that are known, and finite.
fn rounded(x: f64) -> f64 {
    format!("{x:.10e}").parse().unwrap_or(x).clamp(f64::MIN, f64::MAX)
}
