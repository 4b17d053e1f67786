from dataclasses import replace

import numpy as np
import pytest

from ltlgui.editing.typical_values import open_settings, with_typical_values
from ltlgui.project.distance_units import restated
from ltlgui.project.network import Network, Terminal
from ltlgui.project.posing import pose
from ltlgui.project.scenario import Scenario
from ltlgui.project.service_days import count_too_tight
from ltlgui.project.settings import Settings
from solver import Plan, evaluate

DIRECT = Plan(np.where(np.eye(4), -1, np.arange(4)))
ALONG_THE_LINE = Plan(np.where(np.eye(4), -1, np.arange(4)[:, None] + np.sign(np.arange(4) - np.arange(4)[:, None])))
THROUGH_THE_LAST = Plan(np.where(np.eye(4), -1, [[3] * 4] * 3 + [range(4)]))


def line(**settings):
    terminals = [Terminal(str(at), x, 40, utc_offset=at) for at, x in enumerate((0, 3, 14, 40))]
    network = Network(geographic=True, settings=Settings(**settings)).with_terminals(terminals)
    return replace(network, demand=replace(network.demand, quantity=800 * (1 - np.eye(4))))


def typical(network, today=None):
    return with_typical_values(replace(network, assumed=frozenset(open_settings(network))), today)


@pytest.mark.parametrize(
    ("unit", "distance_unit", "capacity"),
    [("lb", "mi", 20_000), ("t", "km", 24), ("kg", "mi", 9100), ("pallets", "km", 33), (None, "km", 300)],
)
def test_a_trailer_is_in_the_networks_unit(unit, distance_unit, capacity):
    assert typical(line(quantity_unit=unit, distance_unit=distance_unit)).settings.trailer_capacity == capacity


def test_what_the_tables_gave_is_not_assumed():
    network = typical(line(circuity=1.31, service_days=9))
    assert not network.assumed & {"circuity", "service_days", "trailer_volume"}
    assert network.settings.circuity == 1.31
    assert not network.demand.given("service_days").any()


def test_typical_service_days_can_be_kept():
    network = typical(line())
    assert network.demand.service_days[0, 1:].tolist() == [1, 2, 4]
    assert evaluate(pose(network), DIRECT).valid
    assert not evaluate(pose(network), THROUGH_THE_LAST).valid
    assert evaluate(pose(typical(line(), THROUGH_THE_LAST)), THROUGH_THE_LAST).valid
    neighbours = replace(network.lanes, listed=np.eye(4, k=1, dtype=bool) | np.eye(4, k=-1, dtype=bool))
    listed = typical(replace(line(handling_hours=20), lanes=neighbours, listed_lanes_only=True))
    assert evaluate(pose(listed), ALONG_THE_LINE).valid
    assert (count_too_tight(listed), count_too_tight(typical(line(service_days=1)))) == (0, 10)


def test_a_mark_goes_with_a_change_but_not_with_a_conversion():
    scenario = Scenario(network=(network := typical(line())))
    faster = replace(network, settings=replace(network.settings, speed=90))
    assert network.assumed - scenario.with_network(faster).network.assumed == {"speed"}
    own_days = replace(network, demand=network.demand.with_cells(0, 1, service_days=5))
    assert network.assumed - scenario.with_network(own_days).network.assumed == {"service_days"}
    assert restated(scenario, "mi").network.assumed == network.assumed
    assert scenario.with_network(network.with_terminals(network.terminals[1:])).network.assumed == network.assumed
