import numpy as np
import pytest

from solver import Demands, Lanes, Problem, Terminals
from solver.default.bounds.trailer_floor import least_trailers, spare_trailers
from tests.solver.oracles import trailers_by_definition


@pytest.mark.parametrize("frequency", [0, 0.4, 1, 1.5, 5])
@pytest.mark.parametrize("variability", [0.05, 0.5, 2])
def test_no_set_of_demands_runs_fewer_expected_trailers(frequency, variability):
    random = np.random.default_rng(0)
    origin, destination = np.nonzero(~np.eye(7, dtype=bool))
    quantity = random.uniform(0.5, 4, len(origin))
    demands = Demands(
        origin, destination, quantity=quantity, std_dev=variability * quantity * random.uniform(0.5, 1, 42)
    )
    lanes = Lanes([0], [1], cost=1, capacity=10, min_frequency=frequency)
    problem = Problem(Terminals("ABCDEFG"), lanes, demands, trailers="expected")
    riding = random.random((2000, 42)) < random.random((2000, 1))
    riding[:, 0] |= ~riding.any(axis=1)
    load, variance = riding @ quantity, riding @ demands.std_dev**2
    true = trailers_by_definition("expected", load, variance, 10.0, frequency)
    spare = spare_trailers(problem)[0]
    assert (true >= np.maximum(least_trailers(problem)[0], spare + load / 10) - 1e-12).all()
    assert spare > 0.1 or frequency < 1 or variability < 0.5
