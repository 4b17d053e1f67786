"""Proofs that no plan exists, in the planner's words."""

from collections.abc import Generator, Iterator
from itertools import pairwise

import networkx as nx
import numpy as np

from solver.model.arrays import Floats
from solver.model.broken_rules import MOST_EXPLAINED, BrokenRule, amount, hour_limit
from solver.model.problem import NONE, Problem
from solver.model.shortest_paths import ShortestPaths, lengths_into
from solver.model.trailers import SLACK

_MOST_NAMED = 8


def listed(problem: Problem, terminals: list[int]) -> str:
    names = [problem.terminals.names[each] for each in terminals[:_MOST_NAMED]]
    return ", ".join(names) + (f" and {len(terminals) - _MOST_NAMED} more" if len(terminals) > _MOST_NAMED else "")


def _lane_graph(problem: Problem) -> nx.DiGraph:
    graph = nx.DiGraph()
    graph.add_nodes_from(range(problem.size))
    graph.add_edges_from(zip(problem.lanes.source.tolist(), problem.lanes.target.tolist(), strict=True))
    return graph


def missing_paths(problem: Problem, trees: ShortestPaths) -> list[BrokenRule]:
    """Explains the demands that have no path. `trees` are any that use every lane."""
    demands = problem.demands
    stranded = np.flatnonzero(trees.next[demands.origin, demands.destination] == NONE)
    if not len(stranded):
        return []
    graph = _lane_graph(problem)
    origins = np.unique(demands.origin[stranded[:MOST_EXPLAINED]]).tolist()
    reached = {origin: nx.descendants(graph, origin) for origin in origins}
    found = [
        _missing_path(problem, graph, reached[origin], origin, destination)
        for origin, destination in np.column_stack([demands.origin, demands.destination])[
            stranded[:MOST_EXPLAINED]
        ].tolist()
    ]
    mainland = max(nx.strongly_connected_components(graph), key=len)
    cut_off = sorted({*demands.origin[stranded].tolist(), *demands.destination[stranded].tolist()} - mainland)
    if cut_off and any(each.rule == "path" for each in found):
        count = "1 demand has" if len(stranded) == 1 else f"{len(stranded):,} demands have"
        message = f"{count} no path. Cut off from the rest of the network, one way or both: {listed(problem, cut_off)}."
        found.insert(0, BrokenRule("path", message, terminal=cut_off[0]))
    return found


def _missing_path(problem: Problem, graph: nx.DiGraph, reached: set[int], origin: int, destination: int) -> BrokenRule:
    names, pair = problem.terminals.names, (origin, destination)
    opening = f"{problem.pair_name(*pair)} has no path"
    if destination not in reached:
        if not reached:
            cause = f"no lane leaves {names[origin]}"
        elif not graph.in_degree(destination):
            cause = f"no lane leads to {names[destination]}"
        else:
            cause = f"from {names[origin]} the lanes reach only {listed(problem, sorted(reached))}"
        return BrokenRule("path", f"{opening}: {cause}.", pair)
    hubs = problem.is_hub
    try:
        path = nx.shortest_path(graph.subgraph([*np.flatnonzero(hubs).tolist(), *pair]), *pair)
    except nx.NetworkXNoPath:
        stop = next(each for each in nx.shortest_path(graph, *pair)[1:] if not hubs[each])
        message = f"{opening}: every way needs a transfer at a terminal that transfers nothing, such as {names[stop]}."
        return BrokenRule("terminal_type", message, pair, stop)
    locks = problem.locked_next
    stop = next(here for here, there in pairwise(path) if locks.get((here, destination), there) != there)
    lock = f"freight at {names[stop]} is locked to {names[locks[stop, destination]]}, and cannot get there that way"
    return BrokenRule("locked_next", f"{opening}: {lock}.", pair, stop)


