//! Every kind of error, as the user sees it.

use crate::curvetop;

fn error(script: &str) -> String {
    let output = curvetop(&["run", "-"], script.as_bytes());
    assert_eq!(output.status.code(), Some(1), "{script}");
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn messages() {
    let scripts = [
        "curve((x^2 + y^2 - 1)",
        "y = x)",
        "y = x +",
        "y^2 = x^3\n+ x^2",
        "y = 0,5x",
        "curve(y = 0,5x)",
        "y = 0{,}5x",
        "y = 1 000 x",
        "y = x 2",
        "x2 + y2 = 1",
        "y = x/2y",
        "y(x) = x^2",
        "x := 2",
        "y = |x",
        "x > 0 || y > 0",
        "x != 1",
        "y = ±sqrt(x)",
        "y = x^2 < 1",
        "y = x (x > 0)",
        "y = {x < 0: -x, x}",
        "y = sqrt3 x",
        "param(cos2(t), t)",
        "y = root(x, 1/2)",
        "a = 1, b = 2",
        "t^2, t^3",
        "1 < 2",
        "y = x, x = 1..0",
        "x = t",
        "x = t, y = u",
        "x = a t, y = t^2",
        "q = p^2",
        "p^2 + q^2 + w^2 = 1",
        "curve(x = y, variables = [p, q])",
        "curve(p = q, variables = [p, p])",
        "r^2 = a cos(2θ)",
        "r < 1 + cos(θ)",
        "r^2 = θ",
        "curve(y = x^2, z = x^3, w = x^4)",
        "knot(x^2 + y^2 = z^2)",
        "tangents(y = x^2, (1, 2))",
        "diff(x^2, 2)",
        "intersect(param(t, t, t), surface(u^3 + v, v^3 + u^2, u^3 v^3, u = 0..1, v = 0..1))",
        "explain(intersect(surface(u, v, u v, u = 0..1), z = 1))",
        "offset(param(t, t^2), 1, side = left)",
        "offset(y = x^2, 1, side = \"left\")",
        "surface(cos(u), sin(u), u + v)",
        "param(t, t^2) {t > 0}",
        "singularities(x^2 + y^2 < 1)",
        "genus(y = |x|)",
        "family((t, a t), a)",
        "surface(u, v, sqrt(u))",
        "export(x > 0, \"half.obj\")",
        "y = f(x)",
        "curvature(y = x^2)",
        "plots[implicitplot](x = y)",
        "Plot3D[x y, {x, 0, 1}, {y, 0, 1}]",
        "y = x @ 2",
        "y = \\mathrm{}",
        "a = 1\r\n\ty² = x³ + b x",
        "topolgy(x y = 1)",
        "f(x) = x + q; y = f(x)",
        "f(x) = f(x); f(1)",
        "y = sin(x)",
        "y = exp(x)",
        "y = 2^x",
        "y = x^n",
        "x = cos(a t), y = sin(t)",
        "y = sin(t)",
        "y = sign(x)",
        "y = sech(x)",
        "y = x/(1 - 1)",
        "curve(0)",
        "z = x y",
        "curve(x z, y z)",
        "param(1, 2)",
        "param(t, cos(t))",
        "param(x, t)",
        "param(t, t^2, t = 1..1)",
        "param(cos(t), cos(2t), t = -1..1)",
        "hyperelliptic(s^3 = t, t, s)",
        "nurbs([(0, 0), (1, 1), (2, 0)], [1, 1, 1], [0, 0, 1, 0, 1, 1])",
        "nurbs([(0, 0), (1, 1), (2, 0)], [1, -1, 1], [0, 0, 0, 1, 1, 1])",
        "bezier([(0, 0), (1, 1, 1)])",
        "surface(u + v, (u + v)^2, 0)",
        "genus(surface(x + y + z))",
        "genus(x y = 0)",
        "genus(x^2 = 2y^2)",
        "parametrize(x^4 + y^4 = 1)",
        "knot(x^2 + y^2 = 1)",
        "knot(curve(x y, z))",
        "offset(curve(x, y), 1)",
        "offset(y = x^2)",
        "plot(y = x, w = 0..1)",
        "components(x y = 0)[3]",
        "family(y = x, a)",
        "export(y = x, \"line.gif\")",
    ];
    insta::assert_snapshot!(scripts.map(error).join("\n"));
}

#[test]
fn limits() {
    let (deep, long, large) = ("(".repeat(201) + "x" + &")".repeat(201), "1".repeat(100_001), " ".repeat(10_000_001));
    for script in [
        "x^1001",
        "(x + y + 1)^600 (x - y)^600",
        "(x + y + z + t + 1)^900",
        "9^9^9^9",
        "1e100000",
        "10^60000 * 10^60000",
        "param(cos(t), sin(t/1000))",
        &deep,
        &long,
        &large,
    ] {
        assert!(error(script).contains("limit"));
    }
}

#[test]
fn what_came_before_an_error_is_printed() {
    let output = curvetop(&["eval", "1 + 1; 1/0; 3"], b"");
    assert_eq!((output.status.code(), &output.stdout[..]), (Some(1), &b"2\n"[..]));
}
