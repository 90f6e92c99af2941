//! Curves whose answers are known by construction or from the literature.

use serde_json::json;

use crate::{json, text};

fn check(rows: &[(&str, &str)]) {
    for (script, expected) in rows {
        let output = text(script);
        let answer: Vec<&str> = output.lines().filter(|line| !line.starts_with("Note: ")).collect();
        assert_eq!(answer.join("\n"), *expected, "{script}");
    }
}

#[test]
fn implicit_plane_curves() {
    check(&[
        ("x^2 + y^2 = -1", "no real points"),
        ("(x^2 + y^2 - 1)^3 = 0", "1 component"),
        ("y^2 = x^2 (x - 1)", "2 components, 1 isolated point, 2 branches to infinity"),
        ("y^2 = x^3", "1 component, 1 cusp, 2 branches to infinity"),
        ("y^2 = x^5", "1 component, 1 higher cusp, 2 branches to infinity"),
        ("x^2 = y^3", "1 component, 1 cusp, 2 branches to infinity"),
        ("x (x - y^2) = 0", "1 component, 1 tacnode, 4 branches to infinity"),
        ("y^3 = x^4", "1 component, 1 triple point, 2 branches to infinity"),
        ("(x^2 - 3)(x^2 y - 1) = 0", "2 components, 2 nodes, 8 branches to infinity"),
        ("(x^2 + y^2 - 1)(x^2 + y^2 - 1 - 1e-80) = 0", "2 components"),
        ("(x^2 - 2)^2 + (y^2 - 3)^2 = 1e-100", "4 components"),
        ("x^100 + y^100 = 1", "1 component"),
        ("x^2 y/x = 0", "1 component, 2 branches to infinity"),
    ]);
}

#[test]
fn parametrized_curves() {
    check(&[
        ("param(t^2 + 2, t^3 + 2t)", "2 components, 1 isolated point, 2 branches to infinity"),
        ("param(t (t^2 + 2), t^2 (t^2 + 2))", "1 component, 1 triple point, 2 branches to infinity"),
        ("param(t, 1/(3t - 1)^5)", "2 components, 4 branches to infinity"),
        (
            "param(1 + (3t - 1)^8, (3t - 1)^3 (t - 1))",
            "3 components, 2 isolated points, 1 triple point, 2 branches to infinity",
        ),
        ("param(t, t, t/(t^2 - 1)^2)", "3 components, 6 branches to infinity"),
        ("param(t^2 - 1, t^3 - t, t/10^70)", "1 component, 2 branches to infinity"),
        ("polar(cos(4t))", "1 component, 1 point of multiplicity 8"),
        // A Lissajous curve has 2mn - m - n nodes.
        ("param(cos(5t), sin(4t))", "1 component, 31 nodes"),
        ("hyperelliptic(s^2 = t^3 - t + 1, t, (s - 1)/t)", "2 components, 4 branches to infinity"),
        ("hyperelliptic(s^2 = t^2, t, s)", "1 component, 1 node, 4 branches to infinity"),
        ("hyperelliptic(s^2 = -1, t, t s)", "1 component, 1 isolated point"),
        ("hyperelliptic(s^2 = -1, t + t s, 1, 1 + s)", "no real points"),
        ("param(t^2, t^4, t = -1..2)", "1 component"),
    ]);
}

#[test]
fn space_curves_and_unions() {
    check(&[
        ("curve(z = x^2 + y^2, z = 0)", "1 component, 1 isolated point"),
        ("curve(x^2 + y^2 + z^2 = 1, x^2 + y^2 = 1)", "1 component"),
        ("curve(x^2 + y^2 = 1, z^2 = 1e-60)", "2 components"),
        ("curve(y^2 = x^3, z = 0)", "1 component, 1 singular point, 2 branches to infinity"),
        ("curve(x^2 = 2, y^2 = 3, z = x y)", "4 components, 4 isolated points"),
        ("curve(y = x/z, y = x^2/z)", "3 components, 6 branches to infinity"),
        ("union(curve(x, y), x^2 + y^2 = 2x)", "1 component, 1 singular point, 2 branches to infinity"),
        ("union(param(t, 0, t = -1..1), param(0, t, t = 1/2..1))", "2 components"),
        ("union(param(0, t, t = 0..2), x^2 + y^2 = 1)", "1 component, 1 node"),
        ("intersect(surface(u, v, u^2 + v^2), surface(u, v, 1))", "1 component"),
    ]);
}

