"""The gallery shows what the program draws."""

import shutil
import subprocess
import sys

from conftest import PROGRAM, ROOT


def check(docs):
    command = [sys.executable, ROOT / "scripts/gallery.py", "--check", "--program", PROGRAM, "--docs", docs]
    return subprocess.run(command, capture_output=True, text=True)


def test_the_gallery_is_up_to_date():
    result = check(ROOT / "docs")
    assert result.returncode == 0, result.stderr


def test_a_changed_picture_is_found(tmp_path):
    docs = shutil.copytree(ROOT / "docs", tmp_path / "docs")
    (docs / "gallery/astroid.svg").write_text("<svg/>")
    result = check(docs)
    assert result.returncode == 1 and "astroid.svg" in result.stderr
