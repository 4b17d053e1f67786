import re
import shutil
from pathlib import Path

import pytest

import solver
from solver.kernels.cache_folder import source_key

PACKAGE = Path(solver.__file__).parent


@pytest.mark.parametrize(
    ("module", "matters"),
    [
        ("default/search/next_terminal.py", True),
        ("default/search/state.py", True),
        ("default/bounds/relaxation.py", True),
        ("model/trailers.py", True),
        ("default/search/tuning.py", True),
        ("kernels/compilation.py", True),
        ("exact/mps.py", False),
    ],
)
def test_the_key_follows_all_that_kernels_import(tmp_path, module, matters):
    copy = shutil.copytree(PACKAGE, tmp_path / "solver", ignore=shutil.ignore_patterns("__pycache__"))
    assert source_key(copy) == source_key()
    with (copy / module).open("a") as file:
        file.write("EDITED = 1\n")
    assert (source_key(copy) != source_key()) == matters


def test_the_solver_imports_only_in_the_form_that_the_key_follows():
    other_form = re.compile(r"^(import solver|from solver import|from \.|from solver[\w.]* import \*)", re.MULTILINE)
    assert [path.name for path in PACKAGE.rglob("*.py") if other_form.search(path.read_text("utf-8"))] == []
