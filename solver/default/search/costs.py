"""What the search takes things to cost. It only steers: `evaluate` has the last word on every plan."""

import numpy as np

from solver.annealing.empty_flow import trailer_price
from solver.default.search.state import FRACTIONAL, VEHICLES, WHOLE, Freight, State
from solver.kernels.compilation import inlined, inner
from solver.model import trailers as rule
from solver.model.arrays import Record, Records
from solver.model.expected_costs import expected_runs, max_runs
from solver.model.staircases import find_step

fractional_trailers, whole_trailers = inlined(rule.fractional_trailers), inlined(rule.whole_trailers)


@inlined
def marginal_price(totals: Record, lane: Record, fill: float) -> float:
    """What more freight costs on a softened fractional lane, as a part of what it would cost on a full trailer."""
    return min(max(lane.price + totals.stiffness * (fill - lane.least), 0.0), 1.0)


@inlined
def no_freight(users: int) -> Freight:
    return Freight(0.0, 0.0, 0.0, 0.0, users)


@inlined
def with_sign(freight: Freight | Record, sign: int) -> Freight:
    """The freight, or that of an entry, times 1 or -1."""
    return Freight(
        sign * freight.quantity,
        sign * freight.variance,
        sign * freight.volume,
        sign * freight.volume_variance,
        sign * freight.users,
    )


@inlined
def billed_load(totals: Record, lane: Record, more: Freight) -> float:
    """The lane's load with `more` on it, or the quantity that takes as much room as its volume, if that is larger."""
    load = lane.load + more.quantity
    return max(load, (lane.volume + more.volume) * lane.density) if totals.has_volume else load


@inlined
def trailers_for(state: State, lane: Record, more: Freight) -> tuple[float, float]:
    """The trailers that the lane pays for with `more` on it, and their room in standard trailers.

    This is exact at a stiffness of 0. Otherwise it is softened, and the closer to exact the stiffer.

    Good plans hold most lanes right at a corner of their cost. There, moving freight off saves nothing and moving it
    on costs in full, so no single move pays, although a chain of them would. A fractional lane's corner is therefore
    rounded by an augmented Lagrangian, whose price stands for that chain. Whole trailers' steps become concave
    curves, which always reward emptying the last trailer; each lane has its own softness, which `soften` adapts.
    """
    totals = state.totals[0]
    fill = billed_load(totals, lane, more) * lane.per_unit
    if totals.counting == FRACTIONAL:
        count = softened_fraction(totals, lane, fill)
    elif totals.counting == WHOLE:
        count = _whole(fill, 0.0)
        if totals.stiffness:
            count += _smoothed_step(max(0.0, fill - count + 1), lane.softness) - 1
        count = max(lane.least, count)
    elif totals.counting != VEHICLES:
        return _expected(state.steps, lane, more)
    else:
        return _vehicles(state.steps, lane.first_step, fill, np.float64(lane.softness) if totals.stiffness else 0.0)
    return count, count


@inlined
def exact_trailers(state: State, lane: Record, fill: float) -> float:
    """What a lane of whole trailers or vehicles truly pays for."""
    if state.totals[0].counting == VEHICLES:
        return _vehicles(state.steps, lane.first_step, fill, 0.0)[0]
    return whole_trailers(fill, lane.least)


@inlined
def softened_fraction(totals: Record, lane: Record, fill: float) -> float:
    if not totals.stiffness:
        return fractional_trailers(fill, lane.least)
    price = marginal_price(totals, lane, fill)
    return lane.least + price * (fill - lane.least) - 0.5 * totals.softness * (price - lane.price) ** 2


@inlined
def _whole(fill: float, least: float) -> float:
    # Loads drift by rounding here, so only half of the rule's slack is used.
    return whole_trailers(fill + rule.SLACK / 2, least)


@inlined
def _smoothed_step(part: float, softness: float) -> float:
    """A step from 0 to 1, as a curve that rises at once if it is hard and evenly if it is soft."""
    return (1 + softness) * part / (part + softness)


