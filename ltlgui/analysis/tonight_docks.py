"""What each dock must know tonight: its changes, its departures with their freight, and what it holds."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ltlgui.analysis.dock import fewest_exceptions
from ltlgui.analysis.formatting import format_count
from ltlgui.analysis.table import natural_order
from ltlgui.analysis.timetable_tables import clock_text, duration_text
from ltlgui.analysis.tonight_tables import NightTrailers, troubles_table
from ltlgui.analysis.tonight_words import amount_text, change_text, departure_name, origins_text
from ltlgui.analysis.usual_runs import mix_text
from ltlgui.project.network import Network
from ltlgui.project.operating_days import WEEKDAYS
from solver.model.arrays import Bools, Floats, Longs
from solver.nights.routing_table import Routing
from solver.timetable.itineraries import DAY
from solver.tonight.changes import unusual_legs
from solver.tonight.dated_departures import day_of, leg_keys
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


class DockNights:
    """All that is said of one terminal is in its own local time."""

    def __init__(self, network: Network, night: Night, routing: Routing, proposals: Sequence[Proposal]) -> None:
        self.network, self.night = network, night
        self.trailers = NightTrailers.of(network, night, routing)
        self._proposals, self._troubles = proposals, troubles_table(network, night, routing)
        self._legs = np.concatenate([*_legs_to_come(night, routing)])

    def summary(self, terminal: int) -> str:
        own, lanes = self.trailers.source == terminal, self.night.problem.lanes
        if self.night.closed[(lanes.source == terminal) | (lanes.target == terminal)].all():
            return "Shut tonight: nothing leaves, and nothing is sent here."
        needed, usual = (each[own].sum(axis=0) for each in (self.trailers.needed, self.trailers.usual))
        return f"Leaving tonight: {self._runs(needed)}. Usually {self._runs(usual)}."

    def changes(self, terminal: int) -> Iterator[str]:
        for proposal in self._proposals:
            for change in (each for each in proposal.changes if each.terminal == terminal):
                text = change_text(self.network, self.night, change)
                amount = self._amount(self.night.problem.demands.quantity[change.demands].sum())
                yield f"{text[0].upper()}{text[1:-1]}: {amount}."

    def earlier_changes(self, terminal: int) -> Iterator[str]:
        """Changed freight of earlier nights that is here already, or comes tonight as usual."""
        legs = self._changed_at(terminal)
        return map(self._instruction, _grouped(legs[(legs["nights_ago"] > 0) & ~_comes_in(legs)]))

    def coming_in(self, terminal: int) -> Iterator[tuple[str, list[str]]]:
        """By the terminal that it comes from: the departure for freight that comes tonight on an unusual trailer."""
        legs, labels = self._changed_at(terminal), self.network.distinct_labels
        legs = legs[_comes_in(legs)]
        for source in sorted({*legs["came_from"].tolist()}, key=lambda each: natural_order(labels[each])):
            groups = _grouped(legs[legs["came_from"] == source])
            yield labels[source], [self._instruction(own, bool((own["origin"] != source).any())) for own in groups]

    def held(self, terminal: int) -> Iterator[str]:
        return (f"{name}: {amount}" for name, amount, _ in self._troubled(terminal, 0))

    def late(self, terminal: int) -> Iterator[str]:
        late = self._troubled(terminal, 1)
        return (f"{name}: {amount}, late by {duration_text(60 * hours)}" for name, amount, hours in late)

    def departures(self, terminal: int) -> Iterator[DockDeparture]:
        trailers, night, labels = self.trailers, self.night, self.network.distinct_labels
        rows = np.flatnonzero(trailers.source == terminal)
        keys, lane, leaves = trailers.loads.key[rows], trailers.lane, trailers.leaves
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
            usually = f"usually {self._runs(usual)}" if usual.any() else "added tonight"
            weight = "about " * bool(trailers.loads.estimated[row]) + self._amount(load)
            facts = ["as usual" if (needed == usual).all() else usually, *[weight] * bool(load)]
            heading = f"{clock_text(leaves[row])} to {labels[night.problem.lanes.target[lane[row]]]}: {runs}"
            carries = needed.any() or night.closed[lane[row]]
            freight = (destinations[place], exceptions[place]) if carries else ([], {})
            yield DockDeparture(heading, " · ".join(facts), *freight, remark)

    def _at(self, terminal: int) -> np.ndarray:
        return self._legs[self._legs["terminal"] == terminal]

    def _changed_at(self, terminal: int) -> np.ndarray:
        """The unusual legs whose freight is here by the end of tonight, unless a closure has stopped it."""
        legs = self._at(terminal)
        return legs[(legs["unusual"] | legs["diverted_here"]) & ~legs["stopped"] & (_arrival_day(legs) <= 0)]

    def _troubled(self, terminal: int, status: int) -> list[tuple[str, str, float]]:
        table, labels = {key: each.values for key, each in self._troubles.items()}, self.network.distinct_labels
        rows = np.flatnonzero((table["origin"] == terminal) & (table["status"] == status))
        found = [
            (labels[table["destination"][k]], self._amount(table["quantity"][k]), table["hours_late"][k]) for k in rows
        ]
        return sorted(found, key=lambda each: natural_order(each[0]))

    def _instruction(self, legs: np.ndarray, name_origins: bool = True) -> str:
        """Such as "Load Monday's Dallas (from Reno) on the 21:30 to Phoenix: 1,200 lb." """
        network, first, ago = self.network, legs[0], legs[0]["nights_ago"]
        origins = f" ({origins_text(network, first['terminal'], legs['origin'])})" * name_origins
        when = f"{WEEKDAYS[self.night.earlier[-ago].date.weekday()]}'s " if ago else ""
        verb, joint = ("Hold", "for") if day_of(first["key"]) > 0 else ("Load", "on")
        departure, amount = departure_name(network, self.night, first["key"]), self._amount(legs["quantity"].sum())
        return f"{verb} {when}{network.labels[first['destination']]}{origins} {joint} {departure}: {amount}."

    def _amount(self, quantity: float) -> str:
        return amount_text(self.network, quantity)

    def _runs(self, counts: Floats) -> str:
        if not counts.any():
            return "none"
        if vehicles := self.network.vehicles:
            return mix_text(vehicles, counts.tolist())
        return format_count(round(counts[0]), "trailer") if counts[0] % 1 == 0 else f"{counts[0]:.1f} trailers"


def _arrival_day(legs: np.ndarray) -> Longs:
    return day_of(legs["key"]) + legs["ready"] // DAY


def _comes_in(legs: np.ndarray) -> Bools:
    return legs["diverted_here"] & ((_arrival_day(legs) == 0) | (legs["nights_ago"] == 0))


def _grouped(legs: np.ndarray) -> Iterator[np.ndarray]:
    """Legs that one sentence tells, in the order in which they leave."""
    groups = defaultdict(list)
    for place, leg in enumerate(legs[["key", "destination", "nights_ago"]].tolist()):
        groups[day_of(leg[0]), leg[0] % DAY, *leg].append(place)
    return (legs[places] for _, places in sorted(groups.items()))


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
