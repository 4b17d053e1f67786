"""The best single changes to a plan: screened by rough prices, tried, and then costed in full."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from solver.model.arrays import Floats, Longs
from solver.model.evaluation import evaluate
from solver.model.plan import Plan
from solver.model.problem import Problem
from solver.whatif.moves import lane_change, likely_moves, nearest_hubs, price_moves
from solver.whatif.rerouting import attract_to_lane, place_waiting
from solver.whatif.routing import Routing

# Up to about 100 terminals every move is screened; beyond, those onto services, direct, or to the nearest hubs.
_MOVES_SCREENED = 1_000_000
_MOVES_AT_ONCE = 20_000
_LEAST_SERVICES_TRIED = 60
_ENTRIES_TRIED = 6000


@dataclass(frozen=True)
class Suggestion:
    kind: Literal["move", "close", "open"]
    terminal: int
    following: int
    """With `terminal`, the lane that the freight moves to, or that closes or opens."""
    destination: int | None
    """Of the freight that moves."""
    saving: float
    plan: Plan


class _Screened(NamedTuple):
    """Rough changes in cost: of each entry's best move, and of closing or opening each lane."""

    moving: Floats
    best_next: Longs
    closing: Floats
    opening: Floats


def best_changes(
    problem: Problem, plan: Plan, count: int = 20, cancelled: Callable[[], bool] = lambda: False
) -> list[Suggestion]:
    """The largest saving first. None breaks a rule, and none is offered for a plan that strands freight."""
    before = evaluate(problem, plan)
    if not before.delivered.all() or not len(problem.demands):
        return []
    routing = Routing(problem, plan.next)
    noise = 1e-9 * before.cost
    trials = sorted(_trials(routing, count, noise, cancelled), key=lambda trial: -trial.saving)
    found: dict[Plan, Suggestion] = {}
    # Rough savings are exact but for empties and expected trailers, so few need costing in vain.
    for trial in trials[: 4 * count]:
        savings = sorted((each.saving for each in found.values()), reverse=True)
        if cancelled() or (len(found) >= count and trial.saving <= savings[count - 1] + noise):
            break
        if trial.plan not in found:
            after = evaluate(problem, trial.plan)
            if after.broken_count <= before.broken_count and after.cost < before.cost - noise:
                found[trial.plan] = replace(trial, saving=before.cost - after.cost)
    return [] if cancelled() else sorted(found.values(), key=lambda each: -each.saving)[:count]


def _trials(routing: Routing, count: int, noise: float, cancelled: Callable[[], bool]) -> Iterator[Suggestion]:
    """With rough savings."""
    size, cost = routing.size, routing.rough_cost()
    screened = _screen(routing, cancelled)
    near, tried = nearest_hubs(routing, size), max(_LEAST_SERVICES_TRIED, _ENTRIES_TRIED // size)
    for kind, estimates in (("close", screened.closing), ("open", screened.opening)):
        for lane in _lowest(estimates, tried, np.inf):
            if cancelled():
                return
            trial, (source, target) = routing.copy(), divmod(lane, size)
            if kind == "close":
                row = source * size + np.arange(size)
                trial.prices.usable[lane] = False
                trial.hold(row[trial.onward[row] == target])
                done = place_waiting(trial, near) and not (trial.over_limit & ~routing.over_limit).any()
            else:
                trial.prices.locked_open[lane] = True
                attract_to_lane(trial, source, target)
                done = trial.riders[lane] > 0
            if done and (saving := cost - trial.rough_cost()) > noise:
                yield Suggestion("close" if kind == "close" else "open", source, target, None, saving, trial.plan())
    for entry in _lowest(screened.moving, 3 * count, -noise):
        if cancelled():
            return
        trial, following = routing.copy(), screened.best_next[entry : entry + 1]
        trial.move(np.array([entry]), following)
        # A hair less, so that a move that closes or opens a service is listed as that.
        saving = -float(screened.moving[entry]) - noise
        yield Suggestion("move", entry // size, int(following[0]), entry % size, saving, trial.plan())


def _lowest(estimates: Floats, count: int, below: float) -> list[int]:
    places = np.flatnonzero(estimates < below)
    return list(places[np.argsort(estimates[places], kind="stable")[:count]].tolist())


def _screen(routing: Routing, cancelled: Callable[[], bool]) -> _Screened:
    size, cells, prices = routing.size, routing.size**2, routing.prices
    loaded = np.flatnonzero(routing.freight > 0)
    hubs = min(max(4, _MOVES_SCREENED // len(loaded)), int(routing.problem.terminals.may_transfer.sum()))
    near, in_service = nearest_hubs(routing, hubs), routing.in_service
    moving, best_next = np.full(cells, np.inf), np.zeros(cells, np.int64)
    gain, volume, variance = np.zeros(cells), np.zeros(cells), np.zeros(cells)
    movable = loaded[routing.movable[loaded]]
    for part in np.array_split(movable, 1 + len(movable) * (hubs + 1) // _MOVES_AT_ONCE):
        if cancelled():
            break
        places, following = likely_moves(routing, part, near)
        elsewhere = routing.onward[part[places]] != following
        entries, following = part[places[elsewhere]], following[elsewhere]
        offers = price_moves(routing, entries, following)
        good = np.isfinite(offers.cost) & (offers.faults == 0)
        entries, following, cost = entries[good], following[good], offers.cost[good]
        np.minimum.at(moving, entries, cost)
        best = cost == moving[entries]
        best_next[entries[best]] = following[best]

        lanes = entries // size * size + following
        new = ~in_service[lanes]
        entries, lanes = entries[new], lanes[new]
        saved = lane_change(routing, lanes, entries, 1) - cost[new]
        for total, values in ((gain, saved), (volume, routing.freight[entries]), (variance, routing.variance[entries])):
            np.add.at(total, lanes[saved > 0], values[saved > 0])

    lanes = loaded // size * size + routing.onward[loaded]
    detours = np.bincount(lanes, moving[loaded] - lane_change(routing, lanes, loaded, -1), cells)
    closing, opening = np.full(cells, np.inf), np.full(cells, np.inf)
    lanes = np.flatnonzero(in_service & ~prices.locked_open)
    closing[lanes] = detours[lanes] - prices.cost(lanes, routing.load[lanes], routing.load_variance[lanes])
    # A new service takes either all the freight that gains by it, or as much as fills its first trailers.
    lanes = np.flatnonzero(gain > 0)
    share = np.minimum(1.0, prices.capacity[lanes] * np.maximum(prices.min_frequency[lanes], 1.0) / volume[lanes])
    for taken in (np.ones(len(lanes)), share):
        running = prices.cost(lanes, taken * volume[lanes], taken * variance[lanes])
        opening[lanes] = np.minimum(opening[lanes], running - taken * gain[lanes])
    return _Screened(moving, best_next, closing, opening)
