//! A part of a curve is the same whichever way it is swept, and a family agrees with its curves.

use curvetop_core::{Curve, Expr, Family, Rational, Topology, Var};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::common::{assert_alike, config, degenerate, in_t, map, sparse, var};

fn implicit(f: Expr) -> Curve {
    Curve::implicit(&[f]).unwrap()
}

fn arc_of(curve: &Curve, from: i64, length: i64) -> curvetop_core::Result<Curve> {
    curve.arc(Rational::from(from).into(), Rational::from(from + length).into())
}

/// Of degree 1 or 2, with control points so few that spans overlap, touch and cross at their joints.
fn spline(dimension: usize) -> impl Strategy<Value = curvetop_core::Result<Curve>> {
    (vec(vec(-1..2i64, dimension), 3..6), 1..3usize).prop_map(|(points, degree)| {
        let points: Vec<Vec<Rational>> = points.iter().map(|p| p.iter().map(|&c| c.into()).collect()).collect();
        let knot = |k: usize| Rational::from(k.clamp(degree, points.len()));
        let knots: Vec<Rational> = (0..=points.len() + degree).map(knot).collect();
        Curve::nurbs(&points, &vec![1.into(); points.len()], &knots)
    })
}

fn arc(dimension: usize) -> impl Strategy<Value = curvetop_core::Result<Curve>> {
    let rational = map(dimension, 5 - dimension, false).prop_map(|coordinates| Curve::rational(&coordinates));
    let radical =
        (in_t(3), prop_oneof![Just(1), Just(-1)], map(dimension, 2, true)).prop_map(|(p, sign, coordinates)| {
            Curve::hyperelliptic(&(Expr::from(Var::S).pow(2) - p * Expr::from(sign)), &coordinates)
        });
    let whole = if dimension == 2 { prop_oneof![rational, radical].boxed() } else { rational.boxed() };
    prop_oneof![
        2 => (whole, -2..2i64, 1..4i64).prop_map(|(curve, from, length)| arc_of(&curve?, from, length)),
        1 => spline(dimension),
    ]
}

/// All that is said of the singular points.
fn said(topology: &Topology) -> Vec<String> {
    let mut rows: Vec<String> = (topology.singularities().unwrap().iter())
        .map(|own| {
            let numbers: Vec<&str> = own.point.iter().chain(&own.parameters).map(|real| &real.decimal[..]).collect();
            format!("{} {:?} {} {numbers:?}", own.name, own.multiplicity, own.half_branches)
        })
        .collect();
    rows.sort();
    rows
}

fn assert_same(a: &Curve, b: &Curve) {
    assert_alike(a, b, true);
    let [a, b] = [a, b].map(|curve| curve.topology().unwrap());
    assert_eq!(said(&a), said(&b));
    assert_eq!(a.notes(), b.notes());
}

/// With a carrier that has no real points, so that the parts are swept by their equations.
fn by_equations(curve: &Curve) -> Curve {
    Curve::union(&[curve.clone(), implicit(var(0).pow(2) + var(1).pow(2) + Expr::from(7))]).unwrap()
}

fn differ(a: &Curve, b: &Curve) -> bool {
    a.topology().unwrap().compare(&b.topology().unwrap()).unwrap().difference.is_some()
}

/// A numerator and a denominator in x, y and the parameter z.
fn family() -> impl Strategy<Value = [Expr; 2]> {
    let point = (sparse(3, 1), sparse(3, 1)).prop_map(|(a, b)| a.pow(2) + b.pow(2));
    let upright = (-1..2i64, 0..2usize).prop_map(|(c, axis)| var(axis) - var(2) + Expr::from(c));
    let top = prop_oneof![degenerate(3, 1), point, (upright, sparse(3, 1)).prop_map(|(a, b)| a * b)];
    let bottom =
        prop_oneof![Just(Expr::from(1)), sparse(3, 1), (0..3usize, -1..2i64).prop_map(|(v, c)| var(v) + Expr::from(c))];
    (top, bottom).prop_map(|(top, bottom)| [top, bottom])
}

