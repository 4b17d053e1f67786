"""Shortest-path trees into each destination that respect terminal types and locked next terminals."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.kernels.compilation import kernel
from solver.model.arrays import Floats, Ints
from solver.model.problem import NONE, Problem

_STEPS_PER_CALL = 4_000_000


class ShortestPaths(NamedTuple):
    """A tree into each destination. Both arrays are [terminal, destination]; -1 and infinity where there is no way."""

    next: Ints
    length: Floats


def lengths_into(problem: Problem, per_lane: Floats | float) -> Floats:
    """The lanes' lengths by [target, source], infinite where there is no lane."""
    lengths = np.full((problem.size, problem.size), np.inf)
    lengths[problem.lanes.target, problem.lanes.source] = per_lane
    return lengths


def blank_trees(size: int) -> ShortestPaths:
    return ShortestPaths(np.full((size, size), NONE, np.int32), np.full((size, size), np.inf))


def grow_trees(
    problem: Problem, per_lane: Floats | float, per_transfer: Floats, trees: ShortestPaths, given: Ints | None = None
) -> Iterator[int]:
    """Fills `trees` a few destinations at a time, and yields the work done, so that the caller can stop.

    `given` are next terminals that hold in place of the locks, even where they lead through an end-of-line terminal.
    """
    size, hubs = problem.size, problem.is_hub
    lengths, fixed = lengths_into(problem, per_lane), np.array(problem.locked_next_matrix if given is None else given)
    at_transfer = np.where(hubs, per_transfer, np.inf)
    steps = size * (int(hubs.sum()) + 1)
    chunk = max(1, _STEPS_PER_CALL // max(steps, 1))
    for first in range(0, size, chunk):
        last = min(size, first + chunk)
        _dijkstra(lengths, at_transfer, fixed, given is not None, first, last, trees)
        yield steps * (last - first)


def shortest_trees(problem: Problem, per_lane: Floats, given: Ints | None = None) -> ShortestPaths:
    """Grows all the trees at once, with free transfers."""
    trees = blank_trees(problem.size)
    sum(grow_trees(problem, per_lane, np.zeros(problem.size), trees, given))
    return trees


def were_compiled() -> bool:
    """Whether the kernel here, once used, had to be compiled. If so, no other kernel is in the cache either."""
    return bool(_dijkstra.stats.cache_misses)  # type: ignore[attr-defined]


@kernel
def _dijkstra(
    lengths: Floats, at_transfer: Floats, fixed: Ints, any_relay: bool, first: int, last: int, trees: ShortestPaths
) -> None:
    size = len(lengths)
    waiting, length = np.empty(size, np.bool_), np.empty(size)
    lock, next_terminals = np.empty(size, np.int32), np.empty(size, np.int32)
    for destination in range(first, last):
        for terminal in range(size):
            length[terminal], next_terminals[terminal], lock[terminal] = np.inf, NONE, fixed[terminal, destination]
            waiting[terminal] = at_transfer[terminal] < np.inf
        for terminal in range(size if any_relay else 0):
            if lock[terminal] != NONE:
                waiting[lock[terminal]] = True
        length[destination], waiting[destination] = 0.0, False
        stop, onward = destination, 0.0
        while stop != NONE:
            nearest, least = NONE, np.inf
            takes_anyone = stop == destination or at_transfer[stop] < np.inf
            for terminal in range(size):
                via = onward + lengths[stop, terminal]
                if via < length[terminal] and (lock[terminal] == stop or (lock[terminal] == NONE and takes_anyone)):
                    length[terminal], next_terminals[terminal] = via, stop
                if waiting[terminal]:
                    through = length[terminal] + (at_transfer[terminal] if at_transfer[terminal] < np.inf else 0.0)
                    if through < least:
                        nearest, least = terminal, through
            stop, onward = nearest, least
            if stop != NONE:
                waiting[stop] = False
        for terminal in range(size):
            trees.length[terminal, destination] = length[terminal]
            trees.next[terminal, destination] = next_terminals[terminal]
