"""Makes one service after another shed a trailer, under whole trailers or vehicles.

Where nearly every trailer is full, no single move can take one away, and a mild reheat falls back into the same plan.
So a service's trailers are shrunk until the freight has found other ways, and then a short anneal mends the rest.
"""

import math
from collections.abc import Callable, Generator, Iterator

import numpy as np

from solver.default.search.annealer import Annealer
from solver.default.search.stages import Stage
from solver.model.arrays import Ints

_SHEDDING = Stage((0.04, 0.04), 0.3, 0.7, (2.0, 2.0), 0.3, (0.2, 0.2))
_MENDING = Stage((0.04, 0.012), 0.3, 0.7, (2.0, 20.0), 0.3, (0.2, 0.01))
_SHEDDING_ROUNDS, _MENDING_ROUNDS, _FINISHING_ROUNDS = 1.2, 2.8, 0.6
# At first the search goes on from a plan that is about this part dearer, and in the end only from a cheaper one.
_FIRST_TEMPERATURE = 0.003


def shed_trailers(
    annealer: Annealer,
    finish: Callable[[float], Iterator[int]],
    clock: Callable[[], float],
    random: np.random.Generator,
) -> Generator[int, None, Ints]:
    """Improves the loaded plan until `clock` reaches 1, and returns the best. `finish(rounds)` polishes a plan."""
    best = present = annealer.fitness, annealer.next_terminals
    while (progress := clock()) < 1:
        yield from annealer.load(present[1])
        yield from annealer.run_with_a_trailer_less(_SHEDDING, _SHEDDING_ROUNDS, random)
        yield from annealer.run(_MENDING, _MENDING_ROUNDS)
        yield from finish(_FINISHING_ROUNDS)
        if annealer.fitness < present[0] * (1 - _FIRST_TEMPERATURE * (1 - progress) * math.log(1 - random.random())):
            present = annealer.fitness, annealer.next_terminals
            best = min(best, present, key=lambda each: each[0])
    return best[1]
