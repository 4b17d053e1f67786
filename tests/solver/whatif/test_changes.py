from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from solver import Demands, Lanes, Plan, Problem, Terminals, evaluate
from solver.whatif.baselines import all_direct, via_nearest_hub
from solver.whatif.changes import Refusal, avoid_transfers, reconnect, send_via, use_breakbulk, use_service
from tests.solver.random_problems import RULES, random_problem, random_rules

A, B, C, D, E = range(5)
UNLOCKED = tuple(rule for rule in RULES if rule != "locked_next")


def network(lanes, demands, terminals=None, limits=None, locked_open=(), columns=None, **rules):
    """`lanes` maps "AB" to a cost, which is also its hours; `demands` maps "AB" to a quantity."""

    def ends(table):
        return [["ABCDE".index(pair[side]) for pair in table] for side in (0, 1)]

    costs, always = list(lanes.values()), [lane in locked_open for lane in lanes]
    return Problem(
        Terminals("ABCDE", **(terminals or {})),
        Lanes(*ends(lanes), cost=costs, hours=costs, capacity=10, locked_open=always, **(columns or {})),
        Demands(*ends(demands), quantity=list(demands.values()), **(limits or {})),
        **rules,
    )


def plan_of(*paths):
    entries = np.full((5, 5), -1)
    for path in paths:
        stops = ["ABCDE".index(stop) for stop in path]
        entries[stops[:-1], stops[-1]] = stops[1:]
    return Plan(entries)


TWO_WAYS = {"AB": 9, "BD": 9, "AC": 2, "CD": 2}
FEEDERS = {"AD": 2, "AB": 1, "BD": 1}


def test_freight_of_a_closed_service_fills_spare_room_rather_than_a_shorter_new_path():
    assert reconnect(network(TWO_WAYS, FEEDERS), plan_of("AD", "AB", "BD")) == plan_of("ABD", "AB")


@pytest.mark.parametrize(
    "rule",
    [
        {"terminals": {"may_transfer": [True, False, True, True, True]}},
        {"terminals": {"transfer_capacity": [9, 1, 9, 9, 9]}},
        {"terminals": {"handling_cost": [0, 5, 0, 0, 0]}},
        {"limits": {"max_hours": 10}},
        {"locked_next": {(A, D): C}},
        {"limits": {"service_days": 1}},
        {"columns": {"unit_cost": [9, 0, 0, 0]}},
        {"columns": {"max_trailers": [0.2, 1, 1, 1]}},
    ],
)
def test_rerouting_keeps_each_rule(rule):
    assert reconnect(network(TWO_WAYS, FEEDERS, **rule), plan_of("AD", "AB", "BD")).path(A, D) == [A, C, D]


def test_freight_with_no_transfer_to_spare_is_rerouted_from_its_origin():
    problem = network({"EA": 1, "AB": 1, "BD": 1, "ED": 50}, {"ED": 1, "AD": 1}, limits={"max_transfers": 1})
    assert reconnect(problem, plan_of("EAD")) == plan_of("ED", "ABD")


@pytest.mark.parametrize("rule", [{"transfer_capacity": [9, 1, 9, 9, 9]}, {"handling_cost": [0, 20, 0, 0, 0]}])
def test_gathered_freight_leaves_a_full_or_dear_detour_at_its_origin(rule):
    problem = network({"EA": 1, "AB": 1, "BD": 1, "ED": 50}, {"ED": 4, "AD": 1}, terminals=rule)
    assert reconnect(problem, plan_of("EAD")) == plan_of("ED", "ABD")


def test_other_freight_gives_way_at_the_only_hub():
    lanes = {"AB": 1, "BD": 1, "CB": 1, "CD": 9}
    problem = network(lanes, {"AD": 3, "CD": 3}, terminals={"transfer_capacity": 4})
    assert reconnect(problem, plan_of("AD", "CBD")) == plan_of("ABD", "CD")


def test_other_freight_gives_way_on_a_full_lane():
    lanes = {"AB": 1, "BD": 1, "CB": 1, "CD": 9}
    problem = network(lanes, {"AD": 3, "CD": 3}, columns={"max_trailers": [9, 0.4, 9, 9]})
    assert reconnect(problem, plan_of("AD", "CBD")) == plan_of("ABD", "CD")


def test_a_limit_that_cannot_be_kept_is_broken_and_not_refused():
    problem = network(TWO_WAYS, FEEDERS, limits={"max_transfers": 0})
    evaluation = evaluate(problem, reconnect(problem, plan_of("AD", "AB", "BD")))
    assert [broken.rule for broken in evaluation.broken_rules] == ["max_transfers"]


