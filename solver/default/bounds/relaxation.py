"""The problem as the lane-by-lane Lagrangian sees it, and its multipliers.

Flow conservation is relaxed with a potential for each demand at each break-bulk, kept per unit of freight: the paper's
v is quantity × potential. An end-of-line terminal touches only its own freight, so two more rows, for origins and for
destinations, serve all of those. Money is in units of `scale`, and freight in typical trailer loads, which keeps single
precision in range.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.default.bounds.trailer_floor import least_trailers, spare_trailers
from solver.model.arrays import Bools, Floats, Ints, Records, Singles, aligned_zeros
from solver.model.problem import NONE, Problem
from solver.model.shortest_paths import ShortestPaths, may_transfer

FREE, OPEN, CLOSED = range(3)
_VECTOR = 64

LANE = np.dtype(
    [
        ("cost", np.float64),
        ("capacity", np.float64),
        ("least", np.float64),  # trailers, if open
        ("spare", np.float64),  # trailers that even a well-filled lane runs beyond its load
        ("handling", np.float64),
        ("hours", np.float64),
        ("source", np.int32),
        ("target", np.int32),
        ("source_row", np.int32),
        ("target_row", np.int32),
    ],
    align=True,
)


class Relaxation(NamedTuple):
    """Demands are sorted by destination, and followed by empty ones up to a whole number of vectors."""

    lanes: Records
    quantity: Floats
    single_quantity: Singles
    ends: Ints
    """[0] the row of each demand's origin, [1] of its destination, [2] the destination itself."""
    first_into: Ints
    """Where each destination's demands begin; one more entry closes the last."""
    by_origin: Ints
    first_from: Ints
    """Where each origin's demands begin in `by_origin`."""
    limits: Floats
    """[0] hours and [1] legs for each demand, 0 for no limit. It has no rows if no demand has a limit."""
    terminal_facts: Floats
    """[TRANSFER_ROOM], [ENDING], [SURPLUS] and [THROUGHPUT] for each terminal."""
    hubs: int
    whole: bool
    constant: float


TRANSFER_ROOM, ENDING, SURPLUS, THROUGHPUT = range(4)
# Rows of the multipliers after those of the break-bulks.
ORIGINS, DESTINATIONS, HOUR_PRICES, LEG_PRICES = range(4)
# Rows of the terminals' multipliers.
TRANSFER_PRICES, SURPLUS_PRICES = range(2)


class Multipliers(NamedTuple):
    demands: Singles
    terminals: Floats


class Decisions(NamedTuple):
    """What the user's locks and the branching have settled."""

    lanes: NDArray[np.int8]
    """FREE, OPEN or CLOSED."""
    barred: Bools
    """[lane, destination]: that freight may not use the lane."""
    any_barred: Bools


def multiplier_count(problem: Problem) -> int:
    return (int(may_transfer(problem).sum()) + 4) * len(problem.demands)


def usable_lanes(problem: Problem) -> Ints:
    """Those that some freight may take, or that cost money regardless."""
    lanes, hubs = problem.lanes, may_transfer(problem)
    sends, receives = (
        np.isin(np.arange(problem.size), end) for end in (problem.demands.origin, problem.demands.destination)
    )
    direct = problem.demand_index[lanes.source, lanes.target] != NONE
    usable = np.where(hubs[lanes.target], (hubs | sends)[lanes.source], hubs[lanes.source] & receives[lanes.target])
    return np.flatnonzero(usable | direct | lanes.locked_open).astype(np.int32)


