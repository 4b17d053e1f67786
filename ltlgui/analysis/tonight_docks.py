"""What each dock must know tonight: its changes, its departures with their freight, and what it holds."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ltlgui.analysis.dock import fewest_exceptions
from ltlgui.analysis.formatting import format_count
from ltlgui.analysis.table import natural_order
from ltlgui.analysis.timetable_tables import duration_text
from ltlgui.analysis.tonight_tables import NightTrailers, troubles_table
from ltlgui.analysis.tonight_words import (
    amount_text,
    clock_and_weekday,
    departure_name,
    leaving_order,
    listed,
    origins_text,
)
from ltlgui.analysis.usual_runs import mix_text
from ltlgui.project.network import Network
from ltlgui.project.operating_days import WEEKDAYS
from solver.model.arrays import Floats, Longs
from solver.nights.routing_table import Routing
from solver.timetable.itineraries import DAY
from solver.tonight.changes import unusual_legs
from solver.tonight.dated_departures import day_of, leg_keys, local_minute_of
from solver.tonight.night import Night
from solver.tonight.proposals import Proposal

_LEG = np.dtype(
    [
        *(
            (name, np.int64)
            for name in ("terminal", "origin", "destination", "key", "ready", "nights_ago", "came_from")
        ),
        *[("quantity", float), ("unusual", bool), ("diverted_here", bool), ("stopped", bool)],
    ]
)
"""`key` counts from tonight, and `ready` from the start of the key's day. `diverted_here` marks freight that came on
an unusual departure, and `stopped` that of earlier nights which a closure keeps from this leg."""


class DockDeparture(NamedTuple):
    heading: str
    facts: str
    destinations: list[int]
    """Freight goes on the next departure that lists its destination, like that of a `Manifest`."""
    exceptions: dict[int, list[int]]
    remark: str


class DockChange(NamedTuple):
    """All the changed freight that one departure takes."""

    instruction: str
    freight: list[str]


class DockNights:
    """All that is said of one terminal is in its own local time."""

    def __init__(self, network: Network, night: Night, routing: Routing, proposals: Sequence[Proposal]) -> None:
        self.network, self.night = network, night
        self.trailers = NightTrailers.of(network, night, routing)
        self._troubles, self._told = troubles_table(network, night, routing), defaultdict[int, list[int]](list)
        """For each terminal, tonight's pairs that a change names, each as origin × terminals + destination."""
        for change in (change for each in proposals for change in each.changes):
            origins = night.problem.demands.origin[change.demands].tolist()
            self._told[change.terminal] += [each * night.problem.size + change.destination for each in origins]
        self._legs = np.concatenate([*_legs_to_come(night, routing)])

    def summary(self, terminal: int) -> str:
        own, lanes = self.trailers.source == terminal, self.night.problem.lanes
        if self.night.closed[(lanes.source == terminal) | (lanes.target == terminal)].all():
            return "Shut tonight: nothing leaves, and nothing is sent here."
        needed, usual = (each[own].sum(axis=0) for each in (self.trailers.needed, self.trailers.usual))
        return f"Leaving tonight: {self._runs(needed)}. The standing plan runs {self._runs(usual)}."

    def changes(self, terminal: int, later: bool) -> Iterator[DockChange]:
        """By departure, the freight that leaves otherwise than usual: tonight, or else on a `later` night."""
        legs, labels = self._changed_at(terminal), self.network.distinct_labels
        legs = legs[(day_of(legs["key"]) > 0) == later]
        for key in sorted({*legs["key"].tolist()}, key=leaving_order):
            own, name = legs[legs["key"] == key], departure_name(self.network, self.night, key)
            groups = sorted(
                {*own[["nights_ago", "destination"]].tolist()},
                key=lambda each: (each[0], natural_order(labels[each[1]])),
            )
            freight = [
                self._freight(own[(own["nights_ago"] == ago) & (own["destination"] == to)]) for ago, to in groups
            ]
            yield DockChange(f"Hold for {name}:" if later else f"Load on {name}{self._in_all(key)}:", freight)

    def held(self, terminal: int) -> Iterator[str]:
        return (f"{name}: {amount}" for name, amount, _ in self._troubled(terminal, 0))

    def late(self, terminal: int) -> Iterator[str]:
        late = self._troubled(terminal, 1)
        return (f"{name}: {amount}, late by {duration_text(60 * hours)}" for name, amount, hours in late)

    def departures(self, terminal: int) -> Iterator[DockDeparture]:
        trailers, night, labels = self.trailers, self.night, self.network.distinct_labels
        rows = np.flatnonzero(trailers.source == terminal)
        keys, lane, leaves = trailers.loads.key[rows], trailers.lane, local_minute_of(night.problem, trailers.loads.key)
        legs = self._at(terminal)
        legs, order = legs[np.isin(legs["key"], keys)], np.argsort(keys)
        taken = order[np.searchsorted(keys, legs["key"], sorter=order)]
        destinations, exceptions = defaultdict(list), defaultdict[int, dict[int, list[int]]](dict)
        for goal in sorted(np.unique(legs["destination"]).tolist(), key=lambda each: natural_order(labels[each])):
            own = np.flatnonzero(legs["destination"] == goal)
            listing, exceptional = fewest_exceptions(taken[own], legs["ready"][own], keys % DAY)
            for place in listing:
                destinations[place].append(goal)
            for place, origin in sorted({*zip(taken[own][exceptional], legs["origin"][own][exceptional], strict=True)}):
                exceptions[place].setdefault(goal, []).append(int(origin))
        for place, row in enumerate(rows.tolist()):
            needed, usual, load = trailers.needed[row], trailers.usual[row], trailers.loads.quantity[row]
            runs, remark = self._runs(needed), ""
            if night.closed[lane[row]]:
                runs, remark = "shut", "It does not run." + " Earlier nights' freight waits:" * (place in destinations)
            elif not needed.any():
                runs, remark = "does not run", "It has no freight tonight."
            elif not load:
                remark = "It has no freight tonight, and runs for the service's minimum."
            standing = f"standing plan: {self._runs(usual)}" if usual.any() else "added departure"
            weight = "about " * bool(trailers.loads.estimated[row]) + f"{self._amount(load)} tonight"
            facts = [*[weight] * bool(load), "as in the standing plan" if (needed == usual).all() else standing]
            time = clock_and_weekday(night, int(leaves[row]))
            heading = f"{time} to {labels[night.problem.lanes.target[lane[row]]]}: {runs}"
            carries = needed.any() or night.closed[lane[row]]
            freight = (destinations[place], exceptions[place]) if carries else ([], {})
            yield DockDeparture(heading, " · ".join(facts), *freight, remark)

    def _at(self, terminal: int) -> np.ndarray:
        return self._legs[self._legs["terminal"] == terminal]

    def _changed_at(self, terminal: int) -> np.ndarray:
        """The legs that tonight's changes name, and the unusual ones whose freight is here by the end of tonight."""
        legs = self._at(terminal)
        pair = legs["origin"] * self.night.problem.size + legs["destination"]
        told = (legs["nights_ago"] == 0) & np.isin(pair, self._told[terminal])
        return legs[told | ((legs["unusual"] | legs["diverted_here"]) & ~legs["stopped"] & (_arrival_day(legs) <= 0))]

    def _troubled(self, terminal: int, status: int) -> list[tuple[str, str, float]]:
        table, labels = {key: each.values for key, each in self._troubles.items()}, self.network.distinct_labels
        rows = np.flatnonzero((table["origin"] == terminal) & (table["status"] == status))
        found = [
            (labels[table["destination"][k]], self._amount(table["quantity"][k]), table["hours_late"][k]) for k in rows
        ]
        return sorted(found, key=lambda each: natural_order(each[0]))

    def _in_all(self, key: int) -> str:
        """Such as " (an added departure, 2 trailers in all)"."""
        trailers = self.trailers
        for row in np.flatnonzero(trailers.loads.key == key):
            added = "an added departure, " * (not trailers.usual[row].any())
            return f" ({added}{self._runs(trailers.needed[row])} in all)"
        return ""

    def _freight(self, legs: np.ndarray) -> str:
        """Those of one night and destination, such as "Dallas, picked up at Reno, coming via Denver: 1,200 lb"."""
        network, first, here = self.network, legs[0], self._at(legs[0]["terminal"])
        parts, ago = [network.distinct_labels[first["destination"]]], first["nights_ago"]
        if ago:
            parts.append(f"of {WEEKDAYS[self.night.earlier[-ago].date.weekday()]} night")
        is_all = len(legs) == ((here["destination"] == first["destination"]) & (here["nights_ago"] == ago)).sum()
        if not is_all or legs["diverted_here"].any():
            parts.append(origins_text(network, first["terminal"], legs["origin"], "picked up at"))
        if len(via := np.unique(legs["came_from"][legs["diverted_here"] & (legs["came_from"] != legs["origin"])])):
            some = not np.isin(legs["came_from"], via).all() or not legs["diverted_here"].all()
            parts.append(f"{'some ' * some}coming via {listed([network.labels[each] for each in via])}")
        return f"{', '.join(parts)}: {self._amount(legs['quantity'].sum())}"

    def _amount(self, quantity: float) -> str:
        """With a space at which no line breaks."""
        return amount_text(self.network, quantity).replace(" ", "\N{NO-BREAK SPACE}")

    def _runs(self, counts: Floats) -> str:
        if not counts.any():
            return "none"
        if vehicles := self.network.vehicles:
            return mix_text(vehicles, counts.tolist())
        return format_count(round(counts[0]), "trailer") if counts[0] % 1 == 0 else f"{counts[0]:.1f} trailers"


