//! Roots, conditions, regions, systems and other letters, as people write them.

use serde_json::{Value, json};

use crate::{curvetop, json, succeed, text};

/// Components, branches to infinity, free ends and cycles.
fn shape(script: &str) -> [u64; 4] {
    let document = json(script);
    let count = |key: &str| document["summary"][key].as_u64().expect(script);
    let mut degrees = vec![0; document["vertices"].as_array().unwrap().len()];
    for edge in document["edges"].as_array().unwrap() {
        for end in edge.as_array().unwrap() {
            degrees[end.as_u64().unwrap() as usize] += 1;
        }
    }
    let leaves = degrees.iter().filter(|&&degree| degree == 1).count() as u64;
    [count("components"), count("ends"), leaves - count("ends"), count("cycles")]
}

const LINE: [u64; 4] = [1, 2, 0, 0];
const RAY: [u64; 4] = [1, 1, 1, 0];
const ARC: [u64; 4] = [1, 0, 2, 0];
const LOOP: [u64; 4] = [1, 0, 0, 1];
const EIGHT: [u64; 4] = [1, 0, 0, 2];

fn check_shapes(rows: &[(&str, [u64; 4])]) {
    for (script, expected) in rows {
        assert_eq!(shape(script), *expected, "{script}");
    }
}

/// Each variant gives the document of the first.
fn check_same(rows: &[&[&str]]) {
    for row in rows {
        let expected = json(row[0]);
        for variant in &row[1..] {
            assert_eq!(json(variant), expected, "{variant}");
        }
    }
}

#[test]
fn bars_pair_up() {
    check_same(&[
        &["abs(2abs(x) - 1)", "|2|x|-1|", "|2|x| - 1|", "\\left|2\\lvert x\\rvert - 1\\right|", "Abs[2 Abs[x] - 1]"],
        &["abs(abs(x) - abs(y))", "||x|-|y||", "\\vert |x| - \\left|y\\right| \\vert"],
        &["abs(x) abs(y)", "|x||y|", "|x| |y|", "|x|*|y|"],
        &["abs(x - 2abs(y) + 1)", "|x - 2|y| + 1|"],
        &["abs(x - 2abs(y))", "|x - 2|y||"],
        &["abs(x) y abs(z)", "|x|y|z|"],
        &["abs(x) abs(1 - y)", "|x||-y + 1|", "|x| |-y + 1|"],
        &["sqrt(abs(x))", "√|x|", "sqrt|x|", "|x|^(1/2)", "np.sqrt(np.abs(x))"],
    ]);
}

#[test]
fn numbers_in_the_spellings_of_other_systems() {
    for (script, value) in [
        ("\\sqrt[3]{-8} + ∛27 + ³√64 + ∜16 + 32^(2/5)", "11"),
        ("nthroot(8, 3) + Surd[-1, 5] + Sqrt[9] Cos[Pi/3]", "5/2"),
        ("max(1, 5, 3) - Min[4, 2] + min([7, 6]) + \\max\\{1, 2\\}", "11"),
        ("g = (1 + sqrt5)/2; g^2 - g", "1"),
        ("cos 60° + tan(45°)", "3/2"),
        ("3.^2 .* 2 ./ 4", "9/2"),
        ("1/1//2 + 7//4", "15/4"),
        ("\\frac x6 + \\frac12 x", "2*x/3"),
        ("\\frac xy \\cdot y", "x"),
    ] {
        assert_eq!(text(script), value, "{script}");
    }
    check_same(&[&["param(sin(2t) cos(t), cos(3t))", "param(sin2tcost, cos3θ)", "param(Sin[2 t] Cos[t], Cos[3 t])"]]);
}

#[test]
fn conditions_in_every_spelling() {
    check_same(&[
        &[
            "curve(y = x^2, x >= 0, 1 >= x)",
            "y = x^2 {0 <= x <= 1}",
            "y=x^{2}\\left\\{0\\le x\\leq 1\\right\\}",
            "y = x^2 {x ≥ 0} {x ≤ 1}",
            "y=x^2{0<=x,x<=1}",
            "y = x^2, x = 0..1",
            "y = x^2 \\quad (0 \\le x \\le 1)",
            "y = x^2 for 0 <= x <= 1",
            "f(x) = x^2 {0 <= x <= 1}; y = f(x)",
            "f = y - x^2; f = 0 {0 <= x <= 1}",
            "R = x >= 0, x <= 1; curve(y = x^2, R)",
        ],
        &["x > 0, y > 0", "x > 0 && y > 0", "x > 0 and y > 0", "(x > 0) & (y > 0)", "curve(0 < x, 0 < y)"],
        &["curve(x^2 + y^2 = 1, z = x)", "x^2 + y^2 = 1, z = x", "f = x^2 + y^2 - 1; g = z - x; f = 0, g = 0"],
    ]);
    check_shapes(&[
        ("y = x^2 {0 <= x <= 1}", ARC),
        ("y=x{0<x<2,1<y<3}", ARC),
        ("param(cos(t), sin(t)) {y >= 0}", ARC),
        ("C = curve(x y = 1); C {x > 0}", LINE),
        ("curve(union(y = 0, y = 1), y > 1/2, x >= 0)", RAY),
        ("intersect(z = sqrt(x^2 + y^2), z^2 = 1)", LOOP),
    ]);
}

