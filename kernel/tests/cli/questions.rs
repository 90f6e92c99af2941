//! Common points, singular points, lines, projective curves, patches and more variables.

use serde_json::{Value, json};

use crate::{json, text};

/// Each script gives a document with this `text`.
fn check_texts(rows: &[(&str, &str)]) {
    for (script, expected) in rows {
        assert_eq!(json(script)["text"], *expected, "{script}");
    }
}

/// One field of each point of an answer.
fn column(script: &str, field: &str) -> Value {
    json(script)["points"].as_array().expect(script).iter().map(|point| point[field].clone()).collect()
}

#[test]
fn curves_meet_in_points_and_surfaces_in_curves() {
    check_texts(&[
        ("intersect(y = x^2, x^2 + y^2 = 2)", "[(-1, 1), (1, 1)]"),
        ("intersect(q = p^2, p^2 + q^2 = 2, variables = [p, q])", "[(-1, 1), (1, 1)]"),
        ("intersect(y = sqrt(x), y = x {x > 0})", "[(1, 1)]"),
        ("intersect(r = 1 + cos(θ), r = 1)", "[(0, -1), (0, 1)]"),
        ("intersect((t, t^2), y = 2)", "[(-sqrt(2), 2), (sqrt(2), 2)]"),
        ("intersect(param(t, t^2, t^3), x = 2)", "[(2, 4, 8)]"),
        ("intersect(z = 8, param(t, t^2, t^3))", "[(2, 4, 8)]"),
        ("intersect(param(t, t^2, t^3), y = x {x > 0})", "[(1, 1, 1)]"),
        ("intersect(param(t, t, 1), surface(u, v, u v, u = 0..2, v = 0..2))", "[(1, 1, 1)]"),
    ]);
    assert_eq!(column("intersect(y = x^2, x^2 + (y - 1)^2 = 1)", "multiplicity"), json!([1, 2, 1]));
    let parameters = &column("intersect(z = 8, param(t, t^2, t^3))", "parameters")[0];
    assert_eq!((&parameters[0], &parameters[1][0]["exact"]), (&json!([]), &json!("2")));
    for script in ["intersect(x^2 + y^2 = 1, z = x)", "intersect(surface(y = x^2), x^2 + y^2 = 2)"] {
        assert_eq!(json(script)["dimension"], 3, "{script}");
    }
}

#[test]
fn singular_points_have_types() {
    assert_eq!(column("singularities(x^3 = x y^3)", "arnold"), json!(["E7"]));
    assert_eq!(column("singularities(x = t^2, y = t^5, t = -1..1)", "half_branches"), json!([2]));
    assert_eq!(column("singularities(y = x^3, complex = false)", "delta"), json!([]));
    for script in ["singularities(y = x^3, complex = true)", "singularities(y z^2 = x^3, complex = true)"] {
        assert_eq!(column(script, "arnold"), json!(["A2"]), "{script}");
        assert_eq!(column(script, "at_infinity"), json!([true]), "{script}");
    }
    for script in ["singularities(param(sin(2t), cos(t)))", "singularities((sin(2t), cos(t)))"] {
        assert!(text(script).contains("1.570796327; 4.71238898 "), "{script}");
    }
    assert_eq!(text("genus(x^4 + y^4 = z^4)"), "3");
}

#[test]
fn lines_are_written_as_equations() {
    check_texts(&[
        ("asymptotes(x^3 + y^3 = 3x y)", "[x + y + 1 = 0]"),
        ("asymptotes(y = (2x + 1)/x {x > 0, y < 5})", "[y - 2 = 0]"),
        ("tangents(x^2 + y^2 = 4, (1, sqrt(3)))", "[x + sqrt(3)*y - 4 = 0]"),
        ("tangents(y = x^2, (1, 1))", "[x - 1/2*y - 1/2 = 0]"),
        ("inflections(y = x^3 - 3x^2)", "[(1, -2)]"),
    ]);
}

