import pytest

from ltlgui.project.posing import pose
from ltlgui.storage.examples import EXAMPLES, load_example
from solver import IterationLimit, solve


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.key)
def test_an_example_has_a_valid_plan_that_consolidates_freight(example):
    problem = pose(load_example(example.key).scenario.network)
    result = solve(problem, IterationLimit(10), threads=1)
    assert result.evaluation.valid
    assert len(result.evaluation.services) < len(problem.demands) / 2