#[test]
fn regions() {
    for (script, components, bounded) in [
        ("|x| + |y| <= 1", 1, 1),
        ("x^2 > 1", 2, 0),
        ("x^2 + y^2 < 4, x y > 0", 2, 2),
        ("1 < p^2 + q^2 < 4 {p^2 > 1/4}", 2, 2),
        ("abs(x) = x", 1, 0),
        ("x^2 + y^2 < 0", 0, 0),
    ] {
        let region = json(script);
        let found = json!([region["type"], region["components"], region["bounded"], region["notes"]]);
        assert_eq!(found, json!(["region", components, bounded, []]), "{script}");
        assert_eq!(json(region["text"].as_str().unwrap()), region);
    }
}

#[test]
fn coordinates_give_what_real_parameters_reach() {
    check_shapes(&[
        ("x = t^2, y = t^4", RAY),
        ("param(t^2, t^4)", LINE),
        ("x = t, y = sqrt(t)", RAY),
        ("y = sin(2φ)\nx = cos(φ)", EIGHT),
        ("x(t) = cos(t)\ny(t) = sin(t)\nt = 0..pi", ARC),
        ("(x, y) = (t, t^2), 0 <= t", RAY),
        ("X = t^2; x = X; y = X^2", RAY),
        ("C = x = cos(u), y = sin(u), u = 0..1; C", ARC),
        ("plot(x = cos(t), y = sin(t), t = 0..pi)", ARC),
        ("topology((p^2, p^4))", RAY),
        ("union((cos(t), sin(t)), (2 + cos(u), sin(u)))", EIGHT),
    ]);
    assert_eq!(json("x = t; y = t^2; z = t^3")["dimension"], 3);
    assert_eq!(json("knot(x = t^3 - 3t, y = t^4 - 4t^2, z = t^5 - 10t)")["matches"], "3_1");
    // Without a parameter, they are two lines.
    assert_eq!(text("a = 1; x = a; y = 2").lines().count(), 2);
}

#[test]
fn a_point_that_moves_is_drawn_and_stays_a_point() {
    assert_eq!(json("(t^2, t^3)"), json!({"type": "point", "text": "(t^2, t^3)"}));
    assert_eq!(text("(t^2, t^3)"), "(t^2, t^3)\n1 component, 1 cusp, 2 branches to infinity");
    assert!(text("(t, cos(t))").contains("not drawn"));
    assert_eq!(text("(1, x)"), "(1, x)");
}

#[test]
fn polar_equations() {
    check_shapes(&[
        ("r = 1 + 2cos(θ)", EIGHT),
        ("r = 1 + cos(θ)\nr^2 = cos(2 theta)", EIGHT),
        ("r cos(\\theta) = 1", LINE),
        ("r(θ) = 2 + cos(θ)", LOOP),
        ("union(r = 1 + cos(θ), r = 1)", [1, 0, 0, 3]),
        ("r = 1 + |sin(3θ)|", LOOP),
        ("r = |sin(5θ)|", [1, 0, 0, 10]),
        ("r = 2 + cos(θ), θ = 0..pi", ARC),
        ("r = 2 + cos(θ) {0 <= θ <= pi}", ARC),
        ("topology(r = 2 + cos(φ))", LOOP),
    ]);
    for definition in ["r = 1 + cos(t)", "r = 1 + cos(θ); a = 1", "θ = pi; r = 1 + cos(θ)", "r = 2"] {
        assert_eq!(text(definition), "", "{definition}");
    }
    assert!(text("r = θ").starts_with("The radius is defined, but not drawn: "));
}

