//! What complete branches, each given by its place, make of the point through which they pass.

use super::range::are_equal;
use crate::algebra::number::Number;
use crate::flint::MPoly;
use crate::parametric::place::{Tangent, Visit};
use crate::sweep::{Branches, Germ, Point};

pub fn are_parallel(a: &Point, b: &Point) -> bool {
    let times = |i: usize, j: usize| Number::evaluate(&(MPoly::var(0) * MPoly::var(1)), &[a[i].clone(), b[j].clone()]);
    (0..a.len()).all(|i| (0..i).all(|j| times(i, j).equals(&times(j, i))))
}

/// One for each branch over C.
fn tangents(visits: &[Visit]) -> Vec<Tangent> {
    let mut tangents = Vec::new();
    for visit in visits {
        let tangent = visit.place.tangent();
        if !visit.is_real {
            tangents.push(Tangent { direction: tangent.direction.iter().map(Number::conjugate).collect(), ..tangent });
        }
        tangents.push(tangent);
    }
    tangents
}

/// For all the places at a singular point; `None` in space. The multiplicity is the sum of their orders.
pub fn germ(visits: &[Visit]) -> Option<Germ> {
    if visits[0].place.image.len() != 2 {
        return None;
    }
    let tangents = tangents(visits);
    let multiplicity = tangents.iter().map(|tangent| tangent.order).sum();
    if multiplicity != 2 {
        return Some(Germ::Multiple(multiplicity));
    }
    if let [first, second] = &tangents[..] {
        let is_tangency = are_parallel(&first.direction, &second.direction);
        return Some(if is_tangency { Germ::Degenerate(None) } else { Germ::TwoTangents });
    }
    // One branch of order 2 is an ordinary cusp if its third derivative leaves the tangent.
    let third = visits[0].place.derivatives().nth(2);
    let is_ordinary = third.is_some_and(|third| !are_parallel(&tangents[0].direction, &third));
    Some(if is_ordinary { Germ::Cusp } else { Germ::Degenerate(None) })
}

/// For a point with this germ that has both halves of the branches at these places, and nothing else.
pub fn complete(germ: Option<Germ>, visits: &[Visit]) -> Branches {
    let is_transversal = matches!(germ, Some(Germ::Multiple(_)))
        && visits.iter().all(|visit| visit.place.tangent().order == 1)
        && have_distinct_slopes(visits);
    if is_transversal { Branches::Transversal } else { Branches::Complete }
}

/// Over C.
fn have_distinct_slopes(visits: &[Visit]) -> bool {
    let mut slopes: Vec<Option<Number>> = Vec::new();
    for visit in visits {
        let known = slopes.len();
        slopes.push(visit.place.slope());
        if !visit.is_real {
            slopes.push(slopes[known].as_ref().map(Number::conjugate));
        }
        for new in known..slopes.len() {
            if slopes[..new].iter().any(|earlier| are_equal(earlier.as_ref(), slopes[new].as_ref())) {
                return false;
            }
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::number;
    use crate::parametric::place::Place;
    use crate::parametric::sheet::Sheet;
    use crate::parametric::tests::polynomial_map;

    /// The branches at t = 0 of some polynomial maps.
    fn visits(maps: &[[&[i64]; 2]]) -> Vec<Visit> {
        let place = |map: &[&[i64]; 2]| Place::new(&polynomial_map(map), Some(&number(0)), Sheet::Upper);
        maps.iter().map(|map| Visit::new(0, Some(number(0)), place(map))).collect()
    }

    const X_AXIS: [&[i64]; 2] = [&[0, 1], &[0]];
    const FALLING: [&[i64]; 2] = [&[0, 1], &[0, -1]];
    const RISING: [&[i64]; 2] = [&[0, 1], &[0, 1]];
    const PARABOLA: [&[i64]; 2] = [&[0, 1], &[0, 0, 1]];

    #[test]
    fn double_points_differ_by_their_tangents_and_third_derivatives() {
        assert!(germ(&visits(&[X_AXIS, FALLING])) == Some(Germ::TwoTangents));
        assert!(germ(&visits(&[X_AXIS, PARABOLA])) == Some(Germ::Degenerate(None)));
        assert!(germ(&visits(&[[&[0, 0, 1], &[0, 0, 0, 1]]])) == Some(Germ::Cusp));
        assert!(germ(&visits(&[[&[0, 0, 1], &[0, 0, 0, 0, 0, 1]]])) == Some(Germ::Degenerate(None)));
    }

    #[test]
    fn a_triple_point_is_transversal_unless_two_branches_touch() {
        let branches = |third| {
            let visits = visits(&[X_AXIS, FALLING, third]);
            assert!(germ(&visits) == Some(Germ::Multiple(3)));
            complete(germ(&visits), &visits)
        };
        assert!(branches(RISING) == Branches::Transversal && branches(PARABOLA) == Branches::Complete);
    }
}
