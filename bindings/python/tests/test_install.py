"""Both ways to install, each into a new virtual environment outside the checkout."""

import os
import subprocess
import sys
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]
SCRIPT = "import pygaston; print(pygaston.mine(['CC=O', 'O=CO'], 2)[0].smarts); print(pygaston.__file__)"


def check_installed(folder, source, environment):
    venv.create(folder, symlinks=True)
    python = folder / "bin" / "python"
    pip = [sys.executable, "-m", "pip", "--python", python, "--disable-pip-version-check"]
    subprocess.run([*pip, "install", "--quiet", source], cwd=folder, env=environment, check=True)
    smarts, file = subprocess.check_output([python, "-I", "-c", SCRIPT], cwd=folder, env={}, text=True).splitlines()
    assert smarts == "[#6]=[#8]"
    assert Path(file).is_relative_to(folder)


def test_the_wheel(tmp_path):
    [wheel] = (ROOT / "build" / "wheel").glob("pygaston-*.whl")
    assert not wheel.name.endswith("-any.whl")
    check_installed(tmp_path, wheel, os.environ)


@pytest.mark.parametrize("compiles", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_a_git_url(tmp_path, compiles):
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    library = "" if compiles else str(ROOT / "build" / "lib" / "libgaston.so.1")
    source = f"git+{ROOT.as_uri()}#subdirectory=bindings/python"
    check_installed(tmp_path, source, {**os.environ, "GASTON_LIBRARY": library})
