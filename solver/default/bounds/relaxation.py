"""The problem as the lane-by-lane Lagrangian sees it.

Flow conservation is relaxed with a potential for each demand at each break-bulk, kept per unit of freight: the paper's
v is quantity × potential. An end-of-line terminal touches only its own freight, so two more rows, for origins and for
destinations, serve all of those. Money is in units of `scale`, and freight in typical trailer loads, which keeps single
precision in range.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.arrays import Bools, Floats, Ints, Records, Singles, aligned_zeros
from solver.model.empties import empty_routes
from solver.model.problem import NONE, Problem
from solver.model.shortest_paths import shortest_trees
from solver.model.staircases import Staircases, staircases

FREE, OPEN, CLOSED = range(3)
_VECTOR = 64

LANE = np.dtype(
    [
        ("cost", np.float64),  # per trailer, which with vehicles is the economical one: see `staircases`
        ("capacity", np.float64),
        ("size", np.float64),  # of that trailer, in standard trailers
        ("density", np.float64),  # the quantity that fills it as much as a unit of volume does
        ("least", np.float64),  # trailers, if open
        ("min_frequency", np.float64),
        ("max_load", np.float64),
        ("handling", np.float64),  # per unit, with the lane's unit cost
        ("hours", np.float64),
        ("first_step", np.int32),
        ("source", np.int32),
        ("target", np.int32),
        ("source_row", np.int32),
        ("target_row", np.int32),
        ("locked_open", np.bool_),
    ],
    align=True,
)

DEMAND = np.dtype(
    [
        ("quantity", np.float64),
        ("variance", np.float64),
        ("volume_ratio", np.float64),  # its volume per unit of quantity
        ("max_hours", np.float64),
        ("max_legs", np.float64),
        ("origin", np.int32),
        ("destination", np.int32),
    ]
)


class Relaxation(NamedTuple):
    """The data that the bound's kernels read. Demands are sorted by destination, and followed by empty ones up to a
    whole number of vectors."""

    lanes: Records
    demands: Records
    quantity: Floats
    single_quantity: Singles
    volume_ratio: Floats
    """Each demand's volume per unit of quantity. It is empty without volume."""
    least_volume_ratio: float
    steps: Records
    """Of the vehicles' staircases."""
    ends: Ints
    """[0] the row of each demand's origin, [1] of its destination, [2] the destination itself."""
    first_into: Ints
    """Where each destination's demands begin; one more entry closes the last."""
    by_origin: Ints
    first_from: Ints
    """Where each origin's demands begin in `by_origin`."""
    limits: Floats
    """[0] hours and [1] legs for each demand, 0 for no limit. It has no rows if no demand has a limit."""
    own: Ints
    """[origin, destination] gives the demand's place, or -1."""
    reach: Floats
    """[from, to] gives the least [HOURS] and [LEGS] of any path. It is empty if no demand has a limit."""
    most_legs: Floats
    """For each destination, the most that any of its demands may take."""
    empty_costs: Floats
    """[from, to] bounds the difference of two surplus prices. It is empty without empties."""
    terminal_facts: Floats
    """[TRANSFER_ROOM], [ENDING], [SURPLUS] and [THROUGHPUT] for each terminal."""
    hubs: int
    whole: bool
    varies: bool
    """Trailers are expected ones, so that lanes are solved by `expected_lane`."""
    unsplit: bool
    """Lanes are solved as knapsacks of whole demands, and not as the paper's continuous ones."""
    always_prices_limits: bool
    """The continuous knapsacks price hours and legs too. With few hubs, paths are short anyway, and that would only
    slow them down."""
    constant: float


HOURS, LEGS = range(2)
TRANSFER_ROOM, ENDING, SURPLUS, THROUGHPUT = range(4)
# Rows of the multipliers after those of the break-bulks.
ORIGINS, DESTINATIONS, HOUR_PRICES, LEG_PRICES = range(4)
# Rows of the terminals' multipliers.
TRANSFER_PRICES, SURPLUS_PRICES = range(2)


class Decisions(NamedTuple):
    """What the user's locks and the branching have settled."""

    lanes: NDArray[np.int8]
    """FREE, OPEN or CLOSED."""
    barred: Bools
    """[lane, destination]: that freight may not use the lane."""
    any_barred: Bools


