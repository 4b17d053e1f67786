"""Proofs that the freight cannot fit through the terminals or over the lanes, in the planner's words."""

from collections.abc import Generator

import networkx as nx
import numpy as np

from solver.model.arrays import Bools, Floats
from solver.model.broken_rules import BrokenRule, amount
from solver.model.conflicts import listed
from solver.model.problem import NONE, Problem
from solver.model.shortest_paths import ShortestPaths
from solver.model.trailers import SLACK

_MOST_DEMANDS_TRIED = 50
_VOLUME = "a volume of "


def overfull_terminals(problem: Problem, suspects: Bools, avoiding: ShortestPaths) -> list[BrokenRule]:
    """Proves that the suspects cannot take the freight that must pass them. `avoiding` are trees that transfer nothing
    at the suspects. Whatever they strand must be transferred there."""
    demands, room = problem.demands, problem.terminals.transfer_capacity[suspects]
    forced = np.flatnonzero(avoiding.next[demands.origin, demands.destination] == NONE)
    if not len(forced):
        return []
    largest = forced[demands.quantity[forced].argmax()]
    pair, total = (int(demands.origin[largest]), int(demands.destination[largest])), demands.quantity[forced].sum()
    where, name, one = listed(problem, np.flatnonzero(suspects).tolist()), problem.pair_name(*pair), len(room) == 1
    unit = demands.quantity_unit
    if demands.quantity[largest] > room.max() * (1 + SLACK):
        need = (
            f"{name} must transfer {amount(demands.quantity[largest], unit)} at {where if one else 'one of ' + where}"
        )
        message = f"{need}; {'its' if one else 'the largest'} transfer capacity is {amount(room.max(), unit)}."
    elif total > room.sum() * (1 + SLACK):
        need = f"{len(forced):,} demands, such as {name}, must transfer {amount(total, unit)} at {where}"
        message = f"{need}; {'its' if one else 'their'} transfer capacity is {amount(room.sum(), unit)}."
    else:
        return []
    return [BrokenRule("transfer_capacity", message, pair, int(suspects.argmax()))]


def overfull_lanes(problem: Problem) -> Generator[int, None, list[BrokenRule]]:
    """Terminals with more freight than their lanes may carry, or else large demands that no path has room for. Yields
    now and then, so that the caller can stop."""
    lanes, demands = problem.lanes, problem.demands
    if np.isinf(lanes.max_trailers).all():
        return []
    room, space = lanes.max_load * (1 + SLACK), lanes.max_volume * (1 + SLACK)
    found = _overfull_ends(problem, demands.quantity, room, "", demands.quantity_unit)
    found = found or _overfull_ends(problem, demands.volume, space, _VOLUME, demands.volume_unit)
    direct = problem.lane_index[demands.origin, demands.destination]
    doubtful = np.flatnonzero((direct == NONE) | (demands.quantity > room[direct]) | (demands.volume > space[direct]))
    for demand in doubtful[np.argsort(-demands.quantity[doubtful])][: 0 if found else _MOST_DEMANDS_TRIED]:
        origin, destination = int(demands.origin[demand]), int(demands.destination[demand])
        quantity, volume = demands.quantity[demand], demands.volume[demand]
        usable = (room >= quantity) & (space >= volume) & (problem.is_hub[lanes.source] | (lanes.source == origin))
        graph = nx.DiGraph(np.column_stack([lanes.source, lanes.target])[usable].tolist())
        graph.add_nodes_from((origin, destination))
        if not nx.has_path(graph, origin, destination):
            need = f"{problem.pair_name(origin, destination)} needs room for {amount(quantity, demands.quantity_unit)}"
            need += f", with {_VOLUME}{amount(volume, demands.volume_unit)}" if (space < volume).any() else ""
            cause = "every path has a lane whose limit on trailers allows less, and a demand is never split"
            found.append(BrokenRule("max_trailers", f"{need}; {cause}.", (origin, destination)))
        yield len(lanes)
    return found


def _overfull_ends(problem: Problem, freight: Floats, room: Floats, measure: str, unit: str) -> list[BrokenRule]:
    lanes, demands, names, found = problem.lanes, problem.demands, problem.terminals.names, []
    for verb, side, lane_end, demand_end in (
        ("sends", "from", lanes.source, demands.origin),
        ("receives", "to", lanes.target, demands.destination),
    ):
        total, most = np.bincount(demand_end, freight, problem.size), np.bincount(lane_end, room, problem.size)
        for stop in np.flatnonzero(total > most).tolist():
            need = f"{names[stop]} {verb} {measure}{amount(total[stop], unit)}"
            limit = f"the limits on trailers let the lanes {side} it carry {amount(most[stop], unit)}"
            found.append(BrokenRule("max_trailers", f"{need}; {limit}.", terminal=stop))
    return found
