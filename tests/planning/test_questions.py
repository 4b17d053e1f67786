import math
from dataclasses import replace

import numpy as np
import pytest

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.planning.hand_changes import change_next, set_breakbulk
from ltlgui.planning.hub_study import Finding, HubStudy
from ltlgui.planning.other_ways import OtherWays
from ltlgui.planning.variations import with_baseline
from solver import Plan
from tests.project.milk_run import milk_run
from tests.project.two_clusters import two_clusters


def priced(scenario, terminal, destination):
    question = OtherWays(CostedPlan.of(scenario), *scenario.network.places([terminal, destination]).tolist())
    return question, [question.price(each) for each in question.candidates]


def test_each_way_costs_what_the_change_then_does_and_a_loop_is_named():
    scenario = milk_run(handling_cost=0.1, empty_cost_factor=0.5)
    question, ways = priced(scenario, "T2", "T6")
    assert [each.next_terminal for each in ways if "loop" in each.obstacle] == [1, 0]
    for way in (each for each in ways if each.path):
        changed = CostedPlan.of(change_next(scenario, "T2", "T6", f"T{way.next_terminal}"))
        assert way.extra_cost == pytest.approx(changed.evaluation.cost - question.costed.evaluation.cost)


def test_only_break_bulks_are_offered_and_a_broken_rule_is_named():
    question, ways = priced(two_clusters(), "A", "C")
    assert {"AHBCKD"[each.next_terminal] for each in ways} == {"C", "K"}
    assert "via H › K: 185 km, a detour of 16%" in question.sentence(ways)
    question, ways = priced(two_clusters("All direct", max_transfers=0), "A", "C")
    assert all("its limit is 0" in each.obstacle for each in ways)
    assert question.sentence(ways).endswith("Every other way breaks a rule.")


def recorded(study, *plans):
    """Each run gets the plan of that scenario, and that bound."""
    for run, (scenario, bound) in enumerate(plans):
        fingerprint = study.runs[run].network.fingerprint
        study.record(run, replace(scenario.solution, fingerprint=fingerprint, lower_bound=bound), "")
    results = study.results()
    return results[0], results[0].finding


def cost(scenario):
    return CostedPlan.of(scenario).evaluation.cost


def test_a_closing_is_measured_against_the_unchanged_network_solved_as_long():
    hubs, start = two_clusters(), two_clusters("All direct")
    closed = set_breakbulk(hubs, "H", False)
    loss, plans = cost(closed) - cost(hubs), [(hubs, cost(hubs))] * 2 + [(closed, cost(closed))] * 2
    result, finding = recorded(HubStudy(start, ["H"]), *plans)
    assert (result.saving, result.uncertainty, finding) == (pytest.approx(-loss), 0, Finding.COSTS)
    study = HubStudy(start, ["H"], running_cost=loss + 7)
    assert recorded(study, *plans)[0].saving == pytest.approx(7)
    assert (
        study.conclusion(study.results())
        == "The best change is to stop transfers at H, which saves about 7 per period."
    )


def test_a_saving_that_two_solves_disagree_on_is_too_close_to_tell():
    hubs = two_clusters()
    closed = set_breakbulk(hubs, "H", False)
    plans = [(closed, 1.0)] * 2 + [(hubs, 1.0), (with_baseline(hubs, "All direct"), 1.0)]
    result, finding = recorded(HubStudy(closed, ["H"]), *plans)
    assert 0 == result.at_least < result.saving < result.uncertainty and finding == Finding.TOO_CLOSE


def test_a_case_without_a_plan_comes_last_with_its_cause():
    study = HubStudy(hubs := two_clusters(), ["H", "A"])
    for run in range(6):
        study.record(run, *((None, "Proven impossible.") if run in (2, 3) else (hubs.solution, "")))
    results = study.results()
    assert math.isnan(results[1].saving) and study.table(results)["finding"].text(1) == "Proven impossible."


def test_a_way_through_a_hub_that_has_no_such_freight_yet_is_priced_to_its_end():
    scenario = two_clusters("All direct")
    network = replace(scenario.network, demand=scenario.network.demand.with_cells([1, 4], 3, quantity=0))
    plan = Plan(np.where(network.demand.quantity > 0, scenario.solution.plan.next, -1))
    scenario = replace(scenario, network=network, solution=replace(scenario.solution, plan=plan))
    ways = priced(scenario, "A", "C")[1]
    assert len(ways) == 2 and all(each.path[-1] == 3 and not each.obstacle for each in ways)


def test_the_rounding_of_a_closed_bound_is_no_figure_of_a_study():
    direct = two_clusters("All direct")
    study = HubStudy(direct, ["H", "K"])
    result, finding = recorded(study, *[(direct, cost(direct) * (1 - 1e-9))] * 6)
    assert (result[1:], finding) == ((0, 0, 0, 0), Finding.NO_DIFFERENCE)
    assert study.conclusion(study.results()).endswith("The plan costs no more without transfers at H or K.")
