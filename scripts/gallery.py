"""Writes docs/gallery.md and docs/gallery/*.svg, by running the program on classical curves."""

import argparse
import html
import os
import re
import subprocess
import sys
import tempfile
import unicodedata
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
COLUMNS = 2


class Curve(NamedTuple):
    name: str
    line: str

    @property
    def file(self) -> str:
        """Its picture, relative to the page."""
        letters = unicodedata.normalize("NFKD", self.name.lower().replace("'", "")).encode("ascii", "ignore").decode()
        return f"gallery/{'-'.join(re.findall('[a-z]+', letters))}.svg"


SECTIONS = {
    "Plane curves by an equation": [
        Curve("Folium of Descartes", "x^3 + y^3 = 3x y"),
        Curve("Cissoid of Diocles", "y^2 (2 - x) = x^3"),
        Curve("Conchoid of Nicomedes", "(y - 1)^2 (x^2 + y^2) = 4y^2"),
        Curve("Right strophoid", "y^2 (1 - x) = x^2 (1 + x)"),
        Curve("Witch of Agnesi", "y (x^2 + 4) = 8"),
        Curve("Newton's trident", "x y = x^3 + 1"),
        Curve("Lemniscate of Bernoulli", "(x^2 + y^2)^2 = 2(x^2 - y^2)"),
        Curve("Devil's curve", "y^2 (y^2 - 4) = x^2 (x^2 - 5)"),
        Curve("Bicorn", "y^2 (1 - x^2) = (x^2 + 2y - 1)^2"),
        Curve("Trott's quartic", "144(x^4 + y^4) - 225(x^2 + y^2) + 350x^2 y^2 + 81 = 0"),
    ],
    "Plane curves by a parameter": [
        Curve("Cardioid", "polar(1 + cos(t))"),
        Curve("Limaçon of Pascal", "polar(1 + 2cos(t))"),
        Curve("Rose with five petals", "polar(cos(5t))"),
        Curve("Astroid", "param(cos(t)^3, sin(t)^3)"),
        Curve("Deltoid", "param(2cos(t) + cos(2t), 2sin(t) - sin(2t))"),
        Curve("Nephroid", "param(3cos(t) - cos(3t), 3sin(t) - sin(3t))"),
        Curve("Lissajous figure", "param(sin(3t), sin(4t))"),
        Curve("Hypotrochoid", "param(2cos(3t) + 5cos(2t), 2sin(3t) - 5sin(2t), t = 0..2pi)"),
    ],
    "Space curves": [
        Curve("Twisted cubic", "param(t, t^2, t^3)"),
        Curve("Viviani's curve", "curve(x^2 + y^2 + z^2 = 4, (x - 1)^2 + y^2 = 1)"),
        Curve("Villarceau circles", "curve((x^2 + y^2 + z^2 + 16)^2 = 100(x^2 + y^2), 4z = 3x)"),
        Curve("Seam of a tennis ball", "param(4cos(t) + cos(3t), 4sin(t) - sin(3t), 4sin(2t))"),
        Curve("Trefoil knot", "param((2 + cos(3t))cos(2t), (2 + cos(3t))sin(2t), sin(3t))"),
        Curve("Figure-eight knot", "knot(param((2 + cos(2t))cos(3t), (2 + cos(2t))sin(3t), sin(4t)))"),
    ],
}


def picture(program: str, curve: Curve) -> str:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "picture.svg")
        subprocess.run([program, "eval", "-o", file, curve.line], check=True, stdout=subprocess.DEVNULL)
        return file.read_text(encoding="utf-8")


def cell(curve: Curve) -> str:
    image = f'<img src="{curve.file}" alt="{html.escape(curve.name, quote=False)}" width="340">'
    return f"**{curve.name}**<br>`{curve.line}`<br>{image}"


def page() -> str:
    lines = [
        "# Gallery",
        "",
        "Type a line into a notebook, or run `curvetop eval -o picture.svg 'LINE'`, to get the picture below it.",
        "`python scripts/gallery.py` writes this page and its pictures.",
    ]
    for heading, curves in SECTIONS.items():
        lines += ["", f"## {heading}", "", "| " * COLUMNS + "|", "|---" * COLUMNS + "|"]
        for start in range(0, len(curves), COLUMNS):
            lines.append(f"| {' | '.join(map(cell, curves[start : start + COLUMNS]))} |")
    return "\n".join(lines) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if a file is out of date")
    parser.add_argument("--program", default=os.environ.get("CURVETOP", str(ROOT / "target/release/curvetop")))
    parser.add_argument("--docs", type=Path, default=ROOT / "docs", help="the folder of the page")
    options = parser.parse_args()
    docs: Path = options.docs

    wanted = {docs / curve.file: picture(options.program, curve) for curves in SECTIONS.values() for curve in curves}
    wanted[docs / "gallery.md"] = page()
    stale = [file for file, text in wanted.items() if not file.exists() or file.read_bytes() != text.encode()]
    unwanted = sorted(set(docs.glob("gallery/*.svg")) - set(wanted))
    if options.check:
        if stale or unwanted:
            names = ", ".join(file.name for file in stale + unwanted)
            sys.exit(f"out of date: {names}; run python scripts/gallery.py")
        return
    (docs / "gallery").mkdir(parents=True, exist_ok=True)
    for file in stale:
        file.write_bytes(wanted[file].encode())
    for file in unwanted:
        file.unlink()


if __name__ == "__main__":
    main()
