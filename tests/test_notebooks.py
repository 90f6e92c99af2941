"""The notebooks and the manual run, and give what they say."""

import ast
import json
import os
import re
import subprocess

import nbformat
import pytest
from conftest import PROGRAM, ROOT
from nbclient import NotebookClient
from nbconvert import HTMLExporter

NOTEBOOKS = sorted(path for path in (ROOT / "notebooks").glob("*.ipynb") if path.stem not in ("python", "rust"))
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def executed(path, folder, **environment):
    notebook = nbformat.read(path, 4)
    where = {"metadata": {"path": folder}}
    client = NotebookClient(notebook, timeout=3000, startup_timeout=600, record_timing=False, resources=where)
    return client.execute(env={**os.environ, **environment})


def shown(notebook, kind):
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    return [output["data"][kind] for output in outputs if kind in output.get("data", {})]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_gives_the_same_bytes_on_any_number_of_threads(path, tmp_path):
    one, many = (executed(path, tmp_path, RAYON_NUM_THREADS=count) for count in ("1", "5"))
    assert nbformat.writes(one) == nbformat.writes(many)
    assert shown(one, "text/plain") == shown(nbformat.read(path, 4), "text/plain"), "the saved outputs are stale"
    pictures = shown(one, "image/svg+xml")
    assert pictures and len(pictures) == len(shown(one, "image/png"))
    assert HTMLExporter().from_notebook_node(one)[0].count('src="data:image/svg+xml') == len(pictures)


def test_the_python_notebook(tmp_path):
    notebook = executed(ROOT / "notebooks/python.ipynb", tmp_path)
    texts = shown(notebook, "text/plain")
    assert texts == shown(nbformat.read(ROOT / "notebooks/python.ipynb", 4), "text/plain"), "the outputs are stale"
    counts = dict(ast.literal_eval(texts[-2]))
    assert sum(counts.values()) == 10_000 and set(counts) <= {"⟨0⟩", "⟨1⟩", "⟨2⟩", "⟨3⟩", "⟨4⟩", "⟨1⟨1⟩⟩"}
    assert len(shown(notebook, "image/svg+xml")) == 3


@pytest.mark.thorough
def test_the_rust_notebook(tmp_path):
    here = {**os.environ, "JUPYTER_PATH": os.environ["JUPYTER_DATA_DIR"]}
    subprocess.run([os.environ.get("EVCXR", "evcxr_jupyter"), "--install"], check=True, env=here)
    # A lasting build directory, so that FLINT is compiled for evcxr only once.
    (ROOT / "target/evcxr").mkdir(parents=True, exist_ok=True)
    environment = {"CONFIG_SITE": str(ROOT / ".cargo/flint.site"), "EVCXR_TMPDIR": str(ROOT / "target/evcxr")}
    notebook = executed(ROOT / "notebooks/rust.ipynb", ROOT / "notebooks", **environment)
    pictures = shown(notebook, "image/svg+xml")
    assert len(pictures) == 3 and "1 node" in pictures[0] and "3 crossings" in pictures[2]


@pytest.mark.parametrize("page", [page for page in PAGES if "```curvetop" in page.read_text()], ids=lambda p: p.name)
def test_the_examples_of_the_manual_run(page, tmp_path):
    for example in re.findall(r"```curvetop\n(.*?)```", page.read_text(), re.S):
        done = subprocess.run([PROGRAM, "run", "-"], input=example, text=True, capture_output=True, cwd=tmp_path)
        assert done.returncode == 0 and done.stdout, example + done.stderr


def test_the_links_of_the_manual_lead_somewhere():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text())]
    assert links and [link for page, link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize(
    "curve",
    [
        "param(t^3 - 3t, t^4 - 4t^2, t^5 - 10t)",
        "param((2 + cos(5t))cos(3t), (2 + cos(5t))sin(3t), sin(5t))",
        "union(param(cos(t), sin(t), 0), param(1 + cos(t), 0, sin(t)))",
    ],
)
def test_snappy_reads_the_pd_code(curve):
    from spherogram import Link

    knot = json.loads(subprocess.check_output([PROGRAM, "eval", "--json", f"knot({curve})"]))
    link = Link([tuple(crossing) for crossing in knot["pd_code"]])
    assert link.is_planar() and len(link.link_components) == knot["components"]
    assert abs(link.writhe()) == abs(knot["writhe"]) and (knot["components"] > 1 or link.writhe() == knot["writhe"])
