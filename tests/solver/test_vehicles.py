import copy
import pickle
from dataclasses import replace

import numpy as np
import pytest

from solver import Demands, Lanes, Plan, Problem, ProblemError, Terminals, Vehicles, evaluate
from solver.model.vehicles import mixes
from tests.solver.oracles import enumerated_plan, mix_by_definition
from tests.solver.random_problems import random_problem, random_rules

FLEET = Vehicles(["straight", "pup", "doubles"], size=[0.45, 1, 2], cost_factor=[0.7, 1, 1.3])
DIRECT = Plan([[-1, 1], [0, -1]])


def one_lane(quantity=10, volume=0, vehicles=FLEET, trailers="whole", allowed=True, **rules):
    lanes = Lanes([0, 1], [1, 0], cost=100, capacity=10, volume=50, vehicles=allowed)
    demands = Demands([0], [1], quantity=quantity, volume=volume)
    return Problem(Terminals("AB"), lanes, demands, trailers=trailers, vehicles=vehicles, **rules)


@pytest.mark.parametrize("seed", range(30))
def test_the_table_gives_the_cheapest_mix_also_far_beyond_its_end(seed):
    random = np.random.default_rng(seed)
    sizes = random.choice([0.45, 0.5, 0.77, 1, 1.3, 2, 3], random.integers(1, 4), replace=False)
    factors = np.round(sizes ** random.choice([0, 0.5, 1, 1.2]) * random.choice([1, 1, 0.97], len(sizes)), 4)
    kinds, least = tuple(zip(sizes.tolist(), factors.tolist(), strict=True)), int(random.choice([0, 1, 1, 2, 5]))
    fills = np.append(random.uniform(0, 14, 6), [0, sizes.sum(), sizes.sum() + 1e-10, sizes.sum() + 1e-8])
    for fill, counts in zip(fills, mixes(kinds, least).cheapest(fills), strict=True):
        assert (counts @ factors, counts @ sizes, counts.sum()) == pytest.approx(
            tuple(mix_by_definition(kinds, fill, least))
        )


def test_sizes_without_a_common_measure_give_a_table_of_bounded_length():
    sizes = np.sqrt([0.2, 0.5, 1, 2, 3, 5])
    table, fills = mixes(tuple(zip(sizes.tolist(), sizes.tolist(), strict=True)), 1), np.array([0.1, 7.3, 1e6])
    assert len(table.steps) <= 40_000
    assert np.all(table.cheapest(fills) @ sizes >= fills - 1e-9)
    assert table.cheapest(fills)[1:] @ sizes == pytest.approx(fills[1:], abs=0.05)


def test_a_service_runs_each_days_cheapest_mix_for_whichever_measure_fills_it():
    result = evaluate(one_lane(quantity=50, volume=600, days=5, empty_cost_factor=0.8), DIRECT)
    assert result.vehicles.tolist() == [[5, 0, 5], [0, 0, 0]]
    assert result.filled_by_volume.tolist() == [True, False]
    assert (result.fill[0], result.trailers[0], result.utilisation[0]) == pytest.approx((12, 12.25, 12 / 12.25))
    assert (result.line_haul, result.empties) == pytest.approx((1000, 0.8 * 12.25 * 65))


def test_freight_that_varies_runs_a_mean_mix_and_a_usual_one():
    """The fill is 2 ± 0.05: doubles hold it on half the days, and on the others a straight truck comes too."""
    problem = replace(one_lane(trailers="expected"), demands=Demands([0], [1], quantity=20, std_dev=0.5))
    result = evaluate(problem, DIRECT)
    assert (*result.vehicles[0], result.line_haul) == pytest.approx((0.5, 0, 1, 165))
    assert [result.daily_fill.enough_on(problem, share).tolist() for share in (0.4, 0.9)] == [[[0, 0, 1]], [[1, 0, 1]]]


@pytest.mark.parametrize("seed", range(20))
def test_evaluation_agrees_with_the_definitions(seed):
    rules = random_rules(seed, ("whole", "expected", "handling", "empties", "locked_open", "days", "unit_cost"))
    # The oracle checks the cost of each plan that it passes to `evaluate`.
    problem = random_problem(seed, 4, (*rules, "volume", *["vehicles"] * (seed % 2), "few_destinations"))
    assert evaluate(problem, enumerated_plan(problem)).valid


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"trailers": "fractional"}, 'Set it to "whole" or "expected"'),
        ({"vehicles": Vehicles(["van"], size=0, cost_factor=1)}, "Vehicle van: size is 0; it must be above 0"),
        ({"vehicles": Vehicles(["van"], size=1, cost_factor=0)}, "Vehicle van: cost_factor is 0"),
        ({"vehicles": Vehicles("ABCDEFG", size=1, cost_factor=1)}, "7 kinds of vehicle; keep at most 6"),
        ({"allowed": [[True] * 3, [False] * 3]}, "Lane B to A allows no vehicle"),
        ({"allowed": [True, False]}, "each of 2 lanes and 3 kinds"),
        ({"volume": -1}, "Demand A to B: volume is -1"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(ProblemError, match=message):
        one_lane(**changes)


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))])
def test_a_copy_of_a_problem_costs_the_same_and_is_as_immutable(duplicate):
    problem = one_lane(volume=120, locked_next={(0, 1): 1})
    cost, twin, plan = evaluate(problem, DIRECT).cost, duplicate(problem), duplicate(DIRECT)
    assert evaluate(twin, plan).cost == cost
    assert not (twin.lanes.cost.flags.writeable or twin.lane_index.flags.writeable or plan.next.flags.writeable)
    with pytest.raises(TypeError):
        twin.locked_next[0, 1] = 0