def keeps_demands_whole(problem: Problem) -> bool:
    """Whether the lanes are solved as knapsacks of whole demands. Without these rules, splitting demands costs the
    bound little, and makes it several times quicker."""
    limits = problem.hour_limits, problem.demands.max_transfers, problem.lanes.max_trailers
    return problem.trailers != "fractional" or any(np.isfinite(each).any() for each in limits)


def freight_varies(problem: Problem) -> bool:
    """Expected trailers for freight that does not vary are whole trailers."""
    return problem.trailers == "expected" and bool(problem.demands.std_dev.any())


def has_few_hubs(problem: Problem) -> bool:
    return 2 * int(problem.is_hub.sum()) <= problem.size


def usable_lanes(problem: Problem) -> Ints:
    """The lanes that some freight may take, or that cost money regardless."""
    lanes, hubs = problem.lanes, problem.is_hub
    sends, receives = (
        np.isin(np.arange(problem.size), end) for end in (problem.demands.origin, problem.demands.destination)
    )
    direct = problem.demand_index[lanes.source, lanes.target] != NONE
    usable = np.where(hubs[lanes.target], (hubs | sends)[lanes.source], hubs[lanes.source] & receives[lanes.target])
    return np.flatnonzero(usable | direct | lanes.locked_open).astype(np.int32)


def relax(problem: Problem, kept: Ints, scale: float) -> Relaxation:
    """Restates the problem for the bound, over the lanes `kept`."""
    size, given, demands, terminals = problem.size, problem.lanes, problem.demands, problem.terminals
    load_unit, stairs = typical_load(problem), staircases(problem)
    hubs = problem.is_hub
    hub_count = int(hubs.sum())
    source_row = np.where(hubs, hubs.cumsum() - 1, hub_count + ORIGINS)
    target_row = np.where(hubs, hubs.cumsum() - 1, hub_count + DESTINATIONS)
    order = demand_order(problem)
    origin, destination, quantity = (
        demands.origin[order],
        demands.destination[order],
        demands.quantity[order] / load_unit,
    )

    # Handling and its hours are charged on every arrival, and given back for the last.
    handling = terminals.handling_cost * load_unit / scale
    hours = given.hours + terminals.handling_hours[given.target]
    max_hours = problem.hour_limits[order] * (1 + 2e-9) + terminals.handling_hours[destination]
    max_legs = np.floor(demands.max_transfers[order]) + 1
    limits = np.nan_to_num([max_hours, max_legs], posinf=0.0)
    hour_unit = float(limits[0].max()) / 4 or 1.0
    limits[0] /= hour_unit

    lanes = np.zeros(len(kept), LANE)
    source, target = given.source[kept], given.target[kept]
    lanes["cost"], lanes["capacity"] = stairs.cost[kept] / scale, stairs.capacity[kept] / load_unit
    lanes["size"], lanes["density"] = stairs.size[kept], (given.capacity / given.volume)[kept] * problem.has_volume
    lanes["least"], lanes["min_frequency"] = _least_trailers(problem)[kept], given.min_frequency[kept]
    lanes["first_step"], lanes["locked_open"] = _first_steps(problem, stairs)[kept], given.locked_open[kept]
    if problem.vehicles:
        lanes["least"] = stairs.steps["cost"][lanes["first_step"]]
    lanes["handling"], lanes["hours"] = (
        handling[target] + given.unit_cost[kept] * load_unit / scale,
        np.minimum(hours[kept] / hour_unit, 1e6),
    )
    lanes["max_load"] = given.max_load[kept] * (1 + 2e-9) / load_unit
    lanes["source"], lanes["target"] = source, target
    lanes["source_row"], lanes["target_row"] = source_row[source], target_row[target]

    starting, ending = np.bincount(origin, quantity, size), np.bincount(destination, quantity, size)
    room = np.where(hubs, terminals.transfer_capacity * (1 + 2e-9) / load_unit, np.inf)
    by_origin = np.argsort(origin, kind="stable").astype(np.int32)
    padding = (0, 0), (0, -len(quantity) % _VECTOR)
    single_quantity = aligned_zeros(len(quantity) + padding[1][1], np.float32)
    single_quantity[: len(quantity)] = quantity
    volume_ratio, most_legs = (demands.volume / demands.quantity)[order], np.zeros(size)
    np.maximum.at(most_legs, destination, max_legs)
    variance = (demands.std_dev[order] / load_unit) ** 2
    facts = np.rec.fromarrays(
        [quantity, variance, volume_ratio, max_hours / hour_unit, max_legs, origin, destination], DEMAND
    )
    own = np.full((size, size), NONE, np.int32)
    own[origin, destination] = np.arange(len(order))
    reach = np.zeros((0, 0, 2))
    if limits.any():
        # Locks hold for one destination only, so they say nothing about the way to a terminal in between.
        unlocked = np.full((size, size), NONE, np.int32)
        ways = (shortest_trees(problem, each, unlocked).length for each in (hours / hour_unit, np.ones(len(hours))))
        reach = np.stack(list(ways), axis=2)
    empty_costs = np.zeros((0, 0))
    if problem.empty_cost_factor:
        # Above the full cost per trailer a lane's cost could turn negative, and the bound would not hold.
        empty_costs = min(problem.empty_cost_factor, 1.0) / scale * empty_routes(problem).cost
    return Relaxation(
        lanes,
        np.asarray(facts).view(DEMAND),
        np.pad(quantity, padding[1]),
        single_quantity,
        np.pad(volume_ratio, padding[1], constant_values=volume_ratio.mean()) if problem.has_volume else np.zeros(0),
        float(volume_ratio.min()),
        stairs.steps,
        np.pad(np.array([source_row[origin], target_row[destination], destination], np.int32), padding),
        np.searchsorted(destination, np.arange(size + 1)).astype(np.int32),
        by_origin,
        np.searchsorted(origin[by_origin], np.arange(size + 1)).astype(np.int32),
        np.pad(limits, padding) if limits.any() else np.zeros((0, 0)),
        own,
        reach,
        most_legs,
        empty_costs,
        np.array([room, ending, ending - starting, np.maximum(starting + ending, 1.0)]),
        hub_count,
        problem.trailers != "fractional",
        freight_varies(problem),
        keeps_demands_whole(problem),
        bool(limits.any()) and not has_few_hubs(problem),
        -float(handling @ ending),
    )


