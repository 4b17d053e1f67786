"""What the docks must be told, so that tonight's freight travels as a search would send it."""

from collections import defaultdict
from typing import Literal, NamedTuple

import numpy as np

from solver.model.arrays import Bools, Ints, Longs
from solver.nights.routing_table import Routing
from solver.timetable.legs import Legs, plan_along
from solver.tonight.dated_departures import leg_keys
from solver.tonight.night import Night

Kind = Literal["divert", "direct", "hold", "earlier"]
"""`direct` opens a departure. `hold` and `earlier` keep the next terminal."""


class Changed(NamedTuple):
    """Tonight's freight as a search would send it."""

    routing: Routing
    held: Bools
    """For each leg, whether a dock must be told to put it on its departure."""


class Change(NamedTuple):
    """One instruction: at a terminal, the freight for a destination leaves otherwise than usual."""

    kind: Kind
    terminal: int
    destination: int
    next: int
    demands: Ints
    """Those of the night that it concerns."""
    keys: Longs
    """The departure of each."""
    is_all: bool
    """Whether no other freight of tonight leaves the terminal for the destination."""


class Group(NamedTuple):
    """Demands that must change together, because freight for one destination has one next terminal."""

    demands: Longs
    changes: tuple[Change, ...]


def groups_of(night: Night, changed: Changed) -> list[Group]:
    """Any choice of these, with the rest as usual, is a valid plan and timetable."""
    problem, legs, usual = night.problem, changed.routing.legs, night.usual
    entry, usual_entry, keys = _entries(changed.routing), _entries(usual), leg_keys(changed.routing)
    diverted = problem.lanes.target[legs.lane] != night.standing.routing.plan.next.ravel()[entry]
    passes = np.isin(both := np.append(entry, usual_entry), entry[diverted])
    group = _joined(len(problem.demands), np.append(legs.demand, usual.legs.demand)[passes], both[passes])
    told = defaultdict(list)
    for leg in np.flatnonzero(diverted | changed.held).tolist():
        told[group[legs.demand[leg]], entry[leg]].append(leg)

    is_new, users = ~np.isin(keys, night.others.key), np.bincount(entry)
    usual_keys, changes = leg_keys(usual), defaultdict(list)
    for (number, at), own in told.items():
        kind: Kind = "direct" if is_new[own].all() else "divert" if diverted[own[0]] else "hold"
        usually = usual_keys[(usual_entry == at) & np.isin(usual.legs.demand, legs.demand[own])]
        if kind == "hold" and len(usually) == len(own) and (keys[own] < usually).all():
            kind = "earlier"
        terminal, destination = divmod(int(at), problem.size)
        following = int(problem.lanes.target[legs.lane[own[0]]])
        change = Change(kind, terminal, destination, following, legs.demand[own], keys[own], len(own) == users[at])
        changes[number].append(change)
    return [Group(np.flatnonzero(group == number), tuple(own)) for number, own in changes.items()]


def _joined(count: int, demand: Ints, entry: Longs) -> Longs:
    """For each of so many demands, the first of those that it is linked with by passing the same entries."""
    group = np.arange(count)
    while True:
        first = np.full(entry.max(initial=0) + 1, count)
        np.minimum.at(first, entry, group[demand])
        if (first[entry] == group[demand]).all():
            return group
        np.minimum.at(group, demand, first[entry])


def _entries(routing: Routing) -> Longs:
    """For each leg, its place in the flattened plan."""
    problem, legs = routing.pairs, routing.legs
    return problem.lanes.source[legs.lane].astype(np.int64) * problem.size + problem.demands.destination[legs.demand]


def mixed(usual: Routing, changed: Routing, chosen: Bools) -> Routing:
    """The chosen demands as changed, and the others as usual."""
    assert usual.leaves is not None and changed.leaves is not None
    rows = np.flatnonzero(np.append(~chosen[usual.legs.demand], chosen[changed.legs.demand]))
    rows = rows[np.argsort(np.append(usual.legs.demand, changed.legs.demand)[rows], kind="stable")]
    legs = Legs._make(np.append(getattr(usual.legs, key), getattr(changed.legs, key))[rows] for key in Legs._fields)
    leaves = np.append(usual.leaves, changed.leaves)[rows]
    return Routing(usual.pairs, plan_along(usual.pairs, legs.demand, legs.lane), legs, leaves)


def unusual_legs(usual: Routing, routing: Routing) -> Bools:
    """Marks the routing's legs whose freight does not usually ride that departure. Both have the same pairs."""
    own, usuals = (leg_keys(each) * len(each.pairs.demands) + each.legs.demand for each in (routing, usual))
    return ~np.isin(own, usuals)


def unusual_pairs(usual: Routing, routing: Routing) -> Bools:
    return np.bincount(routing.legs.demand, unusual_legs(usual, routing), len(routing.pairs.demands)) > 0
