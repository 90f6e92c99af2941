"""Curves with many branches, and questions of algebra: a whole process, without and with the picture."""

import statistics
import sys
import tempfile

import curves
from timing import Failure, Options, curvetop, header, row


def nest(depth: int, scale: int) -> str:
    """Pairs of crossing ellipses, one inside the other."""
    return "*".join(f"(x^2 + {scale}y^2 - {4**k})*({scale}x^2 + y^2 - {4**k})" for k in range(depth))


CURVES = {
    "rose, 36 petals": "polar(cos(18t))",
    "rose, 72 petals": "polar(sin(36t))",
    "Lissajous curve 45 : 44": "param(cos(45t), sin(44t))",
    "spirograph 37 : 12": curves.spirograph(37, 12, 9),
    "grid of 35 circles": curves.circle_grid(7, 5),
    "40 lines": curves.lines(40),
    "Mandelbrot lemniscate, degree 64": curves.lemniscate(5, level=5),
    "Julia lemniscate, degree 64": curves.lemniscate(5, ("(-3/4)", "1/8")),
    "Chebyshev wave, degree 28": curves.wave(28),
    "offset of a spline, 8 control points": f"offset({curves.spline(8, advances=False)}, 3)",
    "offset of a Bézier cubic in doubles": (
        "offset(bezier([(0.1, 1.4142135623730951), (33.333333333333336, 87.96459430051421),"
        " (114.28571428571429, 69.31471805599453), (150, 17.320508075688775)]), 12)"
    ),
    "offset of a quartic": "offset(x^4 + 2y^4 = 1, 1/3)",
    "offset of a flower": "offset(polar(3 + cos(6t), t = 0..2pi), 1/50)",
    "125 points in space, one real": "curve(x^5 - x - 3, y^5 + y - 1, z^5 - z + 1)",
    "an arc and a line in space": "union(param(2cos(2t), sin(2t), cos(3t), t = 0..pi/2), curve(x = 7, z = y))",
}
QUESTIONS = {
    "equations of four lines in space": (
        "implicitize(union(param(t, 0, 1), param(1, t, 0), param(0, 2, t), param(t, t + 3, 2t)))"
    ),
    "genus of a Fermat curve, degree 32": "genus(x^32 + y^32 = 1)",
    "parametrization of a cusp, degree 45": "parametrize(y^2 = x^45)",
    "isotopy of nests, 10 deep": f"isotopic({nest(10, 2)}, {nest(10, 3)})",
}


def table(options: Options) -> None:
    totals = []
    header("Work", "Answer s", "With the picture s")
    with tempfile.TemporaryDirectory() as folder:
        for name, script in options.chosen(CURVES | QUESTIONS):
            try:
                times = [curvetop(script, options.limit).seconds]
                if name in CURVES:
                    times.append(curvetop(script, options.limit, "-o", f"{folder}/picture.svg").seconds)
            except Failure as failure:
                print(failure, file=sys.stderr)
                row(name, "failed", "")
                continue
            totals.append(times[-1])
            row(name, options.shown(times[0]), options.shown(times[1]) if name in CURVES else "")
    if totals:
        header("With the pictures", "Cases", "Median s", "Slowest s")
        row("all that did not fail", len(totals), options.shown(statistics.median(totals)), options.shown(max(totals)))
