"""Gives a path to every terminal for which a plan has none."""

import numpy as np

from solver.model.arrays import Bools, Floats, Ints
from solver.model.problem import NONE, Problem

_CELLS_AT_ONCE = 200_000


def complete(problem: Problem, entries: Ints, weight: Floats, pinned: Bools | None = None) -> tuple[Ints, Bools]:
    """Fills the gaps in `entries` with the lightest paths through break-bulks; `weight` is by [source, target].

    Entries stay unless they use no lane or block the only way. Locks and `pinned` entries always hold. Returns the next
    terminals, which are -1 only where the destination is out of reach, and which of them were given.
    """
    terminals = np.arange(problem.size)[:, None]
    is_lane = problem.lane_index != NONE
    # A hair on every leg keeps lanes that weigh nothing from making detours.
    weight = np.where(is_lane, weight + 1e-9 * (weight[is_lane].max(initial=0.0) or 1.0), np.inf)
    locked = problem.locked_next_matrix != NONE
    held = locked if pinned is None else locked | pinned
    onward = np.where(locked, problem.locked_next_matrix, entries)
    given = (onward != NONE) & (held | is_lane[terminals, onward]) & (terminals != terminals.T)
    reached = _grow_trees(problem, onward, given, weight)
    if (blocking := given & ~reached & ~held).any():
        given &= ~blocking
        reached = _grow_trees(problem, onward, given, weight)
    return np.where(reached & (terminals != terminals.T), onward, NONE), given & reached


def _grow_trees(problem: Problem, onward: Ints, given: Bools, weight: Floats) -> Bools:
    """Bellman-Ford for all destinations at once. Sets the entries of `onward` that are not given."""
    size = problem.size
    hubs = np.flatnonzero(problem.terminals.may_transfer)
    to_hubs = np.ascontiguousarray(weight[:, hubs])
    to_go = np.where(given, np.inf, weight)
    np.fill_diagonal(to_go, 0.0)
    np.copyto(onward, np.arange(size, dtype=np.int32), where=~given)
    at, goal = np.nonzero(given)
    then = onward[at, goal]
    entry, parent, step = at * size + goal, then * size + goal, weight[at, then]
    free_at, free_goal = np.nonzero(~given & ~np.eye(size, dtype=bool))
    flat = to_go.ravel()
    seen = np.full((size, len(hubs)), np.inf)
    while True:
        while not np.array_equal(further := step + flat[parent], flat[entry]):
            flat[entry] = further
        from_hubs = np.ascontiguousarray(to_go[hubs].T)
        stale = np.flatnonzero(np.take((from_hubs < seen).any(axis=1), free_goal))
        if not len(stale):
            return np.isfinite(to_go)
        seen = from_hubs
        for part in np.array_split(stale, 1 + len(stale) * len(hubs) // _CELLS_AT_ONCE):
            here, there = free_at[part], free_goal[part]
            offers = to_hubs[here] + from_hubs[there]
            best = offers.argmin(axis=1)
            offer = offers[np.arange(len(part)), best]
            better = offer < to_go[here, there]
            to_go[here[better], there[better]] = offer[better]
            onward[here[better], there[better]] = hubs[best[better]]
