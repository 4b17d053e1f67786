from dataclasses import replace

import numpy as np
import pytest

from solver import Demands, IterationLimit, Lanes, Plan, Problem, Terminals, Timetable, evaluate, solve
from solver.nights.route_faults import route_faults
from solver.nights.routing_table import routing_table
from tests.solver.random_problems import random_problem

A, B, HUB, C = range(4)


def every_pair(problem, **limits):
    return replace(problem, demands=Demands(*np.nonzero(~np.eye(problem.size, dtype=bool)), quantity=1, **limits))


def star():
    """A sends to B, and C to A, both by way of the hub. A leg takes two hours."""
    lanes = Lanes(*np.nonzero(~np.eye(4, dtype=bool)), cost=10, capacity=10, hours=2)
    terminals = Terminals(["A", "B", "Hub", "C"], may_transfer=[False, False, True, False])
    following = np.full((4, 4), -1)
    following[[A, HUB, C, HUB], [B, B, A, A]] = HUB, B, HUB, A
    return Problem(terminals, lanes, Demands([A, C], [B, A], quantity=5)), Plan(following)


def test_a_new_pair_rides_the_services_that_already_run():
    problem, plan = star()
    table = routing_table(problem, every_pair(problem), plan)
    assert table.plan.path(C, B) == [C, HUB, B]
    assert table.routed.all()


@pytest.mark.parametrize("limit", [{"max_hours": 3}, {"max_transfers": 0}])
def test_a_new_pair_goes_direct_if_the_services_break_its_limit(limit):
    problem, plan = star()
    assert routing_table(problem, every_pair(problem, **limit), plan).plan.path(C, B) == [C, B]


@pytest.mark.parametrize(("hours", "minutes"), [(24, [30, 600]), (6, [30, 150])])
def test_a_new_pair_takes_the_standing_departures_while_it_is_on_time(hours, minutes):
    problem, plan = star()
    standing = Timetable([A, A, C, C], [B, B, A, A], [A, HUB, C, HUB], [0, 600, 30, 200])
    table = routing_table(problem, every_pair(problem, max_hours=hours), plan, standing)
    assert [minute for *ends, _, minute in table.timetable.rows() if ends == [C, B]] == minutes
    assert set(standing.rows()) <= set(table.timetable.rows())


def test_a_hole_in_the_plan_stays_unless_it_is_to_be_mended():
    problem, plan = star()
    holed, pairs = plan.next.copy(), every_pair(problem)
    holed[HUB, B] = -1
    assert routing_table(problem, pairs, Plan(holed), mend=False).plan.path(A, B) == [A, HUB]
    assert routing_table(problem, pairs, Plan(holed)).plan.path(A, B) == [A, HUB, B]


@pytest.mark.parametrize("seed", range(8))
def test_the_table_keeps_the_plan_and_the_rules(seed):
    problem = random_problem(seed, 7, ("sparse_demand", "terminal_types", "handling"))
    problem = replace(
        problem, lanes=Lanes(*np.nonzero(~np.eye(7, dtype=bool)), cost=np.arange(42) % 5 + 1, capacity=70)
    )
    result = solve(problem, IterationLimit(1), threads=1)
    table = routing_table(problem, every_pair(problem), result.plan)
    assert evaluate(problem, table.plan).cost == result.cost
    assert not route_faults(table, np.arange(42)).number.any()