def relax(problem: Problem, kept: Ints, scale: float) -> Relaxation:
    """Over the lanes `kept`."""
    size, given, demands, terminals = problem.size, problem.lanes, problem.demands, problem.terminals
    load_unit = typical_load(problem)
    hubs = may_transfer(problem)
    hub_count = int(hubs.sum())
    source_row = np.where(hubs, hubs.cumsum() - 1, hub_count + ORIGINS)
    target_row = np.where(hubs, hubs.cumsum() - 1, hub_count + DESTINATIONS)
    order = _demand_order(problem)
    origin, destination, quantity = (
        demands.origin[order],
        demands.destination[order],
        demands.quantity[order] / load_unit,
    )

    # Handling and its hours are charged on every arrival, and given back for the last.
    handling = terminals.handling_cost * load_unit / scale
    hours = given.hours + terminals.handling_hours[given.target]
    max_hours = problem.hour_limits[order] * (1 + 2e-9) + terminals.handling_hours[destination]
    limits = np.nan_to_num([max_hours, np.floor(demands.max_transfers[order]) + 1], posinf=0.0)
    hour_unit = float(limits[0].max()) / 4 or 1.0
    limits[0] /= hour_unit

    lanes = np.zeros(len(kept), LANE)
    source, target = given.source[kept], given.target[kept]
    lanes["cost"], lanes["capacity"] = given.cost[kept] / scale, given.capacity[kept] / load_unit
    lanes["least"], lanes["spare"] = least_trailers(problem)[kept], spare_trailers(problem)[kept]
    lanes["handling"], lanes["hours"] = (
        handling[target] + given.unit_cost[kept] * load_unit / scale,
        np.minimum(hours[kept] / hour_unit, 1e6),
    )
    lanes["source"], lanes["target"] = source, target
    lanes["source_row"], lanes["target_row"] = source_row[source], target_row[target]

    starting, ending = np.bincount(origin, quantity, size), np.bincount(destination, quantity, size)
    room = np.where(hubs, terminals.transfer_capacity * (1 + 2e-9) / load_unit, np.inf)
    by_origin = np.argsort(origin, kind="stable").astype(np.int32)
    padding = (0, 0), (0, -len(quantity) % _VECTOR)
    single_quantity = aligned_zeros(len(quantity) + padding[1][1], np.float32)
    single_quantity[: len(quantity)] = quantity
    return Relaxation(
        lanes,
        np.pad(quantity, padding[1]),
        single_quantity,
        np.pad(np.array([source_row[origin], target_row[destination], destination], np.int32), padding),
        np.searchsorted(destination, np.arange(size + 1)).astype(np.int32),
        by_origin,
        np.searchsorted(origin[by_origin], np.arange(size + 1)).astype(np.int32),
        np.pad(limits, padding) if limits.any() else np.zeros((0, 0)),
        np.array([room, ending, ending - starting, np.maximum(starting + ending, 1.0)]),
        hub_count,
        problem.trailers == "whole",
        -float(handling @ ending),
    )


def typical_load(problem: Problem) -> float:
    return float(np.median(problem.lanes.capacity))


def _demand_order(problem: Problem) -> Ints:
    return np.lexsort((problem.demands.origin, problem.demands.destination)).astype(np.int32)


def first_multipliers(problem: Problem, relaxation: Relaxation, trees: ShortestPaths, scale: float) -> Multipliers:
    """From the shortest paths at the cost of full trailers, which they prove as a bound."""
    order, hubs = _demand_order(problem), np.flatnonzero(may_transfer(problem))
    origin, destination = problem.demands.origin[order], problem.demands.destination[order]
    to_go = trees.length * typical_load(problem) / scale
    to_go = np.minimum(to_go, to_go[np.isfinite(to_go)].max()).astype(np.float32)
    multipliers = zero_multipliers(relaxation)
    potentials = multipliers.demands[:, : len(order)]
    whole_way = to_go[origin, destination]
    for row, hub in enumerate(hubs):
        potentials[row] = -np.minimum(to_go[hub, destination], whole_way)
    potentials[len(hubs) + ORIGINS] = -whole_way
    return multipliers


def zero_multipliers(relaxation: Relaxation) -> Multipliers:
    rows = relaxation.hubs + HOUR_PRICES + len(relaxation.limits)
    return Multipliers(
        aligned_zeros((rows, len(relaxation.quantity)), np.float32), np.zeros((2, len(relaxation.first_into) - 1))
    )


def locked_decisions(problem: Problem, kept: Ints) -> Decisions:
    source, target = problem.lanes.source[kept], problem.lanes.target[kept]
    barred = np.zeros((len(kept), problem.size), bool)
    for (terminal, destination), next_terminal in problem.locked_next.items():
        barred[(source == terminal) & (target != next_terminal), destination] = True
    return Decisions(
        np.where(problem.lanes.locked_open[kept], OPEN, FREE).astype(np.int8), barred, np.asarray(barred.any(axis=1))
    )
