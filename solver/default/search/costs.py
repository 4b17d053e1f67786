"""What the search takes things to cost. It only steers: `evaluate` has the last word on every plan."""

import math

import numpy as np

from solver.default.search.state import FRACTIONAL, WHOLE, State
from solver.kernels.compilation import inlined, inner
from solver.model.arrays import Record
from solver.model.trailers import SLACK

_REACH = 4.5
_STEPS = 128
_CHANCE_ABOVE = np.array(
    [math.erfc((k / _STEPS - _REACH) / math.sqrt(2)) / 2 for k in range(int(2 * _REACH * _STEPS) + 2)]
)


@inner
def expected_trailers(mean: float, spread: float, least: float) -> float:
    lowest, highest = mean - _REACH * spread, mean + _REACH * spread
    if spread > 0.7 and lowest > least:
        return mean + 0.5
    count = max(np.floor(least), np.ceil(lowest))
    total = max(least, count)
    stride = 1.0 + np.floor(spread / 8)
    scale = _STEPS / spread
    while count + (stride - 1) / 2 < highest and count + stride > count:
        place = (count + (stride - 1) / 2 - lowest) * scale
        step = np.uint32(place)
        chance = _CHANCE_ABOVE[step] + (place - step) * (_CHANCE_ABOVE[step + 1] - _CHANCE_ABOVE[step])
        total += (count + stride - max(count, least)) * chance
        count += stride
    return total


@inlined
def marginal_price(totals: Record, lane: Record, full: float) -> float:
    """Of more freight on a softened fractional lane, as a part of its cost on a full trailer."""
    return min(max(lane.price + totals.stiffness * (full - lane.least), 0.0), 1.0)


@inlined
def trailers_for(totals: Record, lane: Record, load: float, variance: float) -> float:
    """Exact at a stiffness of 0. Otherwise softened, and the closer to exact the stiffer.

    Good plans hold most lanes right at a corner of their cost. There, moving freight off saves nothing and moving it
    on costs in full, so no single move pays, although a chain of them would. A fractional lane's corner is therefore
    rounded by an augmented Lagrangian, whose price stands for that chain. Whole trailers' steps become arches, which
    always reward emptying the last trailer.
    """
    full = load * lane.per_unit
    if totals.counting == FRACTIONAL:
        if not totals.stiffness:
            return max(lane.least, full)
        price = marginal_price(totals, lane, full)
        return lane.least + price * (full - lane.least) - 0.5 * totals.softness * (price - lane.price) ** 2
    if totals.counting == WHOLE or variance * lane.per_unit**2 < 1e-12:
        count = np.ceil(full - SLACK / 2)
        if totals.stiffness:
            part = max(0.0, full - count + 1)
            count += (1 + totals.softness) * part / (part + totals.softness) - 1
        return max(lane.least, count)
    return expected_trailers(full, math.sqrt(variance) * lane.per_unit, lane.least)


@inlined
def lane_change(state: State, source: int, target: int, freight: float, variance: float, users: int) -> float:
    """Of putting freight on a lane, or with negative amounts of taking it off. Empties count at their dual prices."""
    totals, lane = state.totals[0], state.lanes[source, target]
    trailers = trailers_for(totals, lane, lane.load + freight, lane.variance + variance) if lane.users + users else 0.0
    cost = lane.cost
    if totals.has_empties:
        cost += state.terminals[target].guiding_price - state.terminals[source].guiding_price
    return cost * (trailers - lane.trailers) + lane.toll * freight


@inlined
def overflow(totals: Record, terminal: Record, transferred: float) -> float:
    """In trailer loads, with a step at the capacity, so that the least excess shows."""
    excess = transferred - terminal.capacity
    return excess / totals.typical_load + 0.01 if excess > 0 else 0.0


@inlined
def overflow_change(totals: Record, terminal: Record, freight: float) -> float:
    return overflow(totals, terminal, terminal.transferred + freight) - overflow(totals, terminal, terminal.transferred)


@inlined
def changes_change(entry: Record, users: int) -> int:
    """An entry counts as a change only while it carries freight."""
    return int(entry.users + users > 0) - int(entry.users > 0) if entry.next != entry.start else 0


@inlined
def stop_change(state: State, destination: int, stop: int, freight: float, users: int) -> float:
    """Of transferring more or less freight at a terminal, apart from its handling."""
    totals = state.totals[0]
    over = overflow_change(totals, state.terminals[stop], freight)
    return totals.overflow_price * over + totals.change_price * changes_change(state.entries[destination, stop], users)


@inlined
def objective(totals: Record) -> float:
    penalties = totals.lateness_price * totals.lateness + totals.overflow_price * totals.overflow
    return totals.cost + totals.empties + totals.pending + penalties + totals.change_price * totals.changes
