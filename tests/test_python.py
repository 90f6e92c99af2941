"""The Python package: what it takes, and what it gives."""

import contextlib
import doctest
import pickle
import random
import re
from decimal import Decimal
from fractions import Fraction

import curvetop
import networkx
import numpy
import pytest
import sympy
from conftest import ROOT
from sympy import Abs, CRootOf, Eq, Matrix, Max, Poly, Rational, cos, pi, sin, sqrt
from sympy.abc import a, p, q, s, t, u, v, x, y, z

NODAL = y**2 - x**3 - x**2


def counts(curve):
    topology = curve.topology()
    return topology.components, topology.ends, topology.isolated, topology.cycles


def test_the_manual_is_right(tmp_path):
    page = re.sub(r"^```.*", "", (ROOT / "docs/python.md").read_text(), flags=re.M)
    with contextlib.chdir(tmp_path):
        failed, tried = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(page, {}, "python.md", "", 0))
    assert failed == 0 and tried > 10


def test_every_builtin_is_a_function():
    names = set(re.findall(r"^### `(\w+)", (ROOT / "docs/reference.md").read_text(), re.M))
    assert len(names) > 40 and {name for name in names if not hasattr(curvetop, name)} == {"assert"}


@pytest.mark.parametrize(
    ("make", "text"),
    [
        (lambda: curvetop.curve(Eq(y**2, x**3 - x)), "y^2 = x^3 - x"),
        (lambda: curvetop.curve("y^2 = x^3 - x  # an elliptic curve"), "y^2 = x^3 - x"),
        (lambda: curvetop.curve(Poly(NODAL, x, y)), "y^2 = x^3 + x^2"),
        (lambda: curvetop.curve(x**2 + y**2 - 0.1), "x^2 + y^2 = 1/10"),
        (lambda: curvetop.curve(x**2 + y**2 - 1e-30), "x^2 + y^2 = 1/10^30"),
        (lambda: curvetop.curve(y - 1 / (x - 1) / 2), "y = 1/(2(x - 1))"),
        (lambda: curvetop.curve(Abs(x) + Max(y, -2 * y) - sqrt(2)), "|x| + max(y, -2y) = sqrt(2)"),
        (lambda: curvetop.curve(x ** Rational(2, 3) + y ** Rational(2, 3) - 1), "x^(2/3) + y^(2/3) = 1"),
        (lambda: curvetop.curve(y - x**2, (x >= 0) & (x < 1)), "y = x^2 {0 <= x < 1}"),
        (lambda: curvetop.curve(p - q**2, variables=(q, p)), "y = x^2"),
        (lambda: curvetop.curve(x - 10**5000 * y), "x = 10^5000 y"),
        (lambda: curvetop.param(cos(t), sin(2 * t), t=(-pi / 2, pi)), "param(cos(t), sin(2t), t = -pi/2..pi)"),
        (lambda: curvetop.hyperelliptic(Eq(s**2, t**3 - t), t, s), "hyperelliptic(s^2 = t^3 - t, t, s)"),
        (lambda: curvetop.polar(1 + cos(sympy.Symbol("theta"))), "polar(1 + cos(t))"),
        (lambda: curvetop.bezier(numpy.array([[0, 0], [0.1, 2], [2, 0]])), "bezier([(0, 0), (1/10, 2), (2, 0)])"),
        (lambda: curvetop.bezier([sympy.Point(0, 0), Matrix([1, 2]), (2, 0)]), "bezier([(0, 0), (1, 2), (2, 0)])"),
        (
            lambda: curvetop.nurbs([(1, 0), (1, 1), (0, 1)], [1, Fraction(1, 2), Decimal("2.5")], [0] * 3 + [1] * 3),
            "nurbs([(1, 0), (1, 1), (0, 1)], [1, 1/2, 5/2], [0, 0, 0, 1, 1, 1])",
        ),
        (lambda: curvetop.param(t, t**2).offset(1, side="left"), 'offset(param(t, t^2), 1, side = "left")'),
        (lambda: curvetop.curve(NODAL).union("y = 1"), "union(y^2 = x^3 + x^2, y = 1)"),
        (
            lambda: curvetop.surface(u, v, u * v, u=(-1, 1), v=(-1, 1)).intersect(z - Rational(1, 4)),
            "intersect(surface(u, v, u v, u = -1..1, v = -1..1), z = 1/4)",
        ),
    ],
)
def test_a_value_means_what_its_text_does(make, text):
    assert make().topology().document == curvetop.topology(text).document


