from functools import partial

import numpy as np
import pytest

from solver import Plan, evaluate
from solver.default.plan_workers import SharedPlan
from solver.default.search.annealer import Annealer
from solver.default.search.guide import guide_by_nearness
from solver.default.search.shedding import shed_trailers
from solver.default.search.stages import DESCENT, Stage
from solver.model.shortest_paths import blank_trees, grow_trees
from tests.solver.random_problems import random_problem, random_rules


def loaded_annealer(problem, seed):
    trees = blank_trees(problem.size)
    list(grow_trees(problem, problem.lanes.cost, np.zeros(problem.size), trees))
    annealer = Annealer(SharedPlan(problem, trees, guide_by_nearness(problem), np.inf), seed + 1, None, None)
    list(annealer.load(trees.next))
    return annealer, trees


@pytest.mark.parametrize("seed", range(20))
def test_running_totals_still_match_the_evaluation_after_many_moves(seed):
    rules = random_rules(seed, ("whole", "expected", "handling", "empties", "locked_open", "volume", "vehicles"))
    problem = random_problem(seed, 9, rules)
    annealer, trees = loaded_annealer(problem, seed)
    list(annealer.run(Stage((3.0, 1.0), 1.0, 0.5, strict=True, balances=True), 3))
    evaluation = evaluate(problem, Plan(annealer.next_terminals))
    last_handling = problem.demands.quantity @ problem.terminals.handling_cost[problem.demands.destination]
    assert evaluation.valid
    assert (annealer.next_terminals != trees.next)[trees.next >= 0].any()
    assert annealer.fitness - last_handling == pytest.approx(evaluation.cost, rel=1e-4)


@pytest.mark.parametrize("rules", [("whole",), ("whole", "vehicles", "volume")])
def test_shedding_trailers_offers_plans_only_at_their_true_cost(rules):
    problem, offered, progress = random_problem(1, 9, rules), [], iter(np.linspace(0, 1, 9))
    annealer, trees = loaded_annealer(problem, 1)
    annealer.on_better = offered.append
    list(shed_trailers(annealer, partial(annealer.run, DESCENT), progress.__next__, np.random.default_rng(1)))
    exact = [each for each in offered if each.exact]
    assert exact[-1].cost < evaluate(problem, Plan(trees.next)).cost
    for each in exact:
        assert each.cost == pytest.approx(evaluate(problem, Plan(each.next_terminals)).cost)
