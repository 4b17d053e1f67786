from dataclasses import replace

import pytest

from ltlgui.planning.variations import PARAMETERS
from ltlgui.project.errors import InputError
from ltlgui.project.scenario import Project, Scenario
from ltlgui.project.scenario_list import add_scenario, delete_current, free_name, rename_current
from tests.project.two_clusters import two_clusters


def test_the_mark_of_today_follows_a_rename_and_goes_with_its_scenario():
    project = replace(add_scenario(Project(), Scenario("Now")), today="Now")
    renamed = rename_current(project, "2026")
    assert (renamed.current, renamed.today) == ("2026", "2026")
    assert delete_current(renamed) == Project()


def test_names_are_unique_and_one_scenario_stays():
    assert free_name(add_scenario(Project(), Scenario("Base 2")), "Base") == "Base 3"
    for name, cause in (("Base", "already"), (" ", "empty")):
        with pytest.raises(InputError, match=cause):
            add_scenario(Project(), Scenario(name))
    with pytest.raises(InputError, match="at least one"):
        delete_current(Project())


def test_an_improved_plan_keeps_the_better_bound_of_the_same_network_only():
    scenario = two_clusters(bound=400.0)
    weaker = replace(scenario.solution, lower_bound=300.0)
    assert scenario.improved(weaker).solution.lower_bound == 400
    assert scenario.improved(replace(weaker, fingerprint="another")).solution.lower_bound == 300


@pytest.mark.parametrize("parameter", PARAMETERS.values(), ids=PARAMETERS)
def test_each_suggested_value_gives_another_network_and_a_negative_one_is_refused(parameter):
    network = two_clusters(None).network
    values = parameter.sweep_values(network)
    assert len({parameter.applied(network, value).fingerprint for value in values}) == len(values) >= 4
    with pytest.raises(InputError):
        parameter.applied(network, -1)


def test_lanes_that_ignore_a_setting_are_counted():
    network = two_clusters(None).network
    own = replace(network, lanes=network.lanes.with_cells(0, 1, min_frequency=3))
    assert PARAMETERS["min_frequency"].overrides(network) == ""
    assert PARAMETERS["min_frequency"].overrides(own).startswith("1 of the 30 lanes")
