"""One lane's part of the Lagrangian where demands are not split: which may ride it, and how they are packed.

A demand is left out if no path over the lane could keep its limits.
"""

import numpy as np

from solver.default.bounds.knapsack import Packing, pack
from solver.default.bounds.knapsack_items import FREE, Knapsack, bundle, rank
from solver.default.bounds.lane_subproblem import LanePrices
from solver.default.bounds.multipliers import Multipliers
from solver.default.bounds.relaxation import HOUR_PRICES, HOURS, LEG_PRICES, LEGS, Decisions, Relaxation
from solver.kernels.compilation import inlined, inner, vectorised
from solver.model.arrays import Ints, Record, Singles, unsigned
from solver.model.problem import NONE
from solver.model.staircases import cheapest_step

# The knapsack sees the items that would fill this many further trailers, and at least this many further items.
_RESERVE_TRAILERS, _RESERVE_ITEMS = 0.5, 16
# Demands below a lane's `split_threshold` may be split, which weakens the bound but keeps the knapsack small. It grows
# when the knapsack runs out of nodes, and shrinks at a proof if few were needed.
_COARSER, _FINER, _FINEST = 1.25, 0.8, 0.002
# Between proofs, the freight left out may be worth this part of a trailer's cost.
_LOSS = 0.01


@vectorised
def _count_below(tail: Singles, head: Singles, threshold: np.float32) -> np.int32:
    count = np.int32(0)
    for place in range(len(tail)):
        count += np.int32(tail[place] - head[place] < threshold)
    return count


@inlined
def _load_and_rate(
    relaxation: Relaxation, at: Multipliers, lane: Record, demand: int, prices: LanePrices
) -> tuple[float, float]:
    """The room that the demand takes on the lane, and what each unit of that adds; infinite if it may not ride."""
    facts, potentials = relaxation.demands[demand], at.demands
    rate = np.float64(potentials[lane.source_row, demand]) - np.float64(potentials[lane.target_row, demand])
    load, rate, allowed = (
        facts.quantity,
        rate + prices.unit_cost,
        facts.origin != lane.target and facts.quantity <= lane.max_load,
    )
    if len(relaxation.limits):
        before, after = relaxation.reach[facts.origin, lane.source], relaxation.reach[lane.target, facts.destination]
        allowed &= before[HOURS] + lane.hours + after[HOURS] <= facts.max_hours
        allowed &= before[LEGS] + 1 + after[LEGS] <= facts.max_legs
        rate += lane.hours * potentials[relaxation.hubs + HOUR_PRICES, demand]
        rate += potentials[relaxation.hubs + LEG_PRICES, demand]
    if len(relaxation.volume_ratio):
        allowed &= load * facts.volume_ratio * lane.density <= lane.max_load
        room = prices.per_quantity + prices.per_volume * facts.volume_ratio
        load, rate = load * room, rate / room
    return load, rate if allowed else np.inf


@inlined
def _put(knapsack: Knapsack, place: int, demand: int, load: float, rate: float, leader: int) -> None:
    item = knapsack.items[place]
    item.load = item.own_load = load
    item.rate = item.own_rate = rate
    item.demand, item.leader, item.end, item.state, item.bundled = demand, leader, place + 1, FREE, leader != NONE


@inner
def collect_items(
    relaxation: Relaxation,
    at: Multipliers,
    decisions: Decisions,
    index: int,
    prices: LanePrices,
    knapsack: Knapsack,
    found: Ints,
) -> int:
    """Fills the knapsack with the demands that gain more than its cutoff. Returns the work done."""
    lane, terms, demands = relaxation.lanes[index], knapsack.terms[0], relaxation.demands
    tail, head, cutoff = at.demands[lane.source_row], at.demands[lane.target_row], -terms.cutoff
    # Single precision only screens, so its threshold errs on the side of letting a demand through.
    most = cutoff * (prices.per_quantity + prices.per_volume * relaxation.least_volume_ratio) - prices.unit_cost
    threshold = np.float32(most + 1e-6 * abs(most) + 1e-30)
    transfers, relays, barred = (
        lane.target_row < relaxation.hubs,
        lane.source_row < relaxation.hubs,
        decisions.any_barred[index],
    )
    count = work = 0
    if not relays:
        # An end-of-line terminal has only its own freight, which needs no leaders.
        own_demands, screened = (
            relaxation.by_origin[relaxation.first_from[lane.source] : relaxation.first_from[lane.source + 1]],
            0,
        )
        if not transfers:
            own_demands = relaxation.own[
                lane.source, lane.target : lane.target + (relaxation.own[lane.source, lane.target] != NONE)
            ]
        for place in range(len(own_demands)):
            demand = found[unsigned(screened)] = unsigned(own_demands[place])
            screened += tail[demand] - head[demand] < threshold
        for place in range(screened):
            demand = unsigned(found[place])
            load, rate = _load_and_rate(relaxation, at, lane, demand, prices)
            if rate < cutoff and not (barred and decisions.barred[index, demands[demand].destination]):
                _put(knapsack, count, demand, load, rate, NONE)
                count += 1
        terms.count = count
        return 10 * len(own_demands) + 40 * screened
    for destination in range(0 if transfers else lane.target, len(relaxation.own) if transfers else lane.target + 1):
        own = relaxation.own[lane.source, destination]
        first, last = relaxation.first_into[destination], relaxation.first_into[destination + 1]
        work += 40
        if destination == lane.source or (barred and decisions.barred[index, destination]):
            continue
        if (
            len(relaxation.limits)
            and relaxation.reach[lane.target, destination, LEGS] + 2 > relaxation.most_legs[destination]
        ):
            # Freight from further back would have too many legs.
            first, last = (own, own + 1) if own != NONE else (first, first)
        if not _count_below(tail[first:last], head[first:last], threshold):
            work += last - first
            continue
        start, leader = count, NONE
        if own != NONE and not relaxation.varies:
            load, rate = _load_and_rate(relaxation, at, lane, unsigned(own), prices)
            if rate == np.inf:
                continue
            _put(knapsack, count, own, load, rate, NONE)
            count, leader = count + 1, start
        screened = 0
        for demand in range(unsigned(first), unsigned(last)):
            found[unsigned(screened)] = demand
            screened += tail[demand] - head[demand] < threshold
        for place in range(screened):
            demand = unsigned(found[place])
            load, rate = _load_and_rate(relaxation, at, lane, demand, prices)
            if rate < cutoff and (demand != own or leader == NONE):
                _put(knapsack, count, demand, load, rate, leader)
                count += 1
        work += 5 * (last - first) + 40 * screened + 60
        if count > start + 1 and leader != NONE:
            bundle(knapsack.items, leader, count)
        if leader != NONE and knapsack.items[leader].rate >= cutoff:
            count = start
    terms.count = count
    return work


