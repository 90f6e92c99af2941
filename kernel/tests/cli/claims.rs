//! `assert`, and the built-ins that count.

use crate::{curvetop, succeed, text};

const GIVEN: &str = "C = curve(y^2 = x^3 + x^2); E = curve(y^2 = x^3 - x); g = 1; P = (1, 2); f = x^2 - 1";

fn error(script: &str) -> String {
    let output = curvetop(&["run", "-"], format!("{GIVEN}\n{script}").as_bytes());
    assert_eq!(output.status.code(), Some(1), "{script}");
    String::from_utf8(output.stderr).unwrap().lines().next().unwrap().strip_prefix("error: ").unwrap().to_owned()
}

#[test]
fn a_true_claim_shows_nothing() {
    for claim in [
        "true",
        "genus(E) = 1",
        "genus(E) == g, 'with a message'",
        "Eq(g, 1)",
        "isotopic(C, x^3 + y^3 = 3x y)",
        "isotopic(C, E) = false",
        "g = 1 and 0 < g <= 1",
        "sqrt(2) + sqrt(3) = sqrt(5 + 2sqrt(6))",
        "sqrt(2) > 1.41421356237309504880168872420969807",
        "cos(pi/5) = (1 + sqrt(5))/4",
        "2pi = pi + pi",
        "P = (1, sqrt(4))",
        "[P, [g]] = [(1, 2), [1]]",
        "'node' = \"node\"",
        "f = (x - 1)(x + 1)",
        "f/(x - 1) = x + 1",
        "cos(2t) = 1 - 2sin(t)^2",
        "sqrt(x^2) = |x|",
        "sqrt(2) sqrt(3) t = sqrt(6) t",
        "sqrt(x y) = sqrt(y x)",
        "C = param(t^2 - 1, t^3 - t)",
        "C = (2y^2 = 2x^2 (x + 1))",
        "parametrize(C) = C",
        "curve(y = x^2, z = x^3) = param(t, t^2, t^3)",
        "curve(y = sqrt(1 - x^2)) = param(cos(t), sin(t), t = 0..pi)",
        "singularities(C) = [(0, 0)]",
        "singularities(E) = []",
        "[(sqrt(2), 2), (-sqrt(2), 2)] = intersect(y = x^2, y = 2)",
        "tangents(C, (0, 0)) = [y = x, y = -x]",
        "components(x y = 0) = [y = 0, x = 0]",
        "count(singularities(C)) = 1",
        "connected_components(E) = 2",
        "genus(curve(q^2 = p^3 - p, variables = [p, q])) = 1",
        "connected_components(r^2 = cos(2θ)) = 1",
    ] {
        assert_eq!(text(&format!("{GIVEN}; assert({claim})")), "", "{claim}");
    }
    assert_eq!(succeed(&["eval", "--json", "assert(1 < 2)"], b""), "");
    assert_eq!(text("small(n) = n < 3; check(n) = assert(small(n)); check(2); title = 'a'; assert(title = 'a')"), "");
}

