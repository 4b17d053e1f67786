import math

import numpy as np
import pytest

from solver import Demands, IterationLimit, Lanes, Plan, Problem, Terminals, evaluate, solve
from solver.default.plan_workers import SharedPlan
from solver.default.search.hubs import hub_plan, with_hub_changed
from solver.model.shortest_paths import shortest_trees
from tests.solver.random_problems import random_problem


def light_freight(size, max_transfers):
    places, pairs = np.random.default_rng(0).uniform(0, 100, (size, 2)), np.nonzero(~np.eye(size, dtype=bool))
    lanes = Lanes(*pairs, cost=np.hypot(*(places[pairs[0]] - places[pairs[1]]).T), capacity=100)
    demands = Demands(*pairs, quantity=1, max_transfers=max_transfers)
    return Problem(Terminals(map(str, range(size))), lanes, demands, trailers="whole")


def shared_plan(problem):
    return SharedPlan(problem, shortest_trees(problem, problem.full_rate), None, math.inf)


def hubs_of(problem, next_terminals):
    evaluation = evaluate(problem, Plan(next_terminals))
    assert evaluation.valid
    return tuple(np.flatnonzero(evaluation.transferred))


@pytest.mark.parametrize("max_transfers", [1, 2])
@pytest.mark.parametrize("count", [1, 2, 3])
def test_a_plan_around_hubs_transfers_only_there_and_keeps_the_limit(count, max_transfers):
    problem = light_freight(15, max_transfers)
    assert len(hubs_of(problem, hub_plan(shared_plan(problem), count, np.random.default_rng(count)))) == count


def test_a_hub_is_moved_or_gets_a_second_one():
    problem, random = light_freight(15, np.inf), np.random.default_rng(0)
    shared = shared_plan(problem)
    plan = hub_plan(shared, 1, random)
    changed = {hubs_of(problem, with_hub_changed(shared, plan, random)) for _ in range(60)}
    assert {len(each) for each in changed - {hubs_of(problem, plan)}} == {1, 2}


@pytest.mark.parametrize("seed", range(8))
def test_they_keep_to_lanes_types_and_locks(seed):
    problem, random = random_problem(seed, 9, ("sparse_lanes", "locked_next")), np.random.default_rng(seed)
    shared = shared_plan(problem)
    plan, reachable = hub_plan(shared, 2, random), evaluate(problem, Plan(shared.cheapest.next)).broken_count
    for _ in range(10):
        assert evaluate(problem, Plan(plan := with_hub_changed(shared, plan, random))).broken_count == reachable


def test_with_one_transfer_the_search_does_not_lose_to_the_best_single_hub():
    problem = light_freight(12, 1)
    best_hub = 2 * np.bincount(problem.lanes.source, problem.lanes.cost).min()
    assert solve(problem, IterationLimit(40), threads=2).cost <= 1.02 * best_hub