def random_formula(chance, depth):
    if depth == 0:
        return chance.choice([x, y, x, y, Rational(chance.randint(-9, 9) or 1, chance.randint(1, 4)), sqrt(3)])
    left, right = random_formula(chance, depth - 1), random_formula(chance, chance.randrange(depth))
    return chance.choice([left + right, left - right, -left * right, left / (right**2 + 1), (-left) ** 3, Abs(left)])


def test_a_formula_comes_back_with_its_value():
    chance, point = random.Random(1), {x: Rational(-7, 5), y: Rational(3, 11)}
    for _ in range(60):
        formula = random_formula(chance, 3)
        difference = (curvetop.min(formula) - formula).subs(point)
        assert abs(difference.evalf(50)) < 1e-35, formula
    assert curvetop.cbrt(x).subs(x, -8) == -2 and curvetop.root(x, 5).subs(x, -32) == -2
    assert curvetop.diff("(x + y + 1)^70", "x").subs({x: 1, y: 1}) == 70 * 3**69


@pytest.mark.parametrize(
    ("argument", "kind", "words"),
    [
        (y**2 == x, TypeError, "write Eq"),
        (None, TypeError, "NoneType"),
        (float("nan"), ValueError, "finite"),
        (sympy.Symbol("xy") - 1, ValueError, "one letter"),
        (sympy.Symbol("X") - x, ValueError, "one variable"),
        (sympy.I * x - y, ValueError, "ImaginaryUnit"),
        ((x > 0) | (y > 0), ValueError, "Or"),
        (y - sympy.exp(x), curvetop.Error, "not algebraic"),
        (y - a * x, curvetop.Error, "a is not defined"),
        ("y^2 = x + ?", curvetop.Error, r"(?m)x \+ \?\)\n.*\^$"),
    ],
)
def test_bad_input_names_its_cause(argument, kind, words):
    with pytest.raises(kind, match=words) as caught:
        curvetop.curve(argument)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_exact_values():
    (node,) = curvetop.singularities(NODAL.subs(x, x - Rational(1, 3)))
    assert (node.name, node.arnold, node.point) == ("node", "A1", (Fraction(1, 3), 0))
    assert type(node.point[0]) is Fraction
    assert [entry.point for entry in curvetop.intersect(y - x, x**2 + y**2 - 4)] == [(-sqrt(2),) * 2, (sqrt(2),) * 2]
    assert list(curvetop.asymptotes(x**3 + y**3 - 3 * x * y)) == [(1, 1, 1)]
    assert [change.value for change in curvetop.family(x**2 + y**2 - a, a).changes] == [0]
    assert curvetop.intersect(curvetop.param(t, t**2), y - 4)[0].parameters == [[-2], []]


def test_roots_that_floats_cannot_tell_apart_are_the_right_ones():
    # Mignotte's polynomial has two roots within 1e-45 of 1e-10.
    close = x**7 - 2 * (10**10 * x - 1) ** 2
    found = [entry.point[0] for entry in curvetop.intersect(y - close, y)]
    assert found == [CRootOf(close, index) for index in range(3)]


