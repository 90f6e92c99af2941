"""A whole process of `parametrize` beside the call alone of Singular's `paraPlaneCurve`."""

import curves
from timing import Failure, Options, Run, best, curvetop, equation, header, row, run, summary, times_faster

CASES = {
    "ellipse": "curve(2x^2 + 3y^2 = 5)",
    "folium of Descartes": "curve(x^3 + y^3 = 3x*y)",
    "cardioid": "curve((x^2 + y^2 - x)^2 = x^2 + y^2)",
    "lemniscate of Bernoulli": "curve((x^2 + y^2)^2 = x^2 - y^2)",
    "deltoid": "param(2cos(t) + cos(2t), 2sin(t) - sin(2t))",
    "astroid": "param(cos(t)^3, sin(t)^3)",
    "nephroid": "param(3cos(t) - cos(3t), 3sin(t) - sin(3t))",
    "rose with 4 petals": "polar(cos(2t))",
    "rose with 5 petals": "polar(cos(5t))",
    "Lissajous curve 3 : 4": "param(cos(3t), sin(4t))",
    "Chebyshev curve 5 : 7": f"param({curves.chebyshev(5, 't')}, {curves.chebyshev(7, 't')})",
    **{f"seeded, degree {degree}": curves.rational(degree, bits=3) for degree in (3, 4, 5, 6, 7)},
}


def call(polynomial: str, limit: float) -> Run:
    script = f"""LIB "paraplanecurves.lib"; system("--ticks-per-sec", 1000000);
        ring R = 0, (x, y, z), dp; poly f = homog({polynomial}, z);
        int start = rtimer; def S = paraPlaneCurve(f); rtimer - start; quit;"""
    done = run(["Singular", "-q", "--no-warn"], script, limit)
    if "?" in done.output:
        raise Failure(done.output)
    return Run(int(done.output.split()[-1]) / 1e6, done.output) if done.finished else done


def compare(name: str, polynomial: str, options: Options) -> list[float]:
    """Prints a row, and returns its ratio if Singular accepts the curve."""
    ours = curvetop(f"parametrize(curve({polynomial}))", options.limit)
    try:
        theirs = best(lambda: call(polynomial, options.limit))
    except Failure:
        row(name, "failed", options.shown(ours.seconds), "")
        return []
    ratio = times_faster(ours, theirs, options.limit)
    row(name, options.shown(theirs.seconds), options.shown(ours.seconds), f"{ratio:.1f}")
    return [ratio]


def table(options: Options) -> None:
    header("Curve", "Singular s", "curvetop s", "Times faster")
    ratios = [ratio for name, curve in options.chosen(CASES) for ratio in compare(name, equation(curve), options)]
    summary({"equations of rational curves": ratios})
