from dataclasses import replace

import numpy as np
import pytest

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.freight import leg_costs, path_costs
from ltlgui.analysis.key_figures import FIGURES, figure_texts, key_figures
from ltlgui.analysis.plan_tables import paths_table, services_table
from ltlgui.analysis.rankings import most_wasteful
from ltlgui.project.matrices import Lock
from tests.canvas.scenes import star, via_hub
from tests.project.two_clusters import two_clusters


def with_lane(scenario, source, target, **values):
    network = scenario.network
    lanes = network.lanes.with_cells(*network.places([source, target]), **values)
    return CostedPlan.of(replace(scenario, network=replace(network, lanes=lanes)))


def test_the_costs_of_the_paths_add_up_to_that_of_the_plan():
    costed = with_lane(two_clusters(handling_cost=0.5, empty_cost_factor=0.8), "A", "D", lock=Lock.OPEN)
    costs = path_costs(costed)
    assert costed.evaluation.empties and costs.sum() == pytest.approx(costed.evaluation.cost)
    assert costs == pytest.approx([leg_costs(costed, demand).sum() for demand in range(len(costs))])
    assert path_costs(costed, np.array([7, 2])) == pytest.approx(costs[[7, 2]])


def test_unused_room_is_priced_at_the_trailers_cost_alone():
    costed = with_lane(two_clusters(), "A", "H", cost=1000, unit_cost=3)
    lane, trunk = costed.problem.lane_index[0, 1], costed.problem.lane_index[1, 4]
    assert costed.unused_costs[[lane, trunk]] == pytest.approx([1000 * 0.5, 100 * 0.1])
    assert most_wasteful(costed, 1).tolist() == [lane]
    assert key_figures(costed)["unused_cost"] == pytest.approx(costed.unused_costs.sum())


def test_full_trailers_waste_nothing():
    assert not len(most_wasteful(CostedPlan.of(two_clusters(min_frequency=0.0)), 5))


def test_figures_and_columns_carry_the_units():
    costed = CostedPlan.of(two_clusters(currency="USD", quantity_unit="pallets", cost_per_distance=3.0))
    texts, cost = figure_texts(costed), costed.evaluation.cost
    assert (texts["freight"], texts["cost_per_distance"]) == ("30 pallets", "3 USD")
    assert texts["cost_per_unit"] == f"{cost / 30:.2f} USD"
    assert FIGURES["cost_per_unit"].name(costed.network.units) == "Cost per pallet"
    services = services_table(costed, costed.evaluation.services)
    assert [services[key].heading for key in ("load", "cost")] == ["Load (pallets)", "Cost (USD)"]
    assert paths_table(costed)["cost_per_unit"].heading == "Cost per pallet (USD)"


def test_bulky_freight_pays_for_the_room_that_it_takes():
    network = star(trailer_volume=1)
    network = replace(network, demand=network.demand.with_cells([1, 1], [2, 3], volume=[1, 3]))
    costed = CostedPlan.of(via_hub(network).scenario)
    # W to H fills four trailers by volume, of which the two units for N take three. Three more take them on.
    assert path_costs(costed)[costed.problem.demand_index[1, 3]] == pytest.approx(600)
    assert path_costs(costed).sum() == pytest.approx(costed.evaluation.cost)
