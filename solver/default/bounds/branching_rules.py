"""What to branch on: a lane, by its pseudocosts, or else the next terminal of one entry."""

import numpy as np

from solver.default.bounds.relaxation import CLOSED, Decisions, Relaxation
from solver.default.bounds.tree import NextDecision
from solver.model.arrays import Bools, Floats, Ints, Longs, Singles
from solver.model.problem import NONE, Problem

_MEMORY = 8
# As numbers of trials: the weight of a trial on the opposite lane, and of the mean over all lanes.
_OPPOSITE, _MEAN = 0.5, 0.5
_OPTIMISM = 1.2


class Pseudocosts:
    """How much branching on each lane has raised the bound, as a guess at how much it will. Arrays of rises have [0]
    for closing a lane and [1] for opening it."""

    def __init__(self, relaxation: Relaxation) -> None:
        lanes, size = relaxation.lanes, len(relaxation.first_into)
        self._rates, self._trials = np.zeros((2, len(lanes))), np.zeros(len(lanes))
        index = np.full((size, size), NONE)
        index[lanes["source"], lanes["target"]] = np.arange(len(lanes))
        opposite = index[lanes["target"], lanes["source"]]
        self._opposite = np.where(opposite == NONE, np.arange(len(lanes)), opposite)

    def record(self, lane: int, usage: float, rises: Floats) -> None:
        self._trials[lane] = min(self._trials[lane] + 1, _MEMORY)
        self._rates[:, lane] += (rises / _changes(usage) - self._rates[:, lane]) / self._trials[lane]

    def expected(self, lanes: Longs, usage: Floats) -> tuple[Floats, Bools]:
        """The rises, and whether each rests on enough trials."""
        tried, opposite = self._trials > 0, self._opposite[lanes]
        mean = self._rates[:, tried].mean(axis=1, keepdims=True) if tried.any() else np.ones((2, 1))
        own, other = self._trials[lanes], _OPPOSITE * self._trials[opposite]
        rates = own * self._rates[:, lanes] + other * self._rates[:, opposite] + _MEAN * _OPTIMISM * mean
        return rates / (own + other + _MEAN) * _changes(usage), own + other >= 1


def score(rises: Floats) -> Floats:
    """How good a branching is, by the rises of its two children. The weaker child holds the bound back, so it counts
    for more."""
    return rises.min(axis=0) ** 1.5 * rises.max(axis=0)


def _changes(usage: Floats | float) -> Floats:
    return np.array([usage, 1 - usage]) ** 0.7


def barred_by(locks: Decisions, relaxation: Relaxation, next_decisions: tuple[NextDecision, ...]) -> Decisions:
    if not next_decisions:
        return locks
    barred, source = locks.barred.copy(), relaxation.lanes["source"]
    for lane, destination, taken in next_decisions:
        itself = np.arange(len(source)) == lane
        barred[:, destination] |= (source == source[lane]) & ~itself if taken else itself
    return Decisions(locks.lanes, barred, np.asarray(barred.any(axis=1)))


def follow_flows(
    problem: Problem, relaxation: Relaxation, decisions: Decisions, flows: Singles
) -> tuple[Ints, tuple[int, int] | None]:
    """The plan that takes the busiest lane allowed everywhere; and the (lane, destination) to branch on, or None if its
    freight meets no choice."""
    size, lanes = problem.size, relaxation.lanes
    source, target = lanes["source"], lanes["target"]
    allowed = ~decisions.barred & (decisions.lanes != CLOSED)[:, None]
    allowed &= problem.is_hub[target, None] | (target[:, None] == np.arange(size))
    weight = np.where(allowed, flows, -1.0)
    busiest, doubt = np.full((size, size), NONE), np.full((size, size), -1.0)
    for terminal in np.unique(source):
        own = np.flatnonzero(source == terminal)
        ranked = np.sort(weight[own], axis=0)
        busiest[terminal] = np.where(ranked[-1] >= 0, own[weight[own].argmax(axis=0)], NONE)
        if len(own) > 1:
            # Split freight comes first; among whole streams, the largest.
            spread = (ranked[-2] + 1e-4 * ranked[-1]) * (lanes["cost"][busiest[terminal]] + 1e-3)
            doubt[terminal] = np.where(ranked[-2] >= 0, spread, -1.0)
    np.fill_diagonal(busiest, NONE)
    next_terminals = np.where(busiest != NONE, target[busiest], NONE).astype(np.int32)

    reached = np.zeros((size, size), bool)
    destination, stop = problem.demands.destination, problem.demands.origin
    while len(stop):
        going = (next_terminals[stop, destination] != NONE) & ~reached[stop, destination]
        destination, stop = destination[going], stop[going]
        reached[stop, destination] = True
        stop = next_terminals[stop, destination]
    doubt[~reached] = -1.0
    goal, terminal = np.unravel_index(doubt.T.argmax(), doubt.shape)
    undecided = (int(busiest[terminal, goal]), int(goal)) if doubt[terminal, goal] >= 0 else None
    return np.where(reached, next_terminals, NONE).astype(np.int32), undecided