/// `None` for the whole plane.
fn member([top, bottom]: &[Expr; 2], value: &Rational) -> Option<Curve> {
    let [top, bottom] = [top, bottom].map(|f| f.substitute(Var::Z, &value.clone().into()).unwrap());
    Curve::implicit(&[top.divide(&bottom).unwrap_or(1.into())]).ok()
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn plane_arcs_are_the_same_by_parameters_and_by_equations(first in arc(2), second in arc(2)) {
        let both = Curve::union(&[curve!(first), curve!(second)]).unwrap();
        assert_same(&both, &by_equations(&both));
    }

    #[test]
    fn a_space_arc_is_the_same_by_parameters_and_by_equations(arc in arc(3)) {
        let arc = curve!(arc);
        assert_same(&arc, &by_equations(&arc));
    }

    #[test]
    fn an_arc_meets_a_curve_as_it_meets_its_equation(arc in arc(2), coordinates in map(2, 3, false)) {
        let (arc, whole) = (curve!(arc), curve!(Curve::rational(&coordinates)));
        let unions = [whole.implicitize().unwrap(), whole].map(|own| Curve::union(&[arc.clone(), own]).unwrap());
        assert_alike(&unions[0], &unions[1], true);
        prop_assert_eq!(said(&unions[0].topology().unwrap()), said(&unions[1].topology().unwrap()));
    }

    #[test]
    fn a_distant_line_changes_nothing_else(spline in (2..4usize).prop_flat_map(spline)) {
        let spline = curve!(spline);
        let beside = Curve::union(&[spline.clone(), implicit(var(1) - Expr::from(9))]).unwrap();
        let [alone, beside] = [spline, beside].map(|curve| curve.topology().unwrap());
        prop_assert_eq!(said(&alone), said(&beside));
        let [a, b] = [&alone, &beside].map(Topology::summary);
        prop_assert_eq!((a.components + 1, a.ends + 2, a.isolated, a.cycles), (b.components, b.ends, b.isolated, b.cycles));
    }

    #[test]
    fn a_range_holds_the_points_at_which_the_radicand_is_not_negative(
        roots in vec(-2..3i64, 1..5), sign in prop_oneof![Just(1), Just(-1)], from in -3..2i64, length in 1..5i64, power in 1..3u32
    ) {
        let t = Expr::from(Var::T);
        let radicand = roots.iter().fold(Expr::from(sign), |p, &root| p * (&t - Expr::from(root)));
        let whole = Curve::hyperelliptic(&(Expr::from(Var::S).pow(2) - radicand), &[t, Expr::from(Var::S).pow(power)]).unwrap();
        // The roots are integers, so the halves show the sign everywhere.
        let is_real = |half: i64| roots.iter().fold(sign, |product, root| product * (half - 2 * root)) >= 0;
        let signs: Vec<bool> = (2 * from..=2 * (from + length)).map(is_real).collect();
        let runs: Vec<usize> = signs.split(|&real| !real).map(<[bool]>::len).filter(|&run| run > 0).collect();
        let summary = arc_of(&whole, from, length).unwrap().topology().unwrap().summary();
        prop_assert_eq!(summary.isolated, runs.iter().filter(|&&run| run == 1).count());
        prop_assert!(power == 1 || summary.components == runs.len());
    }

    #[test]
    fn a_point_at_which_a_denominator_vanishes_is_no_part(f in degenerate(2, 2), x0 in -1..2i64, slope in -1..2i64) {
        let (x, y) = (var(0) - Expr::from(x0), var(1) - Expr::from(11));
        let (point, line) = (x.pow(2) + y.pow(2), &x + &y * Expr::from(slope) * Expr::from(Rational::from((1, 7))));
        let plain = curve!(Curve::implicit(&[f.divide(&line).unwrap()]));
        prop_assert!(!differ(&plain, &implicit((f * point).divide(&line).unwrap())));
    }

    #[test]
    fn a_family_agrees_with_its_curves(fraction in family()) {
        let found = curve!(Family::new(&curve!(fraction[0].divide(&fraction[1])), Var::Z, "z"));
        for value in (-6..=6).map(|half| Rational::from((half, 2))) {
            let below = found.changes.iter().filter(|change| change.value.approx < value.to_f64()).count();
            let is_change = found.changes.get(below).is_some_and(|change| change.value.to_string() == value.to_string());
            let sides = &found.samples[below..=below + usize::from(is_change)];
            let differs = member(&fraction, &value).is_none_or(|curve| sides.iter().any(|side| differ(&side.1, &curve)));
            prop_assert_eq!(differs, is_change, "at {}", value);
        }
    }

    #[test]
    fn a_family_changes_at_irrational_values_as_at_rational_ones(fraction in family()) {
        let formula = curve!(fraction[0].divide(&fraction[1]));
        let plain = curve!(Family::new(&formula, Var::Z, "z"));
        // With z^2 - 10 for z, a change at c moves to the two roots of c + 10.
        let squared = Family::new(&formula.substitute(Var::Z, &(var(2).pow(2) - Expr::from(10))).unwrap(), Var::Z, "z").unwrap();
        prop_assume!(plain.changes.iter().chain(&squared.changes).all(|change| change.is_proved));
        let values = |family: &Family, back: fn(f64) -> Option<f64>| -> Vec<i64> {
            family.changes.iter().filter_map(|change| back(change.value.approx)).map(|c| (c * 1e6).round() as i64).collect()
        };
        prop_assert_eq!(values(&plain, |c| (c > -10.0).then_some(c)), values(&squared, |c| (c > 0.0).then_some(c * c - 10.0)));
    }
}
