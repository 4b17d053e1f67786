"""The timetable in detail: one terminal's night, one departure and one demand's journey."""

from typing import NamedTuple

import numpy as np

from ltlgui.analysis.formatting import format_change, format_measure, format_share, format_way, rounded_like, with_unit
from ltlgui.analysis.timed_plan import TimedPlan
from ltlgui.analysis.timetable_tables import clock_text, day_and_clock, duration_text, local_minutes, night_starts
from ltlgui.analysis.usual_runs import mix_text
from ltlgui.project.network import Network
from solver.model.arrays import Floats, Longs
from solver.timetable.itineraries import DAY
from solver.timetable.legs import whole_minutes


class Movement(NamedTuple):
    """A departure from a terminal, or an arrival there."""

    departure: int
    minute: int
    """After the start of the night."""
    load: float


class DockNight(NamedTuple):
    start: int
    """The local time at which it begins."""
    arrivals: list[Movement]
    departures: list[Movement]
    """In their order, like the arrivals."""
    on_dock: Floats
    """For each minute, the freight that has come or is ready, and has yet to leave."""


def dock_night(timed: TimedPlan, terminal: int) -> DockNight:
    problem, figures = timed.problem, timed.evaluation
    departures, legs = figures.departures, figures.legs
    start = int(night_starts(timed)[terminal])

    def movements(rows: Longs, times: Longs) -> list[Movement]:
        found = zip(rows.tolist(), ((times[rows] - start) % DAY).tolist(), departures.load[rows].tolist(), strict=True)
        return sorted(map(Movement._make, found), key=lambda each: each.minute)

    own = np.flatnonzero(problem.lanes.source[legs.lane] == terminal)
    came = np.where(
        legs.number[own] > 0, figures.leaves[own - 1] + whole_minutes(problem.lanes.hours[legs.lane[own - 1]]), 0
    )
    days, rest = np.divmod(np.maximum(figures.leaves[own] - came, 0), DAY)
    first = (departures.leaves[figures.departure[own]] - rest - start) % DAY
    loads = problem.demands.quantity[legs.demand[own]] / problem.days
    changes = np.bincount(first, loads, 2 * DAY) - np.bincount(first + rest, loads, 2 * DAY)
    on_dock = np.maximum(np.cumsum(changes).reshape(2, DAY).sum(axis=0) + days @ loads, 0)
    arriving, leaving = np.flatnonzero(departures.target == terminal), np.flatnonzero(departures.source == terminal)
    return DockNight(start, movements(arriving, departures.arrives), movements(leaving, departures.leaves), on_dock)


def vehicles_text(timed: TimedPlan, departure: int) -> str:
    if usual := timed.usual_runs(np.array([departure]), "trailer"):
        return usual.text(0)
    counts = timed.evaluation.departures.vehicles[departure].tolist()
    if timed.network.vehicles:
        return mix_text(timed.network.vehicles, counts)
    return f"{counts[0]:,} trailer{'s' * (counts[0] != 1)}"


def freight_text(network: Network, quantity: float, volume: float) -> str:
    """A load, with its volume where the network has volumes: "38,000 lb, 3,100 ft³"."""
    units = network.units
    measures = [("load", quantity, units.quantity), ("volume", volume, units.volume)][: 1 + network.uses_volume]
    # These are averages, so their decimals would only feign precision.
    return ", ".join(
        f"{name} " * (not unit) + format_measure(round(amount) if amount >= 100 else amount, unit)
        for name, amount, unit in measures
    )


def departure_facts(timed: TimedPlan, departure: int) -> list[str]:
    """A departure's trailers, freight and fill: "2 trailers", "38,000 lb", "95% full"."""
    departures = timed.evaluation.departures
    freight = freight_text(timed.network, departures.load[departure], departures.volume[departure])
    full = format_share(departures.fill[departure] / (departures.trailers[departure] or 1))
    return [vehicles_text(timed, departure), freight, f"{full} full"]


def departure_text(timed: TimedPlan, departure: int) -> str:
    departures, names = timed.evaluation.departures, timed.network.labels
    leaves = f"{names[departures.source[departure]]} {clock_text(departures.leaves[departure])}"
    arrives = f"{names[departures.target[departure]]} {clock_text(departures.arrives[departure])}"
    return f"{format_way(leaves, arrives)}: {' · '.join(departure_facts(timed, departure))}"


def journey_steps(timed: TimedPlan, demand: int) -> list[tuple[str, str]]:
    """The events of a demand's journey: when, by the local clock, and what happens then."""
    problem, figures, names = timed.problem, timed.evaluation, timed.network.labels
    legs, lanes = figures.legs, problem.lanes

    def at(minute: int, terminal: int) -> str:
        return day_and_clock(local_minutes(timed, np.array([demand]), np.array([minute]), np.array([terminal]))[0])

    origin, destination = problem.demands.origin[demand], problem.demands.destination[demand]
    steps, free = [(at(0, origin), f"Ready at {names[origin]}")], 0
    for leg in np.flatnonzero(legs.demand == demand).tolist():
        lane, leaves = legs.lane[leg], figures.leaves[leg]
        source, target, driving = lanes.source[lane], lanes.target[lane], whole_minutes(lanes.hours[[lane]])[0]
        wait = f", after waiting {duration_text(leaves - free)}" if leaves > free else ""
        handling = (
            f"; handling takes {duration_text(legs.minutes[leg] - driving)}" if legs.minutes[leg] > driving else ""
        )
        steps += [
            (at(leaves, source), f"Leaves {names[source]}{wait}"),
            (at(leaves + driving, target), f"Arrives at {names[target]}{handling}"),
        ]
        free = leaves + legs.minutes[leg]
    spare = figures.spare_minutes[demand]
    if not np.isfinite(spare):
        return [*steps, ("", "It has no deadline")]
    outcome = f"{duration_text(-spare)} late" if spare < 0 else f"{duration_text(spare)} to spare"
    return [*steps, (at(figures.arrival[demand] + int(spare), destination), f"Due: {outcome}")]


def added_cost_sentence(timed: TimedPlan) -> str:
    figures, plan, money = timed.evaluation, timed.evaluation.untimed, timed.network.units.money

    def signed(change: float) -> str:
        return with_unit(
            format_change(rounded_like(change, plan.cost) if abs(change) > 1e-12 * plan.cost else 0), money
        )

    parts = f"{signed(figures.line_haul - plan.line_haul)} for line-haul"
    if timed.problem.empty_cost_factor:
        parts += f", {signed(figures.empties - plan.empties)} for empties"
    cost = f"{format_measure(plan.cost, money)} per {timed.network.units.period}"
    return f"The plan costs {cost}. The clock adds {signed(timed.added_cost).lstrip('+')}: {parts}."
