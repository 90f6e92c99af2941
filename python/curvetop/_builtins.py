"""The built-ins of the language, as functions, and as methods of a curve. docs/reference.md says what each means.

An argument is text, a number, a SymPy expression or an earlier result; a tuple is a point, and a list a list.
A range is a pair, as in t=(0, 1).
"""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import Any, cast

from . import _reading, _writing
from ._answers import Explanation, Family, Knot, Lines, Points, Projective, Topology, Truth
from ._results import FORMAT, Field, Listing, Result, each, optional, restore, tuple_of
from ._widget import Exploration
from ._worker import ask


def _call(name: str, *arguments: object, **options: object) -> Any:
    source = _writing.call(name, arguments, options)
    (document,) = ask("Document" if name == "topology" else "Brief", source)["Display"]
    return restore(FORMAT, source, document)


def _text(name: str, *arguments: object, **options: object) -> str:
    """For an answer that becomes a plain value, which has no place for notes."""
    result: Result = _call(name, *arguments, **options)
    for note in result.notes:
        warnings.warn(note, stacklevel=3)
    return result.text


def curve(*equations: object, **options: object) -> Curve:
    """The curve of one equation in x and y, or of several in x, y and z. Inequalities keep a part of it."""
    return cast(Curve, _call("curve", *equations, **options))


def param(*coordinates: object, **options: object) -> Curve:
    """A parametrized curve; with a range, such as t=(0, 1), an arc."""
    return cast(Curve, _call("param", *coordinates, **options))


def hyperelliptic(equation: object, *coordinates: object, **options: object) -> Curve:
    """The image of the curve of an equation that is quadratic in s, under formulas in t and s."""
    return cast(Curve, _call("hyperelliptic", equation, *coordinates, **options))


def polar(radius: object, **options: object) -> Curve:
    """The curve whose radius is a formula in the sines and cosines of the angle t."""
    return cast(Curve, _call("polar", radius, **options))


def bezier(points: object) -> Curve:
    """The Bézier arc of a list of control points."""
    return cast(Curve, _call("bezier", points))


def nurbs(points: object, weights: object, knots: object) -> Curve:
    """A NURBS curve."""
    return cast(Curve, _call("nurbs", points, weights, knots))


def offset(curve: object, distance: object, side: str | None = None) -> Curve:
    """The points at a distance along the normals; on both sides, or on the "left" or "right"."""
    return cast(Curve, _call("offset", curve, distance, side=side))


def union(*curves: object) -> Curve:
    """The union of curves of any kinds."""
    return cast(Curve, _call("union", *curves))


def surface(*formulas: object, **options: object) -> Surface:
    """A surface, from an equation or from three formulas in u and v; with their ranges, a patch."""
    return cast(Surface, _call("surface", *formulas, **options))


def intersect(first: object, second: object) -> Any:
    """The common Points of two curves, or of a curve and a surface. Two surfaces meet in a Curve."""
    return _call("intersect", first, second)


def topology(curve: object) -> Topology:
    """The proved straight-line graph."""
    return cast(Topology, _call("topology", curve))


def plot(*figures: object, **options: object) -> Result:
    """The picture of some curves, regions or surfaces. The options are x, y, z, view, title and surfaces."""
    return cast(Result, _call("plot", *figures, **options))


def graph(curve: object, **options: object) -> Result:
    """The picture of the straight-line graph."""
    return cast(Result, _call("graph", curve, **options))


def singularities(curve: object, complex: bool = False) -> Points:
    """The real singular points, or all those of the complex projective curve."""
    return cast(Points, _call("singularities", curve, complex=complex or None))


def asymptotes(curve: object) -> Lines:
    """The lines that real branches follow to infinity."""
    return cast(Lines, _call("asymptotes", curve))


def tangents(curve: object, point: object) -> Lines:
    """The tangents of the real branches through a point."""
    return cast(Lines, _call("tangents", curve, point))


def inflections(curve: object) -> Points:
    """The smooth points at which the curve crosses its tangent."""
    return cast(Points, _call("inflections", curve))


def projective(curve: object) -> Projective:
    """The curve in the real projective plane, with its real scheme."""
    return cast(Projective, _call("projective", curve))


def components(curve: object) -> Components:
    """The irreducible components over Q."""
    return cast(Components, _call("components", curve))


def connected_components(curve: object) -> int:
    """The number of connected components of the real points."""
    return int(_text("connected_components", curve))


def count(table: object) -> int:
    """The number of points, lines or components in an answer; a class of conjugate points counts for them all."""
    return int(_text("count", table))


