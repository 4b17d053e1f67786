import numpy as np
import pytest

from solver import Plan, evaluate
from solver.default.plan_workers import SharedPlan
from solver.default.search.annealer import Annealer
from solver.default.search.guide import guide_by_nearness
from solver.default.search.stages import Stage
from solver.model.shortest_paths import blank_trees, grow_trees
from tests.solver.random_problems import random_problem, random_rules


@pytest.mark.parametrize("seed", range(20))
def test_running_totals_still_match_the_evaluation_after_many_moves(seed):
    rules = random_rules(seed, ("whole", "expected", "handling", "empties", "locked_open", "volume", "vehicles"))
    problem = random_problem(seed, 9, rules)
    trees = blank_trees(problem.size)
    list(grow_trees(problem, problem.lanes.cost, np.zeros(problem.size), trees))
    annealer = Annealer(SharedPlan(problem, trees, guide_by_nearness(problem), np.inf), seed + 1, None, None)
    list(annealer.load(trees.next))
    list(annealer.run(Stage((3.0, 1.0), 1.0, 0.5, strict=True, balances=True), 3))
    evaluation = evaluate(problem, Plan(annealer.next_terminals))
    last_handling = problem.demands.quantity @ problem.terminals.handling_cost[problem.demands.destination]
    assert evaluation.valid
    assert (annealer.next_terminals != trees.next)[trees.next >= 0].any()
    assert annealer.fitness - last_handling == pytest.approx(evaluation.cost, rel=1e-4)
