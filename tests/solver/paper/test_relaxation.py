import itertools

import numpy as np
import pytest

from solver import Demands, Lanes, Problem, Terminals
from solver.paper.adjustment import adjustment_gain, choose_tree_multipliers
from solver.paper.knapsacks import blank_solution, pose_subproblems, solve_lanes
from tests.solver.random_problems import random_problem


def relax(problem, multipliers):
    data, relaxed = pose_subproblems(problem), blank_solution(problem)
    # The second pass starts from the prices of the first.
    for scale in (1.1, 1.0):
        relaxed.net_outflow.fill(0)
        solve_lanes(data, scale * multipliers, relaxed, 0, len(problem.lanes))
    return data, relaxed


def random_multipliers(problem, seed):
    typical = np.median(problem.lanes.cost / problem.lanes.capacity)
    return typical * np.random.default_rng(seed).integers(0, 9, (problem.size, len(problem.demands))) / 4


def knapsack_by_sorting(cost, weight, least, most):
    total = load = 0.0
    for k in np.argsort(cost / weight):
        share = np.clip(((most if cost[k] < 0 else least) - load) / weight[k], 0, 1)
        total, load = total + share * cost[k], load + share * weight[k]
    return total if load >= least * (1 - 1e-12) else np.inf


@pytest.mark.parametrize("seed", range(15))
def test_a_lanes_value_is_that_of_the_two_knapsacks_solved_by_sorting(seed):
    problem = random_problem(seed, 6)
    multipliers = random_multipliers(problem, seed)
    data, relaxed = relax(problem, multipliers)
    for lane, (source, target) in enumerate(zip(data.source, data.target, strict=True)):
        cost, paid = data.quantity * (multipliers[source] - multipliers[target]), data.paid_load[lane]
        first = knapsack_by_sorting(cost + data.unit_cost[lane] * data.quantity, data.quantity, paid, np.inf)
        second = data.fixed_cost[lane] + knapsack_by_sorting(cost, data.quantity, 0, paid)
        assert relaxed.value[lane] == pytest.approx(min(0, first, second), abs=1e-9 * np.abs(cost).sum())


@pytest.mark.parametrize("seed", range(15))
def test_the_flows_give_a_subgradient(seed):
    problem = random_problem(seed, 6)
    here = random_multipliers(problem, seed)
    data, relaxed = relax(problem, here)
    for other in range(5):
        shift = 0.01 * (random_multipliers(problem, 100 + other) - here)
        promised = relaxed.value.sum() + (relaxed.net_outflow * shift * data.quantity).sum()
        assert relax(problem, here + shift)[1].value.sum() <= promised + 1e-9 * abs(promised)


def exact_lane_value(data, multipliers, charges, lane):
    """(13), by trying every set of commodities."""
    source, target = data.source[lane], data.target[lane]
    values = [0.0]
    for taken in map(np.array, itertools.product([False, True], repeat=len(data.quantity))):
        line_haul = max(data.fixed_cost[lane], data.unit_cost[lane] * data.quantity[taken].sum())
        flows = (data.quantity * (multipliers[source] - multipliers[target]))[taken].sum()
        values.append(line_haul + flows + charges[source, np.unique(data.destination[taken])].sum())
    return min(values)


def test_the_adjustment_gains_once_for_each_extra_lane_however_many_commodities_ride_it():
    lanes = Lanes([0, 0], [1, 2], cost=1, capacity=10)
    problem = Problem(Terminals("ABCDE"), lanes, Demands([0, 1, 2, 0], [3, 3, 3, 4], quantity=1))
    multipliers = np.zeros((5, 4))
    multipliers[1:3] = [2, 2, 2, -1]
    data, relaxed = relax(problem, multipliers)
    charges = choose_tree_multipliers(data, relaxed)
    assert np.argwhere(charges).tolist() == [[0, 3]]
    gain = adjustment_gain(data, multipliers, relaxed, charges)
    assert gain == pytest.approx(charges[0, 3]) == 3
    exact = sum(exact_lane_value(data, multipliers, charges, lane) for lane in range(2)) - charges.sum()
    assert relaxed.value.sum() + gain == pytest.approx(exact)
