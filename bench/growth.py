"""How the time of a whole process grows with the number of pieces, beside the size of the answer."""

import curves
from timing import Options, curvetop, header, row

SIZES = (10, 30, 100)
CASES = {
    **{f"offset of a spline that advances, {n} control points": f"offset({curves.spline(n, True)}, 3)" for n in SIZES},
    **{f"offset of a spline in a box, {n} control points": f"offset({curves.spline(n, False)}, 3)" for n in SIZES},
    **{f"union of {n} circles": curves.circles(n) for n in SIZES},
}


def table(options: Options) -> None:
    header("Curve", "s", "Singular points", "Vertices")
    for name, script in options.chosen(CASES):
        done = curvetop(script, options.limit)
        sizes = ["", ""]
        if done.finished:
            vertices = done.answer()["vertices"]
            sizes = [f"{sum(vertex['singular'] for vertex in vertices):,}", f"{len(vertices):,}"]
        row(name, options.shown(done.seconds), *sizes)
