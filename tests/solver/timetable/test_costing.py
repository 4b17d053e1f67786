from dataclasses import replace

import numpy as np
import pytest

from solver import Demands, Lanes, Plan, Problem, ProblemError, Terminals, Timetable, evaluate_timetable
from solver.timetable.costing import with_departures_at
from tests.solver.timetable.enumerating import every_timetable, tiny_case

PLAN = Plan([[-1, -1, 1], [-1, -1, 2], [-1, -1, -1]])


def line():
    """A is 5.5 hours ahead of B and C. Its freight can leave B 3 h 59 min after it is ready, at 21:29 there."""
    terminals = Terminals("ABC", handling_hours=1, ready_time=[23, 22, 19], utc_offset=[5.5, 0, 0])
    lanes = Lanes([0, 1], [1, 2], cost=100, capacity=10, hours=[2.999, 30])
    return Problem(terminals, lanes, Demands([0, 1], 2, quantity=4, max_hours=[36, np.inf]), trailers="whole")


def timed(*minutes):
    return evaluate_timetable(line(), PLAN, Timetable([0, 0, 1], [2] * 3, [0, 1, 1], minutes))


@pytest.mark.parametrize("seed", range(7))
@pytest.mark.parametrize("trailers", ["whole", "expected"])
def test_every_timetable_costs_what_the_definition_says(seed, trailers):
    problem, plan = tiny_case(seed, trailers=trailers)
    for timetable, cost, departures in [*every_timetable(problem, plan)][:12]:
        figures = evaluate_timetable(problem, plan, timetable)
        assert figures.valid
        assert (figures.cost, len(figures.departures.lane)) == (pytest.approx(cost), departures)


def test_freight_shares_a_departure_by_the_time_of_day_whatever_the_day():
    shared, apart = timed(0, 270, 1440), timed(0, 239, 0)
    assert (shared.cost, apart.cost) == (200, 300)
    assert shared.departures.leaves.tolist() == [23 * 60, 22 * 60]
    assert shared.departures.arrives.tolist() == [20 * 60 + 29, 52 * 60]
    assert shared.spare_minutes.tolist() == [90, np.inf]


@pytest.mark.parametrize(
    ("minutes", "message"),
    [
        ((0, 238, 0), "A to C leaves B at minute 238, but cannot before minute 239."),
        ((0, 361, 0), "A to C arrives 1 minute late; its limit is 36 h."),
        ((0, 360, -1), "B to C has no departure from B."),
    ],
)
def test_a_broken_rule_is_named(minutes, message):
    assert [rule.message for rule in timed(*minutes).broken_rules] == [message]


def test_a_demand_that_the_plan_makes_late_breaks_one_rule():
    problem = replace(line(), demands=Demands([0], 2, quantity=4, max_hours=20))
    figures = evaluate_timetable(problem, PLAN, Timetable([0, 0], [2, 2], [0, 1], [0, 300]))
    assert (figures.broken_count, [rule.rule for rule in figures.broken_rules]) == (1, ["max_hours"])


def test_freight_that_misses_a_moved_departure_waits_a_day():
    moved = with_departures_at(line(), timed(0, 270, 0), {1: 21 * 60})
    assert moved.minute.tolist() == [0, 210 + 1440, 23 * 60]
    assert evaluate_timetable(line(), PLAN, moved).spare_minutes[0] < 0


@pytest.mark.parametrize("columns", [([0], [1], [0], [0.5]), ([0], [1], [0], []), ([0] * 2, [1] * 2, [0] * 2, [1, 2])])
def test_a_malformed_timetable_is_refused(columns):
    with pytest.raises(ProblemError, match="timetable"):
        Timetable(*columns)