#[test]
fn constructions() {
    let circle = "nurbs([(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)], \
        [1, 1, 2, 1, 1, 1, 2, 1, 1], [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4])";
    check(&[
        (circle, "1 component"),
        ("offset(param(2cos(t), 2sin(t)), 1)", "2 components"),
        ("offset(x^2 + y^2 = 1, 1)", "2 components, 1 isolated point"),
        ("offset(bezier([(0, 0), (1, 1)]), 1)", "2 components"),
        ("param(cos(t), sin(t), t = 0..2pi)", "1 component"),
        ("nurbs([(0, 0), (1, 0), (1, 1)], [1, 1, 1], [0, 0, 1, 2, 2])", "1 component"),
        ("param(t^2 - 1, t^3 - t, t = -1..1)", "1 component, 1 self-intersection"),
    ]);
    assert_eq!(json(circle)["summary"]["cycles"], 1);
    assert_eq!(json("param(cos(t), sin(t), t = 0..6)")["summary"]["cycles"], 0);
    assert_eq!(json("param(cos(t), sin(t), t = 0..7)")["summary"]["cycles"], 1);
    assert_eq!(json("isotopic(offset(x^2 + 4y^2 = 4, 3/4), offset(param(2cos(t), sin(t)), 3/4))")["value"], true);
}

#[test]
fn singular_points_have_exact_coordinates_and_parameters() {
    let exact = |numbers: &serde_json::Value| {
        numbers.as_array().unwrap().iter().map(|n| n["exact"].clone()).collect::<serde_json::Value>()
    };
    let crossing = &json("singularities(param(t^2, t^3 - 2t, t = -2..2))")["points"][0];
    assert_eq!(
        (exact(&crossing["point"]), exact(&crossing["parameters"])),
        (json!(["2", "0"]), json!(["-sqrt(2)", "sqrt(2)"]))
    );
    let cusp = &json("singularities(bezier([(0, 0), (1, 1), (0, 1), (1, 0)]))")["points"][0];
    assert_eq!((&cusp["name"], exact(&cusp["parameters"])), (&json!("cusp"), json!(["1/2"])));
    let node = &json("singularities(y (y - x^3 + 2) = 0)")["points"][0];
    assert_eq!((&node["point"][0]["minimal_polynomial"], &node["multiplicity"]), (&json!("x^3 - 2"), &json!(2)));
}

#[test]
fn algebra() {
    check(&[
        ("genus(x^4 + y^4 = 1)", "3"),
        ("genus(y^2 = x^7 - x)", "3"),
        ("genus(hyperelliptic(s^2 = t^7 - t, t, s))", "3"),
        ("genus(y^3 = x^2 (x - 1)^2 (x + 1))", "2"),
        // A sextic with six complex cusps.
        ("genus((x^2 + 1)^3 = y^2 (y^2 + 2)^2)", "4"),
        (
            "proper(param(t^2 + 1, t^4 + 2t^2))",
            "param(t + 1, t^2 + 2*t)\nwas proper      no: 2 values of t gave each point\n\
            limit at t = ∞  no real point",
        ),
        ("implicitize(param(t^2, t^3))", "curve(x^3 - y^2)\n1 component, 1 cusp, 2 branches to infinity"),
    ]);
    let counts = |script| {
        json(script)["components"]
            .as_array()
            .unwrap()
            .iter()
            .map(|c| c["complex_components"].as_u64().unwrap())
            .collect::<Vec<_>>()
    };
    assert_eq!(counts("components((x - y)(x^2 - 2y^2)(x^3 - 2(y - 1)^3))"), [1, 2, 3]);
    assert_eq!(counts("components(curve(x^2 + y^2 = 1, z^2 = 2))"), [2]);
    let model = json("plane_model(curve(z^2 + y^3 - y^2 = 1, z^2 = x^2 + y^2))");
    assert_eq!(model["forward"], json!(["x", "y + z"]));
    assert_eq!(
        text(&format!("{} + y^6 - 3x^2 y^4 + (8x^2 - 8) y^3 + 3x^4 y^2 - x^6", model["equation"].as_str().unwrap())),
        "0"
    );
}

