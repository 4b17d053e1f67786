"""The tables of a timetable. Times are local."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ltlgui.analysis.fleet import mix_column
from ltlgui.analysis.table import Column, ResultTable
from ltlgui.analysis.timed_plan import TimedPlan
from ltlgui.project.network import Network
from ltlgui.project.times import format_time
from solver import Evaluation, Timetable
from solver.model.arrays import Longs
from solver.timetable.itineraries import DAY
from solver.timetable.legs import minutes_ahead, ready_times

FIXED_LABELS = "No", "Yes"
_WIDEST_NAME = 150


def clock_text(minutes: float) -> str:
    """The time of day, such as "01:30", for minutes after any midnight."""
    return format_time(round(minutes) % DAY / 60)


def day_and_clock(minutes: float) -> str:
    """The day and the time, such as "day 1, 01:30", for minutes after the midnight that begins day 0."""
    return f"day {round(minutes) // DAY}, {clock_text(minutes)}"


def duration_text(minutes: float) -> str:
    hours, rest = divmod(abs(round(minutes)), 60)
    parts = [f"{hours:,} h"] * (hours > 0) + [f"{rest} min"] * (rest > 0 or not hours)
    return ("−" if minutes < 0 else "") + " ".join(parts)


def clock_and_days(hours: float) -> str:
    days = round(60 * hours) // DAY
    return clock_text(60 * hours) + (f" {days:+}".replace("-", "−") if days else "")


def _terminals(network: Network, title: str, places: NDArray[Any]) -> Column:
    return Column.of_terminals(title, places, network.labels, widest=_WIDEST_NAME)


def departures_table(timed: TimedPlan, means: bool = False) -> ResultTable:
    """A row for each of the evaluation's departures. `load` and `cost` are per period, like all other amounts.

    Where freight varies, `vehicles` says what usually runs, unless `means` asks for the mean counts.
    """
    network, figures, days = timed.network, timed.evaluation, timed.problem.days
    departures, units = figures.departures, network.units
    late = np.bincount(figures.departure, figures.spare_minutes[figures.legs.demand] < 0, len(departures.lane))
    if not means and (usual := timed.usual_runs(np.arange(len(late)))):
        vehicles = usual
    elif network.vehicles:
        vehicles = mix_column(
            "Vehicles", network.vehicles, departures.vehicles, "The cheapest mix that holds its freight."
        )
    else:
        vehicles = Column("Trailers", departures.trailers, tip="On each day.")
    utilisation = np.divide(
        departures.fill, departures.trailers, out=np.zeros(len(late)), where=departures.trailers > 0
    )
    leaves_tip = "The local time. Type another to move the departure, which also fixes it."
    arrives_tip = "The local time there. +1 is on the next day."
    return {
        "from": _terminals(network, "From", departures.source),
        "to": _terminals(network, "To", departures.target),
        "leaves": Column(
            "Leaves",
            departures.leaves / 60,
            style="time",
            show=format_time,
            tip=leaves_tip,
            editable=True,
            alarm=late > 0,
        ),
        "arrives": Column("Arrives", departures.arrives / 60, style="time", show=clock_and_days, tip=arrives_tip),
        "load": Column("Load", days * departures.load, unit=units.quantity),
        "vehicles": vehicles,
        "utilisation": Column.of_shares("Utilisation", utilisation, tip="By weight or by volume, whichever is more."),
        "cost": Column("Cost", days * departures.cost, unit=units.money),
        "load_per_day": Column("Load a day", departures.load, unit=units.quantity),
        "cost_per_day": Column("Cost a day", departures.cost, unit=units.money),
        "fixed": Column(
            "Fixed",
            timed.fixed.astype(int),
            FIXED_LABELS,
            tip="A search keeps the time of a fixed departure.",
            editable=True,
            choices=True,
        ),
    }


def night_starts(timed: TimedPlan) -> Longs:
    """For each terminal, the local time at which its night begins: the hour in which its own freight is ready."""
    return timed.problem.terminals.ready_time.astype(np.int64) * 60 % DAY


def in_night_order(timed: TimedPlan) -> Longs:
    """The departures' numbers, by terminal and then as they leave."""
    departures = timed.evaluation.departures
    return np.lexsort(((departures.leaves - night_starts(timed)[departures.source]) % DAY, departures.source))


