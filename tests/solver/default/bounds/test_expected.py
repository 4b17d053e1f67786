import pytest

from tests.solver.lane_cases import lane_outcome


@pytest.mark.parametrize("seed", range(48))
def test_a_lanes_bound_is_just_below_the_best_of_all_its_loads(seed):
    optimum, bound, trailers = lane_outcome(seed, count=8)
    assert optimum - 0.003 * (1 + trailers) <= bound <= optimum


@pytest.mark.parametrize("seed", range(48, 64))
def test_it_stays_valid_when_nodes_run_short(seed):
    optimum, bound, _ = lane_outcome(seed, count=8, most_nodes=1)
    assert bound <= optimum


@pytest.mark.parametrize("seed", range(64, 80))
def test_it_reckons_with_demands_that_gain_nothing_but_change_the_variance(seed):
    optimum, bound, trailers = lane_outcome(seed, count=3, idle_count=17)
    assert optimum - 0.003 * (1 + trailers) <= bound <= optimum
