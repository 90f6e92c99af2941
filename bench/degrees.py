"""Time against degree for seeded dense curves, beside CGAL. A run over all degrees draws docs/degree.svg."""

import math

import cgal
import curves
from matplotlib import pyplot
from timing import ROOT, Options, curvetop, header, row

DEGREES = (4, 6, 8, 10, 13, 16, 20, 24, 30, 40, 50, 60, 80, 100)
# CGAL is given no higher degree once it has taken this many seconds. The next would take over ten.
LAST_PEER_TIME = 6


def draw(ours: dict[int, float], theirs: dict[int, float]) -> None:
    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "curvetop"})
    figure, axes = pyplot.subplots(figsize=(6, 3.6), layout="tight")
    for name, series, colour in (("CGAL", theirs, "#d55e00"), ("curvetop", ours, "#0072b2")):
        finished = {degree: seconds for degree, seconds in series.items() if math.isfinite(seconds)}
        axes.semilogy(list(finished), list(finished.values()), "o-", color=colour, label=name)
    axes.set(xlabel="degree of a dense plane curve, 10-bit coefficients", ylabel="seconds")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(ROOT / "docs/degree.svg", metadata={"Date": None, "Creator": None})


def table(options: Options) -> None:
    ours: dict[int, float] = {}
    theirs: dict[int, float] = {}
    header("Dense curve", "CGAL s", "curvetop s")
    for name, degree in options.chosen({f"degree {degree}": degree for degree in DEGREES}):
        curve = curves.dense(degree)
        if max(theirs.values(), default=0) < LAST_PEER_TIME:
            theirs[degree] = cgal.analysis(curve, options.limit).seconds
        ours[degree] = curvetop(curve, options.limit).seconds
        row(name, options.shown(theirs[degree]) if degree in theirs else "", options.shown(ours[degree]))
    if len(ours) == len(DEGREES):
        draw(ours, theirs)
