import math
from dataclasses import replace

import pytest

from solver import IterationLimit, solve
from solver.default.bounds import branching
from solver.default.bounds.enumeration import Enumerator
from solver.default.plan_workers import SharedPlan
from tests.solver.oracles import enumerated_optimum
from tests.solver.random_problems import random_problem, random_rules


@pytest.mark.parametrize("seed", range(10))
def test_it_finds_the_optimum(seed):
    problem = random_problem(seed, 4, (*random_rules(seed), "few_destinations", "sparse_lanes"))
    enumerator = Enumerator(SharedPlan(problem.by_day, None, None, math.inf))
    list(enumerator.steps)
    assert enumerator.bound == pytest.approx(enumerated_optimum(problem))


def test_it_proves_what_branching_does_not(monkeypatch):
    def no_progress(self, node):
        yield 1_000_000
        return [node]

    monkeypatch.setattr(branching.Brancher, "_branch", no_progress)
    # The bound counts an empty as no dearer than a loaded trailer, so it cannot reach this cost by itself.
    problem = replace(random_problem(1, 3, ("whole", "heavy_demand")), empty_cost_factor=3)
    assert solve(problem, IterationLimit(2000), threads=1).status == "optimal"
