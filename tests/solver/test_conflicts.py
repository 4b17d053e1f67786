import pytest

from solver import Demands, IterationLimit, Lanes, Problem, Terminals, solve
from tests.solver.networks import corridor, scattered

WITH_SHORTCUT = (0, 1), (1, 2), (2, 3), (0, 2)


@pytest.mark.parametrize(
    ("problem", "rule", "message"),
    [
        (corridor(lanes=[(0, 1), (1, 2), (2, 0)]), "path", "Boise to Miami has no path: no lane leads to Miami."),
        (corridor({"may_transfer": [1, 0, 1, 1]}), "terminal_type", "transfers nothing, such as Denver."),
        (
            corridor(lanes=[*WITH_SHORTCUT, (2, 1)], locked_next={(2, 3): 1}),
            "locked_next",
            "Dallas is locked to Denver",
        ),
        (corridor({"handling_hours": 0.5}, {"max_hours": 48}), "max_hours", "needs at least 61 h; its limit is 48 h."),
        (corridor(demands={"max_transfers": 1}), "max_transfers", "needs at least 2 transfers; its limit is 1."),
        (
            corridor({"transfer_capacity": 8}),
            "transfer_capacity",
            "must transfer 9 at Dallas; its transfer capacity is 8",
        ),
        (
            corridor({"transfer_capacity": 8}, {"quantity_unit": "lb"}),
            "transfer_capacity",
            "must transfer 9 lb at Dallas; its transfer capacity is 8 lb.",
        ),
        (corridor(empty_cost_factor=1), "empties", "Trailers from Boise to Miami cannot be brought back"),
    ],
)
def test_an_impossible_rule_is_proven_and_named(problem, rule, message):
    result = solve(problem, IterationLimit(5))
    assert (result.status, result.plan) == ("infeasible", None)
    assert any(each.rule == rule and message in each.message and each.demand for each in result.conflicts)


def test_terminals_that_are_cut_off_are_listed():
    result = solve(corridor(lanes=[(0, 1), (1, 2), (2, 0)]), IterationLimit(5))
    assert result.conflicts[0].message.startswith("2 demands have no path")
    assert result.conflicts[0].message.endswith(": Miami.")


def test_limits_that_only_clash_together_are_told_apart():
    lanes = Lanes([0, 1, 0], [1, 2, 2], cost=1, capacity=1, hours=[1, 1, 5])
    problem = Problem(Terminals("ABC"), lanes, Demands([0], [2], quantity=1, max_hours=3, max_transfers=0))
    (conflict,) = solve(problem, IterationLimit(5)).conflicts
    assert conflict.message == "A to C needs at least 5 h with at most 0 transfers; its limit is 3 h."


def tree_rule_clash():
    """From B, A's freight needs the fast way round and B's own the direct lane; a tree cannot give both."""
    lanes = Lanes([0, 1, 2, 1], [1, 2, 3, 3], cost=1, capacity=1, hours=[1, 1, 1, 9])
    return Problem(
        Terminals("ABCD"), lanes, Demands([0, 1], [3, 3], quantity=1, max_hours=[4, 99], max_transfers=[9, 0])
    )


def test_none_found_is_not_called_impossible_until_that_is_proven():
    early = solve(tree_rule_clash(), IterationLimit(0))
    assert early.status == "no_plan"
    assert early.conflicts
    assert solve(tree_rule_clash(), IterationLimit(2000), threads=2).status == "infeasible"


@pytest.mark.parametrize(
    ("problem", "rule", "words"),
    [
        (
            corridor(demands={"service_days": 2}),
            "service_days",
            "needs at least 60 h; it is due on day 2, 37 h after it",
        ),
        (corridor(demands={"service_days": 0}), "service_days", "it is due on day 0, 11 h before it is ready"),
        (
            corridor(max_trailers=[1, 1, 0.8]),
            "max_trailers",
            "Miami receives 9; the limits on trailers let the lanes to it carry 8",
        ),
        (
            corridor(lanes=((0, 1), (1, 2), (2, 3), (1, 3)), max_trailers=[1, 1, 0.46, 0.46]),
            "max_trailers",
            "Denver to Miami needs room for 5",
        ),
    ],
)
def test_the_clock_and_the_limits_on_lanes_are_explained(problem, rule, words):
    result = solve(problem, IterationLimit(1))
    assert (result.status, result.conflicts[0].rule) == ("infeasible", rule)
    assert words in result.conflicts[0].message


def test_many_demands_beyond_their_limits_are_counted_first():
    problem = scattered(14, demands={"max_hours": 0.01})
    first, *others = solve(problem, IterationLimit(5)).conflicts
    assert first.message.startswith("182 of the 182 demands cannot keep their limits")
    assert len(others) == 100


def test_volume_that_no_lane_has_room_for_is_named():
    lanes = Lanes([0], [1], cost=1, capacity=10, volume=50, max_trailers=2)
    result = solve(Problem(Terminals("AB"), lanes, Demands([0], [1], quantity=1, volume=101)), IterationLimit(5))
    assert result.status == "infeasible"
    assert result.conflicts[0].message.startswith(
        "A sends a volume of 101; the limits on trailers let the lanes from it carry 100"
    )
