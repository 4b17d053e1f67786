"""The bound is the product's promise: it never exceeds the optimum, and `optimal` is only said of one."""

import math

import numpy as np
import pytest

from solver import AnyOf, Demands, IterationLimit, Lanes, Problem, Terminals, evaluate, solve
from solver.default.bounds import branching, root
from solver.default.search import tuning
from tests.solver.oracles import enumerated_optimum, highs_optimum
from tests.solver.random_problems import RULES, TRAITS, random_problem, random_rules


@pytest.fixture(params=["tiny", "ordinary"])
def paths(request, monkeypatch):
    """Networks small enough to enumerate would otherwise only ever take the search's shortcuts."""
    if request.param == "ordinary":
        monkeypatch.setattr(tuning, "TINY", 0)
        monkeypatch.setattr(tuning, "BALANCED_AT_ONCE", 0)


def until_found(optimum, iterations):
    """The search nearly always has the optimum after these iterations. With bad luck it gets hundreds more."""
    return AnyOf(IterationLimit(2000), lambda now: now.iterations >= iterations and now.cost <= optimum * 1.0001)


def check(problem, optimum, iterations):
    result = solve(problem, until_found(optimum, iterations), threads=2)
    assert all(point.lower_bound <= optimum * (1 + 1e-8) for point in result.history)
    if math.isinf(optimum):
        assert result.plan is None
        assert result.conflicts
        return result
    assert result.status in ("optimal", "feasible")
    again = evaluate(problem, result.plan)
    assert again.valid
    assert result.cost == again.cost >= optimum * (1 - 1e-8)
    if result.status == "optimal":
        assert result.cost <= optimum * 1.0001
    return result


@pytest.mark.parametrize("trait", TRAITS)
@pytest.mark.parametrize("seed", range(2))
def test_the_papers_model_is_solved_to_the_optimum_of_highs(trait, seed):
    problem = random_problem(10 * TRAITS.index(trait) + seed, 5, (trait,))
    assert check(problem, highs_optimum(problem), 2000).status == "optimal"


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("seed", range(3))
def test_each_rule_is_optimised(rule, seed, paths):
    problem = random_problem(seed, 4, (rule,))
    optimum = enumerated_optimum(problem)
    assert check(problem, optimum, 6).cost == pytest.approx(optimum, rel=1e-4)


@pytest.mark.parametrize("seed", range(40))
def test_mixtures_of_rules_are_optimised(seed, paths):
    problem = random_problem(seed, 4, random_rules(seed))
    optimum = enumerated_optimum(problem)
    assert check(problem, optimum, 6).cost == pytest.approx(optimum, rel=1e-4)


@pytest.mark.parametrize("seed", range(8))
def test_a_limit_on_changes_is_kept_and_used(seed):
    problem = random_problem(seed, 4, random_rules(seed, ("whole", "handling", "empties")))
    start = solve(problem, IterationLimit(0)).plan
    most = 1 + seed % 3
    optimum = enumerated_optimum(problem, start, most)
    result = solve(problem, until_found(optimum, 6), threads=2, start=start, max_changes=most)
    assert np.count_nonzero((result.plan.next != start.next) & (result.evaluation.freight > 0)) <= most
    assert result.cost == pytest.approx(optimum, rel=1e-4)
    assert result.lower_bound <= enumerated_optimum(problem) * (1 + 1e-8)


@pytest.mark.parametrize("trait", ["heavy_demand", "exact_loads"])
@pytest.mark.parametrize("nodes", [2, 5, 3000])
@pytest.mark.parametrize("seed", range(4))
def test_knapsacks_keep_the_bound_valid_however_early_they_are_cut_off(seed, nodes, trait, monkeypatch):
    monkeypatch.setattr(root, "_NODES", (nodes,))
    monkeypatch.setattr(branching, "_KNAPSACK_NODES", nodes)
    rules = [("whole",), ("whole", "volume", "max_trailers"), ("vehicles", "empties"), ("vehicles", "volume", "days")]
    problem = random_problem(seed + nodes, 4, (*rules[seed], trait, "few_destinations"))
    check(problem, enumerated_optimum(problem), 4)


@pytest.mark.parametrize("volume", [0, 1])
def test_the_bound_knows_that_demands_are_not_split(volume):
    """Three demands of 0.6 trailers would fit two trailers, one on each of two ways, only if one were split."""
    lanes = Lanes([0, 1, 2, 0, 1, 2, 3, 4], [3, 3, 3, 4, 4, 4, 5, 5], cost=1, capacity=10, volume=10, max_trailers=1)
    demands = Demands([0, 1, 2], [5, 5, 5], quantity=1 if volume else 6, volume=6 * volume)
    assert solve(Problem(Terminals("ABCDEF"), lanes, demands), IterationLimit(2000)).status == "infeasible"
