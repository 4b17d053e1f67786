from dataclasses import replace

import numpy as np
import pytest

from ltlgui.analysis.cautions import cautions
from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.outcome import least_notable_saving
from tests.project.milk_run import milk_run


def doubts(scenario):
    return [(each.setting, each.value) for each in cautions(CostedPlan.of(scenario))]


def test_many_transfers_get_a_limit_unless_the_user_has_set_one():
    assert "T0 to T7 is transferred 6 times" in cautions(CostedPlan.of(milk_run()))[0].text
    assert doubts(milk_run()) == [("max_transfers", 2)]
    assert doubts(milk_run(max_transfers=6)) == []


@pytest.mark.parametrize(("reach", "offered"), [(2, [("max_transfers", 3)]), (1, [])])
def test_the_limit_that_is_offered_can_be_kept_on_the_lanes(reach, offered):
    scenario = milk_run()
    network, apart = scenario.network, np.abs(np.subtract.outer(range(8), range(8)))
    network = replace(
        network, listed_lanes_only=True, lanes=replace(network.lanes, listed=(apart > 0) & (apart <= reach))
    )
    solution = replace(scenario.solution, fingerprint=network.fingerprint)
    assert doubts(replace(scenario, network=network, solution=solution)) == offered


@pytest.mark.parametrize("capacity", [1e4, 1e-4])
def test_a_capacity_in_the_wrong_unit_is_questioned(capacity):
    assert doubts(milk_run(max_transfers=6, trailer_capacity=capacity)) == [("trailer_capacity", None)]


def test_no_saving_on_an_optimal_plan_is_of_note():
    costed = CostedPlan.of(milk_run())
    cost = costed.evaluation.cost
    assert cost * 0.00009 < least_notable_saving(replace(costed, lower_bound=cost / 1.00009)) < cost * 0.001


@pytest.mark.parametrize(
    ("rate", "circuity", "offered"),
    [(1.0, 1.0, [("cost_per_distance", None)]), (2.0, 1.0, [("circuity", 1.2)]), (2.0, 1.1, [])],
)
def test_a_cost_on_the_map_with_no_rate_or_in_straight_lines_is_not_passed_off_as_real(rate, circuity, offered):
    scenario = milk_run(max_transfers=6, cost_per_distance=rate, circuity=circuity)
    network = replace(scenario.network, geographic=True)
    solution = replace(scenario.solution, fingerprint=network.fingerprint)
    assert doubts(replace(scenario, network=network, solution=solution)) == offered
