"""Branching on next terminals."""

import numpy as np

from solver.default.bounds.relaxation import CLOSED, Decisions, Relaxation
from solver.default.bounds.tree import NextDecision
from solver.model.arrays import Ints, Singles
from solver.model.problem import NONE, Problem
from solver.model.shortest_paths import may_transfer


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
    """The plan that takes the busiest lane allowed everywhere; and the (lane,
    destination) to branch on, or None if its freight meets no choice."""
    size, lanes = problem.size, relaxation.lanes
    source, target = lanes["source"], lanes["target"]
    allowed = ~decisions.barred & (decisions.lanes != CLOSED)[:, None]
    allowed &= may_transfer(problem)[target, None] | (target[:, None] == np.arange(size))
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
