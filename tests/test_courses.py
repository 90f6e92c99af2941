"""The tools of a course, each run as the guide for classes has it."""

import csv
import json
import os
import shutil
import subprocess
from pathlib import Path

import nbformat
import pexpect
import pytest
from conftest import PROGRAM, ROOT
from kernel_client import started
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

KERNEL = {"name": "curvetop", "display_name": "curvetop", "language": "curvetop"}


def run(*command, cwd, **environment):
    done = subprocess.run(
        command, cwd=cwd, env={**os.environ, **environment}, text=True, capture_output=True, timeout=600
    )
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def write_notebook(path, cells):
    nbformat.write(new_notebook(cells=cells, metadata={"kernelspec": KERNEL}), path)


def sources(path):
    return [(cell.cell_type, cell.source) for cell in nbformat.read(path, 4).cells]


def test_nbgrader_takes_marks_for_a_wrong_answer_and_a_blank_one(tmp_path):
    course = shutil.copytree(ROOT / "course", tmp_path / "course")
    run("nbgrader", "generate_assignment", "cubics", cwd=course)
    released = course / "release/cubics/cubics.ipynb"
    assert "P = (1, 0)" not in released.read_text() and "HIDDEN" not in released.read_text()
    right = {
        "ovals-answer": "C = curve(y^2 = x(x - 1)(x - 5))",
        "node-answer": "P = (1, 0)",
        "parameters-answer": "f = t^2 + 2t; g = (t + 1) f",
        "loop-answer": "a = 16",
    }
    # Ben's point passes the visible test, and he leaves the last question as he found it.
    mixed = {name: code for name, code in right.items() if name != "loop-answer"} | {"node-answer": "P = (-2, 0)"}
    for student, answers in {"ada": right, "ben": mixed, "cy": dict.fromkeys(right, "")}.items():
        notebook = nbformat.read(released, 4)
        for cell in notebook.cells:
            cell.source = answers.get(cell.metadata.nbgrader.grade_id, cell.source)
        (course / f"submitted/{student}/cubics").mkdir(parents=True)
        nbformat.write(notebook, course / f"submitted/{student}/cubics/cubics.ipynb")
    run("nbgrader", "autograde", "cubics", cwd=course)
    run("nbgrader", "export", cwd=course)
    grades = csv.DictReader((course / "grades.csv").read_text().splitlines())
    assert {row["student_id"]: float(row["score"]) for row in grades} == {"ada": 10, "ben": 5, "cy": 0}
    graded = (course / "autograded/ben/cubics/cubics.ipynb").read_text()
    assert "has (1, 0), which [P] lacks" in graded and "No answer yet." in graded


TEXTS = ["Zoë", "😀 曲", 'She said "it\'s"', "“curly”", r"$\theta + \xi$", "C:\\new\\table\\", r"\\server\x41"]


def papermill(folder, cell, *options, **environment):
    """What a cell shows after the parameters."""
    defaults = new_code_cell("a = 1", metadata={"tags": ["parameters"]})
    write_notebook(folder / "in.ipynb", [defaults, new_code_cell(cell)])
    run("papermill", "in.ipynb", "out.ipynb", *options, cwd=folder, **environment)
    return [output.data["text/plain"] for output in nbformat.read(folder / "out.ipynb", 4).cells[-1].outputs]


def test_papermill_passes_numbers_and_any_text(tmp_path):
    options = [word for k, text in enumerate(TEXTS) for word in ("-p", f"text_{k}", text)]
    cell = "; ".join([*(f"text_{k}" for k in range(len(TEXTS))), "y^2 = x^3 + a x^2"])
    *texts, caption = papermill(tmp_path, cell, "--language", "python", "-p", "a", "-0.5", *options)
    assert texts == TEXTS and "isolated point" in caption


def test_papermill_needs_no_language_with_the_entry_point_of_the_wheel(tmp_path):
    package = tmp_path / "site/curvetop-0.dist-info"
    package.mkdir(parents=True)
    (package / "entry_points.txt").write_text("[papermill.engine]\ncurvetop = curvetop._papermill:Engine\n")
    path = os.pathsep.join([str(package.parent), str(ROOT / "python")])
    options = ["-p", "a", "True", "-p", "name", "Zoë"]
    assert papermill(tmp_path, "a; name", *options, PYTHONPATH=path) == ["true", "Zoë"]


def test_texts_keep_their_meaning_and_outlast_a_worker():
    with started() as kernel:
        kernel.run('# Parameters\nlatex = "$\\theta$"\n')
        kernel.run('# Parameters\nname = "Zo\\xeb \\"Z\\""\n')
        kernel.run('path = "C:\\\\new\\xeb\\"\n')
        kernel.lose_worker()
        shown = [data["text/plain"] for data in kernel.run("latex; name; path")[1]]
        assert shown == ["$\\theta$", 'Zoë "Z"', "C:\\\\new\\xeb\\"]


@pytest.mark.parametrize("form", ["md", "md:myst"])
def test_jupytext_keeps_code_cells(tmp_path, form):
    if form == "md":
        shutil.copy(ROOT / "course/jupytext.toml", tmp_path)
    cells = [new_markdown_cell("# Zoë"), new_code_cell("# a comment\na = 1\n\n\nr = 1 + cos(θ)"), new_code_cell("help")]
    write_notebook(tmp_path / "in.ipynb", cells)
    run("jupytext", "--to", form, "in.ipynb", cwd=tmp_path)
    run("jupytext", "--to", "ipynb", "in.md", "--output", "out.ipynb", cwd=tmp_path)
    assert sources(tmp_path / "out.ipynb") == sources(tmp_path / "in.ipynb")


