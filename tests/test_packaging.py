"""The ways to install. They build in the checkout's own directory, so FLINT is not compiled again."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import PROGRAM, ROOT

pytestmark = pytest.mark.thorough

BUILD = {**os.environ, "CARGO_TARGET_DIR": str(Path(PROGRAM).parent.parent)}

USE = """
import json, sys, jupyter_client.manager
manager, client = jupyter_client.manager.start_new_kernel(kernel_name="curvetop")
client.execute_interactive("y^2 = x^3", output_hook=lambda m: print(m["content"].get("data", {}).get("text/plain", "")))
manager.shutdown_kernel()
print(open(sys.prefix + "/etc/jupyter/jupyter_server_config.d/curvetop.json").read())
import curvetop, importlib.resources, os
os.environ["PATH"] = ""
print(curvetop.curve("y^2 = x^3 - x").topology(), (importlib.resources.files(curvetop) / "py.typed").is_file())
import importlib.metadata
print([point.group for point in importlib.metadata.distribution("curvetop").entry_points])
"""


def run(*command, **options):
    done = subprocess.run(command, text=True, capture_output=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def install_and_use(package, folder, environment):
    run(sys.executable, "-m", "venv", folder / "venv")
    run(folder / "venv/bin/pip", "install", package, "jupyter_client", env=environment)
    # No compiler, and no other curvetop.
    bare = {"PATH": str(folder / "venv/bin"), "HOME": str(folder)}
    printed = run("python", "-c", USE, env=bare, cwd=folder)
    assert "1 cusp" in printed and '"lsp"' in printed and "components=2, ends=2, isolated=0, cycles=1> True" in printed
    assert "papermill.engine" in printed and (folder / "venv/share/jupyter/kernels/curvetop/logo-svg.svg").exists()


@pytest.fixture(scope="module", autouse=True)
def own_program_afterwards():
    yield
    run("cargo", "build", "--release", "--locked", cwd=ROOT, env=BUILD)


@pytest.fixture
def repository():
    if not (ROOT / ".git").exists():
        pytest.skip("not a git checkout")
    return ROOT.as_uri()


def test_the_wheel(tmp_path):
    run(sys.executable, "-m", "pip", "wheel", "--wheel-dir", tmp_path, ".", cwd=ROOT, env=BUILD)
    (wheel,) = tmp_path.glob("*.whl")
    audit = json.loads(run("auditwheel", "show", "--json", wheel))
    assert audit["overall_tag"].startswith("manylinux_") and audit["overall_tag"] in wheel.name
    assert audit["external_libs"] == {}
    install_and_use(wheel, tmp_path, os.environ)


def test_pip_from_git(repository, tmp_path):
    install_and_use(f"git+{repository}", tmp_path, BUILD)


def test_cargo_from_git(repository, tmp_path):
    run("cargo", "install", "--locked", "--git", repository, "--root", tmp_path, "curvetop", cwd=tmp_path, env=BUILD)
    assert run(tmp_path / "bin/curvetop", "eval", "genus(x^4 + y^4 = 1)") == "3\n"
