import itertools

import numpy as np
import pytest

from solver import Demands, Lanes, Plan, Problem, Terminals, evaluate
from solver.whatif.baselines import all_direct, choose_hubs, via_nearest_hub
from solver.whatif.suggestions import best_changes
from solver.whatif.working_plan import WorkingPlan, complete
from tests.solver.random_problems import random_problem, random_rules

EXACTLY_PRICED = (
    "whole",
    "handling",
    "transfer_capacity",
    "max_transfers",
    "max_hours",
    "locked_open",
    "days",
    "service_days",
    "unit_cost",
    "max_trailers",
)


def on_a_line(places, quantity=1, **terminals):
    source, target = np.nonzero(~np.eye(len(places), dtype=bool))
    lanes = Lanes(source, target, cost=abs(np.take(places, source) - np.take(places, target)), capacity=10)
    return Problem(Terminals(map(str, places), **terminals), lanes, Demands(source, target, quantity=quantity))


@pytest.mark.parametrize("seed", range(24))
def test_savings_are_true_and_ranked_and_break_no_rule(seed):
    problem = random_problem(seed, 7, set(random_rules(seed)) - {"terminal_types", "locked_next"})
    plan = (all_direct, via_nearest_hub)[seed % 2](problem)
    before, found = evaluate(problem, plan), best_changes(problem, plan, 8)
    for suggestion in found:
        after = evaluate(problem, suggestion.plan)
        assert suggestion.saving == before.cost - after.cost > 0
        assert after.broken_count <= before.broken_count
        lane = problem.lane_index[suggestion.terminal, suggestion.next_terminal]
        assert (lane in after.services) == (suggestion.kind != "close")
    assert [each.saving for each in found] == sorted((each.saving for each in found), reverse=True)
    assert len({each.plan for each in found}) == len(found)


@pytest.mark.parametrize("seed", range(12))
def test_no_move_of_one_entry_beats_the_first_suggestion(seed):
    problem = random_problem(seed, 5, random_rules(seed, EXACTLY_PRICED))
    plan = all_direct(problem)
    before, best = evaluate(problem, plan), 0.0
    for terminal, destination, next_terminal in itertools.product(range(5), repeat=3):
        entries = plan.next.copy()
        entries[terminal, destination] = next_terminal
        if before.valid and (after := evaluate(problem, Plan(entries))).valid:
            best = max(best, before.cost - after.cost)
    found = best_changes(problem, plan)
    assert (found[0].saving if found else 0.0) >= best - 1e-8 * before.cost


@pytest.mark.parametrize("seed", range(16))
def test_every_move_is_priced_as_evaluate_costs_it(seed):
    problem = random_problem(seed, 6, ("sparse_demand", *random_rules(seed, EXACTLY_PRICED)))
    start = complete(problem, via_nearest_hub(problem).next, problem.lanes.cost)[0]
    working = WorkingPlan(problem, start)
    before = evaluate(problem, working.plan())
    moves = working.moves(working.loaded, np.ones((6, 6), bool))
    moves = moves[start[moves[:, 0], moves[:, 1]] != moves[:, 2]]
    assert len(moves)
    for (terminal, destination, next_terminal), change in zip(moves, working.price(moves), strict=True):
        changed = start.copy()
        changed[terminal, destination] = next_terminal
        after = evaluate(problem, Plan(changed))
        assert np.isfinite(change) == after.delivered.all()
        if before.valid and after.valid:
            assert change == pytest.approx(after.cost - before.cost, abs=1e-9 * max(before.cost, after.cost))
        elif before.valid:
            assert change > before.cost


def test_closing_and_opening_services_are_among_the_suggestions():
    places = [0, 1, 2, 50, 51, 52, 100, 101, 102]
    assert best_changes(on_a_line(places), all_direct(on_a_line(places)))[0].kind == "close"
    via_the_far_end = Plan(np.where(np.arange(9)[:, None] == 8, np.arange(9), 8))
    assert "open" in {each.kind for each in best_changes(on_a_line(places, 5), via_the_far_end)}


def test_nothing_is_suggested_once_cancelled_or_for_stranded_freight():
    problem = on_a_line([0, 1, 2, 3])
    assert best_changes(problem, all_direct(problem))
    assert not best_changes(problem, all_direct(problem), cancelled=lambda: True)
    assert not best_changes(problem, Plan(np.full((4, 4), -1)))


def test_the_hub_baseline_goes_through_the_hubs_of_both_ends():
    problem = on_a_line([0, 1, 2, 50, 51, 52], may_transfer=[False, True, False, False, True, False])
    plan = via_nearest_hub(problem)
    assert (plan.path(0, 5), plan.path(0, 2), plan.path(1, 4)) == ([0, 1, 4, 5], [0, 1, 2], [1, 4])
    assert not evaluate(problem, all_direct(problem)).transfers.any()


def test_hubs_are_chosen_where_every_terminal_is_a_breakbulk():
    assert (choose_hubs(on_a_line([0, 1, 2, 50, 51, 52, 100, 101, 102])) // 3).tolist() == [0, 1, 2]