def stranded_trailers(problem: Problem) -> list[BrokenRule]:
    """Explains freight that travels where no lanes lead home, so that its trailers cannot come back."""
    lanes, demands, size = problem.lanes, problem.demands, problem.size
    if not problem.empty_cost_factor or len(lanes) == size * (size - 1):
        return []
    part = np.zeros(size, int)
    for number, members in enumerate(nx.strongly_connected_components(_lane_graph(problem))):
        part[list(members)] = number
    always_run = lanes.locked_open & (lanes.min_frequency > 0)
    pairs = np.column_stack(
        [np.append(demands.origin, lanes.source[always_run]), np.append(demands.destination, lanes.target[always_run])]
    )
    return [
        BrokenRule(
            "empties",
            f"Trailers from {problem.pair_name(first, last)} cannot be brought back: no lanes lead home.",
            (first, last),
        )
        for first, last in pairs[part[pairs[:, 0]] != part[pairs[:, 1]]][:MOST_EXPLAINED].tolist()
    ]


def unreachable_limits(problem: Problem) -> Generator[int, None, list[BrokenRule]]:
    """Demands that no path serves within their limits. Yields now and then, so that the caller can stop."""
    demands, found, count = problem.demands, list[BrokenRule](), 0
    direct = problem.lane_index[demands.origin, demands.destination]
    free = (direct != NONE) & (problem.locked_next_matrix[demands.origin, demands.destination] == NONE)
    doubtful = np.isfinite(np.minimum(problem.hour_limits, demands.max_transfers))
    doubtful &= ~(free & (problem.lanes.hours[direct] <= problem.hour_limits))
    hours_into = lengths_into(problem, problem.lanes.hours)
    for destination in np.unique(demands.destination[doubtful]).tolist():
        own = np.flatnonzero(doubtful & (demands.destination == destination))
        fastest = np.array(list(_fastest_by_transfers(problem, hours_into, destination)))[:, demands.origin[own]]
        allowed = np.minimum(demands.max_transfers[own], len(fastest) - 1).astype(int)
        needed = fastest[allowed, np.arange(len(own))]
        failing = np.flatnonzero(np.isinf(needed) | (needed > problem.hour_limits[own] * (1 + SLACK)))
        count += len(failing)
        for place in failing[: MOST_EXPLAINED - len(found)]:
            found.append(_unreachable_limit(problem, int(own[place]), fastest[:, place], needed[place]))
        yield fastest.size
    if count > _MOST_NAMED:
        message = f"{count:,} of the {len(demands):,} demands cannot keep their limits on any path."
        found.insert(0, BrokenRule(found[0].rule, f"{message} Loosen the limits, for all demands or for these alone."))
    return found


def _fastest_by_transfers(problem: Problem, hours_into: Floats, destination: int) -> Iterator[Floats]:
    """The least hours from every terminal with at most 0, 1, 2, ... transfers, until more do not help."""
    locked, hubs = problem.locked_next_matrix[:, destination], problem.is_hub
    fastest = np.full(problem.size, np.inf)
    stops, onward = np.array([destination]), np.zeros(1)
    while len(stops):
        allowed = (locked == NONE) | (locked == stops[:, None])
        via = np.where(allowed, hours_into[stops] + onward[:, None], np.inf).min(axis=0)
        via[destination] = np.inf
        stops = np.flatnonzero((via < fastest) & hubs)
        fastest = np.minimum(fastest, via)
        onward = fastest[stops] + problem.terminals.handling_hours[stops]
        yield fastest


def _unreachable_limit(problem: Problem, demand: int, fastest: Floats, needed: float) -> BrokenRule:
    demands = problem.demands
    pair = int(demands.origin[demand]), int(demands.destination[demand])
    name, hours, transfers = problem.pair_name(*pair), problem.hour_limits[demand], demands.max_transfers[demand]
    if np.isinf(needed):
        least = int(np.isfinite(fastest).argmax())
        message = f"{name} needs at least {least} transfer{'s' * (least != 1)}; its limit is {amount(transfers)}."
        return BrokenRule("max_transfers", message, pair)
    within = ""
    if fastest[-1] <= hours * (1 + SLACK):
        within = f" with at most {amount(transfers)} transfer{'s' * int(transfers != 1)}"
    rule, limit = hour_limit(problem, demand)
    return BrokenRule(
        rule, f"{name} needs at least {amount(needed if within else fastest[-1])} h{within}; {limit}.", pair
    )
