import io

import highspy
import numpy as np
import pytest

from solver import Demands, Lanes, Problem, ProblemError, Terminals
from solver.exact import mps
from tests.solver.oracles import enumerated_optimum
from tests.solver.random_problems import random_problem


@pytest.mark.parametrize(("formulation", "most_strong"), [("strong", 1000), ("compact", 0)])
def test_the_file_solves_to_the_optimum(tmp_path, monkeypatch, formulation, most_strong):
    monkeypatch.setattr(mps, "MOST_STRONG_VARIABLES", most_strong)
    problem = random_problem(1, 4, ["whole", "handling", "max_hours", "empties", "locked_open"])
    mps.write_mps(problem, path := tmp_path / "model.mps")
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(path))
    highs.run()
    assert formulation in path.read_text()
    assert highs.getInfo().objective_function_value == pytest.approx(enumerated_optimum(problem), rel=1e-4)


def test_streams_get_the_same_plain_text_whatever_the_names():
    problem = Problem(
        Terminals(["東京", "A\nROWS"]), Lanes([0], [1], cost=1, capacity=1), Demands([0], [1], quantity=1)
    )
    mps.write_mps(problem, text := io.StringIO())
    mps.write_mps(problem, binary := io.BytesIO())
    assert text.getvalue().splitlines() == binary.getvalue().decode("ascii").splitlines()
    assert text.getvalue().splitlines().count("ROWS") == 1
    assert "next_0_1_1" in text.getvalue()


def test_expected_trailers_are_refused_before_anything_is_written(tmp_path):
    with pytest.raises(ProblemError, match="not linear"):
        mps.write_mps(random_problem(0, 4, ["expected"]), tmp_path / "model.mps")
    assert not list(tmp_path.iterdir())


def test_a_large_network_is_refused():
    pairs = np.nonzero(~np.eye(120, dtype=bool))
    problem = Problem(Terminals("T" * 120), Lanes(*pairs, cost=1, capacity=1), Demands(*pairs, quantity=1))
    with pytest.raises(ProblemError, match="3,398,640 variables"):
        mps.write_mps(problem, io.StringIO())
