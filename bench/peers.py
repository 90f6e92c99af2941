#!/usr/bin/env python3
"""Time curvetop beside a peer, in one run. Run it in the environment that ./check makes."""

import argparse
import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import zmq
from jupyter_client.connect import write_connection_file
from jupyter_client.manager import start_new_kernel
from jupyter_client.session import Session
from matplotlib import pyplot

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = str(ROOT / "target/release/curvetop")
LIMIT = 60


def best(measure: Callable[[], float]) -> float:
    """The best of three, or one run if it takes over two seconds."""
    first = measure()
    return first if first > 2 else min(first, measure(), measure())


def own_time(script: str) -> float:
    start = time.perf_counter()
    subprocess.run([PROGRAM, "run", "--json", "-"], input=script, text=True, capture_output=True, check=True)
    return time.perf_counter() - start


def peer_output(command: list[str], text: str) -> str | None:
    """None past the time limit."""
    try:
        return subprocess.run(command, input=text, text=True, capture_output=True, check=True, timeout=LIMIT).stdout
    except subprocess.TimeoutExpired:
        return None


def degrees(peer: str) -> None:
    """Plots time against degree for seeded dense curves, beside the CGAL program."""

    def times(degree: int, with_peer: bool) -> tuple[float, float | None]:
        draw = random.Random(degree)
        terms = [(draw.randint(-1023, 1023), i, j) for i in range(degree + 1) for j in range(degree + 1 - i)]
        script = "curve(" + " + ".join(f"{c}*x^{i}*y^{j}" for c, i, j in terms) + ")"
        printed = peer_output([peer], "".join(f"{c} {i} {j}\n" for c, i, j in terms)) if with_peer else None
        return best(lambda: own_time(script)), json.loads(printed)["seconds"] if printed else None

    ours: dict[int, float] = {}
    theirs: dict[int, float] = {}
    for degree in (4, 6, 8, 10, 13, 16, 20, 24, 30, 40, 50, 60):
        # The peer stops once it is within sight of the limit.
        ours[degree], peer_time = times(degree, max(theirs.values(), default=0) < LIMIT / 4)
        if peer_time:
            theirs[degree] = peer_time
        print(degree, f"{ours[degree]:.3f}", peer_time, flush=True)
    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "curvetop"})
    figure, axes = pyplot.subplots(figsize=(6, 3.6), layout="tight")
    for name, series, colour in (("CGAL", theirs, "#d55e00"), ("curvetop", ours, "#0072b2")):
        axes.semilogy(list(series), list(series.values()), "o-", color=colour, label=name)
    axes.set(xlabel="degree of a dense plane curve, 10-bit coefficients", ylabel="seconds")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(ROOT / "docs/degree.svg", metadata={"Date": None, "Creator": None})


def singular(corpus: str) -> None:
    """Times the plane `parametrize` cases of a corpus file beside paraPlaneCurve, its call alone."""

    def peer_time(equation: str) -> float:
        script = f"""LIB "paraplanecurves.lib"; system("--ticks-per-sec", 1000000);
            ring R = 0, (x, y, z), dp; poly f = homog({equation}, z);
            int start = rtimer; def S = paraPlaneCurve(f); rtimer - start; quit;"""
        printed = peer_output(["Singular", "-q", "--no-warn"], script)
        if printed and "?" in printed:
            raise RuntimeError(printed)
        return int(printed.split()[-1]) / 1e6 if printed else LIMIT

    def compare(name: str, script: str, equations: list[str]) -> list[float]:
        own = best(lambda: own_time(script))
        try:
            peer = [best(lambda: peer_time(equations[0]))] if len(equations) == 1 else []
        except RuntimeError:
            peer = []
        print(f"{name:48}{own:8.3f}", *(f"{seconds:8.3f}" for seconds in peer), flush=True)
        return [seconds / own for seconds in peer]

    cases = [json.loads(line) for line in Path(corpus).read_text().splitlines()]
    wanted = [case for case in cases if "satisfies" in case["expect"]]
    ratios = [r for case in wanted for r in compare(case["name"], case["input"], case["expect"]["satisfies"])]
    print(f"geometric mean {statistics.geometric_mean(ratios):.1f}x over {len(ratios)} cases, worst {min(ratios):.1f}x")


def ready_and_idle(command: list[str]) -> list[float]:
    """Milliseconds from launch to the first kernel_info_reply; then the memory before and after a cell."""

    def megabytes() -> list[float]:
        time.sleep(1)
        family = [member.memory_full_info() for member in [process, *process.children()]]
        return [sum(info.rss for info in family) / 1e6, sum(info.pss for info in family) / 1e6]

    with tempfile.TemporaryDirectory() as folder, zmq.Context() as context, context.socket(zmq.DEALER) as shell:
        file, connection = write_connection_file(f"{folder}/connection.json", ip="127.0.0.1", key=b"key")
        session = Session(key=b"key")
        # By default a client tries to connect only every 100 to 200 ms, which would be all that is measured.
        shell.setsockopt(zmq.RECONNECT_IVL, 1)
        start = time.perf_counter()
        process = psutil.Popen([*command, "-f", file], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        shell.connect(f"tcp://127.0.0.1:{connection['shell_port']}")
        session.send(shell, "kernel_info_request", {})
        shell.recv_multipart()
        figures = [1000 * (time.perf_counter() - start), *megabytes()]
        session.send(shell, "execute_request", {"code": "1 + 1", "silent": False})
        shell.recv_multipart()
        figures += megabytes()
        process.kill()
        process.wait()
    return figures


def kernels(count: str) -> None:
    """Start-up and memory beside ipykernel, and then a class of kernels that run the tour at once."""
    for name, command in (("curvetop", [PROGRAM, "kernel"]), ("ipykernel", [sys.executable, "-m", "ipykernel"])):
        medians = map(statistics.median, zip(*(ready_and_idle(command) for _ in range(5)), strict=True))
        print(
            name,
            "ready {:.1f} ms; MB fresh: RSS {:.1f}, PSS {:.1f}; after a cell: RSS {:.1f}, PSS {:.1f}".format(*medians),
        )
    subprocess.run([PROGRAM, "install", "--sys-prefix"], check=True, capture_output=True)
    tour = json.loads((ROOT / "notebooks/tour.ipynb").read_text())
    cells = ["".join(cell["source"]) for cell in tour["cells"] if cell["cell_type"] == "code"]
    started = [start_new_kernel(kernel_name="curvetop") for _ in range(int(count))]

    def run_tour(index: int) -> bool:
        client = started[index][1]
        replies = [client.execute_interactive(code, output_hook=lambda _: None) for code in cells]
        return all(reply["content"]["status"] == "ok" for reply in replies)

    start = time.perf_counter()
    with ThreadPoolExecutor(len(started)) as pool:
        finished = sum(pool.map(run_tour, range(len(started))))
    seconds = time.perf_counter() - start
    resident = sum(member.memory_info().rss for member in psutil.Process().children(recursive=True))
    print(f"{finished} of {count} tours in {seconds:.1f} s; {resident / 1e6:.0f} MB resident in all")
    for manager, _ in started:
        manager.shutdown_kernel(now=True)


def main() -> None:
    benchmarks: dict[str, Callable[[str], None]] = {"degrees": degrees, "singular": singular, "kernels": kernels}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("benchmark", choices=benchmarks)
    parser.add_argument("argument", help="the CGAL program, the corpus file, or the number of kernels")
    options = parser.parse_args()
    benchmarks[options.benchmark](options.argument)


if __name__ == "__main__":
    main()
