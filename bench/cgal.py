"""A whole process of curvetop beside the analysis alone of CGAL, which is given the implicit equation."""

from collections.abc import Iterator

import curves
from timing import ROOT, Options, Run, best, curvetop, equation, header, row, run, summary, times_faster

DRIVER = str(ROOT / "target/bench/cgal")
# Below this many seconds, a ratio says more about starting a process than about the methods.
SHORTEST = 0.05

CASES = {
    "implicit": {
        **{f"dense, degree {degree}": curves.dense(degree) for degree in (8, 10, 12, 14, 16)},
        "dense, degree 10, 100 bits": curves.dense(10, 100),
        "dense, degree 7, 1,000 bits": curves.dense(7, 1000),
        "even in y, degree 14": curves.dense(14, y_step=2),
        "two quintics": curves.product(5, 2),
        "four cubics": curves.product(3, 4),
        "sum of the squares of two quintics": curves.sum_of_squares(5),
        "Chebyshev wave, degree 12": curves.wave(12),
        "grid of 6 circles": curves.circle_grid(3, 2),
        "12 lines": curves.lines(12),
    },
    "rational": {
        **{f"one denominator, degree {degree}": curves.rational(degree) for degree in (8, 10, 12, 14)},
        **{f"two denominators, degree {degree}": curves.rational(degree, 2) for degree in (5, 7)},
        **{f"polynomial, degree {degree}": curves.rational(degree, 0) for degree in (10, 13)},
        "Chebyshev curve 13 : 14": f"param({curves.chebyshev(13, 't')}, {curves.chebyshev(14, 't')})",
        "Lissajous curve 7 : 6": "param(cos(7t), sin(6t))",
        "rose with 12 petals": "polar(cos(6t))",
    },
    "hyperelliptic": {
        "genus 1, degree 4": curves.hyperelliptic(1, 4, 2),
        "genus 2, degree 4": curves.hyperelliptic(2, 4),
        "genus 2, degree 6": curves.hyperelliptic(2, 6, 3),
        "genus 3, degree 5": curves.hyperelliptic(3, 5),
        "genus 4, degree 6": curves.hyperelliptic(4, 6),
        "genus 5, degree 7": curves.hyperelliptic(5, 7),
        "genus 2, degree 5, constant multiples of s": curves.hyperelliptic(2, 5, 0),
        "genus 1, degree 3, two denominators": curves.hyperelliptic(1, 3, denominators=2),
        "genus 3, degree 6, polynomial": curves.hyperelliptic(3, 6, 2, denominators=0),
    },
}


def terms(polynomial: str) -> Iterator[str]:
    """The driver's lines for an expanded polynomial, such as 3*x^2*y - y + 1."""
    for term in filter(None, polynomial.replace(" ", "").replace("-", "+-").split("+")):
        parts = {"number": "1", "x": "0", "y": "0"}
        for factor in term.removeprefix("-").split("*"):
            if factor.isdigit():
                parts["number"] = factor
            else:
                variable, _, power = factor.partition("^")
                parts[variable] = power or "1"
        number, i, j = parts.values()
        yield f"{'-' if term.startswith('-') else ''}{number} {i} {j}\n"


def analysis(curve: str, limit: float) -> Run:
    text = "".join(terms(equation(curve)))

    def once() -> Run:
        done = run([DRIVER], text, limit)
        return Run(float(done.output.split()[0]), done.output) if done.finished else done

    return best(once)


def table(options: Options) -> None:
    ratios: dict[str, list[float]] = {kind: [] for kind in CASES}
    header("Curve", "CGAL s", "curvetop s", "Times faster")
    for kind, cases in CASES.items():
        for name, curve in options.chosen({f"{kind}: {name}": curve for name, curve in cases.items()}):
            theirs = analysis(curve, options.limit)
            if theirs.seconds < SHORTEST:
                continue
            ours = curvetop(curve, options.limit)
            ratios[kind].append(times_faster(ours, theirs, options.limit))
            row(name, options.shown(theirs.seconds), options.shown(ours.seconds), f"{ratios[kind][-1]:.1f}")
    summary({**ratios, "rational and hyperelliptic": ratios["rational"] + ratios["hyperelliptic"]})