def _arrival_day(legs: np.ndarray) -> Longs:
    return day_of(legs["key"]) + legs["ready"] // DAY


def _legs_to_come(night: Night, routing: Routing) -> Iterator[np.ndarray]:
    """Those of tonight's freight and of earlier nights'. A night that is not known has the demand's pairs."""
    standing, demands = night.standing, night.standing.problem.demands
    usual = np.zeros(len(standing.routing.pairs.demands))
    usual[standing.routing.pairs.demand_index[demands.origin, demands.destination]] = demands.quantity
    yield _legs_of(night, night.usual, routing, night.problem.demands.quantity, 0)
    known = [(each.routing, each.quantity) for each in reversed(night.earlier)]
    for ago, (sent, quantity) in enumerate(
        [*known, *[(standing.routing, usual)] * (standing.longest_days - len(known))], 1
    ):
        yield _legs_of(night, standing.routing, sent, quantity, ago)


def _legs_of(night: Night, usual: Routing, routing: Routing, quantity: Floats, nights_ago: int) -> np.ndarray:
    pairs, legs, keys = routing.pairs, routing.legs, leg_keys(routing)
    assert routing.leaves is not None
    found = np.zeros(len(keys), _LEG)
    found["terminal"] = pairs.lanes.source[legs.lane]
    found["origin"], found["destination"] = pairs.demands.origin[legs.demand], pairs.demands.destination[legs.demand]
    found["key"], found["nights_ago"], found["quantity"] = keys - nights_ago * DAY, nights_ago, quantity[legs.demand]
    found["ready"] = keys % DAY - (routing.leaves - legs.free_from(routing.leaves))
    if routing is not usual:
        found["unusual"] = unusual_legs(usual, routing)
    found["diverted_here"] = (legs.number > 0) & np.roll(found["unusual"], 1)
    found["came_from"] = np.roll(found["terminal"], 1)
    shut = night.closed[legs.lane] & (day_of(keys) == nights_ago)
    found["stopped"] = shut | (legs.before(shut.astype(np.int64)) > 0)
    to_come = (day_of(keys) >= nights_ago) | (nights_ago == 0)
    return found[to_come & (found["quantity"] > 0) & routing.routed[legs.demand]]
