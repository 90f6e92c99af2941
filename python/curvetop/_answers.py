"""The answers to questions. Their attributes are the fields that docs/files.md lists."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ._reading import formula, fraction, number
from ._results import Field, Listing, Record, Result, each, optional, tuple_of

if TYPE_CHECKING:
    from networkx import Graph

#: Near the largest float.
_HUGE = Fraction(10**308)


class Vertex(Record):
    """`point` is where it is in the graph, and `approx` the point of the curve that it stands for."""

    point = Field(tuple_of(fraction))
    approx = Field(tuple_of(float))
    singular = Field(bool)
    at_infinity = Field(bool)

    @property
    def missing(self) -> bool:
        """Whether the formula leaves the point out."""
        return bool(self.document.get("missing"))


class Topology(Result, types=["topology", "region"]):
    """A straight-line graph that is isotopic to the curve. That of a region has only `components` and `bounded`."""

    dimension = Field(int)
    vertices = Field(each(Vertex))
    edges = Field(each(tuple_of(int)))
    bounded = Field(int)

    def _count(self, name: str) -> int:
        counts = self.document.get("summary", self.document)
        if name not in counts:
            raise AttributeError(f"this region has no {name}")
        return int(counts[name])

    @property
    def components(self) -> int:
        return self._count("components")

    @property
    def ends(self) -> int:
        """The number of branches to infinity."""
        return self._count("ends")

    @property
    def isolated(self) -> int:
        return self._count("isolated")

    @property
    def cycles(self) -> int:
        return self._count("cycles")

    def to_networkx(self) -> Graph[int]:
        """The nodes are the indices of `vertices`, with their attributes; `pos` is `point` in floats, to draw it."""
        import networkx

        graph: Graph[int] = networkx.Graph()
        for index, vertex in enumerate(self.vertices):
            marks = {"singular": vertex.singular, "at_infinity": vertex.at_infinity, "missing": vertex.missing}
            position = tuple(float(max(-_HUGE, min(value, _HUGE))) for value in vertex.point)
            graph.add_node(index, point=vertex.point, approx=vertex.approx, pos=position, **marks)
        graph.add_edges_from((start, end) for start, end in self.edges)
        return graph

    def __repr__(self) -> str:
        counts = self.document.get("summary") or {"components": self.components, "bounded": self.bounded}
        return f"<Topology: {', '.join(f'{name}={count}' for name, count in counts.items())}>"


class Point(Record):
    """A marked point. It has those attributes that its question gives; one that does not apply is None."""

    name = Field(str)
    homogeneous = Field(tuple_of(formula))
    minimal_polynomial = Field(optional(formula))
    point = Field(optional(tuple_of(number)))
    multiplicity = Field(optional(int))
    half_branches = Field(int)
    branches = Field(int)
    arnold = Field(optional(str))
    milnor = Field(optional(int))
    delta = Field(optional(int))
    conjugates = Field(int)
    at_infinity = Field(bool)
    tangent = Field(optional(bool))
    #: Of a common point, a list for each argument.
    parameters = Field(each(lambda entry: each(number)(entry) if isinstance(entry, list) else number(entry)))


class Points(Listing[Point], types=["singularities", "intersection", "points"]):
    points = Field(each(Point))
    #: Of an intersection: whether the curves share an arc.
    overlap = Field(bool)

    def _entries(self) -> list[Point]:
        return self.points


class Lines(Listing[tuple[Any, ...]], types=["lines"]):
    """Each is the a, b and c of ax + by + c = 0."""

    lines = Field(each(tuple_of(number)))

    def _entries(self) -> list[tuple[Any, ...]]:
        return self.lines


class Projective(Result, types=["projective"]):
    """All but `components` are None unless the curve is smooth."""

    components = Field(int)
    one_sided = Field(optional(bool))
    depths = Field(optional(each(int)))
    scheme = Field(optional(str))


class Knot(Result, types=["knot"]):
    components = Field(int)
    closed_at_infinity = Field(bool)
    pd_code = Field(each(tuple_of(int)))
    writhe = Field(int)
    linking_numbers = Field(each(tuple_of(int)))
    determinant = Field(int)
    alexander = Field(formula)
    matches = Field(optional(str))


class Truth(Result, types=["boolean"]):
    value = Field(bool)
    reason = Field(optional(str))

    def __bool__(self) -> bool:
        return self.value


class Change(Record):
    value = Field(number)
    proved = Field(bool)


class Sample(Record):
    value = Field(fraction)
    caption = Field(str)


class Family(Result, types=["family"]):
    parameter = Field(str)
    changes = Field(each(Change))
    samples = Field(each(Sample))


class Step(Record):
    heading = Field(str)
    text = Field(str)
    formulas = Field(each(str))


class Explanation(Result, types=["explanation"]):
    steps = Field(each(Step))
