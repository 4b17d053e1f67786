"""What the search takes things to cost. It only steers: `evaluate_timetable` has the last word."""

from typing import NamedTuple

import numpy as np

from solver.annealing.empty_flow import trailer_price
from solver.kernels.compilation import inlined, inner
from solver.model.arrays import Record, Records, wide
from solver.model.expected_costs import expected_runs, max_runs
from solver.model.problem import NONE
from solver.model.staircases import find_step
from solver.model.trailers import SLACK
from solver.timetable.search.departure_state import MOST_SHARING, State


class Freight(NamedTuple):
    """The freight of a departure on one day."""

    quantity: float
    variance: float
    volume: float
    volume_variance: float


NO_FREIGHT = Freight(0.0, 0.0, 0.0, 0.0)


@inlined
def joined(one: Freight | Record, other: Freight | Record) -> Freight:
    """The sum of two lots of freight. A departure's or a demand's record is one."""
    return Freight(
        one.quantity + other.quantity,
        one.variance + other.variance,
        one.volume + other.volume,
        one.volume_variance + other.volume_variance,
    )


class Load(NamedTuple):
    """The vehicles of a departure, or of several."""

    factor: float
    size: float
    vehicles: float
    softening: float


class Minimum(NamedTuple):
    """The least that a departure runs under `expected`, and the staircase of its vehicles for that."""

    least: float
    first_step: int


@inlined
def minimum_of(state: State, lane: Record, number: int) -> Minimum:
    """That of the departure with this number, or for -1 that of a new one."""
    if number != NONE and state.departures[number].least > 1:
        return Minimum(state.departures[number].least, wide(state.departures[number].first_step))
    return Minimum(1.0, wide(lane.first_step))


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
    economical = state.steps[lane.first_step]
    place, further = find_step(state.steps, wide(lane.first_step), fill / economical.unit_size)
    step, below, factor, size = state.steps[place], state.steps[place - 1], economical.unit_cost, economical.unit_size
    return (
        (step.cost + further) * factor,
        (step.size + further) * size,
        step.count + further,
        (below.cost + further) * factor,
        (below.size + further) * size,
    )


@inlined
def load_of(state: State, lane: Record, freight: Freight, minimum: Minimum) -> Load:
    """The vehicles for a departure's freight, and what softening takes off their cost.

    A step in the cost gives no hint that freight should leave the last vehicle, until all of it has. So the steps are
    softened into concave curves, which hide a part of the last step's cost: the more, the emptier it is.
    """
    if state.totals[0].varies:
        factor, size = _expected(state.steps, lane, minimum.first_step, minimum.least, freight)
        return Load(factor, size, 1.0, 0.0)
    fill = fill_of(lane, freight.quantity, freight.volume)
    factor, size, count, factor_below, size_below = step_of(state, lane, fill)
    used, room = max(fill - size_below, 0.0), size - size_below
    height = max(lane.cost * (factor - factor_below) + lane.empties_price * room, 0.0)
    return Load(
        factor, size, count, height * lane.softness * max(room - used, 0.0) / (used + lane.softness * room + 1e-30)
    )


@inner
def _expected(steps: Records, lane: Record, first: int, least: float, freight: Freight) -> tuple[float, float]:
    """The mean cost factor and size of a departure that runs at least `least`, or on the staircase from `first`."""
    unit_size, unit_cost = (1.0, 1.0) if first == NONE else (steps[first].unit_size, steps[first].unit_cost)
    runs = expected_runs(steps, first, least, (freight.quantity, freight.variance), lane.per_quantity / unit_size)
    if freight.volume * lane.per_volume > 0:
        volume = freight.volume, freight.volume_variance
        runs = max_runs(runs, expected_runs(steps, first, least, volume, lane.per_volume / unit_size))
    return runs[0] * unit_cost, runs[1]


@inner
def _top_up(departures: Records, steps: Records, lane: Record, count: float, fullest: Freight) -> tuple[float, float]:
    """Under `expected`, what the fullest of so many departures runs more, to make up the service's minimum."""
    number = lane.first_departure
    while number != NONE:
        other = departures[number]
        more = fill_of(lane, other.quantity, other.volume) - fill_of(lane, fullest.quantity, fullest.volume)
        if more > 0 or (more == 0 and other.variance > fullest.variance):
            fullest = joined(other, NO_FREIGHT)
        number = other.following
    first = wide(lane.fullest_first_step[min(round(count), MOST_SHARING) - 1])
    raised = _expected(steps, lane, first, lane.least - count + 1, fullest)
    alone = _expected(steps, lane, wide(lane.first_step), 1.0, fullest)
    return raised[0] - alone[0], raised[1] - alone[1]


@inlined
def service_of(state: State, lane: Record, total: Load, departures: int, tried: Freight) -> tuple[float, float, float]:
    """What a service pays, the size that it runs, and its discount. Softening never takes it below its minimum.

    `tried` is the freight that one of its departures would have, if that is not on board yet.
    """
    if not (departures or lane.locked_open):
        return 0.0, 0.0, 0.0
    short = max(lane.least - total.vehicles, 0.0)
    factor, size = short * lane.spare_factor, short * lane.spare_size
    if short > 0 and departures and state.totals[0].varies:
        factor, size = _top_up(state.departures, state.steps, lane, total.vehicles, tried)
    paid, run = lane.cost * (total.factor + factor), total.size + size
    floor = max(lane.least, 1.0) * (lane.cost * lane.spare_factor + lane.empties_price * lane.spare_size)
    return paid, run, max(min(total.softening, paid + lane.empties_price * run - floor), 0.0)


@inlined
def replaced(lane: Record, old: Load, new: Load) -> Load:
    """The sums of a lane after one of its departures has changed."""
    return Load(
        lane.factor + (new.factor - old.factor),
        lane.size + (new.size - old.size),
        lane.count + (new.vehicles - old.vehicles),
        lane.softening + (new.softening - old.softening),
    )


@inlined
def present_load(departure: Record) -> Load:
    return Load(departure.factor, departure.size, departure.count, departure.softening)


@inlined
def rise(state: State, lane: Record, old: Load, freight: Freight, minimum: Minimum) -> float:
    """What it costs to raise a departure's freight to this. Empties count at their dual prices."""
    new = load_of(state, lane, freight, minimum)
    paid, run, discount = service_of(state, lane, replaced(lane, old, new), 1, freight)
    return (
        paid
        - lane.paid
        - (discount - lane.discount)
        + trailer_price(state.empties, lane.source, lane.target) * (run - lane.run)
    )


@inlined
def true_cost(totals: Record) -> float:
    """The cost without softening, but with the small prices that decide between equal costs."""
    ties = totals.departure_price * totals.departures + totals.change_price * totals.changes
    return totals.cost + totals.empties + totals.pending + ties + totals.unserved_price * totals.unserved


@inlined
def objective(totals: Record) -> float:
    return true_cost(totals) - totals.discount