def itineraries_table(network: Network, timetable: Timetable) -> ResultTable:
    ends = {
        key: _terminals(network, key.title(), getattr(timetable, key)) for key in ("origin", "destination", "terminal")
    }
    return ends | {"minute": Column("Minute", timetable.minute)}


def local_minutes(timed: TimedPlan, demand: NDArray[Any], minute: Longs, terminal: NDArray[Any]) -> Longs:
    """What the clock of a terminal shows at a minute of a demand's journey, counted from the midnight before day 0."""
    problem, ahead = timed.problem, minutes_ahead(timed.problem)
    origin = problem.demands.origin[demand]
    ready = (ready_times(problem)[demand] + ahead[origin]) % DAY
    # Freight that is ready at 24:00 or later is still that of day 0.
    ready += DAY * (np.rint(60 * problem.terminals.ready_time[origin]) >= DAY)
    return ready + minute + ahead[terminal] - ahead[origin]


def journeys_table(timed: TimedPlan) -> ResultTable:
    """A row for each of the problem's demands: when it leaves and arrives, and how long it waits."""
    network, figures, demands = timed.network, timed.evaluation, timed.problem.demands
    legs, every = figures.legs, np.arange(len(demands))
    first = np.zeros(len(demands), np.int64)
    first[legs.demand[legs.number == 0]] = figures.leaves[legs.number == 0]
    waits = np.bincount(legs.demand, figures.leaves - legs.free_from(figures.leaves), len(demands))

    def moment(title: str, minute: Longs, terminal: NDArray[Any]) -> Column:
        hours = local_minutes(timed, every, minute, terminal) / 60
        return Column(
            title, hours, style="time", show=clock_and_days, tip="The local time. +1 is on the day after it is ready."
        )

    def span(title: str, minutes: NDArray[Any], tip: str, **options: Any) -> Column:
        return Column(title, minutes / 60, show=lambda hours: duration_text(60 * hours), tip=tip, **options)

    return {
        "origin": _terminals(network, "Origin", demands.origin),
        "destination": _terminals(network, "Destination", demands.destination),
        "leaves": moment("Leaves", first, demands.origin),
        "arrives": moment("Arrives", figures.arrival, demands.destination),
        "waits": span("Waits", waits, "In all, apart from handling."),
        "spare": span("To spare", figures.spare_minutes, "Before it is due.", alarm=figures.spare_minutes < 0),
    }


def added_cost_table(timed: TimedPlan) -> ResultTable:
    """The lanes that cost more than in the plan, the worst first."""
    network, figures, lanes, days = timed.network, timed.evaluation, timed.problem.lanes, timed.problem.days
    added = figures.lane_cost - figures.untimed.lane_cost
    rows = np.flatnonzero(added > 1e-9 * figures.lane_cost)
    rows = rows[np.argsort(-added[rows], kind="stable")]
    departures = figures.departures

    def runs(title: str, costed: Evaluation) -> Column:
        if network.vehicles:
            return mix_column(title, network.vehicles, costed.vehicles[rows] / days)
        return Column(title, costed.trailers[rows] / days, tip="Trailers.")

    starts, ends = (np.searchsorted(departures.lane, rows, side).tolist() for side in ("left", "right"))
    times = [", ".join(map(clock_text, departures.leaves[a:b].tolist())) for a, b in zip(starts, ends, strict=True)]
    return {
        "from": _terminals(network, "From", lanes.source[rows]),
        "to": _terminals(network, "To", lanes.target[rows]),
        "added": Column(f"Adds per {network.units.period}", added[rows], tip="To line-haul.", unit=network.units.money),
        "planned": runs("Planned a day", figures.untimed),
        "timed": runs("Run a day", figures),
        "times": Column.of_texts("Departures", times),
    }
