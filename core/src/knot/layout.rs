//! Laying a diagram out in the plane: each connected piece is packed, relaxed and checked, and the pieces
//! stand side by side.

use std::cmp::Reverse;
use std::f64::consts::TAU;

use rug::Rational;

use super::diagram::{Diagram, Face};
use super::packing::{self, Drawing};
use super::{foam, project};

/// A closed polyline whose third coordinate is its height. Its first point is not repeated.
type Strand = Vec<[f64; 3]>;

/// How many faces are tried as the outer one.
const MOST_TRIES: usize = 5;
/// The radius of a component without crossings, and the room between pieces, in the steps of a foam.
const RADIUS: f64 = 4.0;
const SPACING: f64 = 2.0;

/// Each component as a polyline that ends where it starts. `None` if no drawing passes the check.
pub fn strands(diagram: &Diagram) -> Option<Vec<Strand>> {
    let (pieces, mut all) = (diagram.pieces(), vec![Vec::new(); diagram.strands.len()]);
    let drawn: Vec<Vec<Strand>> = pieces.iter().map(|piece| connected(&piece.diagram)).collect::<Option<_>>()?;
    let height = drawn.iter().map(|strands| span(strands, 1)).map(|[low, high]| high - low).fold(0.0, f64::max);
    let (columns, mut left) = ((3 * pieces.len()).isqrt(), 0.0);
    for (k, (piece, strands)) in pieces.iter().zip(&drawn).enumerate() {
        if k % columns == 0 {
            left = 0.0;
        }
        let ([low, high], [bottom, top]) = (span(strands, 0), span(strands, 1));
        let drop = (bottom + top) / 2.0 + (k / columns) as f64 * (height + SPACING);
        for (&component, strand) in piece.components.iter().zip(strands) {
            all[component] =
                strand.iter().chain(&strand[..1]).map(|[x, y, z]| [x - low + left, y - drop, *z]).collect();
        }
        left += high - low + SPACING;
    }
    Some(all)
}

fn span(strands: &[Strand], axis: usize) -> [f64; 2] {
    strands.iter().flatten().fold([f64::MAX, f64::MIN], |[low, high], p| [low.min(p[axis]), high.max(p[axis])])
}

/// The first relaxed drawing that has the crossings of the diagram, or else the first such packing.
fn connected(diagram: &Diagram) -> Option<Vec<Strand>> {
    if diagram.crossings() == 0 {
        let angles = (0..96).map(|i| f64::from(i) * TAU / 96.0);
        return Some(vec![angles.map(|angle| [RADIUS * angle.cos(), RADIUS * angle.sin(), 0.0]).collect()]);
    }
    let (faces, mut packings) = (diagram.faces(), Vec::new());
    for outer in widest_first(&faces).into_iter().take(MOST_TRIES) {
        let packed = foam::in_steps(&packing::drawing(diagram, &faces, outer));
        if !packed.iter().flatten().flatten().all(|c| c.is_finite()) {
            continue;
        }
        packings.push(threaded(diagram, &packed));
        let inner: Vec<&Face> = (0..faces.len()).filter(|&face| face != outer).map(|face| &faces[face]).collect();
        let relaxed = threaded(diagram, &foam::relaxed(diagram, &inner, packed));
        if shows(&relaxed, diagram) {
            return Some(relaxed);
        }
    }
    packings.into_iter().find(|packing| shows(packing, diagram))
}

/// The faces by their number of sides, and then by that of the faces at their crossings.
fn widest_first(faces: &[Face]) -> Vec<usize> {
    let mut around = vec![0; faces.len()];
    faces.iter().for_each(|face| face.iter().for_each(|port| around[port.crossing] += face.len()));
    let mut order: Vec<usize> = (0..faces.len()).collect();
    order.sort_by_key(|&k| Reverse((faces[k].len(), faces[k].iter().map(|port| around[port.crossing]).sum::<usize>())));
    order
}

/// The edges joined into smooth, upright strands. Each starts in the middle of its last edge, so it meets its passes in order.
fn threaded(diagram: &Diagram, drawing: &Drawing) -> Vec<Strand> {
    let (mut edges, mut strands) = (drawing.iter(), Vec::new());
    for passes in &diagram.strands {
        let (mut strand, mut lead) = (Strand::new(), 0);
        for (pass, edge) in passes.iter().zip(&mut edges) {
            strand.push([edge[0][0], edge[0][1], if pass.is_over { 1.0 } else { -1.0 }]);
            strand.extend(edge[1..edge.len() - 1].iter().map(|&[x, y]| [x, y, 0.0]));
            lead = edge.len() / 2;
        }
        strand.rotate_right(lead);
        strands.push(cut_corners(&cut_corners(&strand)));
    }
    upright(strands)
}