#[test]
fn a_false_claim_says_what_differs() {
    for (claim, reason) in [
        ("genus(C) = 1", "genus(C) is 0, not 1"),
        ("1 == genus(C)", "genus(C) is 0, not 1"),
        ("genus(C) = g", "genus(C) is 0, but g is 1"),
        ("g = 1 and g < 1", "g, which is 1, is not less than 1"),
        ("0 < 2 <= g", "2 is not at most g, which is 1"),
        ("g = 1 + 1e-20", "g is 1, but 1 + 1e-20 is 100000000000000000001/100000000000000000000"),
        ("isotopic(C, E)", "The curves are not isotopic: the first has 1 component and the second has 2."),
        ("P = (2, 1)", "P is (1, 2), not (2, 1)"),
        ("P = (1, 2, 3)", "P has 2 entries, but (1, 2, 3) has 3"),
        ("f = x^2", "f is x^2 - 1, not x^2"),
        ("x = 0", "x is not 0"),
        ("|x| = x", "|x| is abs(x), not x"),
        ("sqrt(-1 - x^2) = x", "sqrt(-1 - x^2) is sqrt(-x^2 - 1), not x"),
        ("singularities(C) = [(0, 1)]", "singularities(C) has (0, 0), which [(0, 1)] lacks"),
        ("intersect(y = f, y = 0) = [(1, 0), (1, 0)]", "intersect(y = f, y = 0) has (-1, 0), which"),
        ("C = E", "C and E are different curves: the first has 1 component"),
        (
            "C = (y^2 = x^3 + 2x^2)",
            "C and (y^2 = x^3 + 2x^2) are different curves: one has points that the other lacks",
        ),
    ] {
        let said = error(&format!("assert({claim})"));
        assert!(said.starts_with(&format!("assertion failed: {reason}")), "{claim}: {said}");
    }
    assert!(error("assert(curve(y = x, x = 0..1) = curve(y = x, x = 0..2))").ends_with("they end at different points"));
    assert_eq!(error("assert(g = 2, 'Count again.')"), "Count again: g is 1, not 2");
    assert_eq!(error("assert(false, 'No answer yet.')"), "No answer yet.");
    assert_eq!(error("small(n) = n < 3; assert(small(3))"), "assertion failed: small(3) is false");
}

#[test]
fn nothing_passes_by_accident() {
    for (claim, reason) in [
        ("", "assert takes one claim"),
        ("g = 1, g = 2", "assert takes one claim"),
        ("true, false", "expected text"),
        ("g", "expected a claim"),
        ("C", "expected a claim"),
        ("'true'", "expected a claim"),
        ("[]", "expected a claim"),
        ("genus", "expected a claim"),
        ("x^2 >= 0", "expected a number"),
        ("g = 1 = 1", "a claim has one ="),
        ("answer = answer", "answer is not defined"),
        ("isotopic(C, D)", "D is not defined"),
        ("isotopic(AB, x y = 0)", "AB is not defined"),
        ("genus(a^2 + b^2 = 1) = 0", "a is not defined"),
        ("genus(param(a, a^2)) = 0", "a is not defined"),
        ("genus(X) = 0", "X is not defined"),
        ("genus = 1", "cannot be compared"),
        ("C = 0", "cannot be compared"),
        ("g = true", "cannot be compared"),
        ("[1] = 1", "cannot be compared"),
        ("(x > 0) = (x > 0)", "cannot be compared"),
        ("count(C) = 1", "expected a list or a table"),
        ("connected_components([1, 2]) = 2", "expected a curve"),
        ("count(intersect(C, C)) = 0", "infinitely many"),
        ("pi = 3.14159265358979", "cannot be decided exactly"),
        ("curve(y = pi) = (y = 3.14159265358979)", "cannot be decided exactly"),
        ("isotopic(y = pi, y = 1)", "cannot be decided exactly"),
        ("curve(y = 0, 0 < x < 1) = curve(y = 0, 0 < x < 2)", "cannot be compared"),
        ("intersect(y = x^3, y = 2) = [(1.259921050, 2)]", "not rational or quadratic"),
    ] {
        let said = error(&format!("assert({claim})"));
        assert!(said.contains(reason), "{claim}: {said}");
    }
    assert!(error("assert genus(E) = 1").contains("assert(...)"));
}

#[test]
fn counts() {
    for (script, count) in [
        ("count([])", "0"),
        ("count(components(x^4 = y^4))", "3"),
        ("count(singularities((x^2 + y^2)^2 = x^2 - y^2, complex = true))", "3"),
        ("count(asymptotes(x y = 1))", "2"),
        ("count(inflections(y = x^3))", "1"),
        ("connected_components(y^2 = x^3 - x^2)", "2"),
        ("connected_components(x y > 0)", "2"),
        ("connected_components(projective(x y = 1))", "1"),
        ("connected_components(y^2 z = x^3 - x z^2)", "2"),
    ] {
        assert_eq!(text(script), count, "{script}");
    }
}

#[test]
fn the_names_can_still_be_defined() {
    assert_eq!(text("assert(p) = p + 1; assert(2); count = 4; 2count"), "3\n8");
    assert_eq!(text("g = 1; assert(g) = 2; assert(5)"), "2");
}