def genus(curve: object) -> int:
    """The geometric genus."""
    return int(_text("genus", curve))


def plane_model(curve: object, **options: object) -> PlaneModel:
    """A birational plane curve, and the maps in both directions."""
    return cast(PlaneModel, _call("plane_model", curve, **options))


def parametrize(curve: object) -> Parametrization:
    """A proper rational parametrization of a curve of genus 0."""
    return cast(Parametrization, _call("parametrize", curve))


def implicitize(curve: object) -> Curve:
    """The same algebraic curve, shown with its equations."""
    return cast(Curve, _call("implicitize", curve))


def proper(curve: object) -> Parametrization:
    """A parametrization that passes through almost every point once, and whether the given one did."""
    return cast(Parametrization, _call("proper", curve))


def knot(curve: object) -> Knot:
    """A simplified diagram of a smooth space curve, and its invariants."""
    return cast(Knot, _call("knot", curve))


def isotopic(first: object, second: object) -> Truth:
    """Whether one plane curve can be deformed into the other."""
    return cast(Truth, _call("isotopic", first, second))


def explain(curve: object) -> Explanation:
    """The computation, step by step."""
    return cast(Explanation, _call("explain", curve))


def family(equation: object, parameter: object) -> Family:
    """The values of a parameter at which a plane curve changes its topology."""
    return cast(Family, _call("family", equation, parameter))


def explore(*figures: object, **options: object) -> Exploration:
    """A picture with a slider for each free letter. It moves where anywidget is installed."""
    return cast(Exploration, _call("explore", *figures, **options))


def help(name: str | None = None) -> None:
    """Prints the list of the language's built-ins, or the help for one."""
    source = _writing.call("help", [] if name is None else [_writing.quoted(name)], {})
    print("\n".join(output["data"]["text/plain"] for output in ask("Expression", source)["Display"]))


def Eq(left: object, right: object) -> Curve:
    """The curve of an equation."""
    return cast(Curve, _call("Eq", left, right))


def _of_formulas(name: str) -> Callable[..., Any]:
    def function(*formulas: object) -> Any:
        return _reading.formula(_text(name, *formulas))

    function.__name__ = function.__qualname__ = name
    function.__doc__ = f"The language's {name}, as a SymPy expression, or as text where SymPy is not installed."
    return function


sqrt, cbrt, root, abs, min, max, diff = map(_of_formulas, ["sqrt", "cbrt", "root", "abs", "min", "max", "diff"])
sin, cos, tan, sec, csc, cot = map(_of_formulas, ["sin", "cos", "tan", "sec", "csc", "cot"])


class Surface(Result, types=["surface"]):
    intersect = intersect
    plot = plot


class Curve(Result, types=["curve", "variety"]):
    """A curve or region. It is swept when it is first shown or asked about."""

    @property
    def equations(self) -> list[Any]:
        """Those of the whole algebraic curve."""
        texts = self.document.get("equations") or implicitize(self).document["equations"]
        return [_reading.formula(text) for text in texts]

    topology = topology
    singularities = singularities
    asymptotes = asymptotes
    tangents = tangents
    inflections = inflections
    projective = projective
    components = components
    connected_components = connected_components
    genus = genus
    plane_model = plane_model
    parametrize = parametrize
    implicitize = implicitize
    proper = proper
    knot = knot
    explain = explain
    isotopic = isotopic
    intersect = intersect
    union = union
    offset = offset
    plot = plot
    graph = graph


class Parametrization(Curve, types=["parametrization"]):
    """All but `coordinates` come only from `proper`."""

    coordinates = Field(tuple_of(_reading.formula))
    was_proper = Field(bool)
    index = Field(int)
    limit = Field(optional(tuple_of(_reading.number)))
    limit_is_reached = Field(bool)
    reached_at = Field(each(_reading.number))


class PlaneModel(Curve, types=["plane_model"]):
    equation = Field(_reading.formula)
    forward = Field(tuple_of(_reading.formula))
    inverse = Field(tuple_of(_reading.formula))


class Component(Curve, types=["component"]):
    complex_components = Field(int)
    finite = Field(bool)


class Components(Listing[Component], types=["components"]):
    @property
    def components(self) -> list[Component]:
        return [
            Component(f"{self.source}[{place}]", {"type": "component", "text": ", ".join(entry["equations"]), **entry})
            for place, entry in enumerate(self.document["components"], 1)
        ]

    def _entries(self) -> list[Component]:
        return self.components