#[test]
fn results_paste_back_in() {
    for curve in ["x^2 + y^2 = 3", "x^3 + y^3 = 3x y", "curve(x^2 + y^2 = 3, z = x y)"] {
        let parametrization = json(&format!("parametrize({curve})"))["text"].as_str().unwrap().to_owned();
        assert_eq!(text(&parametrization), text(curve));
    }
    for script in
        ["components(x^3 = x y^2)", "singularities(y^2 = (x^2 - 2)^2)", "(1/3, sqrt(2))", "isotopic(x = 0, y = 0)"]
    {
        let first = json(script)["text"].clone();
        assert_eq!(json(first.as_str().unwrap())["text"], first);
    }
}

#[test]
fn knots() {
    let torus =
        |p: u32, q: u32| json(&format!("knot(param((2 + cos({q}t))cos({p}t), (2 + cos({q}t))sin({p}t), sin({q}t)))"));
    for (p, q, name, alexander) in [
        (2, 3, json!("3_1"), "t^2 - t + 1"),
        (2, 5, json!("5_1"), "t^4 - t^3 + t^2 - t + 1"),
        (3, 4, json!(null), "t^6 - t^5 + t^3 - t + 1"),
    ] {
        let knot = torus(p, q);
        assert_eq!((&knot["matches"], knot["alexander"].as_str()), (&name, Some(alexander)));
        assert_eq!(knot["pd_code"].as_array().unwrap().len() as u32, (p - 1) * q);
    }
    // Mirror images have opposite writhes, whichever way the curve is given.
    let writhe = |z: &str| json(&format!("knot(param(t^3 - 3t, t^4 - 4t^2, {z}))"))["writhe"].as_i64().unwrap();
    assert_eq!(writhe("t^5 - 10t") * writhe("10t - t^5"), -9);
    let link = json("knot(union(curve(x, y), param(cos(t), sin(t), 0), curve((x - 5)^2 + y^2 = 1, z)))");
    let mut numbers: Vec<i64> =
        link["linking_numbers"].as_array().unwrap().iter().map(|l| l[2].as_i64().unwrap().abs()).collect();
    numbers.sort_unstable();
    assert_eq!((numbers, &link["alexander"]), (vec![0, 0, 1], &json!("0")));
}

#[test]
fn isotopy_sees_nesting_regions_and_chirality() {
    let verdict = |first: &str, second: &str| {
        text(&format!("o(a, b, r) := (x - a)^2 + (y - b)^2 - r^2\nisotopic({first}, {second})"))
    };
    assert_eq!(verdict("x y - 1", "y^2 - 1"), "The curves are isotopic.");
    assert_eq!(verdict("x y o(2, 2, 1) o(-2, 2, 1)", "x y o(2, 2, 1) o(2, -2, 1)"), "The curves are isotopic.");
    assert!(verdict("x y o(2, 2, 1) o(-2, 2, 1)", "x y o(2, 2, 1) o(-2, -2, 1)").contains("other regions"));
    assert!(verdict("o(0, 0, 1) o(0, 0, 2)", "o(0, 0, 1) o(5, 0, 2)").contains("nesting"));
    assert!(verdict("o(0, 0, 1) o(2, 0, 1)", "o(0, 0, 2) o(1, 0, 1)").contains("not isotopic"));
    assert!(verdict("x y o(2, 2, 1) o(-2, 2, 0)", "x y o(2, 2, 1) o(2, -2, 0)").contains("mirror"));
    assert!(verdict("x", "x y").contains("2 branches to infinity and the second has 4"));
}

