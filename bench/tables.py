"""Print the tables of docs/performance.md as Markdown. CURVETOP may name a binary to time in place of a new build."""

import argparse
import importlib
import subprocess

from timing import ROOT, Options

# Each is a module with a function `table`. They are loaded on demand, since some need packages.
MODULES = ["cgal", "degrees", "everyday", "growth", "singular", "kernels", "slider", "calls", "editor"]
CARGO_BENCHES = ["scale", "intersection"]
NAMES = MODULES + CARGO_BENCHES


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("tables", nargs="*", metavar="NAME", help=f"{', '.join(NAMES)}; by default, all")
    parser.add_argument("--limit", type=float, default=20, metavar="S", help="seconds for one process (20)")
    parser.add_argument("--only", default="", metavar="TEXT", help="only the cases whose names hold this text")
    parser.add_argument("--kernels", type=int, default=30, metavar="N", help="kernels that run the tour at once (30)")
    parser.add_argument("--names", action="store_true", help="list the chosen tables, and measure nothing")
    arguments = parser.parse_intermixed_args()
    names = arguments.tables or NAMES
    if unknown := [name for name in names if name not in NAMES]:
        parser.error(f"there is no table {unknown[0]}; choose from {', '.join(NAMES)}")
    if arguments.names:
        print(*names)
        return
    for name in names:
        print(f"## {name}", flush=True)
        if name in MODULES:
            importlib.import_module(name).table(Options(arguments.limit, arguments.only, arguments.kernels))
        else:
            print(flush=True)
            subprocess.run(["cargo", "bench", "--locked", "--quiet", "--bench", name], cwd=ROOT, check=True)
        print()


if __name__ == "__main__":
    main()
