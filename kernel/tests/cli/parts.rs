//! Arcs, splines, unions and denominators: what belongs to a curve, and what its points are called.

use serde_json::json;

use crate::{json, text};

const ARCH: &str = "nurbs([(0, 0), (1, 2), (2, 0), (3, 2), (4, 0)], [1, 1, 1, 1, 1], [0, 0, 0, 1, 2, 3, 3, 3])";

/// Each curve is swept as it is, and again beside a carrier that has no real points.
fn check(rows: &[(&str, &str)]) {
    for (curve, expected) in rows {
        let alone = text(curve);
        assert_eq!(alone.lines().next(), Some(*expected), "{curve}");
        assert_eq!(text(&format!("union({curve}, x^2 + 2y^2 = -1)")), alone, "{curve}");
    }
}

#[test]
fn a_denominator_takes_components_and_isolated_points() {
    check(&[
        ("(x/(x - 1))^2 + (y/(y - 1))^2 = 9", "4 components, 8 branches to infinity"),
        ("(x^2 + y^2)/x = 0", "no real points"),
        ("(x^2 + y^2)/(x - 1) = 0", "1 component, 1 isolated point"),
        ("((x^2 - 2)^2 + y^2)/(x^2 + y - 2) = 0", "no real points"),
        ("(y^2 - x^3 + x^2)/(x + y) = 0", "1 component, 2 branches to infinity"),
        ("x y/(x + y) = 0", "1 component, 1 node, 4 branches to infinity"),
        ("curve((y^2 - x^3 + x^2)/(x + z) = 0, z = y)", "1 component, 2 branches to infinity"),
        ("curve(x/(x + y), y, z)", "no real points"),
        ("union((x^2 + y^2)/x = 0, y = 0)", "1 component, 2 branches to infinity"),
        ("union((x^2 + y^2)/x = 0, x^2 + 3y^2 = 0)", "1 component, 1 isolated point"),
    ]);
}

#[test]
fn a_point_that_is_only_a_limit_is_marked() {
    let missing = |script: &str| {
        let document = json(script);
        let vertices = document["vertices"].as_array().unwrap().iter();
        vertices.filter(|vertex| vertex["missing"] == true).map(|vertex| vertex["approx"].clone()).collect::<Vec<_>>()
    };
    assert_eq!(missing("y = (x^2 - 1)/(x - 1)"), [json!([1.0, 2.0])]);
    assert_eq!(missing("x/(y - 3) = 0"), [json!([0.0, 3.0])]);
    assert_eq!(missing("curve(y = x^2/x, z = x + 1)"), [json!([0.0, 0.0, 1.0])]);
    assert!(missing("y = 1/x").is_empty());
    assert!(missing("union(y = (x^2 - 1)/(x - 1), param(1, t, t = 2..3))").is_empty());
}

#[test]
fn a_range_holds_the_real_points_of_the_parameter_curve() {
    check(&[
        ("param(t, sqrt(t^3 - t), t = -1..1)", "2 components, 1 isolated point"),
        ("param(t, sqrt(t), t = -1..0)", "1 component, 1 isolated point"),
        ("param(t, t/sqrt(t), t = -1..0)", "no real points"),
        ("param(t, sqrt(t^2 (t - 1)), t = -1..2)", "2 components, 1 isolated point"),
        ("param(t, sqrt(t^2 (t - 1))/t, t = -1..2)", "1 component"),
        ("param(t, t, sqrt(-(t^2 - 2)^2), t = 0..2)", "1 component, 1 isolated point"),
        ("param(cos(t), sqrt(-1 - cos(t)), t = 0..2pi)", "1 component, 1 isolated point"),
        ("param(t, sqrt(t^2 - 1)^2, t = -2..2)", "2 components"),
        ("hyperelliptic(s^2 = t^2 - 1, t, s^2, t = -2..1)", "2 components, 1 isolated point"),
        ("hyperelliptic(s^2 = -1 - t^2, t, t^2, t = 0..1)", "no real points"),
        ("hyperelliptic(t (s^2 - t - 1) = 0, t, s, t = 1..2)", "2 components"),
        (
            "hyperelliptic(t (s^2 - t - 1) = 0, t, s, t = 0..2)",
            "1 component, 2 self-intersections, 2 branches to infinity",
        ),
        ("hyperelliptic(t (s^2 - t + 1) = 0, t, t s, t = 0..2)", "2 components, 1 isolated point"),
        ("param(t^2, sqrt(1 - t^2), t = -1..1)", "1 component"),
    ]);
}

