from dataclasses import replace

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from ltlgui.analysis.comparison import Inputs, compare, default_inputs
from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.plan_changes import ADDED, DROPPED, FEWER, MORE
from ltlgui.planning import hand_changes
from ltlgui.project.scenario import Project, Scenario, Solution
from ltlgui.project.vehicles import UNITED_STATES
from ltlgui.reports.comparison_file import write_comparison
from solver import Plan
from tests.canvas.scenes import star, via_hub
from tests.project.two_clusters import two_clusters
from tests.solving.scripted import direct_plan


def lanes(comparison):
    return tuple(set(map("".join, comparison.lanes(change))) for change in (ADDED, DROPPED))


def test_one_changed_entry_shows_in_every_part():
    comparison = compare(two_clusters(), hand_changes.change_next(two_clusters(), "A", "B", "B"))
    assert lanes(comparison) == ({"AB"}, set())
    assert [column.values.tolist() for column in comparison.entries.values()] == [[0], [2], [1], [2], [1], [1]]
    assert (comparison.figures[0].key, comparison.figures[0].change) == ("cost", pytest.approx(60))


def test_terminals_are_matched_by_id_whatever_their_order_and_number():
    first = two_clusters()
    second = first.with_network(first.network.with_terminals(first.network.terminals[:0:-1]))
    comparison = compare(first, second)
    assert lanes(comparison) == (set(), {"AH", "HA"})
    assert not len(comparison.entries["terminal"].values)
    assert lanes(compare(second, first))[0] == {"AH", "HA"}


def test_exports_keep_names_as_text(tmp_path):
    first = two_clusters()
    named = [replace(first.network.terminals[0], name="=1+1"), *first.network.terminals[1:]]
    first = first.with_network(first.network.with_terminals(named))
    comparison = compare(first, hand_changes.change_next(first, "A", "B", "B"))
    write_comparison(comparison, tmp_path / "changes.csv")
    assert (tmp_path / "changes.csv").read_text("utf-8-sig").splitlines()[1] == "A,'=1+1,B,B,H,H,B,B,1,1"
    write_comparison(comparison, tmp_path / "changes.xlsx")
    book = CalamineWorkbook.from_path(tmp_path / "changes.xlsx")
    assert book.get_sheet_by_name("Services").to_python()[1] == ["Added", "A", "=1+1", "B", "B", 1, 1, 60, 60, 0, 1]
    assert book.get_sheet_by_name("Key figures").to_python()[1][3] == 60


def test_a_comparison_names_changed_vehicles_and_what_each_service_runs():
    plain = via_hub(star(trailers="whole")).scenario
    fleet = plain.network.with_vehicles(UNITED_STATES)
    direct = replace(plain.solution, plan=direct_plan(4))
    comparison = compare(plain, replace(plain, network=fleet, solution=direct))
    assert comparison.differences == ("vehicles straight, pup, doubles added",)
    vehicles = {"".join(comparison.ends(row)): comparison.services["vehicles"].text(row) for row in range(5)}
    assert vehicles.items() >= {("WE", "1 doubles"), ("WH", "")}
    assert next(each[2:] for each in comparison.figures if each.key == "trips:straight") == (None, 2)


def with_inputs(scenario, name, **changes):
    """The same plan, as if it had been made for other inputs."""
    network = replace(scenario.network, **changes)
    return Scenario(name, network, replace(scenario.solution, fingerprint=network.fingerprint))


def test_an_entry_that_merely_carries_no_freight_is_no_change():
    full = two_clusters()
    less = with_inputs(full, "Less", demand=full.network.demand.with_cells([0, 1, 2], 5, quantity=0))
    used = np.where(CostedPlan.of(less).evaluation.freight > 0, less.solution.plan.next, -1)
    assert (used != full.solution.plan.next).any()
    for second in (less, replace(less, solution=replace(less.solution, plan=Plan(used)))):
        assert [len(compare(*pair).entries["terminal"].values) for pair in ((full, second), (second, full))] == [0, 0]


def test_an_entry_that_re_routed_freight_now_needs_is_a_change():
    network = star()
    entries = compare(
        Scenario("Direct", network, only_used(network, direct_plan(4))), via_hub(network).scenario
    ).entries
    at_hub = entries["terminal"].values == 0
    assert at_hub.sum() == 3 and (entries["next_before"].values[at_hub] == -1).all() and len(at_hub) == 7


def only_used(network, plan):
    return Solution(Plan(np.where(network.demand.quantity > 0, plan.next, -1)), network.fingerprint, "by_hand")


def test_lanes_whose_trailers_change_are_listed_by_their_change_in_cost():
    before = via_hub(star(trailers="whole")).scenario
    after = with_inputs(before, "After", demand=before.network.demand.with_cells([1, 3], 2, quantity=[8, 35]))
    comparison = compare(before, after)
    keys = "change", "cost_change", "trailers_before", "trailers_after"
    rows = [("".join(comparison.ends(k)), *(comparison.services[key].values[k] for key in keys)) for k in range(3)]
    assert rows == [("NH", MORE, 300, 1, 4), ("HE", MORE, 200, 3, 5), ("WH", FEWER, -100, 2, 1)]
    assert len(comparison.services["change"].values) == 3


def test_todays_plan_is_costed_on_the_other_inputs_unless_asked_otherwise():
    today = replace(two_clusters("All direct"), name="Today")
    dearer = with_inputs(two_clusters(), "New", settings=replace(today.network.settings, cost_per_distance=2.1))
    project = Project((today, dearer), "New", "Today")
    old, new = (CostedPlan.of(each).evaluation.cost for each in (today, dearer))
    assert compare(today, dearer, default_inputs(project, today, dearer)).figures[0][2:] == pytest.approx(
        (2.1 * old, new)
    )
    assert compare(dearer, today, default_inputs(project, dearer, today)).figures[0][2:] == pytest.approx(
        (new, 2.1 * old)
    )
    assert compare(today, dearer, Inputs.OWN).figures[0][2:] == pytest.approx((old, new))
    assert default_inputs(replace(project, today=None), today, dearer) == Inputs.OWN
    assert not compare(today, dearer, Inputs.AFTER).warnings


def test_freight_that_a_plan_cannot_route_on_the_other_inputs_is_a_warning():
    network = star()
    today = Scenario("Today", network, only_used(network, direct_plan(4)))
    more = via_hub(replace(network, demand=network.demand.with_cells(3, 1, quantity=4))).scenario
    (warning,) = compare(today, more, Inputs.AFTER).warnings
    assert "Today" in warning and "1 demand" in warning
