import pytest

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.project.distance_units import restated
from tests.project.samples import pacific_scenario
from tests.project.two_clusters import two_clusters


@pytest.mark.parametrize(("make", "there", "back"), [(pacific_scenario, "km", "mi"), (two_clusters, "mi", "km")])
def test_costs_hours_and_the_bound_survive_a_change_of_unit(make, there, back):
    scenario = make()
    converted = restated(scenario, there)
    before, after = CostedPlan.of(scenario), CostedPlan.of(converted)
    assert after.problem.lanes.cost == pytest.approx(before.problem.lanes.cost, rel=1e-12)
    assert after.problem.lanes.hours == pytest.approx(before.problem.lanes.hours, rel=1e-12)
    assert (after.out_of_date, after.lower_bound) == (False, before.lower_bound)
    again = restated(converted, back).network
    assert (again.settings, again.terminals) == (scenario.network.settings, scenario.network.terminals)


def test_a_lanes_own_distance_is_converted():
    assert restated(pacific_scenario(), "km").network.lanes.distance[0, 1] == pytest.approx(3900 * 1.609344)
