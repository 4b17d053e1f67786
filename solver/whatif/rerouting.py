"""Finds paths for freight that waits, and draws freight to a new service or hub."""

import numpy as np

from solver.model.arrays import Bools, Longs
from solver.model.problem import NONE
from solver.model.trailers import SLACK
from solver.whatif.moves import Offers, likely_moves, nearest_hubs, price_moves
from solver.whatif.routing import Routing

# Entries are placed one by one where they are few, and otherwise in about this many batches.
_ROUNDS = 24
_NEAR_HUBS = 6
_MOVES_AT_ONCE = 600
_MOST_ATTRACTED = 400


def place_waiting(routing: Routing, near: Bools | None = None) -> bool:
    """Each entry takes the cheapest path of those with the fewest faults. False if some freight finds none."""
    queue = routing.waiting
    if not len(queue):
        return True
    # Much freight near its destination opens the services that the rest can then share.
    prices = routing.prices
    remoteness = np.where(prices.usable[queue], prices.per_trailer[queue], prices.per_trailer.max())
    queue = queue[np.argsort(remoteness**2 / routing.freight[queue], kind="stable")]
    batch_size = -(-len(queue) // _ROUNDS)
    if near is None:
        near = nearest_hubs(routing, max(_NEAR_HUBS, _MOVES_AT_ONCE // batch_size))
    opened = np.zeros(routing.size, np.int64)
    put_off = 0
    while len(queue) > put_off:
        batch = queue[:batch_size]
        places, following = likely_moves(routing, batch, near)
        offers = price_moves(routing, batch[places], following)
        ranked = np.lexsort((offers.cost, offers.faults, places))
        ranked = ranked[np.isfinite(offers.cost[ranked])]
        best = ranked[np.unique(places[ranked], return_index=True)[1]]
        lanes = batch[places[best]] // routing.size * routing.size + following[best]
        chosen = best[_may_open(routing, lanes, opened) & _fit_together(routing, batch[places], offers, best)]
        if len(best) and not len(chosen):
            chosen = best[:1]
        routing.move(batch[places[chosen]], following[chosen])
        # Freight with no path for now is behind other freight that waits.
        put_off = 0 if len(chosen) else put_off + len(batch)
        again = batch[np.setdiff1d(places[best], places[chosen], assume_unique=True)]
        queue = np.concatenate([again, queue[batch_size:], np.delete(batch, places[best])])
    return not len(queue)


def make_room(routing: Routing, hubs: Bools) -> None:
    """Brings these hubs back within their capacity, by sending other freight round them where that costs least."""
    size, capacity = routing.size, routing.problem.terminals.transfer_capacity
    for _ in range(_ROUNDS):
        if not (overfull := hubs & routing.overfull).any():
            return
        hub = int(overfull.argmax())
        entries = np.flatnonzero((routing.onward == hub) & (routing.freight > 0) & routing.movable)
        entries = entries[entries % size != hub]
        places, following = likely_moves(routing, entries, np.zeros((size, size), bool))
        entries, stop = entries[places], following
        while (goes_on := (stop != hub) & ((then := routing.onward[stop * size + entries % size]) != NONE)).any():
            stop = np.where(goes_on, then, stop)
        entries, following = entries[stop != hub], following[stop != hub]
        offers = price_moves(routing, entries, following)
        relief = np.minimum(routing.freight[entries], routing.transferred[hub] - capacity[hub])
        price = np.where(offers.faults == 0, offers.cost / relief, np.inf)
        if np.isfinite(price).any():
            routing.move(entries[[price.argmin()]], following[[price.argmin()]])
        else:
            hubs = hubs & (np.arange(size) != hub)


def attract(routing: Routing, entries: Longs, following: Longs) -> None:
    """Makes those of the moves that save money and have no fault, the best first."""
    size = routing.size
    possible = routing.settled[entries] & routing.movable[entries]
    possible &= routing.prices.usable[entries // size * size + following]
    entries, following = entries[possible], following[possible]
    cost, batch_size = routing.rough_cost(), 1
    noise = 1e-12 * cost
    for _ in range(_ROUNDS):
        elsewhere = (routing.freight[entries] > 0) & (routing.onward[entries] != following)
        entries, following = entries[elsewhere], following[elsewhere]
        offers = price_moves(routing, entries, following)
        # At the same cost, freight is better off on a direct service.
        worthwhile = offers.cost < np.where(following == entries % size, noise, -noise)
        good = np.flatnonzero(worthwhile & (offers.faults == 0))
        if not len(good):
            return
        good = good[np.argsort(offers.cost[good], kind="stable")][:_MOST_ATTRACTED]
        # Moves for different destinations cannot form a loop together, but they may compete for room on a trailer.
        batch = good[np.sort(np.unique(entries[good] % size, return_index=True)[1])][:batch_size]
        batch = batch[_fit_together(routing, entries, offers, batch)]
        before = routing.onward[entries[batch]]
        routing.move(entries[batch], following[batch])
        if len(batch) == 1 or routing.rough_cost() <= cost + 0.9 * offers.cost[batch].sum():
            cost, batch_size = routing.rough_cost(), 2 * batch_size
        else:
            routing.move(entries[batch], before)
            batch_size = max(1, len(batch) // 4)
        entries, following = entries[good], following[good]


def attract_to_lane(routing: Routing, source: int, target: int) -> None:
    """First the freight at the lane's start, then freight for its end that could be brought there."""
    size, may_transfer = routing.size, routing.problem.terminals.may_transfer
    everyone = np.arange(size)
    destinations = everyone if may_transfer[target] else everyone[target : target + 1]
    attract(routing, source * size + destinations, np.full(len(destinations), target))
    if may_transfer[source] and routing.onward[source * size + target] != NONE:
        attract(routing, everyone * size + target, np.full(size, source))


def _may_open(routing: Routing, lanes: Longs, opened: Longs) -> Bools:
    """A terminal opens few services at a time, so that the rest of its freight gets the chance to share them."""
    allowed = np.ones(len(lanes), bool)
    quota = np.maximum(opened, 1)
    for place in np.flatnonzero((routing.riders[lanes] == 0) & ~routing.prices.locked_open[lanes]).tolist():
        terminal = lanes[place] // routing.size
        allowed[place] = quota[terminal] > 0
        quota[terminal] -= 1
        opened[terminal] += allowed[place]
    return allowed


def _fit_together(routing: Routing, entries: Longs, offers: Offers, chosen: Longs) -> Bools:
    """Leaves out the moves that fit a terminal on their own, but not after the ones before them."""
    capacity = routing.problem.terminals.transfer_capacity
    if len(chosen) < 2 or np.isinf(capacity).all():
        return np.ones(len(chosen), bool)
    row = np.full(len(entries), len(chosen))
    row[chosen] = np.arange(len(chosen))
    move, stop = offers.transfers
    added = np.zeros((len(chosen) + 1, routing.size))
    added[row[move], stop] = routing.freight[entries[move]]
    added, room = added[:-1], capacity * (1 + SLACK) - routing.transferred
    return np.asarray(~((added > 0) & (added <= room) & (added.cumsum(axis=0) > room)).any(axis=1))
