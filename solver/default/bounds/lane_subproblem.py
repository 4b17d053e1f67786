"""One lane's part of the Lagrangian, (13)–(19) of the paper.

With t trailers the lane's problem is a continuous knapsack. Its dual is the maximum over a price p per unit of
t × (cost − p × capacity) + Σ quantity × min(0, margin + p), where a demand's margin is the difference of its
potentials. Any price gives a valid bound, so a few vectorised sums from the lane's last price replace the paper's sort.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.default.bounds.multipliers import Multipliers
from solver.default.bounds.relaxation import (
    HOUR_PRICES,
    LEG_PRICES,
    SURPLUS_PRICES,
    TRANSFER_PRICES,
    Decisions,
    Relaxation,
)
from solver.kernels.compilation import inlined, inner, vectorised
from solver.model.arrays import Ints, Record, Singles, unsigned
from solver.model.staircases import cheapest_step

Numbers = NDArray[np.floating]

_BARRED = 1e30
_MOST_PROBES = 12
_LEAST_STRIDE = 3e-4

LANE_DUAL = np.dtype(
    [
        ("price", np.float64),  # per unit; at most what a unit costs on a full trailer
        ("stride", np.float64),  # how far the price tends to move
        ("cutoff", np.float64),  # see `knapsack_items.TERMS`, as for the next
        ("split_threshold", np.float64),  # as a part of a trailer
        ("variance_price", np.float64),  # see `load_choice.TERMS`
        ("nodes", np.int64),  # the most that a knapsack has needed since the last proof
    ]
)


class Candidates(NamedTuple):
    """Scratch space for the demands that may ride one lane."""

    margin: Numbers
    quantity: Numbers
    demand: Ints


class Choice(NamedTuple):
    """An open lane's solution: the demands that gain at `high` ride in full, those that gain only at `low` in part."""

    value: float
    trailers: float
    load: float
    low: float
    high: float
    part: float


class LanePrices(NamedTuple):
    """A lane's costs under the multipliers. A unit of a demand takes `per_quantity` + `per_volume` × its volume ratio
    of the room."""

    cost: float
    """Per trailer."""
    unit_cost: float
    """What each unit pays besides."""
    least: float
    """Trailers. Every mix of vehicles costs at least as much as these."""
    per_quantity: float
    per_volume: float


@inlined
def lane_prices(relaxation: Relaxation, multipliers: Multipliers, index: int) -> LanePrices:
    """What the lane costs under the multipliers. A surplus price moves a trailer's cost one way and its freight's the
    other, so a full trailer feels neither."""
    lane, prices = relaxation.lanes[index], multipliers.terminals
    shift = prices[SURPLUS_PRICES, lane.target] - prices[SURPLUS_PRICES, lane.source]
    cost, unit_cost = (
        max(0.0, lane.cost + shift * lane.size),
        lane.handling + prices[TRANSFER_PRICES, lane.target] - shift,
    )
    least = lane.least
    if len(relaxation.steps) and cost > 0:
        least = min(least, cheapest_step(relaxation.steps, lane.first_step, 1.0, lane.cost / cost))
    share = multipliers.volume_shares[index] if len(relaxation.volume_ratio) else 0.0
    return LanePrices(cost, unit_cost, least, 1 - share, share * lane.density)


@vectorised
def gather(
    relaxation: Relaxation,
    multipliers: Multipliers,
    decisions: Decisions,
    index: int,
    prices: LanePrices,
    candidates: Candidates,
) -> tuple[int, int]:
    """Lists the demands that may ride the lane. Returns their number, and the first if they are consecutive or else -1.
    The quantities are set only if the demands are not consecutive or have volume."""
    lane, potentials, real = relaxation.lanes[index], multipliers.demands, candidates.margin.dtype.type
    tail, head, margin = potentials[lane.source_row], potentials[lane.target_row], candidates.margin
    first, count = 0, len(tail)
    if lane.target_row >= relaxation.hubs:
        first = relaxation.first_into[lane.target]
        count = relaxation.first_into[lane.target + 1] - first
    if lane.source_row < relaxation.hubs:
        tail, head = tail[first : first + count], head[first : first + count]
        for place in range(count):
            margin[place] = real(tail[place]) - real(head[place])
    else:
        own = relaxation.by_origin[relaxation.first_from[lane.source] : relaxation.first_from[lane.source + 1]]
        if lane.target_row >= relaxation.hubs:
            own = own[_count_below(own, first) : _count_below(own, first + count)]
        first, count = -1, len(own)
        for place in range(count):
            demand = unsigned(own[place])
            margin[place] = real(tail[demand]) - real(head[demand])
            candidates.quantity[place], candidates.demand[place] = relaxation.quantity[demand], demand

    if relaxation.always_prices_limits:
        per_hour, per_leg = potentials[relaxation.hubs + HOUR_PRICES], potentials[relaxation.hubs + LEG_PRICES]
        hours = real(lane.hours)
        if first >= 0:
            per_hour, per_leg = per_hour[first:], per_leg[first:]
            for place in range(count):
                margin[place] += hours * real(per_hour[place]) + real(per_leg[place])
        else:
            for place in range(count):
                margin[place] += hours * real(per_hour[candidates.demand[place]]) + real(
                    per_leg[candidates.demand[place]]
                )
    if len(relaxation.volume_ratio):
        unit_cost, volume_ratio, quantity = (
            real(prices.unit_cost),
            relaxation.volume_ratio[max(first, 0) :],
            relaxation.quantity[max(first, 0) :],
        )
        for place in range(count):
            demand = unsigned(place if first >= 0 else candidates.demand[place])
            room = real(prices.per_quantity + prices.per_volume * volume_ratio[demand])
            margin[place], candidates.quantity[place] = (
                (margin[place] + unit_cost) / room - unit_cost,
                room * real(quantity[demand]),
            )
    if decisions.any_barred[index]:
        for place in range(count):
            if decisions.barred[index, relaxation.ends[2, first + place if first >= 0 else candidates.demand[place]]]:
                margin[place] = _BARRED
    return count, first