#[test]
fn a_point_is_judged_by_the_branches_that_are_there() {
    let eight = "nurbs([(1, 1), (2, 0), (1, -1), (-1, 1), (-2, 0), (-1, -1), (1, 1), (2, 0)], \
        [1, 1, 1, 1, 1, 1, 1, 1], [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10])";
    let straight_start =
        "offset(nurbs([(0, 0), (1, 1), (2, 2), (3, 3), (4, 1)], [1, 1, 1, 1, 1], [0, 0, 0, 1, 2, 3, 3, 3]), 1/10)";
    check(&[
        (ARCH, "1 component"),
        (&format!("union({ARCH}, y = 3)"), "2 components, 2 branches to infinity"),
        (&format!("union({ARCH}, 2x = 3)"), "1 component, 1 node, 2 branches to infinity"),
        (straight_start, "2 components"),
        (eight, "1 component, 1 self-intersection"),
        ("param(cos(t)^3, sin(t)^3, t = 0..2pi)", "1 component, 4 cusps"),
        ("union(x y = 0, param(t, t, t = 1..2))", "2 components, 1 node, 4 branches to infinity"),
        ("union(x y = 0, param(t, t, t = -1..2))", "1 component, 1 triple point, 4 branches to infinity"),
        ("union(param(t^2 - 1, t^3 - t, t = 0..2), x = 0)", "1 component, 1 node, 2 branches to infinity"),
        ("union(param(t, t^2, t = -1..1), y = 0)", "1 component, 1 tacnode, 2 branches to infinity"),
        ("union(param(t, t, t = 0..1), y = 0)", "1 component, 1 junction, 2 branches to infinity"),
        ("union(param(t, t, t = 0..1), param(t, 0, t = 0..1))", "1 component, 1 corner"),
        ("union(param(t, t^2, t = 0..1), param(t, 0, t = 0..1))", "1 component, 1 cusp"),
        ("union(param(t, t^2, t = 0..1), param(t, 0, t = -1..0))", "1 component"),
        ("union(param(t, sqrt(1 - t^2), t = 0..1), param(cos(t), sin(t), t = 0..3))", "1 component"),
        ("union(param(cos(t), sin(t), t = -1..1), y = 0)", "1 component, 1 node, 2 branches to infinity"),
        ("union(curve(x, y, z), bezier([(1, 1, 1), (2, 2, 2)]))", "2 components, 1 isolated point"),
        ("union(curve(x, y, z), bezier([(-1, -1, -1), (2, 2, 2)]))", "1 component"),
    ]);
    assert_eq!(json(&format!("singularities({eight})"))["points"][0]["multiplicity"], 2);
}

#[test]
fn a_corner_is_no_obstacle_to_a_knot() {
    let triangle = "nurbs([(0, 0, 0), (1, 0, 0), (0, 1, 1), (0, 0, 0)], [1, 1, 1, 1], [0, 0, 1, 2, 3, 3])";
    for curve in [triangle, "bezier([(0, 0, 0), (3, 0, 1), (0, 3, 0), (0, 0, 0)])"] {
        assert_eq!(json(&format!("knot({curve})"))["determinant"], "1");
    }
}

#[test]
fn notes_say_what_real_parameters_do_not_reach() {
    let rows: [(&str, &[&str]); 14] = [
        ("param(t^2 - 1, t^3 - t)", &[]),
        ("param(t^2, t^4)", &["only part"]),
        ("union(param(t^2, t^4), y = -1)", &["only part"]),
        ("union(param(t^2, t^4), param(-t^2, t^4))", &[]),
        ("param(t^2 + 1, t^3 + t)", &["1 isolated point"]),
        ("hyperelliptic(s^2 = t^2 (t - 1), t, s)", &[]),
        ("hyperelliptic(s^2 = 1 - t^2, t, s^2)", &["only part"]),
        ("param(t^2, sqrt(1 - t^2))", &["only part", "both signs"]),
        ("param(t, sqrt(t), t = 0..1)", &["both signs"]),
        ("polar(sqrt(cos(2t)))", &[]),
        ("offset(y = x^2, 1/4)", &["1 isolated point"]),
        ("offset(x^2 + y^2 = 1, 1)", &[]),
        ("intersect(surface(u v, u, v^2), surface(z = -1))", &["u and v"]),
        ("intersect(surface(u, v, u v), surface(z = 1))", &[]),
    ];
    for (script, expected) in rows {
        let notes = json(script)["notes"].as_array().unwrap().clone();
        assert_eq!(notes.len(), expected.len(), "{script}: {notes:?}");
        assert!(
            notes.iter().zip(expected).all(|(note, words)| note.as_str().unwrap().contains(words)),
            "{script}: {notes:?}"
        );
    }
}