@inner
def _expected(steps: Records, lane: Record, more: Freight) -> tuple[float, float]:
    """The mean cost and size of a lane's trailers or vehicles."""
    load = lane.load + more.quantity, lane.variance + more.variance
    volume = lane.volume + more.volume, lane.volume_variance + more.volume_variance
    runs = expected_runs(steps, lane.first_step, lane.least, load, lane.per_unit)
    if volume[0] * lane.density > 0:
        runs = max_runs(runs, expected_runs(steps, lane.first_step, lane.least, volume, lane.per_unit * lane.density))
    return runs


@inner
def _vehicles(steps: Records, first: int, fill: float, softness: float) -> tuple[float, float]:
    """The cost and the size of a lane's vehicles. Softening also sinks the uneconomical mixes towards the staircase's
    convex envelope."""
    place, further = find_step(steps, first, fill - rule.SLACK / 2)
    step = steps[place]
    if softness == 0 or place == first:
        return step.cost + further, (step.size + further) * step.unit_size
    before, sunk = steps[place - 1], softness / (1 + softness)
    part = _smoothed_step(max(0.0, (fill - further - before.size) / (step.size - before.size)), softness)
    low, high = before.cost - sunk * before.above_envelope, step.cost - sunk * step.above_envelope
    return low + part * (high - low) + further, (
        before.size + part * (step.size - before.size) + further
    ) * step.unit_size


@inlined
def room_of(totals: Record, lane: Record) -> float:
    return lane.room if totals.has_vehicles else lane.trailers


@inlined
def lane_change(state: State, source: int, target: int, freight: Freight) -> float:
    """What it costs to put freight on a lane. Empties count at their dual prices."""
    totals, lane = state.totals[0], state.lanes[source, target]
    if totals.has_plain_lanes:
        fill = (lane.load + freight.quantity) * lane.per_unit
        trailers = softened_fraction(totals, lane, fill) if lane.users + freight.users else 0.0
        return lane.cost * (trailers - lane.trailers) + lane.unit_price * freight.quantity
    trailers, room = trailers_for(state, lane, freight) if lane.users + freight.users else (0.0, 0.0)
    change = lane.cost * (trailers - lane.trailers) + lane.unit_price * freight.quantity
    if totals.has_empties:
        change += trailer_price(state.empties, source, target) * (room - room_of(totals, lane))
    if totals.has_lane_limits:
        more = lane_overflow(totals, lane, freight) - lane_overflow(totals, lane, no_freight(0))
        change += totals.overflow_price * lane.limit_weight * more
    return change


@inlined
def lane_overflow(totals: Record, lane: Record, more: Freight) -> float:
    return overflow(totals, billed_load(totals, lane, more) - lane.max_load)


@inlined
def overflow(totals: Record, excess: float) -> float:
    """The freight beyond a capacity in trailer loads, with a step at the start, so that the least excess shows."""
    return excess / totals.typical_load + 0.01 if excess > 0 else 0.0


@inlined
def overflow_change(totals: Record, terminal: Record, quantity: float) -> float:
    excess = terminal.transferred - terminal.capacity
    return overflow(totals, excess + quantity) - overflow(totals, excess)


@inlined
def changes_change(entry: Record, users: int) -> int:
    """How the number of changes moves when an entry gains or loses users. An entry counts as a change only while it
    carries freight."""
    return int(entry.users + users > 0) - int(entry.users > 0) if entry.next != entry.start else 0


@inlined
def stop_change(state: State, stop: int, destination: int, freight: Freight) -> float:
    """What it costs to transfer more or less freight at a terminal, apart from its handling."""
    totals, terminal = state.totals[0], state.terminals[stop]
    over = overflow_change(totals, terminal, freight.quantity)
    changes = changes_change(state.entries[stop, destination], freight.users)
    return terminal.transfer_price * freight.quantity + totals.overflow_price * over + totals.change_price * changes


@inlined
def objective(totals: Record) -> float:
    penalties = totals.lateness_price * totals.lateness + totals.overflow_price * totals.overflow
    charges = totals.transfer_charges + totals.change_price * totals.changes
    return totals.cost + totals.empties + totals.pending + penalties + charges