/// One round of Chaikin's subdivision.
fn cut_corners(strand: &Strand) -> Strand {
    let near = |a: &[f64; 3], b: &[f64; 3]| [0, 1, 2].map(|i| 0.75 * a[i] + 0.25 * b[i]);
    strand.iter().zip(strand.iter().cycle().skip(1)).flat_map(|(a, b)| [near(a, b), near(b, a)]).collect()
}

/// Whether the strands, seen from above in exact arithmetic, have just the PD code of the diagram.
fn shows(strands: &[Strand], diagram: &Diagram) -> bool {
    let exact = |strand: &Strand| strand.iter().map(|p| p.iter().map(|&c| Rational::from_f64(c)).collect()).collect();
    let Some(loops) = strands.iter().map(exact).collect::<Option<Vec<project::Loop>>>() else { return false };
    let Some(seen) = project::diagram(&loops) else { return false };
    let [mut seen_code, mut code] = [&seen, diagram].map(Diagram::pd_code);
    seen_code.sort_unstable();
    code.sort_unstable();
    seen_code == code && seen.strands.iter().map(Vec::len).eq(diagram.strands.iter().map(Vec::len))
}

/// Turned so that its long axis is level, or if it has none, so that its farthest point is on top.
fn upright(strands: Vec<Strand>) -> Vec<Strand> {
    let points = || strands.iter().flatten();
    let centre = [0, 1].map(|k| points().map(|p| p[k]).sum::<f64>() / points().count() as f64);
    let offsets = || points().map(|p| [p[0] - centre[0], p[1] - centre[1]]);
    let [xx, xy, yy] = [(0, 0), (0, 1), (1, 1)].map(|(i, j)| offsets().map(|p| p[i] * p[j]).sum::<f64>());
    let square = |[x, y]: [f64; 2]| x * x + y * y;
    let excess = square([xx - yy, 2.0 * xy]).sqrt();
    let level = if excess < 0.04 * (xx + yy) {
        let [x, y] = offsets().max_by(|a, b| square(*a).total_cmp(&square(*b))).expect("a strand has points");
        [y, -x]
    } else if xx > yy {
        [xx - yy + excess, 2.0 * xy]
    } else {
        [2.0 * xy, yy - xx + excess]
    };
    let [cos, sin] = level.map(|c| c / square(level).sqrt());
    let turned = |&[x, y, z]: &[f64; 3]| [cos * x + sin * y, cos * y - sin * x, z];
    strands.iter().map(|strand| strand.iter().map(turned).collect()).collect()
}

#[cfg(test)]
mod tests {
    use super::super::diagram::tests::closure;
    use super::*;

    fn open(diagram: &Diagram) -> Vec<Strand> {
        strands(diagram).unwrap().into_iter().map(|strand| strand[..strand.len() - 1].to_vec()).collect()
    }

    #[test]
    fn a_drawing_has_the_code_and_no_sharp_turn() {
        let braids = [
            (2, vec![1; 2]),
            (2, vec![1; 3]),
            (2, vec![-1; 15]),
            (3, [1, -2].repeat(2)),
            (3, [1, -2].repeat(3)),
            (3, [1, 2].repeat(7)),
            (4, [1, 2, 3].repeat(5)),
            (3, vec![1, 1, 1, -2, -2, -2]),
            (5, vec![1, 1, 1, 4, 4]),
        ];
        for (width, word) in braids {
            let diagram = closure(width, &word);
            let drawn = open(&diagram);
            assert!(shows(&drawn, &diagram), "{word:?}");
            for three in drawn.iter().flat_map(|strand| strand.windows(3)) {
                let [u, v] = [0, 1].map(|i| [0, 1].map(|k| three[i + 1][k] - three[i][k]));
                let turn = (u[0] * v[1] - u[1] * v[0]).atan2(u[0] * v[0] + u[1] * v[1]);
                assert!(turn.abs() < 0.15, "{word:?} turns by {turn}");
            }
        }
    }

    #[test]
    fn lobes_that_would_overlap_are_kept_apart() {
        let diagram = closure(4, &[1, 1, 1, 2, 3, 3, 3]);
        assert!(shows(&open(&diagram), &diagram));
    }

    #[test]
    fn a_mirror_image_is_not_the_diagram() {
        assert!(!shows(&open(&closure(2, &[1; 3])), &closure(2, &[-1; 3])));
    }
}
