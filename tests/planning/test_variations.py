import pytest

from ltlgui.generators import carrier_network, paper_network, run_daily
from ltlgui.planning.sweep import ParameterSweep
from ltlgui.planning.variations import PARAMETERS
from ltlgui.project.posing import pose
from ltlgui.project.scenario import Scenario


@pytest.mark.parametrize("key", PARAMETERS)
@pytest.mark.parametrize("network", [paper_network(3), run_daily(carrier_network(6))], ids=["paper", "daily"])
def test_the_suggested_values_make_scenarios_that_can_be_posed(network, key):
    values = PARAMETERS[key].sweep_values(network)
    scenarios = ParameterSweep(Scenario(network=network), PARAMETERS[key], values).scenarios
    assert len({each.network.fingerprint for each in scenarios}) == len(values) >= 4
    assert all(pose(each.network).size == len(network.ids) for each in scenarios)


def test_a_sweep_warns_when_its_setting_would_change_nothing():
    daily = run_daily(carrier_network(6))
    assert PARAMETERS["service_days"].overrides(daily).startswith("30 of the 30 demands have a value of their own")
    assert PARAMETERS["days"].overrides(paper_network(3)).startswith("Fractional trailers cost the same")
    assert PARAMETERS["days"].overrides(daily) == ""
