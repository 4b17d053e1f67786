"""What a terminal's dock needs to know: what its trailers take, which ones arrive, and its empties."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.fleet import FILLED_BY
from ltlgui.analysis.formatting import format_share, format_usual_count
from ltlgui.analysis.timed_plan import TimedPlan
from ltlgui.analysis.timetable_details import dock_night, freight_text
from ltlgui.analysis.usual_runs import mix_text
from solver.model.arrays import Bools, Longs
from solver.timetable.itineraries import DAY

_ROUNDING = 1e-6
_MOST_COMBINED = 3


class Manifest(NamedTuple):
    """What a departure takes. Freight goes on the next one that lists its destination, unless it is an exception."""

    departure: int
    destinations: list[int]
    exceptions: dict[int, list[int]]
    """For some destinations, the origins whose freight goes on this departure although it is not that next one."""


def manifests(timed: TimedPlan, terminal: int) -> list[Manifest]:
    """What each of the terminal's departures takes, in the order of its night."""
    problem, figures = timed.problem, timed.evaluation
    own = np.flatnonzero(problem.lanes.source[figures.legs.lane] == terminal)
    demand, departure, clock = figures.legs.demand[own], figures.departure[own], figures.departures.leaves
    origin, destination = problem.demands.origin[demand], problem.demands.destination[demand]
    ready = clock[departure] - (figures.leaves - figures.legs.free_from(figures.leaves))[own]
    found = {each.departure: Manifest(each.departure, [], {}) for each in dock_night(timed, terminal).departures}
    for goal in np.unique(destination).tolist():
        legs = np.flatnonzero(destination == goal)
        listing, exceptional = fewest_exceptions(departure[legs], ready[legs], clock)
        for number in listing:
            found[number].destinations.append(goal)
        for leg in legs[exceptional].tolist():
            found[departure[leg]].exceptions.setdefault(goal, []).append(int(origin[leg]))
    return [*found.values()]


def fewest_exceptions(taken: Longs, ready: Longs, clock: Longs) -> tuple[tuple[int, ...], Bools]:
    """Chooses the departures that list one destination, and marks the legs that do not take the next of these."""
    used = np.unique(taken).tolist()

    def exceptions(listing: tuple[int, ...]) -> Bools:
        numbers = np.array(listing)
        return np.asarray(numbers[((clock[numbers] - ready[:, None]) % DAY).argmin(axis=1)] != taken)

    listings = [each for size in range(1, _MOST_COMBINED + 1) for each in combinations(used, size)]
    best = min([*listings, (*used,)], key=lambda listing: exceptions(listing).sum())
    return best, exceptions(best)


def service_facts(costed: CostedPlan, lane: int) -> list[str]:
    """A service's trailers, freight and fill on one day: "2 doubles, 1 straight", "82,000 lb", "96% full by volume"."""
    figures, days = costed.evaluation, costed.problem.days
    if usual := costed.usual_runs(np.array([lane]), "trailer"):
        runs = usual.text(0)
    elif vehicles := costed.network.vehicles:
        runs = mix_text(vehicles, (figures.vehicles[lane] / days).tolist())
    else:
        runs = format_usual_count(figures.trailers[lane] / days, "trailer")
    full = f"{format_share(figures.utilisation[lane])} full"
    if costed.problem.has_volume and figures.load[lane]:
        full += f" by {FILLED_BY[int(figures.filled_by_volume[lane])].lower()}"
    return [runs, freight_text(costed.network, figures.load[lane] / days, figures.volume[lane] / days), full]


def untimed_runs(timed: TimedPlan, terminal: int) -> list[tuple[int, float]]:
    """The services that run extra trailers to keep their minimum frequency: their targets, and how many a day."""
    problem, figures, departures = timed.problem, timed.evaluation, timed.evaluation.departures
    more = figures.trailers / problem.days - np.bincount(departures.lane, departures.trailers, len(problem.lanes))
    own = np.flatnonzero((problem.lanes.source == terminal) & (more > _ROUNDING))
    return [*zip(problem.lanes.target[own].tolist(), more[own].tolist(), strict=True)]


def empty_moves(costed: CostedPlan, terminal: int) -> list[tuple[str, int, str]]:
    """The empties that leave and then those that arrive: what happens, the other terminal, and how many on a day."""
    lanes, trailers = costed.problem.lanes, costed.as_timed.evaluation.empty_trailers
    moves = np.flatnonzero(trailers > _ROUNDING)
    return [
        (what, int(other[lane]), format_usual_count(trailers[lane] / costed.problem.days))
        for what, own, other in (("Send to", lanes.source, lanes.target), ("Expect from", lanes.target, lanes.source))
        for lane in moves[own[moves] == terminal]
    ]
