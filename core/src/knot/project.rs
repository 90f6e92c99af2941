//! From a graph in space to diagrams, in exact arithmetic.

use rug::Rational;

use super::diagram::{Diagram, Pass};
use crate::algebra::search::{MOST_POINTS, Search, general_points};
use crate::sweep::graph::{Graph, turn};

pub type Loop = Vec<Vec<Rational>>;

/// How many directions near the axes are tried before general ones.
const NEAR_AXES: usize = 12;

/// The components as closed polygons. Every vertex has degree 2, but for at most two ends.
pub fn loops(graph: &Graph) -> Vec<Loop> {
    let (around, components) = (graph.neighbours(), graph.components());
    let mut loops = Vec::new();
    while let Some(start) = (0..around.len()).filter(|&v| components[v] == loops.len()).min_by_key(|&v| around[v].len())
    {
        let mut points: Loop = walk(&around, start).iter().map(|&v| graph.vertices[v].point.clone()).collect();
        if around[start].len() == 1 {
            points.extend(detour(graph, &points[points.len() - 1], &points[0]));
        }
        loops.push(points);
    }
    loops
}

/// The vertices of a cycle in order, or those of a path from one of its ends.
fn walk(around: &[Vec<usize>], start: usize) -> Vec<usize> {
    let (mut before, mut here) = (start, around[start][0]);
    let mut path = vec![before, here];
    while let Some(&next) = around[here].iter().find(|&&v| v != before && v != start) {
        path.push(next);
        (before, here) = (here, next);
    }
    path
}

/// A path from one end straight out, two quarter turns far outside the box, and straight back in.
fn detour(graph: &Graph, from: &[Rational], to: &[Rational]) -> Loop {
    // The mean is inside the box, unless that is flat. Then rays must leave its plane.
    let centre = [0, 1, 2].map(|i| {
        let mean = graph.vertices.iter().map(|v| &v.point[i]).sum::<Rational>() / graph.vertices.len() as u32;
        if graph.vertices.iter().all(|v| v.point[i] == mean) { mean - 1u32 } else { mean }
    });
    let offset = |p: &[Rational]| [0, 1, 2].map(|i| Rational::from(&p[i] - &centre[i]));
    let norm = |v: &[Rational; 3]| v.iter().map(|c| c.clone().abs()).max().expect("a vector has coordinates");
    let reach = graph.vertices.iter().map(|v| norm(&offset(&v.point))).max().expect("the ends are vertices") * 8u32;
    let (a, b) = (offset(from), offset(to));
    let cross = |v: &[Rational; 3]| [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i].clone() * &v[j] - a[j].clone() * &v[i]);
    let axes = [0, 1].map(|axis| [0, 1, 2].map(|i| Rational::from(i32::from(i == axis))));
    let aside = [&b, &axes[0], &axes[1]]
        .into_iter()
        .map(cross)
        .find(|v| !norm(v).is_zero())
        .expect("an end is not the centre, and is not parallel to both axes");
    [&a, &aside, &b].map(|v| (0..3).map(|i| v[i].clone() * &reach / norm(v) + &centre[i]).collect()).to_vec()
}

/// The diagrams in a fixed sequence of directions, without those that are not generic.
///
/// If the polygons are disjoint and simple, the lines that meet a vertex and an edge, or three edges,
/// have their directions on finitely many lines and conics, which the [`general_points`] leave.
pub fn diagrams(loops: &[Loop]) -> impl Iterator<Item = Diagram> + '_ {
    let near_axes =
        (0..NEAR_AXES).map(|k| [(3 + k / 3 * 67 + k, 101), (5 + k / 3 * 149 + k * k, 211)].map(Rational::from));
    let general = general_points(2).map(|point| [0, 1].map(|i| Rational::from(&point[i])));
    let sought = "direction in which the edges of the graph only cross over one another";
    Search::new(sought, MOST_POINTS, near_axes.chain(general).enumerate()).filter_map(move |(k, slants)| {
        // Turning the axes cyclically and shearing keep the orientation of space.
        let view = |p: &Vec<Rational>| {
            let [x, y, z] = [0, 1, 2].map(|i| &p[(i + k) % 3]);
            vec![slants[0].clone() * z + x, slants[1].clone() * z + y, z.clone()]
        };
        diagram(&loops.iter().map(|points| points.iter().map(view).collect()).collect::<Vec<Loop>>())
    })
}

/// An edge of a polygon.
struct Segment<'a> {
    polygon: usize,
    from: &'a [Rational],
    to: &'a [Rational],
    /// The corners of its box in x and y. Rounding keeps the order, so boxes that are apart as floats are apart.
    low: [f64; 2],
    high: [f64; 2],
}

/// How two segments look from above.
enum Meeting {
    /// They share no point but a common end.
    Apart,
    /// A vertex lies over or under the other segment, or they meet in space.
    NotGeneric,
    Crossing {
        /// How far along each it is.
        shares: [Rational; 2],
        first_is_over: bool,
        sign: i64,
    },
}

