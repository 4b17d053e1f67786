"""The one order of every ranking, so that the map, the panels and the report agree on ties."""

import numpy as np

from solver.model.arrays import Floats, Ints


def largest_first(amounts: Floats, count: int | None = None) -> Ints:
    """The places of those that are not 0, and at most `count` of them. No amount may be negative."""
    return np.argsort(-amounts, kind="stable")[: np.count_nonzero(amounts)][:count].astype(np.int32)
