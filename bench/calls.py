"""The cost of a call from Python, with its worker running."""

import os
import random
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from timing import PROGRAM, Options, header, row

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "python"))

import curvetop  # noqa: E402

CURVES = 500


def dense(degree: int, seed: int) -> str:
    chance = random.Random(seed)
    powers = [(i, j) for i in range(degree + 1) for j in range(degree + 1 - i)]
    return " + ".join(f"{chance.randint(-512, 512)}*x**{i}*y**{j}" for i, j in powers)


def table(options: Options) -> None:
    from sympy import sympify

    os.environ["CURVETOP"] = str(PROGRAM)
    calls: dict[str, tuple[Callable[[int], Any], Callable[[Any], object]]] = {
        "`curve(f).topology()`, a cubic as text": (lambda seed: dense(3, seed), lambda f: curvetop.curve(f).topology()),
        "the same, a quartic": (lambda seed: dense(4, seed), lambda f: curvetop.curve(f).topology()),
        "the same, in SymPy": (lambda seed: sympify(dense(4, seed)), lambda f: curvetop.curve(f).topology()),
        "`projective(f)`, a quartic as text": (lambda seed: dense(4, seed), curvetop.projective),
    }
    header("Call", "Median ms", "Mean ms")
    curvetop.curve("y = x")
    for name, (make, call) in options.chosen(calls):
        times = []
        for formula in [make(seed) for seed in range(CURVES)]:
            start = time.perf_counter()
            call(formula)
            times.append(1000 * (time.perf_counter() - start))
        row(name, f"{statistics.median(times):.2f}", f"{statistics.mean(times):.2f}")
