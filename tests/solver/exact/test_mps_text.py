import math

import highspy
import numpy as np
import pytest

from solver.exact import mps
from solver.exact.model import Model
from solver.exact.program import Program
from tests.solver.random_problems import random_problem


def every_kind_of_bound():
    program, keys = Program(), [np.arange(7)]
    lower, upper = [0, 0, 0, 2, -math.inf, -math.inf, -3], [1, math.inf, 5, 2, 4, math.inf, math.inf]
    rows = program.rows("row", [np.arange(4)], lower=[1.5, -math.inf, 0, -1], upper=[1.5, 0.1 + 0.2, math.inf, 7])
    for name, integer in (("whole", True), ("part", False), ("last", True)):
        columns = program.columns(name, keys, cost=keys[0] % 2 / 3, lower=lower, upper=upper, integer=integer)
        program.add(rows, columns[1:5], [1, -1e-5, 1 / 7, 12345678.9])
    return program


def of_a_network():
    return Model(random_problem(1, 4, ["whole", "handling", "max_hours", "empties", "locked_open"]), "strong").program


@pytest.mark.parametrize("make", [every_kind_of_bound, of_a_network])
def test_highs_reads_back_the_very_same_program(make, tmp_path, monkeypatch):
    monkeypatch.setattr(mps, "_COLUMNS_AT_ONCE", 5)
    program = make()
    (path := tmp_path / "model.mps").write_text("".join(mps.mps_text(program, "test")))
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    read, wanted = highs.getLp(), program.load().getLp()
    for name in ("col_cost_", "col_lower_", "col_upper_", "row_lower_", "row_upper_", "integrality_"):
        assert list(getattr(read, name)) == list(getattr(wanted, name)), name
    for name in ("start_", "index_", "value_"):
        assert list(getattr(read.a_matrix_, name)) == list(getattr(wanted.a_matrix_, name)), name
    assert (read.col_names_, read.row_names_) == (program.column_names(), program.row_names())


def test_no_path_reaches_highs_whose_paths_must_be_ascii_on_windows(tmp_path, monkeypatch):
    monkeypatch.setattr(highspy.Highs, "writeModel", lambda *_: highspy.HighsStatus.kError)
    (folder := tmp_path / "山田 Zoë").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(folder))
    mps.write_mps(random_problem(1, 4, []), folder / "model.mps")
    assert [each.read_bytes()[-7:] for each in folder.iterdir()] == [b"ENDATA\n"]
