"""Prices many moves at once. A move sends one entry's freight to another next terminal."""

from typing import NamedTuple

import numpy as np

from solver.model.arrays import Bools, Floats, Longs
from solver.model.problem import NONE
from solver.model.trailers import SLACK
from solver.whatif.routing import Routing


class Offers(NamedTuple):
    """Each figure is for that move alone."""

    cost: Floats
    """The change in cost; infinite for a move that cannot be made."""
    faults: Longs
    """The limits, capacities and terminal types that the new path disregards."""
    transfers: tuple[Longs, Longs]
    """Pairs of a move and a terminal at which its freight is newly transferred."""


def nearest_hubs(routing: Routing, count: int) -> Bools:
    """[terminal, next] marks each terminal's cheapest lanes to break-bulks."""
    problem, size = routing.problem, routing.size
    cost = np.full((size, size), np.inf)
    cost[problem.lanes.source, problem.lanes.target] = problem.lanes.cost
    cost[:, ~problem.terminals.may_transfer] = np.inf
    near = np.zeros((size, size), bool)
    np.put_along_axis(near, np.argsort(cost, axis=1, kind="stable")[:, :count], True, axis=1)
    return near


def likely_moves(routing: Routing, entries: Longs, near: Bools) -> tuple[Longs, Longs]:
    """Onto a service, to a `near` hub, direct, or as on offer. Returns places in `entries`, and next terminals."""
    size, rows = routing.size, np.arange(len(entries))
    at, destination = np.divmod(entries, size)
    served = (routing.riders.reshape(size, size)[at] > 0) | routing.prices.locked_open.reshape(size, size)[at]
    chosen = (near[at] | served) & routing.problem.terminals.may_transfer
    chosen[rows, destination] = chosen[rows, routing.onward[entries]] = True
    places, following = np.nonzero(chosen & routing.prices.usable.reshape(size, size)[at])
    return places, following


def lane_change(routing: Routing, lanes: Longs, entries: Longs, sign: Longs | int) -> Floats:
    """The cost of putting each entry's freight on its lane (sign 1), or of taking it off (-1)."""
    prices, riders = routing.prices, routing.riders[lanes]
    load, variance, always = routing.load[lanes], routing.load_variance[lanes], prices.locked_open[lanes]
    new_load, new_variance = load + sign * routing.freight[entries], variance + sign * routing.variance[entries]
    costs = prices.cost(np.tile(lanes, 2), np.concatenate([load, new_load]), np.concatenate([variance, new_variance]))
    # The one entry on a lane may hold more than the freight that moves.
    runs_after = always | (riders + sign > 0) | (new_load > SLACK * load)
    return costs[len(lanes) :] * runs_after - costs[: len(lanes)] * (always | (riders > 0))


def price_moves(routing: Routing, entries: Longs, following: Longs) -> Offers:
    """The entries hold freight, and those that are settled go elsewhere now."""
    size, terminals, count = routing.size, routing.problem.terminals, len(entries)
    at, destination = np.divmod(entries, size)
    move, stop, then, sign = _legs_that_differ(routing, entries, following)
    entry, lane, passed = entries[move], stop * size + then, stop * size + destination[move]
    quantity, is_transfer, is_new = routing.freight[entry], stop != at[move], sign > 0
    change = lane_change(routing, lane, entry, sign) + sign * quantity * terminals.handling_cost[stop] * is_transfer
    cost = np.bincount(move, change, count).astype(float)

    # The path of freight that still waits is not known yet, so nothing may join it.
    blocked = ~routing.prices.usable[lane] | is_transfer & ~routing.settled[passed] & (routing.freight[passed] > 0)
    cost[move[is_new & blocked]] = np.inf
    joined = following * size + destination
    loops = (np.bincount(move, is_new & ~is_transfer, count) > 1) | (following == at)
    cost[loops | (routing.onward[joined] == NONE) & (following != destination)] = np.inf

    added = is_new & is_transfer
    overfull = routing.transferred[stop] + quantity > terminals.transfer_capacity[stop] * (1 + SLACK)
    faults = np.bincount(move[added & (overfull | ~terminals.may_transfer[stop])], minlength=count)
    if routing.has_limits:
        handling = terminals.handling_hours[following] * (following != destination)
        hours = routing.prices.hours[at * size + following] + handling + routing.hours[joined]
        faults += hours > routing.hours_left[entries] + SLACK * hours
        faults += routing.legs[joined] + 1 > routing.legs_left[entries]
    return Offers(cost, faults, (move[added], stop[added]))


def _legs_that_differ(routing: Routing, entries: Longs, following: Longs) -> tuple[Longs, Longs, Longs, Longs]:
    """Walks the new and the old path until they meet. Gives each leg's move, its ends, and 1 if new or -1 if old."""
    size, onward, legs = routing.size, routing.onward, routing.legs
    at, destination = np.divmod(entries, size)
    moves, loaded = np.arange(len(entries)), routing.settled[entries]
    old = np.where(loaded, onward[entries], destination)
    new_legs, old_legs = [(moves, at, following)], [(moves[loaded], at[loaded], old[loaded])]
    new = np.where(onward[following * size + destination] == NONE, destination, following)
    while (apart := new != old).any():
        moves, new, old, destination = moves[apart], new[apart], old[apart], destination[apart]
        new_entry, old_entry = new * size + destination, old * size + destination
        lead = legs[new_entry] - legs[old_entry]
        for found, here, entry, steps in ((new_legs, new, new_entry, lead >= 0), (old_legs, old, old_entry, lead <= 0)):
            there = onward[entry[steps]]
            found.append((moves[steps], here[steps], there))
            here[steps] = there
    move, stop, then = map(np.concatenate, zip(*new_legs, *old_legs, strict=True))
    return move, stop, then, np.where(np.arange(len(move)) < sum(len(each[0]) for each in new_legs), 1, -1)