#[test]
fn families() {
    let changes = |script| {
        json(script)["changes"]
            .as_array()
            .unwrap()
            .iter()
            .map(|c| c["value"]["exact"].as_str().or(c["value"]["minimal_polynomial"].as_str()).unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(changes("family(y^2 = x^3 + a x + 1, a)"), ["4*a^3 + 27"]);
    assert_eq!(changes("family((x^2 + y^2)^2 - 2(x^2 - y^2) = a - 1, a)"), ["0", "1"]);
    assert_eq!(changes("family(x^2 + y^2 + (c^2 - 2)^2 = 0, c)"), ["-sqrt(2)", "sqrt(2)"]);
    assert_eq!(changes("a = 5; f(x) = a/x; family(y = f(x), a)"), ["0"]);
    assert_eq!(changes("family((y + a x)(x^2 + (y + 1)^2)(x^2 + (y - 1)^2) = 0, a)"), [""; 0]);
    // A denominator takes a component, everything, or an isolated point.
    assert_eq!(changes("family((x - a) y/x = 0, a)"), ["0"]);
    assert_eq!(changes("family((y - a) x/(y^2 - 2) = 0, a)"), ["-sqrt(2)", "sqrt(2)"]);
    assert_eq!(changes("family(x/(a - 1) = 1, a)"), ["1"]);
    assert_eq!(changes("family((a^2 - 3) x/(a^2 - 3) = a, a)"), ["-sqrt(3)", "sqrt(3)"]);
    assert_eq!(changes("family(((x - a)^2 + y^2)/(x^3 - 2) = 0, a)"), ["a^3 - 2"]);
    assert_eq!(changes("family((x^2 + 1)/a = 0, a)"), [""; 0]);
    // A cusp comes and goes at a = ±sqrt(2), which is no change of topology.
    assert_eq!(changes("family(y^3 + (a^2 - 2)^2 y = x^2, a)"), [""; 0]);
}

#[test]
fn each_free_letter_gets_a_slider() {
    for (script, sliders) in [
        ("explore(y^2 = x^3 + a x + b)", "a -3..3, b -3..3"),
        ("explore(y^2 = x^3 + ax + b, b = 0..1/3)", "a -3..3, b 0..1/3"),
        ("a = 2; explore(y = a x + b)", "b -3..3"),
        ("a = 2; explore(y = a x, a = 0..5, x = -1..1)", "a 0..5"),
        ("f(x) = k x^2; g(h) = explore(y = h(x)); g(f)", "k -3..3"),
        ("explore(x^2 + y^2 = r^2)", "r -2..2"),
        ("explore(y = t x)", "t -3..3"),
        ("explore(r = a + cos(θ))", "a -3..3"),
        ("explore(x = a cos(t), y = sin(t), t = 0..pi)", "a -3..3"),
        ("explore(offset(param(t, t^2, t = -1..1), d, side = \"left\"))", "d -3..3"),
        ("explore([y = x^2, y = m x], title = \"a secant\")", "m -3..3"),
        ("explore(x^2 + y^2 < c)", "c -3..3"),
        ("explore(p^2 + q^2 = 1)", ""),
        ("explore(curve(x^2 + y^2 + z^2 = 4, z = h))", "h -3..3"),
    ] {
        let written = |own: &serde_json::Value| {
            let [name, from, to] = ["name", "from", "to"].map(|key| own[key].as_str().unwrap());
            format!("{name} {from}..{to}")
        };
        let found: Vec<String> = json(script)["sliders"].as_array().unwrap().iter().map(written).collect();
        assert_eq!(found.join(", "), sliders, "{script}");
    }
    assert_eq!(text("explore(x^2 + y^2 = a)"), "a = 1: 1 component");
}
