"""The knapsack of one lane, in which demands ride whole or not at all.

It minimises the trailers' cost plus each riding item's load × rate. Two things make it stronger than the paper's:
trailers may be whole, and an item may have a *leader* without which it cannot ride. That is the tree rule as one lane
sees it: all freight at a terminal for one destination goes the way of the terminal's own.

A depth-first branch and bound solves it. In the linear relaxation, a free leader stands for a *bundle*: itself and
those of its items that give it the best rate. The relaxation is then a walk along the items in order of their rates.
"""

from typing import NamedTuple

import numpy as np

from solver.default.bounds.knapsack_items import FREE, IN, MOST_DEPTH, OUT, Knapsack
from solver.kernels.compilation import inlined, inner
from solver.model.arrays import Record, unsigned, wide
from solver.model.problem import NONE
from solver.model.staircases import find_step

# A load may pass a trailer's capacity by twice what the model forgives, which covers the rounding in its sum.
_SLACK = 2e-9


class Packing(NamedTuple):
    """The result of a lane's knapsack."""

    value: float
    """Of the best solution found, whose shares are in the items; or the `enough` that none beat."""
    bound: float
    trailers: float
    filler: float
    """The load that the solution takes from the items left out."""
    nodes: int


@inlined
def _fill_room(knapsack: Knapsack, room: float) -> tuple[float, int, float]:
    """The value of the best items that fit, the rank of the first that does not, and how much of that one does."""
    terms, loads, rates = knapsack.terms[0], knapsack.loads, knapsack.rates
    load, value, place = terms.load, terms.value, terms.paying
    while load > room and place > 0:
        place -= 1
        load, value = load - loads[unsigned(place)], value - loads[unsigned(place)] * rates[unsigned(place)]
    if load > room + 1e-12 * terms.load:
        return np.inf, place, 0.0
    while load + loads[unsigned(place)] <= room:
        load, value = load + loads[unsigned(place)], value + loads[unsigned(place)] * rates[unsigned(place)]
        place += 1
    return value + (room - load) * rates[place], place, room - load


@inlined
def _relax(knapsack: Knapsack) -> tuple[float, float, int, float]:
    """The least value if free items may be split, with its trailers and the rest of what `_fill_room` says."""
    terms = knapsack.terms[0]
    wanted = min(terms.load, terms.max_load) / terms.capacity
    if terms.first_step != NONE:
        return _relax_vehicles(knapsack, wanted)
    fill = max(np.floor(terms.least), np.floor(wanted)) if terms.whole else max(wanted, terms.least)
    best = np.inf, 0.0, 0, 0.0
    # The value is convex in the number of trailers, so only the two numbers around the wanted load can be best.
    for _ in range(2 if terms.whole and max(wanted, terms.least) > fill else 1):
        value, place, part = _fill_room(knapsack, min((fill + _SLACK) * terms.capacity, terms.max_load))
        trailers = max(terms.least, fill)
        if value + terms.cost * trailers < best[0]:
            best = value + terms.cost * trailers, trailers, place, part
        fill += 1
    return best


@inner
def _relax_vehicles(knapsack: Knapsack, wanted: float) -> tuple[float, float, int, float]:
    """`_relax` for a lane with vehicles.

    Apart from the steps' premiums the value is convex in the size, and least at the wanted fill. So the steps are tried
    from there, upwards and then downwards, until even one without a premium could not be the best.
    """
    terms, steps, best = knapsack.terms[0], knapsack.steps, (np.inf, 0.0, 0, 0.0)
    start = find_step(steps, terms.first_step, wanted)
    repeat, last = steps[start[0]].repeat, steps[start[0]].last
    for direction in (1, -1):
        place, further = start
        for tried in range(2 * (last - terms.first_step + 2)):
            if tried or direction < 0:
                place += direction
                if place > last or (place < repeat and further > 0):
                    place, further = wide(repeat if direction > 0 else last), further + direction
            if place < terms.first_step:
                break
            step = steps[place]
            value, split, part = _fill_room(
                knapsack, min((step.holds + further + _SLACK) * terms.capacity, terms.max_load)
            )
            value += terms.cost * (step.size + further)
            if value + terms.premium_cost * step.premium < best[0]:
                best = value + terms.premium_cost * step.premium, step.size + further, split, part
            if value >= best[0]:
                break
    return best


@inlined
def _set_free(knapsack: Knapsack, item: Record, free: bool) -> None:
    terms, load = knapsack.terms[0], item.load if free else 0.0
    if item.rank < terms.paying:
        terms.load += load - knapsack.loads[item.rank]
        terms.value += (load - knapsack.loads[item.rank]) * item.rate
    knapsack.loads[item.rank] = load


@inner
def _decide(knapsack: Knapsack, place: int, state: int) -> None:
    """Fixes an item IN or OUT, or frees it. A leader is decided before any of its items, and freed after them."""
    terms, item = knapsack.terms[0], knapsack.items[place]
    more = (int(state == IN) - int(item.state == IN)) * item.own_load
    terms.load, terms.value, item.state = terms.load + more, terms.value + more * item.own_rate, state
    _set_free(knapsack, item, state == FREE)
    for other in range(place + 1, item.end):
        follower = knapsack.items[other]
        _set_free(knapsack, follower, state == IN or (state == FREE and not follower.bundled))


@inner
def _keep_solution(knapsack: Knapsack, split: int, part: float) -> None:
    for place in range(knapsack.terms[0].count):
        item = knapsack.items[place]
        if item.state != FREE:
            item.share = item.state == IN
        elif knapsack.loads[unsigned(item.rank)] == 0:
            item.share = knapsack.items[item.leader].share
        else:
            item.share = 1.0 if item.rank < split else part / item.load if item.rank == split else 0.0


@inner
def pack(knapsack: Knapsack, enough: float) -> Packing:
    """Solves the knapsack, whose items `rank` has sorted. If it runs out of nodes the bound still holds, but the
    solution may be poor."""
    terms, items, branches = knapsack.terms[0], knapsack.items, knapsack.branches
    best, floor, best_trailers, filler = enough, np.inf, 0.0, 0.0
    depth = nodes = 0
    while True:
        value, trailers, split, part = _relax(knapsack)
        nodes += 1
        if value < best - terms.tolerance:
            place = knapsack.by_rank[split] if split < terms.count else NONE
            whole = place == NONE or part <= 2 * _SLACK * terms.capacity or items[place].load < terms.split_threshold
            whole = whole or depth == MOST_DEPTH
            if not whole and nodes < terms.most_nodes:
                state = IN if 2 * part > items[place].load else OUT
                if items[place].leader != NONE and items[items[place].leader].state == FREE:
                    place, state = items[place].leader, IN
                branch = branches[depth]
                branch.bound, branch.item, branch.other = value, place, IN + OUT - state
                depth += 1
                _decide(knapsack, place, state)
                continue
            if whole:
                best, best_trailers, filler = value, trailers, part if place == NONE else 0.0
                _keep_solution(knapsack, split, part)
        floor = min(floor, value)
        while depth > 0:
            branch = branches[depth - 1]
            if branch.other != FREE:
                if branch.bound < best - terms.tolerance:
                    _decide(knapsack, wide(branch.item), wide(branch.other))
                    branch.other = FREE
                    break
                floor = min(floor, branch.bound)
            _decide(knapsack, wide(branch.item), wide(FREE))
            depth -= 1
        if depth == 0:
            return Packing(best, floor, best_trailers, filler, nodes)