@inlined
def priced_value(knapsack: Knapsack, price: float) -> float:
    """A bound that needs no sorting: the Lagrangian of the knapsack at a price per unit, up to a full trailer's."""
    terms = knapsack.terms[0]
    value = terms.least * terms.cost - price * (terms.least + 1e-8) * terms.capacity
    if terms.first_step != NONE:
        value = cheapest_step(knapsack.steps, terms.first_step, terms.cost - price * terms.capacity, terms.premium_cost)
        value -= 1e-8 * price * terms.capacity
    for place in range(terms.count):
        item = knapsack.items[place]
        value += 0.0 if item.bundled else item.load * min(0.0, item.rate + price)
    return value


@inlined
def _remember_prices(knapsack: Knapsack, dual: Record, trailers: float) -> None:
    """Keeps the price at which the lane's first trailers fill, and the cutoff for its next knapsack."""
    terms, load, filled = knapsack.terms[0], 0.0, 0
    dual.price, dual.cutoff = terms.cutoff, max(0.0, 0.9 * terms.cutoff - 0.02 * terms.cost / terms.capacity)
    for place in range(terms.count):
        if load <= terms.least * terms.capacity < load + knapsack.loads[place]:
            dual.price = -knapsack.rates[place]
        load += knapsack.loads[place]
        filled = place if load <= trailers * terms.capacity else filled
        if load > (trailers + _RESERVE_TRAILERS) * terms.capacity and place > filled + _RESERVE_ITEMS:
            dual.cutoff = -0.93 * knapsack.rates[place]
            return


@inner
def solve_unsplit_lane(
    relaxation: Relaxation,
    at: Multipliers,
    decisions: Decisions,
    index: int,
    prices: LanePrices,
    enough: float,
    proving: bool,
    dual: Record,
    knapsack: Knapsack,
    found: Ints,
) -> tuple[Packing, int]:
    """The open lane's best packing, or any bound of at least `enough`; and the work done."""
    terms, work = knapsack.terms[0], 0
    full_price = terms.cost / terms.capacity
    terms.cutoff = min(dual.cutoff, 0.95 * full_price)
    if proving:
        if 4 * dual.nodes < terms.most_nodes:
            dual.split_threshold = max(dual.split_threshold * _FINER, _FINEST)
        dual.nodes = 0
    while True:
        work += collect_items(relaxation, at, decisions, index, prices, knapsack, found) + 200
        value = priced_value(knapsack, min(max(dual.price, terms.cutoff), full_price))
        if value >= enough:
            return Packing(value, value, 0.0, 0.0, 0), work
        rank(knapsack)
        while True:
            terms.split_threshold = dual.split_threshold * min(terms.capacity, terms.max_load)
            packing = pack(knapsack, enough)
            work += 150 * packing.nodes
            dual.nodes = max(dual.nodes, packing.nodes)
            if packing.nodes < terms.most_nodes:
                break
            dual.split_threshold *= _COARSER
        work += 150 * terms.count
        lost = packing.filler * terms.cutoff
        if lost <= (terms.tolerance if proving else _LOSS * terms.cost):
            _remember_prices(knapsack, dual, max(packing.trailers, terms.least, terms.load / terms.capacity))
            return packing, work
        # Freight that was left out would have ridden, so it must be looked at after all.
        terms.cutoff = max(0.0, 0.8 * terms.cutoff - 0.05 * full_price)
