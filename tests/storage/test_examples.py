import pytest

from ltlgui.analysis.replayed_cost import ReplayedCost
from ltlgui.analysis.saving import Saving
from ltlgui.project.posing import pose
from ltlgui.storage.examples import EXAMPLES, load_example
from solver import IterationLimit, solve


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.key)
def test_an_example_has_a_valid_plan_that_consolidates_freight(example):
    problem = pose(load_example(example.key).scenario.network)
    result = solve(problem, IterationLimit(10), threads=1)
    assert result.evaluation.valid
    assert len(result.evaluation.services) < len(problem.demands) / 2


def test_the_example_with_a_history_opens_ready_to_show_a_saving():
    project = load_example("real-nights")
    saving = Saving.of(project)
    assert saving.timed and not saving.warnings and not any(each.out_of_date for each in project.scenarios)
    assert saving.share > 0.05 and ReplayedCost.of(project.scenario).caution is None
