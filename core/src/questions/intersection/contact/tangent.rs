//! Whether real branches of two curves, or of a curve and a surface, have a common tangent.

use super::equation::{Equation, is_plainly_not_null, surface, values};
use crate::algebra::number::{Number, Terms, is_plainly_nonzero};
use crate::algebra::polynomials::{X, Y};
use crate::flint::MPoly;
use crate::part::layout::{Layout, Location};
use crate::part::meet::{Hit, Passage};
use crate::part::{Part, Zeros, are_parallel};
use crate::sweep::Point;

/// `None` at a singular point of equations in space.
pub fn have_common_tangent(hit: &Hit) -> Option<bool> {
    let (point, [on_first, on_second]) = (&hit.point[..], &hit.passages);
    let first = tangents(on_first, point)?;
    if point.len() == 3
        && let Some(surface) = surface(on_second)
    {
        let normal = Equation::of_surface(surface).gradient(point);
        return is_plainly_not_null(&normal).then(|| first.iter().any(|tangent| are_orthogonal(&normal, tangent)));
    }
    let second = tangents(on_second, point)?;
    Some(first.iter().any(|a| second.iter().any(|b| are_parallel(a, b))))
}

/// In space.
fn are_orthogonal(a: &[Number], b: &[Number]) -> bool {
    let dot = MPoly::sum((0..3).map(|axis| MPoly::var(axis) * MPoly::var(axis + 3)));
    let both = [a, b].concat();
    !is_plainly_nonzero(|bits| vec![Terms::new(&dot).enclose(&both, bits)]) && Number::evaluate(&dot, &both).is_zero()
}

/// The directions of the real branches of one curve.
fn tangents(passages: &[Passage], point: &[Number]) -> Option<Vec<Point>> {
    let mut directions = Vec::new();
    for passage in passages {
        directions.extend(tangents_of(passage, point)?);
    }
    Some(directions)
}

fn tangents_of(passage: &Passage, point: &[Number]) -> Option<Vec<Point>> {
    let part = &passage.member.part;
    if let Part::Image(image) = part
        && (image.is_birational || !image.is_whole())
    {
        let on_arc = passage.parameter.iter().filter(|at| image.arcs_from(at) > 0);
        return Some(on_arc.map(|at| at.place(&image.map).tangent().direction).collect());
    }
    if let Part::Zeros(zeros) = part
        && zeros.guards_at(point).is_empty()
        && let Some(tangent) = smooth_tangent(zeros, point)
    {
        return Some(vec![tangent]);
    }
    if point.len() == 3 {
        return None;
    }
    let layout = Layout::new(2, &[std::slice::from_ref(part)], &[point.to_vec()]);
    let Location::Site(id) = layout.locate(point) else { unreachable!("a marked point of a carrier is a site") };
    Some(layout.directions(id))
}

/// Where enclosures show that the equations are those of a smooth curve.
fn smooth_tangent(zeros: &Zeros, point: &[Number]) -> Option<Point> {
    let tangent = match &zeros.equations[..] {
        [f] => vec![f.derivative(Y), -f.derivative(X)],
        [f, g] => {
            let minor = |(i, j)| f.derivative(i) * g.derivative(j) - f.derivative(j) * g.derivative(i);
            [(1, 2), (2, 0), (0, 1)].map(minor).to_vec()
        }
        _ => return None,
    };
    let tangent = values(&tangent, &zeros.field, point);
    is_plainly_not_null(&tangent).then_some(tangent)
}