def test_the_other_answers():
    folium = curvetop.curve(x**3 + y**3 - 3 * x * y)
    traced = folium.parametrize()
    assert sympy.cancel(folium.equations[0].subs(dict(zip((x, y), traced.coordinates, strict=True)))) == 0
    assert counts(traced) == counts(folium) == (1, 2, 0, 1) and folium.genus() == 0
    assert folium.isotopic(NODAL) and "not isotopic" in folium.isotopic(y - x).reason and not folium.isotopic(y - x)
    assert sorted(counts(part) for part in curvetop.components((x**2 + y**2 - 1) * y)) == [(1, 0, 0, 1), (1, 2, 0, 0)]
    assert curvetop.projective((x**2 + y**2 - 1) * (x**2 + y**2 - 4)).depths == [0, 1]
    assert curvetop.proper(curvetop.param(t**2, t**4)).index == 2
    assert curvetop.param(t, t**2, t**3, t**4).implicitize().genus() == 0
    assert curvetop.curve(z - x**2, y**2 - x**3 - z).plane_model().genus() == 0
    assert folium.explain().steps[0].heading and len(folium.tangents((0, 0))) == 2
    assert folium.connected_components() == curvetop.count(folium.singularities()) == 1
    assert [entry.conjugates for entry in curvetop.singularities((x**2 + y**2) ** 2 - x * y, complex=True)] == [1, 2]
    knot = curvetop.param(t**3 - 3 * t, t**4 - 4 * t**2, t**5 - 10 * t).knot()
    assert (knot.determinant, knot.matches, knot.alexander.subs(t, -1) ** 2) == (3, "3_1", 9)
    region = curvetop.curve(x * y > 0).topology()
    assert (region.components, region.bounded) == (2, 0) and not hasattr(region, "vertices")


def test_a_rounding_is_never_silent():
    assert "round" in curvetop.curve(x**2 + y**2 - pi).topology().notes[0]
    with pytest.warns(UserWarning, match="round"):
        curvetop.genus(x**2 + y**2 - pi)


def test_the_graph_in_networkx():
    graph = curvetop.topology(NODAL * ((x + 3) ** 2 + y**2)).to_networkx()
    assert networkx.number_connected_components(graph) == 2 and len(networkx.cycle_basis(graph)) == 1
    singular = {marks["approx"]: graph.degree[node] for node, marks in graph.nodes.items() if marks["singular"]}
    assert singular == {(-3, 0): 0, (0, 0): 4}


def test_results_draw_themselves():
    for result in (curvetop.curve(NODAL), curvetop.topology(NODAL), curvetop.plot(NODAL, "y = 1", x=(-2, 2))):
        data, metadata = result._repr_mimebundle_()
        assert set(data) == {"text/plain", "image/svg+xml", "image/png", "application/pdf"}
        assert metadata["image/png"]["width"] > 0
    page = curvetop.singularities(NODAL.subs(x, x - pi))._repr_mimebundle_()[0]["text/html"]
    assert "<table>" in page and "<img" in page and "Note:" in page


def test_text_stays_text(tmp_path, monkeypatch):
    title = 'Zoë\'s "curve" „so“ <b> \\u0041'
    curvetop.curve(NODAL)
    monkeypatch.chdir(tmp_path)
    curvetop.plot(NODAL, title=title).export('a "b".svg')
    picture = (tmp_path / 'a "b".svg').read_text()
    assert "&lt;b&gt; \\u0041" in picture and "„so“" in picture


def test_results_pickle():
    curve = curvetop.curve(NODAL)
    for result in (curve, curve.topology(), curve.singularities(), curve.components()[0], curve.parametrize()):
        copy = pickle.loads(pickle.dumps(result))
        assert copy == result != curve.projective() and copy._repr_mimebundle_() == result._repr_mimebundle_()


def test_a_pickle_of_format_1_opens():
    document = b"(dVtype\nVcurve\nsVtext\nVa curve\ns"
    stored = b"ccurvetop._results\nrestore\n(Vcurvetop.result/1\nVcurve(y^2 = x^3 - x)\n" + document + b"tR."
    assert pickle.loads(stored).topology().components == 2
    with pytest.raises(ValueError, match="newer"):
        pickle.loads(stored.replace(b"/1", b"/2"))
