"""Every test gets the built program and the Python package, registered in a Jupyter setup of its own."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = os.environ.get("CURVETOP", str(ROOT / "target/release/curvetop"))

# It takes far longer than any test waits.
SLOW = "(x + 2y + 1)^140 + (3x - y)^139 + x y^7 = 5"


@pytest.fixture(scope="session", autouse=True)
def jupyter_home(tmp_path_factory):
    home = tmp_path_factory.mktemp("jupyter")
    with pytest.MonkeyPatch.context() as patch:
        for name in ("DATA", "CONFIG", "RUNTIME"):
            patch.setenv(f"JUPYTER_{name}_DIR", str(home / name.lower()))
        patch.setenv("CURVETOP", PROGRAM)
        patch.setenv("PYTHONPATH", str(ROOT / "python"))
        patch.setenv("IPYTHONDIR", str(home / "ipython"))
        patch.setenv("JUPYTER_PREFER_ENV_PATH", "0")
        subprocess.run([PROGRAM, "install", "--user"], check=True, capture_output=True)
        yield home
