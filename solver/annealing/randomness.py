"""The random numbers of simulated annealing, and its cooling.

The generator (xorshift64*) lives in a search's own totals, so that a seed fixes the search.
"""

import math

import numpy as np

from solver.kernels.compilation import inlined
from solver.model.arrays import Record

Span = tuple[float, float]
"""A parameter's first and last value in a stage of annealing."""


def along(span: Span, progress: float) -> float:
    """The value on the geometric way from the first to the last."""
    return span[0] * math.pow(span[1] / span[0], progress) if span[0] else 0.0


@inlined
def uniform(totals: Record) -> float:
    bits = totals.random
    bits ^= bits >> np.uint64(12)
    bits ^= bits << np.uint64(25)
    bits ^= bits >> np.uint64(27)
    totals.random = bits
    return np.int64((bits * np.uint64(0x2545F4914F6CDD1D)) >> np.uint64(11)) * 2.0**-53


@inlined
def below(totals: Record, count: int) -> int:
    return int(uniform(totals) * count)


@inlined
def allowance(totals: Record, temperature: float) -> float:
    """The rise in cost that the next move may cause. Drawn first, it lets a hopeless move end early."""
    return -temperature * math.log(1.0 - uniform(totals))
