//! Small curves for the tests of each step, and the whole method on them.

use super::arc::{Arc, End, Interval, Limit};
use super::function::Function;
use super::map::Map;
use super::sheet::{Direction, Sheet};
use super::{Method, Piece, sweep};
use crate::algebra::fixtures::number;
use crate::algebra::number::same_point;
use crate::algebra::real_poly::RealPoly;
use crate::flint::Poly;
use crate::sweep::Point;

pub fn point(coordinates: &[i64]) -> Point {
    coordinates.iter().copied().map(number).collect()
}

/// The constant term comes first.
pub fn poly(coefficients: &[i64]) -> RealPoly {
    Poly::small(coefficients).into()
}

pub fn ratio(numerator: &[i64], denominator: &[i64]) -> Function {
    Function::ratio(&poly(numerator), &poly(denominator))
}

pub fn polynomial_map(coordinates: &[&[i64]]) -> Map {
    Map::new(coordinates.iter().map(|f| ratio(f, &[1])).collect())
}

/// (t² - 1, t³ - t), which passes the origin at t = ±1.
pub fn nodal_cubic() -> Map {
    polynomial_map(&[&[-1, 0, 1], &[0, -1, 0, 1]])
}

/// (t² + 1, t³ + t), whose isolated point is the origin, at t = ±i.
pub fn acnodal_cubic() -> Map {
    polynomial_map(&[&[1, 0, 1], &[0, 1, 0, 1]])
}

/// (cos θ, sin θ) for t = tan(θ/2).
pub fn unit_circle() -> Map {
    Map::new(vec![ratio(&[1, 0, -1], &[1, 0, 1]), ratio(&[0, 2], &[1, 0, 1])])
}

/// Each coordinate is given as f and g in f + g s, on the curve s² = p.
pub fn hyperelliptic_map(p: &[i64], coordinates: [[&[i64]; 2]; 2]) -> Map {
    Map::new(coordinates.map(|[f, g]| Function::new(&poly(f), &poly(g), &poly(&[1]), &poly(p))).into())
}

/// (t, s) on s² = t³ - t: an oval and a branch.
pub fn weierstrass_cubic() -> Map {
    hyperelliptic_map(&[0, -1, 0, 1], [[&[0, 1], &[0]], [&[0], &[1]]])
}

pub fn whole(map: Map) -> Piece {
    Piece { map, inner: Function::identity(), guards: Vec::new(), test: None }
}

/// For a rational map whose x is monotone between the two parameters. Its events are 0 and 1.
pub fn arc_between(map: Map, low: i64, high: i64) -> Arc {
    let ends = [
        End { t: Some(number(low)), outward: Direction::Down, limit: Limit::Point { event: 0 } },
        End { t: Some(number(high)), outward: Direction::Up, limit: Limit::Point { event: 1 } },
    ];
    Arc::new(map, Interval { piece: 0, sheet: Sheet::Upper, sample: (low + high, 2).into() }, ends)
}

/// For each place at a point, how many arcs leave it.
fn departures_at(map: Map, at: &[i64]) -> Vec<usize> {
    let swept = sweep(&[whole(map)], Method::Equations).unwrap();
    assert!(swept.sweep.frame.is_identity());
    let events = swept.assembly.events.iter().filter(|event| same_point(&event.at, &point(at)));
    events.flat_map(|event| &event.visits).map(|visit| visit.departures.len()).collect()
}

#[test]
fn a_node_has_two_branches_and_an_isolated_point_none() {
    assert_eq!(departures_at(nodal_cubic(), &[0, 0]), [2, 2]);
    assert_eq!(departures_at(acnodal_cubic(), &[0, 0]), [0]);
}

#[test]
fn a_branch_through_the_limit_at_infinity_crosses_there() {
    let inverted = nodal_cubic().coordinates.iter().map(|f| f.after(&ratio(&[1, 1], &[0, 1]))).collect();
    assert_eq!(departures_at(Map::new(inverted), &[0, 0]), [2, 2]);
}

#[test]
fn the_two_sheets_meet_where_s_drops_out() {
    // (t, t s) on s² = t + 1 is the nodal cubic, and on s² = t - 1 the acnodal one.
    let on = |p| hyperelliptic_map(p, [[&[0, 1], &[0]], [&[0], &[0, 1]]]);
    assert_eq!(departures_at(on(&[1, 1]), &[0, 0]), [2, 2]);
    assert_eq!(departures_at(on(&[-1, 1]), &[0, 0]), [0]);
}

#[test]
fn a_crossing_of_the_projection_lifts_to_two_points_unless_the_heights_agree() {
    let lifted = |z: &[i64]| polynomial_map(&[&[-1, 0, 1], &[0, -1, 0, 1], z]);
    assert_eq!(departures_at(lifted(&[0, 1]), &[0, 0, 1]), [2]);
    assert_eq!(departures_at(lifted(&[0, 0, 1]), &[0, 0, 1]), [2, 2]);
}