#[test]
fn other_letters_are_axes_in_natural_order() {
    check_same(&[
        &[
            "y^2 = x^3 + x y",
            "q^2 = p^3 + pq",
            "v^2 = u^3 + uv",
            "x10^2 = x9^3 + x9 x10",
            "x_2^2 = x_1^3 + x_1x_2",
            "\\beta^2 = \\alpha^3 + \\alpha\\beta",
            "Eq(b**2, a**3 + a*b)",
            "f = v^2 - u^3 - u v; curve(f)",
            "a = 5; curve(a^2 = b^3 + a b, variables = [b, a])",
            "x^2 = y^3 + x y, variables = [y, x]",
            "variables = [q, p]\np^2 = q^3 + p q",
        ],
        &["y = x^2", "x2 = x1^2", "q == p^2", "variables = [p, q]; q = p^2", "curve(z = x^2, variables = [x, z])"],
        &["curve(y = x^2, z = x^3)", "b = a^2, c = a^3"],
        &["param(t^2, t^3, t = 0..1)", "param(u^2, u^3, u = 0..1)", "param(k^2, k^3, k = 0..1)"],
        &["polar(cos(2t))", "polar(cos(2φ))"],
    ]);
    assert_eq!(shape("C = curve(p^2 + q^2 = 1); C {q >= 0}"), ARC);
    assert_eq!(json("singularities(q^2 = p^3)")["notes"], json!(["x and y stand for p and q."]));
}

#[test]
fn the_letters_label_the_picture() {
    let file = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("letters.tex");
    for script in ["p^2 + q^2 = 1", "p^2 + q^2 < 1", "plot(union(p = q^2, q = p^2), p = -2..2)"] {
        succeed(&["eval", "-o", file.to_str().unwrap(), script], b"");
        let tikz = std::fs::read_to_string(&file).unwrap();
        assert!(tikz.contains("{p}") && tikz.contains("{q}") && !tikz.contains("{x}"), "{script}");
    }
}

#[test]
fn every_answer_says_what_was_rounded() {
    let says_so = |note: &Value| note.as_str().unwrap().contains("rounded");
    for script in [
        "x^2 + y^2 = pi",
        "x^2 + y^2 < pi",
        "singularities(y^2 = pi x^3)",
        "isotopic(y = x, y = pi x)",
        "genus(y = pi x)",
        "family(x^2 + y^2 = pi + a, a)",
        "knot(param(cos(t + 0.7), sin(t), cos(2t)))",
        "plot(y = pi x)",
    ] {
        assert!(json(script)["notes"].as_array().expect(script).iter().any(says_so), "{script}");
        assert_eq!(text(script).matches("rounded to").count(), 1, "{script}");
    }
    assert_eq!(text("genus(y = pi x) + 1"), "1");
}

#[test]
fn built_in_names_can_be_defined() {
    for (script, value) in [
        ("abs(x) = x^2; abs(3)", "9"),
        ("max(a, b) = a + b; max(1, 2)", "3"),
        ("min(x) = 2x; min(4)", "8"),
        ("sin(x) = x - x^3/6; sin(1)", "5/6"),
        ("sqrt = 3; plot = 4; root = 5; sqrt + plot + root", "12"),
        ("ezplot(f) = f + 1; ezplot(1)", "2"),
        ("m = 1; a = 2; max(x + 1) + max(3, 4)", "2*x^2 + 2*x + 4"),
    ] {
        assert_eq!(text(script), value, "{script}");
    }
    check_shapes(&[("abs(x) = abs(y)", [1, 4, 0, 0]), ("max(x, y) = 1", LINE), ("sqrt(x) = y", RAY)]);
}

#[test]
fn the_advice_for_a_foreign_command_runs() {
    for (command, advice) in [
        ("ContourPlot[x^2 == y, {x, -2, 2}, {y, 0, 1}, PlotPoints -> 25]", "x^2 == y, x = -2..2, y = 0..1"),
        ("RegionPlot[x > 0 && y > 0, {x, -1, 1}, {y, -1, 1}]", "x > 0 && y > 0, x = -1..1, y = -1..1"),
        ("ParametricPlot[{Cos[u], Sin[u]}, {u, 0, Pi}]", "(Cos[u], Sin[u]), u = 0..Pi"),
        ("PolarPlot[Cos[t], {t, 0, Pi}]", "r = Cos[t], t = 0..Pi"),
        ("plot_implicit(Eq(x**2, y), (x, -3, 3))", "Eq(x**2, y), x = -3..3"),
        ("implicit_plot((x + 1)*(y + 1), (x, -2, 1), (y, -2, 1))", "(x + 1)*(y + 1), x = -2..1, y = -2..1"),
        ("implicitplot(x^2 = y, x = -1..1, y = -1..1, color = red);", "x^2 = y, x = -1..1, y = -1..1"),
        ("fimplicit(@(x,y) x.^2 - y, [-3 3 -2 2])", "x.^2 - y, x = -3..3, y = -2..2"),
        ("ezplot('x^2', [-1, 1])", "y = x^2, x = -1..1"),
        ("fplot(@(t) cos(t), @(t) sin(t), [0 pi])", "(cos(t), sin(t)), t = 0..pi"),
    ] {
        let error = String::from_utf8(curvetop(&["eval", command], b"").stderr).unwrap();
        let call = format!("plot({advice})");
        assert!(error.lines().next().unwrap().ends_with(&call), "{error}");
        assert!(!text(&call).is_empty());
    }
}