def _least_trailers(problem: Problem) -> Floats:
    """What each lane runs at least if it is open."""
    lanes = problem.lanes
    if problem.trailers == "fractional" or _rides_free(problem):
        return lanes.min_frequency
    # Any freight needs a whole trailer, and a normal load is above 0 at least half the time.
    for_any_freight = 0.5 if freight_varies(problem) else 1.0
    return np.where(lanes.locked_open, lanes.min_frequency, np.maximum(lanes.min_frequency, for_any_freight))


def _first_steps(problem: Problem, stairs: Staircases) -> Ints:
    """The least step of each lane's staircase that an open lane can be on: any certain load needs a vehicle."""
    if not problem.vehicles or _rides_free(problem) or freight_varies(problem):
        return stairs.first
    return stairs.first + ((stairs.steps["size"][stairs.first] == 0) & ~problem.lanes.locked_open)


def _rides_free(problem: Problem) -> bool:
    """Whether some demand is so small that rounding up might forgive it."""
    return bool(problem.demands.quantity.min() < 1e-8 * problem.lanes.capacity.max())


def typical_load(problem: Problem) -> float:
    return float(np.median(problem.lanes.capacity))


def demand_order(problem: Problem) -> Ints:
    return np.lexsort((problem.demands.origin, problem.demands.destination)).astype(np.int32)


def locked_decisions(problem: Problem, kept: Ints) -> Decisions:
    source, target = problem.lanes.source[kept], problem.lanes.target[kept]
    barred = np.zeros((len(kept), problem.size), bool)
    for (terminal, destination), next_terminal in problem.locked_next.items():
        barred[(source == terminal) & (target != next_terminal), destination] = True
    return Decisions(
        np.where(problem.lanes.locked_open[kept], OPEN, FREE).astype(np.int8), barred, np.asarray(barred.any(axis=1))
    )
