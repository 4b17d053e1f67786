"""Shortest-path trees into each destination that respect terminal types and locked next terminals."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.kernels.compilation import kernel
from solver.model.arrays import Bools, Floats, Ints
from solver.model.problem import NONE, Problem

_STEPS_PER_CALL = 4_000_000


class Trees(NamedTuple):
    """Both are [destination, terminal]; -1 and infinity where there is no way."""

    next: Ints
    length: Floats


def may_transfer(problem: Problem) -> Bools:
    return problem.terminals.may_transfer & (problem.terminals.transfer_capacity > 0)


def lengths_into(problem: Problem, per_lane: Floats | float) -> Floats:
    """[target, source], infinite where there is no lane."""
    lengths = np.full((problem.size, problem.size), np.inf)
    lengths[problem.lanes.target, problem.lanes.source] = per_lane
    return lengths


def blank_trees(size: int) -> Trees:
    return Trees(np.full((size, size), NONE, np.int32), np.full((size, size), np.inf))


def grow_trees(problem: Problem, per_lane: Floats | float, per_transfer: Floats, trees: Trees) -> Iterator[int]:
    """Fills `trees` a few destinations at a time, and yields the work done, so that the caller can stop."""
    size, hubs = problem.size, may_transfer(problem)
    lengths, locked = lengths_into(problem, per_lane), problem.locked_next_matrix.T.copy()
    at_transfer = np.where(hubs, per_transfer, np.inf)
    steps = size * (int(hubs.sum()) + 1)
    chunk = max(1, _STEPS_PER_CALL // max(steps, 1))
    for first in range(0, size, chunk):
        last = min(size, first + chunk)
        _dijkstra(lengths, at_transfer, locked, first, last, trees)
        yield steps * (last - first)


def shortest_trees(problem: Problem, per_lane: Floats) -> Trees:
    """All at once and with free transfers, for a network small enough that nobody needs to stop it."""
    trees = blank_trees(problem.size)
    sum(grow_trees(problem, per_lane, np.zeros(problem.size), trees))
    return trees


@kernel
def _dijkstra(lengths: Floats, at_transfer: Floats, locked: Ints, first: int, last: int, trees: Trees) -> None:
    size = len(lengths)
    waiting = np.empty(size, np.bool_)
    for destination in range(first, last):
        length, following, lock = trees.length[destination], trees.next[destination], locked[destination]
        for terminal in range(size):
            length[terminal], following[terminal] = np.inf, NONE
            waiting[terminal] = at_transfer[terminal] < np.inf and terminal != destination
        length[destination] = 0.0
        stop, onward = destination, 0.0
        while stop != NONE:
            nearest, least = NONE, np.inf
            for terminal in range(size):
                via = onward + lengths[stop, terminal]
                if via < length[terminal] and (lock[terminal] == NONE or lock[terminal] == stop):
                    length[terminal], following[terminal] = via, stop
                if waiting[terminal] and length[terminal] + at_transfer[terminal] < least:
                    nearest, least = terminal, length[terminal] + at_transfer[terminal]
            stop, onward = nearest, least
            if stop != NONE:
                waiting[stop] = False