/// A pass, and how far along its segment it is.
#[derive(Clone)]
struct Placed {
    share: Rational,
    pass: Pass,
}

impl<'a> Segment<'a> {
    fn new(polygon: usize, from: &'a [Rational], to: &'a [Rational]) -> Self {
        let sides = [0, 1].map(|axis| [from[axis].to_f64(), to[axis].to_f64()]);
        Self { polygon, from, to, low: sides.map(|[a, b]| a.min(b)), high: sides.map(|[a, b]| a.max(b)) }
    }

    /// Twice the signed area that it spans with a vertex. `None` if that is over or under it, and is not its end.
    fn area_with(&self, vertex: &[Rational]) -> Option<Rational> {
        let area = turn(self.from, self.to, vertex);
        let (a, b, seen) = (&self.from[..2], &self.to[..2], &vertex[..2]);
        let touches =
            area.is_zero() && vertex != self.from && vertex != self.to && (a.min(b)..=a.max(b)).contains(&seen);
        (!touches).then_some(area)
    }

    fn height(&self, share: &Rational) -> Rational {
        Rational::from(&self.to[2] - &self.from[2]) * share + &self.from[2]
    }

    fn meeting(&self, other: &Self) -> Meeting {
        if (0..2).any(|axis| self.high[axis] < other.low[axis] || other.high[axis] < self.low[axis]) {
            return Meeting::Apart;
        }
        let areas = [
            other.area_with(self.from),
            other.area_with(self.to),
            self.area_with(other.from),
            self.area_with(other.to),
        ];
        let [Some(a), Some(b), Some(c), Some(d)] = areas else { return Meeting::NotGeneric };
        let are_opposite = |p: &Rational, q: &Rational| !p.is_zero() && p.cmp0() == q.cmp0().reverse();
        if !are_opposite(&a, &b) || !are_opposite(&c, &d) {
            return Meeting::Apart;
        }
        let shares = [a.clone() / (a - b), c.clone() / (c - &d)];
        let gap = self.height(&shares[0]) - other.height(&shares[1]);
        if gap.is_zero() {
            return Meeting::NotGeneric;
        }
        let first_is_over = gap.is_positive();
        Meeting::Crossing { shares, first_is_over, sign: if d.is_positive() == first_is_over { 1 } else { -1 } }
    }
}

/// The diagram seen from above; `None` if a vertex lies over an edge, three edges lie over a point,
/// or two edges meet.
pub fn diagram(loops: &[Loop]) -> Option<Diagram> {
    let mut segments = Vec::new();
    for (polygon, points) in loops.iter().enumerate() {
        let next = points.iter().cycle().skip(1);
        segments.extend(points.iter().zip(next).map(|(from, to)| Segment::new(polygon, from, to)));
    }
    let mut passes: Vec<Vec<Placed>> = vec![Vec::new(); segments.len()];
    let mut signs = Vec::new();
    for (e, f) in (0..segments.len()).flat_map(|e| (0..e).map(move |f| (e, f))) {
        match segments[e].meeting(&segments[f]) {
            Meeting::Apart => (),
            Meeting::NotGeneric => return None,
            Meeting::Crossing { shares: [on_e, on_f], first_is_over, sign } => {
                let crossing = signs.len();
                passes[e].push(Placed { share: on_e, pass: Pass { crossing, is_over: first_is_over } });
                passes[f].push(Placed { share: on_f, pass: Pass { crossing, is_over: !first_is_over } });
                signs.push(sign);
            }
        }
    }
    let mut strands = vec![Vec::new(); loops.len()];
    for (segment, mut passes) in segments.iter().zip(passes) {
        passes.sort_by(|a, b| a.share.cmp(&b.share));
        if passes.windows(2).any(|pair| pair[0].share == pair[1].share) {
            return None;
        }
        strands[segment.polygon].extend(passes.into_iter().map(|placed| placed.pass));
    }
    Some(Diagram { strands, signs })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn polygon(points: &[[i32; 3]]) -> Loop {
        points.iter().map(|point| point.map(Rational::from).to_vec()).collect()
    }

    #[test]
    fn a_triangle_that_pierces_a_square_links_it() {
        let square = polygon(&[[0, 0, 0], [4, 0, 0], [4, 4, 0], [0, 4, 0]]);
        let linking =
            |triangle: [[i32; 3]; 3]| Some(diagram(&[square.clone(), polygon(&triangle)])?.linking(0, 1).abs());
        assert_eq!(linking([[2, 1, 1], [2, 3, -1], [6, 2, 0]]), Some(1));
        assert_eq!(linking([[2, 1, 1], [2, 3, 1], [6, 2, 0]]), Some(0));
        // It meets the square; one of its vertices lies over an edge.
        assert_eq!(linking([[2, 1, 0], [2, 3, 1], [6, 2, 0]]), None);
        assert_eq!(linking([[2, 1, 1], [4, 3, 1], [6, 2, 0]]), None);
    }
}
