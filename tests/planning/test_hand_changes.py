from dataclasses import replace

import pytest

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.planning import hand_changes as by_hand
from ltlgui.project.matrices import Lock
from ltlgui.project.network import Terminal
from solver import ProblemError
from tests.project.two_clusters import path, two_clusters


def test_closing_a_service_locks_it_and_leaves_a_current_plan_made_by_hand():
    closed = by_hand.close_service(two_clusters(), "A", "H")
    assert closed.network.lanes.lock[0, 1] == Lock.CLOSED
    assert path(closed, "A", "D") == "AKD"
    assert (closed.solution.source, closed.out_of_date) == ("by_hand", False)
    assert CostedPlan.of(closed).evaluation.valid


def test_an_opened_service_carries_its_freight_and_unlocking_leaves_it_running():
    opened = by_hand.open_service(two_clusters(), "A", "B")
    assert path(opened, "A", "B") == "AB"
    assert path(by_hand.unlock_service(opened, "A", "B"), "A", "B") == "AB"


def test_a_lock_holds_until_it_is_lifted():
    locked = by_hand.lock_next(two_clusters(), "A", "D")
    assert locked.network.locked_next == {("A", "D"): "H"}
    assert locked.solution.source == "baseline"
    with pytest.raises(ProblemError, match="locked to H"):
        by_hand.change_next(locked, "A", "D", "K")
    with pytest.raises(ProblemError, match="locked to H, and that lane is not open"):
        by_hand.close_service(locked, "A", "H")
    assert path(by_hand.change_next(by_hand.unlock_next(locked, "A", "D"), "A", "D", "K"), "A", "D") == "AKD"


def test_freight_may_be_sent_through_an_end_of_line_terminal_but_that_breaks_a_rule():
    evaluation = CostedPlan.of(by_hand.change_next(two_clusters(), "A", "D", "B")).evaluation
    assert [broken.rule for broken in evaluation.broken_rules] == ["terminal_type"]


def test_a_hub_that_is_given_up_transfers_nothing():
    evaluation = CostedPlan.of(by_hand.set_breakbulk(two_clusters(), "H", False)).evaluation
    assert evaluation.valid
    assert evaluation.transferred[1] == 0


@pytest.mark.parametrize(
    ("change", "kept"),
    [
        (lambda s: by_hand.change_next(s, "A", "D", "K"), True),
        (lambda s: by_hand.close_service(s, "A", "H"), True),
        (lambda s: by_hand.open_service(s, "A", "B"), True),
        (lambda s: by_hand.lock_next(s, "A", "B"), True),
        (lambda s: by_hand.set_breakbulk(s, "H", False), True),
        (lambda s: by_hand.set_breakbulk(s, "A", True), False),
        (lambda s: by_hand.unlock_next(by_hand.lock_next(s, "A", "B"), "A", "B"), False),
        (lambda s: by_hand.open_service(by_hand.close_service(s, "A", "H"), "A", "H"), False),
        (lambda s: by_hand.close_service(by_hand.open_service(s, "A", "B"), "A", "B"), False),
        (lambda s: by_hand.close_service(with_settings(s, trailer_capacity=99.0), "A", "H"), False),
    ],
)
def test_the_bound_stays_only_while_it_holds(change, kept):
    assert change(two_clusters(bound=400.0)).solution.lower_bound == (400.0 if kept else None)


def test_the_bound_goes_where_an_open_lane_could_save_on_empties():
    opened = by_hand.open_service(two_clusters(bound=400.0, empty_cost_factor=1.5), "A", "B")
    assert opened.solution.lower_bound is None


def test_adopting_an_out_of_date_plan_routes_the_new_freight():
    scenario = two_clusters()
    network = scenario.network.with_terminals([*scenario.network.terminals, Terminal("N", 5, 5, type="end_of_line")])
    stale = scenario.with_network(replace(network, demand=network.demand.with_cells(6, 5, quantity=1.0)))
    adopted = by_hand.adopt_plan(stale)
    assert (stale.out_of_date, adopted.out_of_date, path(adopted, "N", "D")) == (True, False, "NHKD")


def test_without_a_plan_only_the_network_changes():
    closed = by_hand.close_service(two_clusters(None), "A", "H")
    assert (closed.solution, closed.network.lanes.lock[0, 1]) == (None, Lock.CLOSED)
    with pytest.raises(ProblemError, match="no plan"):
        by_hand.change_next(closed, "A", "D", "K")


def with_settings(scenario, **values):
    return scenario.with_network(replace(scenario.network, settings=replace(scenario.network.settings, **values)))
