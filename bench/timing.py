"""Running and timing processes, and printing rows of Markdown."""

import json
import math
import os
import statistics
import subprocess
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = os.environ.get("CURVETOP") or str(ROOT / "target/release/curvetop")

Case = TypeVar("Case")


class Failure(Exception):
    """A program gave an error in place of an answer."""


@dataclass(frozen=True)
class Run:
    seconds: float
    """Infinite past the time limit."""
    output: str

    @property
    def finished(self) -> bool:
        return math.isfinite(self.seconds)

    def answer(self) -> Any:
        """The last value that curvetop printed."""
        return json.loads(self.output.splitlines()[-1])


@dataclass(frozen=True)
class Options:
    limit: float
    only: str
    kernels: int

    def chosen(self, cases: Mapping[str, Case]) -> list[tuple[str, Case]]:
        return [(name, case) for name, case in cases.items() if self.only in name]

    def shown(self, seconds: float) -> str:
        return f"{seconds:.3f}" if math.isfinite(seconds) else f"over {self.limit:g} s"


def run(command: Sequence[str], text: str, limit: float) -> Run:
    """A whole process, from launch to exit."""
    start = time.perf_counter()
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, text=True) as process:
        # The timeout of `communicate` would poll for the exit, which adds milliseconds.
        timer = threading.Timer(limit, process.kill)
        timer.start()
        try:
            output, errors = process.communicate(text)
            seconds = time.perf_counter() - start
        finally:
            timer.cancel()
    if seconds >= limit:
        return Run(math.inf, "")
    if process.returncode != 0:
        raise Failure(f"{command[0]} ended with {process.returncode}: {(errors or output)[:300]}")
    return Run(seconds, output)


def best(measure: Callable[[], Run]) -> Run:
    """The best of three, or of as many as start within two seconds."""
    runs = [measure()]
    while len(runs) < 3 and runs[-1].finished and sum(each.seconds for each in runs) < 2:
        runs.append(measure())
    return min(runs, key=lambda each: each.seconds)


def curvetop(script: str, limit: float, *arguments: str) -> Run:
    return best(lambda: run([PROGRAM, "run", "--json", *arguments, "-"], script, limit))


def equation(curve: str) -> str:
    """The expanded equation of a plane curve, as the peers need it."""
    done = run([PROGRAM, "run", "--json", "-"], f"implicitize({curve})", 600)
    (polynomial,) = done.answer()["equations"]
    return str(polynomial)


def times_faster(ours: Run, theirs: Run, limit: float) -> float:
    """A run past the limit counts as the limit."""
    return min(theirs.seconds, limit) / min(ours.seconds, limit)


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(label: str, *figures: str) -> None:
    print()
    row(label, *figures)
    print("|---|" + "--:|" * len(figures), flush=True)


def summary(ratios: Mapping[str, Sequence[float]]) -> None:
    header("Input", "Cases", "Times faster, geometric mean", "Worst case")
    for kind, found in ratios.items():
        if found:
            row(kind, len(found), f"{statistics.geometric_mean(found):.1f}", f"{min(found):.1f}")
