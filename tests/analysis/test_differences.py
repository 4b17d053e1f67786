from dataclasses import replace

from ltlgui.analysis.differences import default_pair, input_differences
from ltlgui.planning.variations import PARAMETERS, with_baseline
from ltlgui.project.distance_units import in_distance_unit
from ltlgui.project.matrices import Lock
from ltlgui.project.network import Terminal
from ltlgui.project.scenario import Project
from tests.project.samples import pacific_network
from tests.project.two_clusters import two_clusters


def test_a_scaled_demand_is_one_difference():
    network = two_clusters(quantity_unit="t").network
    assert input_differences(network, PARAMETERS["demand"].applied(network, 110)) == ["demand +10% (30 → 33 t)"]


def test_every_kind_of_input_is_named():
    first = two_clusters().network
    a, h, *others = first.terminals
    second = first.with_terminals([replace(a, x=5), replace(h, type="end_of_line"), *others, Terminal("Z", 9, 9)])
    second = replace(
        second,
        settings=replace(second.settings, max_hours=12.0),
        demand=second.demand.with_cells([0, 1], [1, 0], quantity=[0.5, 1.5]),
        lanes=second.lanes.with_cells(0, 1, lock=Lock.CLOSED),
        locked_next={("A", "D"): "K"},
    )
    assert input_differences(first, second) == [
        "max. time no limit → 12 h",
        "Z added",
        "A moved",
        "H made end-of-line",
        "quantity of 2 demands",
        "lock of A to H",
        "1 locked next terminal",
    ]


def test_another_unit_of_distance_is_no_difference():
    assert input_differences(pacific_network(), in_distance_unit(pacific_network(), "km")) == []


def test_a_baseline_meets_the_scenario_that_it_was_made_from_and_a_variation_meets_today():
    base = two_clusters()
    busier = PARAMETERS["demand"].variation(base, 110)
    baseline, dearer = (
        replace(with_baseline(busier, "All direct"), name="Direct"),
        PARAMETERS["speed"].variation(busier, 9),
    )
    project = Project((base, busier, baseline, dearer), "Direct", today="Base")
    assert default_pair(project) == (busier, baseline)
    assert default_pair(replace(project, current=dearer.name)) == (base, dearer)
    assert default_pair(replace(project, current=dearer.name, today=None))[0] is not base
