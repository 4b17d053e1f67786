import numpy as np
import pytest

from solver import Demands, Lanes, Problem, Terminals
from solver.default.bounds.trailer_floor import least_trailers, spare_trailers
from solver.model.trailers import count_trailers


@pytest.mark.parametrize("frequency", [0, 0.4, 1, 1.5, 5])
@pytest.mark.parametrize("variability", [0.05, 0.5, 2])
def test_no_set_of_demands_runs_fewer_expected_trailers(frequency, variability):
    chance = np.random.default_rng(0)
    origin, destination = np.nonzero(~np.eye(7, dtype=bool))
    quantity = chance.uniform(0.5, 4, len(origin))
    demands = Demands(
        origin, destination, quantity=quantity, std_dev=variability * quantity * chance.uniform(0.5, 1, 42)
    )
    lanes = Lanes([0], [1], cost=1, capacity=10, min_frequency=frequency)
    problem = Problem(Terminals("ABCDEFG"), lanes, demands, trailers="expected")
    riding = chance.random((2000, 42)) < chance.random((2000, 1))
    riding[:, 0] |= ~riding.any(axis=1)
    load, variance = riding @ quantity, riding @ demands.std_dev**2
    true = count_trailers("expected", load, variance, np.full(2000, 10.0), np.full(2000, float(frequency)))
    spare = spare_trailers(problem)[0]
    assert (true >= np.maximum(least_trailers(problem)[0], spare + load / 10) - 1e-12).all()
    assert spare > 0.1 or frequency < 1 or variability < 0.5