@inner
def _count_below(ascending: Ints, value: int) -> int:
    low, high = 0, len(ascending)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if ascending[middle] < value else (low, middle)
    return low


@vectorised
def gain_and_load(margin: Numbers, quantity: Numbers, price: float) -> tuple[float, float]:
    """Σ quantity × min(0, margin + price), and the quantity of the demands that gain."""
    real = margin.dtype.type
    gain, load, zero, shift = real(0), real(0), real(0), real(price)
    for place in range(len(margin)):
        net = margin[place] + shift
        taken = quantity[place]
        taken = taken if net < zero else zero
        gain += taken * net
        load += taken
    return np.float64(gain), np.float64(load)


@inlined
def _fill_room(
    margin: Singles,
    quantity: Singles,
    room: float,
    unit_cost: float,
    span: tuple[float, float],
    start: float,
    stride: float,
    enough: float,
    tolerance: float,
) -> tuple[float, Choice]:
    """Maximises gain(unit_cost + p) − p × room over the span of p, by cutting planes. Stops once the value is `enough`.

    Returns the best price, and a choice whose value leaves out the trailers' cost.
    """
    price = min(max(start, span[0]), span[1])
    best, best_price = -np.inf, price
    low, low_value, low_load = price, 0.0, -1.0
    high, high_value, high_load = price, 0.0, -1.0
    load = 0.0
    for _ in range(_MOST_PROBES):
        gain, load = gain_and_load(margin, quantity, unit_cost + price)
        value = gain - price * room
        if value > best:
            best, best_price = value, price
        if value >= enough or price == (span[1] if load > room else span[0]) or load == room:
            break
        if load > room:
            low, low_value, low_load = price, value, load
        else:
            high, high_value, high_load = price, value, load
        if low_load < 0 or high_load < 0:
            next_price = min(max(price + (stride if load > room else -stride), span[0]), span[1])
            stride *= 4
        else:
            rise, fall = low_load - room, room - high_load
            next_price = (high_value - low_value + rise * low + fall * high) / (rise + fall)
            if low_value + rise * (next_price - low) - best <= tolerance or not low < next_price < high:
                break
        price = next_price
    if low_load >= 0 and high_load >= 0 and load != room:
        return best_price, Choice(
            best, 0.0, room, unit_cost + low, unit_cost + high, (room - high_load) / (low_load - high_load)
        )
    return best_price, Choice(best, 0.0, load, unit_cost + price, unit_cost + price, 0.0)


@inlined
def solve_lane(
    lane: Record,
    dual: Record,
    margin: Singles,
    quantity: Singles,
    prices: LanePrices,
    enough: float,
    precision: float,
) -> Choice:
    """The lane's best value if open, or any value of at least `enough`. Leaves the price that proves it in `dual`."""
    full_price, tolerance = prices.cost / lane.capacity, precision * prices.cost
    room, least_cost = prices.least * lane.capacity, prices.cost * prices.least
    stride = max(dual.stride, _LEAST_STRIDE * full_price)
    price, choice = _fill_room(
        margin, quantity, room, prices.unit_cost, (0.0, full_price), dual.price, stride, enough - least_cost, tolerance
    )
    dual.stride, dual.price = 0.7 * dual.stride + 0.4 * abs(price - dual.price), price
    trailers = max(prices.least, choice.load / lane.capacity)
    return Choice(choice.value + least_cost, trailers, choice.load, choice.low, choice.high, choice.part)


@inner
def proven_value(lane: Record, dual: Record, margin: Numbers, quantity: Numbers, prices: LanePrices) -> float:
    """A valid value of the open lane, whatever `dual` holds. With double precision in, it is double precision out."""
    price = min(dual.price, prices.cost / lane.capacity)
    value = prices.cost * prices.least - price * prices.least * lane.capacity
    return value + gain_and_load(margin, quantity, prices.unit_cost + price)[0]
