"""The package as pip installs it, in a fresh environment outside the checkout."""

import json
import os
import subprocess
import sys
import venv
from pathlib import Path

import pytest

from build_spec.layout import ROOT, SYSTEM

OPEN_AN_EXAMPLE = """
import pathlib, sys
import ltlgui, resources, solver
from ltlgui.dialogs.manual import manual_folder
from ltlgui.storage.examples import EXAMPLES
from ltlgui.storage.project_file import write_project
from ltlgui.window.app import Application
from ltlgui.window.preferences import UserFolders

for package in (ltlgui, resources, solver):
    assert pathlib.Path(package.__file__).is_relative_to(sys.prefix), package
assert pathlib.Path(solver.__file__).with_name("py.typed").exists()
assert (manual_folder() / "images" / "window.png").exists()
application = Application(UserFolders.under(pathlib.Path.cwd()))
window = application.window
assert window.files.open_example(EXAMPLES[1])
assert not window.grab().isNull()
write_project(window.document.project, pathlib.Path("example.ltlplan"))
window.shut_down()
"""


def wheel(folder):
    """By way of a source archive, so that nothing left in build/ can stand in for a file that the package lacks."""
    subprocess.run([sys.executable, "-m", "build", "--outdir", folder / "wheel", ROOT], cwd=folder, check=True)
    return next((folder / "wheel").glob("*.whl"))


def repository(_):
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, repository])
def test_an_install_opens_an_example_and_solves_it(tmp_path, source):
    venv.create(tmp_path / "environment", with_pip=True)
    programs = tmp_path / "environment" / ("Scripts" if SYSTEM == "windows" else "bin")
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    environment |= {"QT_QPA_PLATFORM": "offscreen", "NUMBA_CACHE_DIR": str(tmp_path / "kernels")}

    def run(program, *words):
        subprocess.run([programs / program, *words], cwd=tmp_path, env=environment, check=True)

    run("python", "-m", "pip", "install", "--quiet", "--no-compile", "-c", ROOT / "constraints.txt", source(tmp_path))
    run("python", "-c", OPEN_AN_EXAMPLE)
    run("ltlgui", "solve", "example.ltlplan", "--iterations", "20", "--out", "out")
    summary = json.loads(Path(tmp_path, "out", "summary.json").read_text())
    assert 0 < summary["lower_bound"] <= summary["cost"]
