import math

import pytest

from solver import Demands, Lanes, Problem, Terminals, Vehicles
from tests.solver.oracles import enumerated_optimum, highs_optimum
from tests.solver.random_problems import RULES, random_problem, random_rules

LINEAR_RULES = tuple(rule for rule in RULES if rule != "expected")


def assert_all_agree(problem):
    optimum = enumerated_optimum(problem)
    assert highs_optimum(problem, "strong") == pytest.approx(optimum, rel=1e-7)
    assert highs_optimum(problem, "paths") == pytest.approx(optimum, rel=1e-7)
    assert highs_optimum(problem, "compact") == pytest.approx(optimum, rel=1e-7)


@pytest.mark.parametrize("rule", LINEAR_RULES)
def test_all_formulations_match_enumeration_under_each_rule(rule):
    for seed in range(3):
        assert_all_agree(random_problem(seed, 4, [rule]))


@pytest.mark.parametrize("seed", range(12))
def test_all_formulations_match_enumeration_under_mixed_rules(seed):
    assert_all_agree(random_problem(seed, 4 + seed % 2, [*random_rules(seed, LINEAR_RULES), "few_destinations"]))


@pytest.mark.parametrize("rules", [["volume"], ["vehicles"], ["volume", "vehicles", "empties", "days"]], ids="+".join)
def test_all_formulations_match_enumeration_with_volume_and_vehicles(rules):
    for seed in range(4):
        assert_all_agree(random_problem(seed, 4, [*rules, *random_rules(seed, LINEAR_RULES), "few_destinations"]))


def test_a_larger_vehicle_is_not_run_to_save_empties():
    # Doubles from B would add 3 to the line-haul and save an empty at 5.2, but the freight needs only a pup.
    fleet = Vehicles(["pup", "doubles"], size=[1, 2], cost_factor=[1, 1.3])
    lanes, demands = Lanes([0, 1], [1, 0], cost=10, capacity=10), Demands([0, 1], [1, 0], quantity=[20, 5])
    problem = Problem(Terminals("AB"), lanes, demands, trailers="whole", empty_cost_factor=0.8, vehicles=fleet)
    assert enumerated_optimum(problem) == pytest.approx(13 + 10 + 5.2)
    assert_all_agree(problem)


@pytest.mark.parametrize("vehicles", [None, Vehicles(["pup"], size=1, cost_factor=1)])
def test_dear_empties_do_not_overstate_a_fill_by_volume(vehicles):
    lanes = Lanes([0, 1], [1, 0], cost=10, capacity=10, volume=4)
    demands = Demands([0, 1], [1, 0], quantity=[5, 15], volume=[13, 1])
    problem = Problem(Terminals("AB"), lanes, demands, trailers="whole", empty_cost_factor=3, vehicles=vehicles)
    assert enumerated_optimum(problem) == pytest.approx(40 + 20 + 2 * 30)
    assert_all_agree(problem)


@pytest.mark.parametrize("rule", RULES)
def test_each_random_rule_often_changes_the_optimum(rule):
    optima = [[enumerated_optimum(random_problem(seed, 4, rules)) for rules in ((), [rule])] for seed in range(12)]
    assert sum(plain != ruled < math.inf for plain, ruled in optima) >= 2


@pytest.mark.parametrize(("trailers", "loaded"), [("fractional", 1.5), ("whole", 2)])
def test_dear_empties_are_not_passed_off_as_loaded_trailers(trailers, loaded):
    lanes = Lanes([0, 1, 1, 2], [1, 0, 2, 1], cost=10, capacity=10)
    problem = Problem(Terminals("ABC"), lanes, Demands([0], [2], quantity=15), trailers=trailers, empty_cost_factor=3)
    assert enumerated_optimum(problem) == pytest.approx(20 * loaded * (1 + 3))
    assert_all_agree(problem)


def test_a_network_with_no_valid_plan_has_no_optimum():
    lanes = Lanes([0, 1], [1, 2], cost=1, capacity=1)
    problem = Problem(Terminals("ABC", transfer_capacity=1), lanes, Demands([0], [2], quantity=2))
    assert enumerated_optimum(problem) == math.inf
    assert_all_agree(problem)


def test_without_demand_only_locked_lanes_cost():
    lanes = Lanes([0, 1], [1, 0], cost=7, capacity=1, min_frequency=2, locked_open=[True, False])
    problem = Problem(Terminals("AB"), lanes, Demands([], [], quantity=[]))
    assert enumerated_optimum(problem) == 14
    assert_all_agree(problem)
