import threading

import numpy as np
import pytest

from solver import Demands, IterationLimit, Lanes, PaperMethod, Plan, Problem, ProblemError, StopEvent, Terminals, solve
from solver.paper.options import check_supported
from tests.solver.oracles import enumerated_optimum, enumerated_plan, highs_optimum
from tests.solver.random_problems import RULES, TRAITS, random_problem


def solved(problem, stop, seed=0, threads=1, start=None):
    method = PaperMethod(step_factor=0.6, step_interval=20)
    return solve(problem, stop, seed, method=method, threads=threads, start=start)


def paper_recipe(size, seed=1):
    places = np.random.default_rng(seed).uniform(0, 100, (size, 2))
    pairs = np.nonzero(~np.eye(size, dtype=bool))
    lanes = Lanes(*pairs, cost=np.hypot(*(places[pairs[0]] - places[pairs[1]]).T), capacity=size)
    return Problem(Terminals("T" * size), lanes, Demands(*pairs, quantity=1))


def assert_brackets(result, optimum):
    assert result.evaluation.valid
    assert result.lower_bound <= optimum * (1 + 1e-9)
    assert optimum * (1 - 1e-9) <= result.cost <= optimum * 1.02


@pytest.mark.parametrize("trait", TRAITS)
def test_bound_and_cost_bracket_the_enumerated_optimum(trait):
    for seed in range(3):
        problem = random_problem(seed, 4, [trait])
        assert_brackets(solved(problem, IterationLimit(300)), enumerated_optimum(problem))


@pytest.mark.parametrize("seed", range(4))
def test_bound_and_cost_bracket_the_optimum_from_highs(seed):
    problem = random_problem(seed, 6)
    assert_brackets(solved(problem, IterationLimit(600), threads=2), highs_optimum(problem))


def test_it_narrows_the_gap_at_20_terminals():
    """Seeds end between 3% and 4%."""
    assert solved(paper_recipe(20), IterationLimit(2500)).gap_percent < 7


@pytest.mark.parametrize("threads", [1, 3])
def test_the_same_seed_threads_and_iterations_give_the_same_result(threads):
    first, second = (solved(paper_recipe(15), IterationLimit(333), seed=5, threads=threads) for _ in range(2))
    assert (first.plan, first.lower_bound, first.iterations) == (second.plan, second.lower_bound, 333)


def test_stopping_before_the_start_still_gives_a_plan():
    (pressed := threading.Event()).set()
    result = solved(random_problem(0, 8, ["sparse_lanes"]), StopEvent(pressed))
    assert (result.status, result.iterations) == ("feasible", 0)


def test_a_valid_start_is_never_made_worse():
    problem = random_problem(2, 4)
    result = solved(problem, IterationLimit(1), start=enumerated_plan(problem))
    assert result.cost == pytest.approx(enumerated_optimum(problem))


def test_a_start_with_loops_is_repaired():
    problem = random_problem(3, 7)
    result = solved(problem, IterationLimit(50), start=Plan(np.random.default_rng(0).integers(-1, 7, (7, 7))))
    assert result.evaluation.valid
    assert "repaired" in result.notes[0]


def test_no_demand_costs_nothing():
    problem = Problem(Terminals("A"), Lanes([], [], cost=[], capacity=[]), Demands([], [], quantity=[]))
    result = solved(problem, IterationLimit(10))
    assert (result.status, result.cost) == ("optimal", 0)


@pytest.mark.parametrize("rule", RULES)
def test_every_rule_beyond_the_paper_is_refused(rule):
    check_supported(random_problem(0, 6), None)
    with pytest.raises(ProblemError, match="does not handle"):
        check_supported(random_problem(0, 6, [rule]), None)


def test_a_refusal_names_all_its_causes():
    with pytest.raises(ProblemError, match="whole trailers, empty trailers or a limit on changes"):
        check_supported(random_problem(0, 4, ["whole", "empties"]), 3)
    with pytest.raises(ProblemError, match="151 terminals"):
        check_supported(paper_recipe(151), None)
