"""The proved topology of real algebraic curves, in the plane and in space.

>>> import curvetop
>>> curvetop.curve("y^2 = x^3 - x").topology().components
2

`%load_ext curvetop` gives the cell magic `%%curvetop`.
"""

from ._answers import (
    Change,
    Explanation,
    Family,
    Knot,
    Lines,
    Point,
    Points,
    Projective,
    Sample,
    Step,
    Topology,
    Truth,
    Vertex,
)
from ._builtins import (
    Component,
    Components,
    Curve,
    Parametrization,
    PlaneModel,
    Surface,
    asymptotes,
    bezier,
    components,
    connected_components,
    count,
    curve,
    explain,
    explore,
    family,
    genus,
    graph,
    hyperelliptic,
    implicitize,
    inflections,
    intersect,
    isotopic,
    knot,
    nurbs,
    offset,
    param,
    parametrize,
    plane_model,
    plot,
    polar,
    projective,
    proper,
    singularities,
    surface,
    tangents,
    topology,
    union,
)
from ._builtins import Eq as Eq
from ._builtins import abs as abs
from ._builtins import cbrt as cbrt
from ._builtins import cos as cos
from ._builtins import cot as cot
from ._builtins import csc as csc
from ._builtins import diff as diff
from ._builtins import help as help
from ._builtins import max as max
from ._builtins import min as min
from ._builtins import root as root
from ._builtins import sec as sec
from ._builtins import sin as sin
from ._builtins import sqrt as sqrt
from ._builtins import tan as tan
from ._magic import load_ipython_extension as load_ipython_extension
from ._reading import Irrational
from ._results import Result, export
from ._widget import Exploration
from ._worker import Error, WorkerError

# `import *` leaves out what would hide a name of Python or SymPy.
__all__ = [
    "Change", "Component", "Components", "Curve", "Error", "Explanation", "Exploration", "Family", "Irrational",
    "Knot", "Lines", "Parametrization", "PlaneModel", "Point", "Points", "Projective", "Result", "Sample", "Step",
    "Surface", "Topology", "Truth", "Vertex", "WorkerError", "asymptotes", "bezier", "components",
    "connected_components", "count", "curve", "explain", "explore", "export", "family", "genus", "graph",
    "hyperelliptic", "implicitize", "inflections", "intersect", "isotopic", "knot", "nurbs", "offset", "param",
    "parametrize", "plane_model", "plot", "polar", "projective", "proper", "singularities", "surface", "tangents",
    "topology", "union",
]  # fmt: skip
