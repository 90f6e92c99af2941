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
    let polygon = |component: usize| {
        let start = (0..around.len()).filter(|&v| components[v] == component).min_by_key(|&v| around[v].len())?;
        let mut path = vec![start, around[start][0]];
        while let Some(&next) = around[path[path.len() - 1]].iter().find(|&&v| v != path[path.len() - 2] && v != start)
        {
            path.push(next);
        }
        let mut points: Loop = path.iter().map(|&v| graph.vertices[v].point.clone()).collect();
        if around[start].len() == 1 {
            points.extend(detour(graph, &points[points.len() - 1], &points[0]));
        }
        Some(points)
    };
    (0..).map_while(polygon).collect()
}

/// A path from one end straight out, two quarter turns far outside the box, and straight back in.
fn detour(graph: &Graph, from: &[Rational], to: &[Rational]) -> Loop {
    // The mean is inside the box, unless that is flat. Then rays must leave its plane.
    let centre = [0, 1, 2].map(|i| {
        let mean = graph.vertices.iter().map(|v| &v.point[i]).sum::<Rational>() / graph.vertices.len() as u32;
        if graph.vertices.iter().all(|v| v.point[i] == mean) { mean - 1u32 } else { mean }
    });
    let offset = |p: &[Rational]| [0, 1, 2].map(|i| Rational::from(&p[i] - &centre[i]));
    let norm = |v: &[Rational; 3]| v.iter().map(|c| c.clone().abs()).max().expect("three coordinates");
    let reach = graph.vertices.iter().map(|v| norm(&offset(&v.point))).max().expect("two ends") * 8u32;
    let (a, b) = (offset(from), offset(to));
    let cross = |v: &[Rational; 3]| [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i].clone() * &v[j] - a[j].clone() * &v[i]);
    let axes = [0, 1].map(|axis| [0, 1, 2].map(|i| Rational::from(i32::from(i == axis))));
    let aside = [&b, &axes[0], &axes[1]].into_iter().map(cross).find(|v| !norm(v).is_zero()).expect("a perpendicular");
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

/// The diagram seen from above; `None` if a vertex lies over an edge, three edges lie over a point,
/// or two edges meet.
pub fn diagram(loops: &[Loop]) -> Option<Diagram> {
    let edges: Vec<(usize, usize)> =
        loops.iter().enumerate().flat_map(|(k, points)| (0..points.len()).map(move |i| (k, i))).collect();
    let ends = |e: usize| [0, 1].map(|step| &loops[edges[e].0][(edges[e].1 + step) % loops[edges[e].0].len()]);
    // Rounding keeps the order, so boxes that are apart as floats are apart.
    let span = |e: usize, axis: usize| ends(e).map(|p| p[axis].to_f64());
    let boxes: Vec<_> =
        (0..edges.len()).map(|e| [0, 1].map(|axis| span(e, axis)).map(|[a, b]| (a.min(b), a.max(b)))).collect();
    let mut passes: Vec<Vec<(Rational, Pass)>> = vec![Vec::new(); edges.len()];
    let mut signs = Vec::new();
    for (e, f) in (0..edges.len()).flat_map(|e| (0..e).map(move |f| (e, f))) {
        if (0..2).any(|axis| boxes[e][axis].1 < boxes[f][axis].0 || boxes[f][axis].1 < boxes[e][axis].0) {
            continue;
        }
        let ([a, b], [c, d]) = (ends(e), ends(f));
        let turns = [(c, d, a), (c, d, b), (a, b, c), (a, b, d)].map(|(p, q, r)| {
            let area = turn(p, q, r);
            let touches = area.is_zero()
                && r != p
                && r != q
                && (&p[..2]).min(&q[..2]) <= &r[..2]
                && &r[..2] <= (&p[..2]).max(&q[..2]);
            (!touches).then_some(area)
        });
        let [ta, tb, tc, td] = turns.into_iter().collect::<Option<Vec<_>>>()?.try_into().ok()?;
        if ta.cmp0() as i8 * tb.cmp0() as i8 >= 0 || tc.cmp0() as i8 * td.cmp0() as i8 >= 0 {
            continue;
        }
        let (s, t) = (ta.clone() / (ta - tb), tc.clone() / (tc - &td));
        let gap = (Rational::from(&b[2] - &a[2]) * &s + &a[2]) - (Rational::from(&d[2] - &c[2]) * &t + &c[2]);
        if gap.is_zero() {
            return None;
        }
        let is_over = gap.is_positive();
        passes[e].push((s, Pass { crossing: signs.len(), is_over }));
        passes[f].push((t, Pass { crossing: signs.len(), is_over: !is_over }));
        signs.push(if td.is_positive() == is_over { 1 } else { -1 });
    }
    let mut strands = vec![Vec::new(); loops.len()];
    for (edge, mut passes) in edges.iter().zip(passes) {
        passes.sort_by(|a, b| a.0.cmp(&b.0));
        passes.windows(2).all(|pair| pair[0].0 != pair[1].0).then_some(())?;
        strands[edge.0].extend(passes.into_iter().map(|pass| pass.1));
    }
    Some(Diagram { strands, signs })
}
