"""Modules import in one direction. A folder's files may use what its own module declares."""

import re
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
PATH = re.compile(r"\b(?:crate|super)::")
WORD = re.compile(r"\s*(\w+|::|[{},*]|.)", re.S)


def paths_from(code, at):
    """The paths of the tree that starts at a position, such as a::{b, c::d}, and where it ends."""
    token = WORD.match(code, at)
    if token[1] == "{":
        paths, at = [], token.end()
        while (token := WORD.match(code, at))[1] != "}":
            more, at = ([], token.end()) if token[1] == "," else paths_from(code, at)
            paths += more
        return paths, token.end()
    after = WORD.match(code, token.end())
    if after[1] != "::":
        return [(token[1],)], token.end()
    paths, at = paths_from(code, after.end())
    return [(token[1], *path) for path in paths], at


def code_of(text):
    """Without comments, and without the tests at the foot."""
    return re.sub(r"//.*", "", re.split(r"#\[cfg\(test\)\]\nmod \w+ \{", text)[0]) + ";"


def absolute(module, path):
    while path[0] == "super":
        module, path = module[:-1], path[1:]
    return path[1:] if path[0] == "crate" else module + path


def circles(sources):
    """Those among the modules of any one folder, each with all that is in it."""
    passed_on = {}
    for module, code in sources.items():
        for use in re.finditer(r"\bpub(?:\(\w+\))? use ", code):
            passed_on |= {(*module, path[-1]): absolute(module, path) for path in paths_from(code, use.end())[0]}
    uses = defaultdict(set)
    for module, code in sources.items():
        for start in PATH.finditer(code):
            if code[start.start() - 1] == ":":
                continue
            for path in paths_from(code, start.start())[0]:
                target = absolute(module, path)
                target = next(
                    (passed_on[target[:n]] for n in range(len(target) + 1) if target[:n] in passed_on), target
                )
                depth = next((n for n, (a, b) in enumerate(zip(module, target, strict=False), 1) if a != b), None)
                if depth and target[:depth] in sources:
                    uses["/".join(module[:depth])].add("/".join(target[:depth]))
    found = []
    while True:
        try:
            TopologicalSorter({user: sorted(used) for user, used in sorted(uses.items())}).prepare()
            return found
        except CycleError as error:
            circle = error.args[1][::-1]
            found.append(" uses ".join(circle))
            uses[circle[0]].remove(circle[1])


@pytest.mark.parametrize("crate", ["core", "kernel"])
def test_there_is_no_circle_of_imports(crate):
    sources = {}
    for file in (ROOT / crate / "src").rglob("*.rs"):
        parts = file.relative_to(ROOT / crate / "src").with_suffix("").parts
        if parts[-1] != "tests":
            sources[parts[:-1] if parts[-1] in ("mod", "lib", "main") else parts] = code_of(file.read_text())
    assert len(sources) > 50 and circles(sources) == []


def test_a_circle_is_found_through_a_name_that_is_passed_on():
    sources = {
        (): "pub use a::{x::X, Y};",
        ("a",): ";",
        ("a", "x"): "use crate::{b::f, Y};",
        ("b",): "fn f(_: crate::X);",
    }
    assert len(circles(sources)) == 1
