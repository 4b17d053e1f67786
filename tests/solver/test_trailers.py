import numba
import numpy as np
import pytest

from solver.model.expected_costs import ERROR, expected_trailers
from solver.model.trailers import count_trailers
from tests.solver.oracles import trailers_by_definition

_RANDOM = np.random.default_rng(0)
FILL = np.append(_RANDOM.uniform(0, 6, 200), [1, 2, 2 + 1e-10, 2 + 1e-8, 30, 900])
SPREAD = np.append(_RANDOM.choice([0, 0.01, 0.3, 0.8, 1.5, 9], 200), [0, 0, 0, 0, 9, 250])


@pytest.mark.parametrize("least", [0, 0.4, 1, 2.5, 12])
@pytest.mark.parametrize("counting", ["fractional", "whole", "expected"])
def test_the_rule_is_the_definition(counting, least):
    expected = [
        trailers_by_definition(counting, np.array([fill]), np.array([spread**2]), 1.0, least)[0]
        for fill, spread in zip(FILL, SPREAD, strict=True)
    ]
    assert count_trailers(counting, FILL, SPREAD, np.full(len(FILL), least)) == pytest.approx(expected, rel=1e-8)


def test_the_search_counts_expected_trailers_nearly_as_the_evaluation_does():
    compiled, fill, spread = numba.njit(lambda *each: expected_trailers(*each)), FILL[SPREAD > 0], SPREAD[SPREAD > 0]
    for least in (0.0, 1.0, 2.5, 12.0):
        rough = [compiled(*each, least) for each in zip(fill, spread**2, strict=True)]
        assert rough == pytest.approx(
            count_trailers("expected", fill, spread, np.full(len(fill), least)), abs=ERROR, rel=ERROR
        )
