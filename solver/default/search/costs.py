"""What the search takes things to cost. It only steers: `evaluate` has the last word on every plan."""

import math

import numpy as np

from solver.default.search.state import FRACTIONAL, WHOLE, State
from solver.kernels.compilation import inlined, inner
from solver.model import trailers as rule
from solver.model.arrays import Record

_REACH = 4.5
_STEPS = 128
_TAILS = np.array([rule.normal_tail(k / _STEPS - _REACH) for k in range(int(2 * _REACH * _STEPS) + 2)])


@inlined
def _tabulated_tail(z: float) -> float:
    place = (z + _REACH) * _STEPS
    step = np.uint32(place)
    return _TAILS[step] + (place - step) * (_TAILS[step + 1] - _TAILS[step])


fractional_trailers, whole_trailers = inlined(rule.fractional_trailers), inlined(rule.whole_trailers)
# Four digits are enough to steer by, and are many times quicker.
expected_trailers = inner(rule.expected_rule(_tabulated_tail, reach=_REACH, blurred=0.7, smooth=8.0))


@inlined
def marginal_price(totals: Record, lane: Record, fill: float) -> float:
    """What more freight costs on a softened fractional lane, as a part of what it would cost on a full trailer."""
    return min(max(lane.price + totals.stiffness * (fill - lane.least), 0.0), 1.0)


@inlined
def trailers_for(totals: Record, lane: Record, load: float, variance: float) -> float:
    """Exact at a stiffness of 0. Otherwise softened, and the closer to exact the stiffer.

    Good plans hold most lanes right at a corner of their cost. There, moving freight off saves nothing and moving it
    on costs in fill, so no single move pays, although a chain of them would. A fractional lane's corner is therefore
    rounded by an augmented Lagrangian, whose price stands for that chain. Whole trailers' steps become arches, which
    always reward emptying the last trailer.
    """
    fill = load * lane.per_unit
    if totals.counting == FRACTIONAL:
        if not totals.stiffness:
            return fractional_trailers(fill, lane.least)
        price = marginal_price(totals, lane, fill)
        return lane.least + price * (fill - lane.least) - 0.5 * totals.softness * (price - lane.price) ** 2
    if totals.counting == WHOLE or variance * lane.per_unit**2 < 1e-12:
        # Loads drift by rounding here, so only half of the rule's slack is used.
        count = whole_trailers(fill + rule.SLACK / 2, 0.0)
        if totals.stiffness:
            part = max(0.0, fill - count + 1)
            count += (1 + totals.softness) * part / (part + totals.softness) - 1
        return max(lane.least, count)
    return expected_trailers(fill, math.sqrt(variance) * lane.per_unit, lane.least)


@inlined
def lane_change(state: State, source: int, target: int, freight: float, variance: float, users: int) -> float:
    """What it costs to put freight on a lane; negative amounts take it off. Empties count at their dual prices."""
    totals, lane = state.totals[0], state.lanes[source, target]
    trailers = trailers_for(totals, lane, lane.load + freight, lane.variance + variance) if lane.users + users else 0.0
    cost = lane.cost
    if totals.has_empties:
        cost += state.terminals[target].guiding_price - state.terminals[source].guiding_price
    change = cost * (trailers - lane.trailers) + lane.toll * freight
    if totals.has_lane_limits:
        change += totals.overflow_price * overflow_change(totals, lane.load - lane.max_load, freight)
    return change


@inlined
def overflow(totals: Record, excess: float) -> float:
    """The freight beyond a capacity in trailer loads, with a step at the start, so that the least excess shows."""
    return excess / totals.typical_load + 0.01 if excess > 0 else 0.0


@inlined
def overflow_change(totals: Record, excess: float, freight: float) -> float:
    return overflow(totals, excess + freight) - overflow(totals, excess)


@inlined
def changes_change(entry: Record, users: int) -> int:
    """An entry counts as a change only while it carries freight."""
    return int(entry.users + users > 0) - int(entry.users > 0) if entry.next != entry.start else 0


@inlined
def stop_change(state: State, stop: int, destination: int, freight: float, users: int) -> float:
    """What it costs to transfer more or less freight at a terminal, apart from its handling."""
    totals = state.totals[0]
    over = overflow_change(totals, state.terminals[stop].transferred - state.terminals[stop].capacity, freight)
    return totals.overflow_price * over + totals.change_price * changes_change(state.entries[stop, destination], users)


@inlined
def objective(totals: Record) -> float:
    penalties = totals.lateness_price * totals.lateness + totals.overflow_price * totals.overflow
    return totals.cost + totals.empties + totals.pending + penalties + totals.change_price * totals.changes