def test_freight_turns_back_where_that_is_the_only_way():
    problem = network({"AB": 1, "BA": 1, "AC": 5, "CD": 5}, {"AD": 1, "BD": 1})
    assert reconnect(problem, plan_of("ABD")) == plan_of("BACD")


def test_sending_freight_to_a_terminal_without_an_entry_completes_the_path():
    problem = network({"AD": 1, "AB": 1, "BC": 1, "CD": 1, "BA": 1}, {"AD": 1})
    assert send_via(problem, plan_of("AD"), A, D, B) == plan_of("ABCD")


def test_an_entry_without_freight_can_be_set():
    assert send_via(network(TWO_WAYS, {"AB": 1}), plan_of("AB"), A, D, C) == plan_of("AB", "ACD")


@pytest.mark.parametrize(
    ("change", "rules", "reason"),
    [
        ((B, D, A), {}, "loop: B → A → B"),
        ((A, D, E), {}, "stranded at E"),
        ((A, D, D), {}, "no open lane from A to D"),
        ((A, D, C), {"locked_next": {(A, D): B}}, "locked to B"),
        ((D, D, A), {}, "has arrived"),
    ],
)
def test_refusals_give_the_reason(change, rules, reason):
    with pytest.raises(Refusal, match=reason):
        send_via(network(TWO_WAYS | {"BA": 1, "AE": 1}, {"AD": 1}, **rules), plan_of("ABD"), *change)


def test_stranded_freight_is_named_with_the_lock_that_holds_it():
    with pytest.raises(Refusal, match="A to D would be stranded: at A it is locked to D, and that lane is not open"):
        reconnect(network(TWO_WAYS, FEEDERS, locked_next={(A, D): D}), plan_of("AD", "AB", "BD"))


def test_a_new_service_draws_its_own_freight_and_that_of_its_feeders():
    lanes = {"AB": 9, "BD": 9, "AD": 5, "EA": 1, "ED": 20}
    problem = network(lanes, {"AD": 2, "EA": 1, "ED": 1}, locked_open=["AD"])
    assert use_service(problem, plan_of("ABD", "EA", "ED"), A, D) == plan_of("EAD", "EA")


def test_a_new_breakbulk_draws_freight_that_is_cheaper_through_it():
    problem = network(TWO_WAYS | {"AD": 9}, FEEDERS)
    assert use_breakbulk(problem, plan_of("AD", "AB", "BD"), B) == plan_of("ABD", "AB")


@pytest.mark.parametrize("seed", range(60))
def test_a_hub_is_given_up_exactly_when_all_freight_has_another_path(seed):
    problem = random_problem(seed, 5 + seed % 9, random_rules(seed, UNLOCKED))
    try:
        plan = via_nearest_hub(problem)
    except Refusal:
        assert not all_connected(problem)
        return
    hub = int(evaluate(problem, plan).transferred.argmax())
    kept = {name: getattr(problem.terminals, name) for name in vars(problem.terminals)}
    kept["may_transfer"] = problem.terminals.may_transfer & (np.arange(problem.size) != hub)
    changed = replace(problem, terminals=Terminals(**kept))
    if all_connected(changed):
        evaluation = evaluate(changed, avoid_transfers(changed, plan, hub))
        assert evaluation.delivered.all()
        assert not evaluation.transferred[~changed.terminals.may_transfer].any()
    else:
        with pytest.raises(Refusal, match="stranded"):
            avoid_transfers(changed, plan, hub)


@pytest.mark.parametrize("seed", range(30))
def test_any_series_of_changes_delivers_all_freight_and_keeps_the_locks(seed):
    problem = random_problem(seed, 7, {"locked_next", *random_rules(seed)} - {"terminal_types"})
    random = np.random.default_rng(seed)
    try:
        plan = all_direct(problem)
    except Refusal as refusal:
        assert "locked" in str(refusal)
        return
    for terminal, destination, next_terminal in random.integers(7, size=(15, 3)).tolist():
        try:
            plan = send_via(problem, plan, terminal, destination, next_terminal)
        except Refusal:
            continue
        assert plan.next[terminal, destination] == next_terminal
        assert not {"path", "locked_next"} & {broken.rule for broken in evaluate(problem, plan).broken_rules}


def all_connected(problem):
    lanes = list(zip(problem.lanes.source.tolist(), problem.lanes.target.tolist(), strict=True))
    for origin, destination in zip(problem.demands.origin.tolist(), problem.demands.destination.tolist(), strict=True):
        graph = nx.DiGraph([lane for lane in lanes if lane[0] == origin or problem.terminals.may_transfer[lane[0]]])
        if destination not in nx.descendants(graph, origin):
            return False
    return True
