"""Write docs/explore.gif, by moving the slider of an exported page. Run it in the environment that ./check makes."""

import io
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = os.environ.get("CURVETOP", str(ROOT / "target/release/curvetop"))
SCRIPT = "explore(((x - 1)^2 + y^2)((x + 1)^2 + y^2) = b, b = -0.2..2, x = -1.8..1.8, y = -1..1)"


def main() -> None:
    frames: list[Image.Image] = []
    milliseconds: list[int] = []
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        subprocess.run([PROGRAM, "eval", "-o", f"{folder}/page.html", SCRIPT], check=True, capture_output=True)
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.goto(f"file://{folder}/page.html")
        slider, setting, shown = page.get_by_role("slider"), page.locator("output"), ""
        slider.press("Home")
        while setting.inner_text() != shown:
            shown = setting.inner_text()
            frames.append(Image.open(io.BytesIO(page.locator(".curvetop-viewer").screenshot())).convert("RGB"))
            milliseconds.append(1200 if "critical" in shown else 120)
            slider.press("ArrowRight")
    # One palette for all, so that a frame holds only what has changed.
    palette = frames[len(frames) // 2].quantize(48)
    first, *others = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(ROOT / "docs/explore.gif", save_all=True, append_images=others, duration=milliseconds, loop=0)


if __name__ == "__main__":
    main()
