"""What the docks must be told, so that tonight's freight travels as a search would send it."""

from collections import defaultdict
from typing import Literal, NamedTuple

import numpy as np

from solver.model.arrays import Bools, Ints, Longs
from solver.model.problem import NONE
from solver.nights.routing_table import Routing
from solver.timetable.legs import Legs, plan_along
from solver.tonight.dated_departures import leg_keys
from solver.tonight.night import Night


class Changed(NamedTuple):
    """Tonight's freight as a search would send it."""

    routing: Routing
    held: Bools
    """For each leg, whether a dock must be told to put it on its departure."""


class Change(NamedTuple):
    """One instruction: at a terminal, the freight for a destination leaves otherwise than usual."""

    kind: Literal["divert", "direct", "hold", "earlier"]
    """`direct` opens a departure. `hold` and `earlier` keep the next terminal."""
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

    demands: Ints
    changes: tuple[Change, ...]


def groups_of(night: Night, changed: Changed) -> list[Group]:
    """Any choice of these, with the rest as usual, is a valid plan and timetable."""
    import networkx as nx  # Slow to load, and the trailers show without it.

    problem, legs, table = night.problem, changed.routing.legs, night.standing.routing.plan.next
    entry, usual_entry = _entries(changed.routing), _entries(night.usual)
    diverted = problem.lanes.target[legs.lane] != table.ravel()[entry]
    graph = nx.Graph()
    graph.add_nodes_from(legs.demand[changed.held].tolist())
    # Entries are told from demands by their sign.
    for entries, demand in ((entry, legs.demand), (usual_entry, night.usual.legs.demand)):
        passes = np.isin(entries, entry[diverted])
        graph.add_edges_from(zip(demand[passes].tolist(), (~entries[passes]).tolist(), strict=True))
    members = sorted(sorted(node for node in each if node >= 0) for each in nx.connected_components(graph))
    group = np.full(len(problem.demands), NONE)
    for number, demands in enumerate(members):
        group[demands] = number

    told = defaultdict(list)
    for leg in np.flatnonzero(diverted | changed.held).tolist():
        told[group[legs.demand[leg]], entry[leg]].append(leg)
    keys, users = leg_keys(changed.routing), np.bincount(entry, minlength=table.size)
    usual_key = dict(zip(zip(night.usual.legs.demand, usual_entry, strict=True), leg_keys(night.usual), strict=True))
    is_new, changes = ~np.isin(keys, night.others.key), defaultdict(list)
    for (number, at), own in told.items():
        kind: Literal["divert", "direct", "hold", "earlier"] = "hold"
        if is_new[own].all():
            kind = "direct"
        elif diverted[own[0]]:
            kind = "divert"
        elif all(keys[leg] < usual_key.get((legs.demand[leg], at), 0) for leg in own):
            kind = "earlier"
        terminal, destination = divmod(int(at), problem.size)
        following = int(problem.lanes.target[legs.lane[own[0]]])
        change = Change(kind, terminal, destination, following, legs.demand[own], keys[own], len(own) == users[at])
        changes[number].append(change)
    return [Group(np.array(demands, np.int32), tuple(changes[number])) for number, demands in enumerate(members)]


def _entries(routing: Routing) -> Longs:
    """For each leg, its place in the flattened plan."""
    problem, legs = routing.pairs, routing.legs
    return problem.lanes.source[legs.lane].astype(np.int64) * problem.size + problem.demands.destination[legs.demand]


def mixed(usual: Routing, changed: Routing, chosen: Bools) -> Routing:
    """The chosen demands as changed, and the others as usual."""
    assert usual.leaves is not None and changed.leaves is not None
    kept = np.concatenate([~chosen[usual.legs.demand], chosen[changed.legs.demand]])
    rows = np.flatnonzero(kept)
    rows = rows[np.argsort(np.append(usual.legs.demand, changed.legs.demand)[rows], kind="stable")]
    legs = Legs._make(np.append(*both)[rows] for both in zip(usual.legs, changed.legs, strict=True))
    leaves = np.append(usual.leaves, changed.leaves)[rows]
    return Routing(usual.pairs, plan_along(usual.pairs, legs.demand, legs.lane), legs, leaves)