#[test]
fn a_homogeneous_equation_is_a_projective_curve() {
    let cubic = json("projective(y^2 = x^3 - x)");
    for script in ["y^2 z = x^3 - x z^2", "topology(y^2 z = x^3 - x z^2)", "F = (y^2 z = x^3 - x z^2); projective(F)"] {
        let document = json(script);
        assert_eq!(document["type"], "projective");
        assert_eq!((&document["scheme"], &document["depths"]), (&cubic["scheme"], &json!([0])), "{script}");
    }
    assert_eq!(json("x y = 0")["type"], "topology");
}

#[test]
fn derivatives() {
    check_texts(&[
        ("diff(x^3 y^2, x, y)", "6*x^2*y"),
        ("diff(x^5, x, 3)", "60*x^2"),
        ("2sqrt(x) diff(sqrt(x), x)", "1"),
        ("diff(sin(2t), t) - 2cos(2t)", "0"),
        ("d = 2; i = 3; f = 5; diff", "150"),
        ("diff = 3; tangents(x) = x + diff; tangents(1)", "4"),
    ]);
}

#[test]
fn a_patch_is_what_its_ranges_give() {
    let torus = "X = (2 + cos(v))cos(u); Y = (2 + cos(v))sin(u)";
    for (ranges, cycles) in [("", 2), (", u = 0..pi", 1), (", v = 0..pi", 0)] {
        let document = json(&format!("{torus}; intersect(surface(X, Y, sin(v){ranges}), x = 0)"));
        assert_eq!(document["summary"]["cycles"], cycles, "{ranges}");
    }
    let patch = text("surface(u, v, u v, u = 0..1, v = -1..sqrt(2))");
    assert_eq!(text(&patch), patch);
    assert_eq!(text("surface(u, v, u v)"), "surface(x*y - z)");
    assert_eq!(text("X = cos(u); Y = sin(u); implicitize(param(X, Y))"), text("implicitize(x^2 + y^2 = 1)"));
}

#[test]
fn more_variables() {
    check_texts(&[
        ("parametrize(curve(y = x^2, z = x^3, w = x^4))", "param(t, t^2, t^3, t^4)"),
        ("parametrize(implicitize(param(t, t^2, t^3, t^4, t^5)))", "param(t, t^2, t^3, t^4, t^5)"),
        ("genus(curve(b^2 = a^3 - a, c == a b, d == a^2))", "1"),
        ("genus(curve(x2^2 = x1^5 - 1, x3 = x1, x4 = x2, x5 = x1 x2, variables = [x1, x2, x3, x4, x5]))", "2"),
        ("genus(components(curve(x y, z - x, w^2 - x^2 - y^2))[1])", "0"),
    ]);
    let equations = json("implicitize(param(t, t^2, t^3, t^4))")["text"].as_str().unwrap().to_owned();
    assert_eq!(text(&format!("parametrize({equations})")), "param(t, t^2, t^3, t^4)");
    let model = json("plane_model([z^2 = x, w^2 = y], variables = [x, y, z, w])");
    assert_eq!((model["forward"].as_array().unwrap().len(), model["inverse"].as_array().unwrap().len()), (3, 4));
}

#[test]
fn proper_tells_of_the_limit_point() {
    let folium = json("proper(param(3t/(1 + t^3), 3t^2/(1 + t^3)))");
    assert_eq!((&folium["was_proper"], &folium["reached_at"][0]["exact"]), (&json!(true), &json!("0")));
    let twice = json("proper(param(t^2, t^4))");
    assert_eq!((&twice["index"], &twice["limit"]), (&json!(2), &Value::Null));
    assert_eq!(text("genus(proper(param(t^2, t^4)))"), "0");
}

#[test]
fn a_long_radical_gives_way_to_decimals() {
    let script = "intersect(y = 0, y = 123456789012345x^2 + 987654321098765x + 1)";
    assert!(!text(script).contains("sqrt") && text(script).contains(", a root of 123456789012345*x^2"));
    assert!(column(script, "point")[0][0]["exact"].as_str().unwrap().contains("sqrt"));
}
