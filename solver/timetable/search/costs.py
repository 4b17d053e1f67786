"""What the search takes things to cost. It only steers: `evaluate_timetable` has the last word."""

from typing import NamedTuple

import numpy as np

from solver.kernels.compilation import inlined
from solver.model.arrays import Record
from solver.model.trailers import SLACK
from solver.timetable.search.state import State, wide


class Load(NamedTuple):
    """The vehicles of a departure, or of several."""

    factor: float
    size: float
    vehicles: float
    hidden: float


@inlined
def fill_of(lane: Record, quantity: float, volume: float) -> float:
    return max(quantity * lane.per_quantity, volume * lane.per_volume)


@inlined
def step_of(state: State, lane: Record, fill: float) -> tuple[float, float, float, float, float]:
    """The cost factor, size and number of the vehicles for a fill, and then the factor and size of the step below."""
    # Loads drift by rounding here, so only half of the rule's slack is used.
    fill = max(fill - SLACK / 2, SLACK)
    if not state.totals[0].has_vehicles:
        count = np.ceil(fill)
        return count, count, count, count - 1, count - 1
    low, high = wide(lane.first_step), wide(lane.last_step)
    usual = state.steps[high + 1]
    further = max(np.ceil((fill - state.steps[high].size) / usual.size), 0.0)
    factor, size = further * usual.factor, further * usual.size
    while high - low > 1:
        middle = (low + high) >> 1
        if state.steps[middle].size < fill - size:
            low = middle
        else:
            high = middle
    step, below = state.steps[high], state.steps[low]
    return factor + step.factor, size + step.size, further + step.count, factor + below.factor, size + below.size


@inlined
def load_of(state: State, lane: Record, fill: float) -> Load:
    """A step in the cost gives no hint that freight should leave the last vehicle, until all of it has. So the steps
    are softened into arches, which hide a part of the last step's cost: the more, the emptier it is."""
    factor, size, count, factor_below, size_below = step_of(state, lane, fill)
    used, room = max(fill - size_below, 0.0), size - size_below
    height = max(lane.cost * (factor - factor_below) + lane.pull * room, 0.0)
    return Load(
        factor, size, count, height * lane.softness * max(room - used, 0.0) / (used + lane.softness * room + 1e-30)
    )


@inlined
def service_of(lane: Record, total: Load, departures: int) -> tuple[float, float, float]:
    """What a service pays, the size that it runs, and its discount. Softening never takes it below its minimum."""
    if not (departures or lane.locked_open):
        return 0.0, 0.0, 0.0
    short = max(lane.least - total.vehicles, 0.0)
    paid, run = lane.cost * (total.factor + short * lane.spare_factor), total.size + short * lane.spare_size
    floor = max(lane.least, 1.0) * (lane.cost * lane.spare_factor + lane.pull * lane.spare_size)
    return paid, run, max(min(total.hidden, paid + lane.pull * run - floor), 0.0)


@inlined
def replaced(lane: Record, old: Load, new: Load) -> Load:
    """The sums of a lane after one of its departures has changed."""
    return Load(
        lane.factor + (new.factor - old.factor),
        lane.size + (new.size - old.size),
        lane.count + (new.vehicles - old.vehicles),
        lane.hidden + (new.hidden - old.hidden),
    )


@inlined
def present_load(departure: Record) -> Load:
    return Load(departure.factor, departure.size, departure.count, departure.hidden)


@inlined
def trailer_price(state: State, lane: Record) -> float:
    return state.terminals[lane.target].guiding_price - state.terminals[lane.source].guiding_price


@inlined
def rise(state: State, lane: Record, old: Load, fill: float) -> float:
    """What it costs to raise a departure's fill. Empties count at their dual prices."""
    paid, run, discount = service_of(lane, replaced(lane, old, load_of(state, lane, fill)), 1)
    return paid - lane.paid - (discount - lane.discount) + trailer_price(state, lane) * (run - lane.run)


@inlined
def true_cost(totals: Record) -> float:
    """With the small prices that decide between equal costs."""
    ties = totals.departure_price * totals.departures + totals.change_price * totals.changes
    return totals.cost + totals.empties + totals.pending + ties + totals.unserved_price * totals.unserved


@inlined
def objective(totals: Record) -> float:
    return true_cost(totals) - totals.discount
