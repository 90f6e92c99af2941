//! Whether an event is singular, and of what type, from the places that map to it.

use std::sync::Arc;

use super::Piece;
use super::events::{Event, Visit};
use crate::algebra::lazy::refine;
use crate::algebra::number::Number;
use crate::flint::{Ball, MPoly};
use crate::sweep::{Germ, Local, Point};

/// `None` for a regular point.
pub fn examine(pieces: &[Piece], event: &Event) -> Option<Arc<dyn Fn() -> Local + Send + Sync>> {
    let is_end = |visit: &Visit| visit.is_real && visit.departures.len() == 1;
    let is_singular = match &event.visits[..] {
        [only] => !only.is_real || (!is_end(only) && only.place.tangent().0 > 1),
        // Two arcs end here. A joint of a spline may be a corner; any other meeting must be smooth.
        [a, b] if is_end(a) && is_end(b) => {
            let [own, other] = [a, b].map(|visit| parameters(pieces, visit));
            let is_joint = own
                .iter()
                .any(|a| other.iter().any(|b| a.0 == b.0 && a.1.exact().is_some() && a.1.exact() == b.1.exact()));
            leave_together(a, b).unwrap_or(!is_joint)
        }
        _ => true,
    };
    let (pieces, visits) = is_singular.then(|| (pieces.to_vec(), event.visits.clone()))?;
    Some(Arc::new(move || {
        let on_arc = visits.iter().any(|visit| !pieces[visit.piece].is_whole());
        let mut values: Vec<Number> = visits
            .iter()
            .filter(|visit| on_arc && visit.is_real)
            .flat_map(|visit| parameters(&pieces, visit))
            .map(|t| t.1)
            .collect();
        values.sort_by_cached_key(|t| t.ball(128).centre());
        values.dedup_by(|a, b| a.exact().is_some() && a.exact() == b.exact());
        Local { germ: (visits[0].place.image.len() == 2).then(|| germ(&visits)), parameters: on_arc.then_some(values) }
    }))
}

/// The user's parameters for a real place, each with the spline or arc that it belongs to.
fn parameters(pieces: &[Piece], visit: &Visit) -> Vec<(usize, Number)> {
    pieces[visit.piece]
        .covers
        .iter()
        .flat_map(|cover| cover.parameters(visit.t.as_ref()).into_iter().map(|t| (cover.owner, t)))
        .collect()
}

fn are_parallel(a: &Point, b: &Point) -> bool {
    let times = |i: usize, j: usize| Number::evaluate(&(MPoly::var(0) * MPoly::var(1)), &[a[i].clone(), b[j].clone()]);
    (0..a.len()).all(|i| (0..i).all(|j| times(i, j).equals(&times(j, i))))
}

/// If two half-branches have one tangent line, whether they leave in the same direction.
fn leave_together(a: &Visit, b: &Visit) -> Option<bool> {
    let [(m, u), (n, v)] = [a, b].map(|visit| visit.place.tangent());
    let flips = (m % 2 == 1 && a.departures[0] < 0) != (n % 2 == 1 && b.departures[0] < 0);
    let product =
        || refine(|bits| u.iter().zip(&v).fold(Ball::zero(), |sum, (u, v)| sum + u.ball(bits) * v.ball(bits)).sign());
    are_parallel(&u, &v).then(|| product().is_gt() != flips)
}

fn germ(visits: &[Visit]) -> Germ {
    let mut branches: Vec<(usize, Point)> = Vec::new();
    for visit in visits {
        let (order, tangent) = visit.place.tangent();
        branches.extend((!visit.is_real).then(|| (order, tangent.iter().map(Number::conjugate).collect())));
        branches.push((order, tangent));
    }
    match &branches[..] {
        [(1, u), (1, v)] if !are_parallel(u, v) => Germ::TwoTangents,
        [(2, u)] if visits[0].place.derivatives().nth(2).is_some_and(|v| !are_parallel(u, &v)) => Germ::Cusp,
        [(1, _), (1, _)] | [(2, _)] => Germ::Degenerate,
        _ => Germ::Multiple(branches.iter().map(|branch| branch.0).sum()),
    }
}
