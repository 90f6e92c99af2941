"""The files and functions that docs/architecture.md names are there."""

import re

from conftest import ROOT

PAGE = (ROOT / "docs/architecture.md").read_text()
FOLDERS = [ROOT / "core/src", ROOT / "kernel/src", ROOT]


def source(module):
    files = (folder / f"{module}{ending}" for folder in FOLDERS for ending in (".rs", "/mod.rs"))
    return next((file.read_text() for file in files if file.exists()), "")


def test_the_functions_of_the_papers_exist():
    named = re.findall(r"`([a-z_/]+)::(\w+)`", PAGE)
    assert len(named) > 50
    assert [(module, name) for module, name in named if not re.search(rf"\bfn {name}\b", source(module))] == []


def test_the_files_exist():
    """Only the first of a list has its whole path."""
    paths = re.findall(r"(?<!`, )`([a-z_]+/[\w/.]+)`", PAGE)
    assert len(paths) > 100
    assert [path for path in paths if not source(path) and not any((f / path).exists() for f in FOLDERS)] == []
