"""The timetable in detail: one terminal's night, one departure's freight and one demand's journey."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ltlgui.analysis.fleet import mix_text
from ltlgui.analysis.formatting import format_change, format_measure, format_share, rounded_like, with_unit
from ltlgui.analysis.timed_plan import TimedPlan
from ltlgui.analysis.timetable_tables import clock_text, day_and_clock, duration_text, local_minutes, night_starts
from solver.model.arrays import Floats, Longs
from solver.timetable.itineraries import DAY
from solver.timetable.legs import whole_minutes


class Movement(NamedTuple):
    """A departure from a terminal, or an arrival there."""

    departure: int
    minute: int
    """After the start of the night."""
    load: float


class Night(NamedTuple):
    start: int
    """The local time at which it begins."""
    arrivals: list[Movement]
    departures: list[Movement]
    """In their order, like the arrivals."""
    on_dock: Floats
    """For each minute, the freight that has come or is ready, and has yet to leave."""


def night_of(timed: TimedPlan, terminal: int) -> Night:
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
    return Night(start, movements(arriving, departures.arrives), movements(leaving, departures.leaves), on_dock)


class Manifest(NamedTuple):
    """What a departure takes."""

    departure: int
    whole: Longs
    """The destinations for which it takes all the freight."""
    shared: dict[int, Longs]
    """For each destination that other departures serve too, the origins whose freight goes on this one."""


def manifests(timed: TimedPlan, terminal: int) -> Iterator[Manifest]:
    """What each of the terminal's departures takes, in the order of its night."""
    problem, figures = timed.problem, timed.evaluation
    own = np.flatnonzero(problem.lanes.source[figures.legs.lane] == terminal)
    demand, departure = figures.legs.demand[own], figures.departure[own]
    origin, destination = problem.demands.origin[demand].astype(int), problem.demands.destination[demand].astype(int)
    for number, _, _ in night_of(timed, terminal).departures:
        aboard = departure == number
        goals = np.unique(destination[aboard])
        split = np.isin(goals, destination[~aboard])
        yield Manifest(
            number, goals[~split], {goal: origin[aboard & (destination == goal)] for goal in goals[split].tolist()}
        )


def untimed_runs(timed: TimedPlan, terminal: int) -> list[tuple[int, float]]:
    """The services that run extra trailers to keep their minimum frequency: their targets, and how many a day."""
    problem, figures, departures = timed.problem, timed.evaluation, timed.evaluation.departures
    more = figures.trailers / problem.days - np.bincount(departures.lane, departures.trailers, len(problem.lanes))
    own = np.flatnonzero((problem.lanes.source == terminal) & (more > 1e-6))
    return [*zip(problem.lanes.target[own].tolist(), more[own].tolist(), strict=True)]


def vehicles_text(timed: TimedPlan, departure: int) -> str:
    counts = timed.evaluation.departures.vehicles[departure].tolist()
    if timed.network.vehicles:
        return mix_text(timed.network.vehicles, counts)
    return f"{counts[0]:,} trailer{'s' * (counts[0] != 1)}"


def load_text(timed: TimedPlan, departure: int) -> str:
    """A departure's trailers, load and fill: "2 trailers · 38,000 lb · 95% full"."""
    departures = timed.evaluation.departures
    load, room = (
        format_measure(departures.load[departure], timed.network.units.quantity),
        departures.trailers[departure],
    )
    return f"{vehicles_text(timed, departure)} · {load} · {format_share(departures.fill[departure] / (room or 1))} full"


def departure_text(timed: TimedPlan, departure: int) -> str:
    departures, names = timed.evaluation.departures, timed.network.labels
    leaves = f"{names[departures.source[departure]]} {clock_text(departures.leaves[departure])}"
    arrives = f"{names[departures.target[departure]]} {clock_text(departures.arrives[departure])}"
    return f"{leaves} → {arrives}: {load_text(timed, departure)}"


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