def test_the_console_ends(tmp_path):
    environment = {**os.environ, "JUPYTER_CONSOLE_TEST": "1", "IPYTHONDIR": str(tmp_path)}
    command = "jupyter console --kernel curvetop"
    with pexpect.spawn(command, env=environment, encoding="utf-8", timeout=60) as console:
        for number, line in enumerate(["quit = 6 * 7", "quit", "exit"], 1):
            console.expect_exact(f"In [{number}]:")
            console.sendline(line)
        console.expect(pexpect.EOF)
    assert console.exitstatus == 0 and "error" not in console.before


def test_exit_is_asked_for_only_by_a_word_without_a_meaning():
    with started() as kernel:
        for word in ["exit", "quit", "exit()", " quit()\n"]:
            assert kernel.run(word)[0]["payload"] == [{"source": "ask_exit", "keepkernel": False}]
        kernel.run("exit = 3; q = 2; i = 5")
        for word, value in [("exit", "3"), ("quit", "10*t*u")]:
            reply, shown = kernel.run(word)
            assert reply["payload"] == [] and shown[0]["text/plain"] == value


def test_install_writes_the_files_of_the_wheel_and_keeps_additions(tmp_path):
    def files(folder):
        return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}

    run(PROGRAM, "install", "--prefix", tmp_path, cwd=tmp_path)
    shipped, installed = files(ROOT / "kernel/data/data"), files(tmp_path)
    assert shipped.keys() == installed.keys()
    assert {path.name for path in shipped if shipped[path] != installed[path]} == {"kernel.json", "curvetop.json"}
    spec = tmp_path / "share/jupyter/kernels/curvetop/kernel.json"
    spec.write_text(json.dumps({"argv": ["gone"], "env": {"CURVETOP_SECONDS": "5"}}))
    run(PROGRAM, "install", "--prefix", tmp_path, cwd=tmp_path)
    kept = json.loads(spec.read_text())
    assert kept["env"] == {"CURVETOP_SECONDS": "5"} and Path(kept["argv"][0]).samefile(PROGRAM)


TREFOIL = "param(t^3 - 3t, t^4 - 4t^2, t^5 - 10t)"
PICTURES = [
    'plot(y = x^4, title = "Zoë: θ, x⁴, √2 ≤ π, 50% & $\\frac{\\alpha}{2}$ 曲")',
    "plot([r = 1 + cos(θ), x⁴ + y⁴ = 1])",
    "α^2 + β^4 = 1",
    "projective(y^2 = x^3 - x)",
    f"knot({TREFOIL})",
    "family(y^2 = x^3 + λ x + 1, λ)",
    "explore(y^2 = x^3 + μ x + 1)",
    "(x^2 + y^2 - 1)(x^2 + y^2 - 1e-40) = 0",
    "explain(y^2 = x^3 + x^2)",
]


@pytest.mark.thorough
def test_pdflatex_compiles_exported_pictures(tmp_path):
    script = "\n".join(f'export({picture}, "picture{k}.tex")' for k, picture in enumerate(PICTURES))
    run(PROGRAM, "eval", script, cwd=tmp_path)
    body = "".join(f"\\resizebox{{!}}{{7cm}}{{\\input{{picture{k}}}}}\n\n" for k in range(len(PICTURES)))
    preamble = "\\documentclass{article}\\usepackage{tikz}\\tracinglostchars=3\n"
    (tmp_path / "paper.tex").write_text(f"{preamble}\\begin{{document}}\n{body}\\end{{document}}\n")
    run("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex", cwd=tmp_path)
    text = run("pdftotext", "paper.pdf", "-", cwd=tmp_path)
    assert all(part in text for part in ["θ", "λ", "50% &", "real scheme"])


CELLS = [
    *PICTURES,
    "singularities((x^2 + y^2)^2 = x^2 - y^2, complex = true)",
    "intersect(y = x^3 - x, x^2 + y^2 = 3)",
    '["a_b^c & {d} #1 ~50% \\\\ <$>", "Zoë θ", true]',
    "implicitize(curve(β = α^2, γ = α^3, δ = α^4))",
    "proper(param(t^2, t^4))",
    "help",
    "y = x + ξ_1 \\oops{}",
]


@pytest.mark.thorough
def test_nbconvert_makes_a_pdf_without_inkscape(tmp_path):
    write_notebook(tmp_path / "sheet.ipynb", [new_markdown_cell("# On $x^4$"), *map(new_code_cell, CELLS)])
    run("jupyter", "execute", "--inplace", "--allow-errors", "sheet.ipynb", cwd=tmp_path)
    assert "\\unicode" not in (tmp_path / "sheet.ipynb").read_text()

    def printed(name, *options):
        options += ("--SVG2PDFPreprocessor.inkscape=false", "--PDFExporter.latex_count=1", "--output", name)
        run("jupyter", "nbconvert", "--to", "pdf", *options, "sheet.ipynb", cwd=tmp_path)
        return run("pdftotext", "-layout", f"{name}.pdf", "-", cwd=tmp_path)

    plain = printed("plain")
    # The δ of a table is set as a formula.
    assert all(part in plain for part in ["Milnor", "𝛿", "3 crossings", "no function oops", "isotopic("])
    greek = printed("greek", "--template", "curvetop")
    assert "x⁴ + y⁴" in greek and "ξ_1" in greek
