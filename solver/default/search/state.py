"""The plan under search, as records that the kernels change in place.

Every terminal that can reach a destination has a next terminal for it, whether or not it has freight, so that any
move leads onto a complete path.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.annealing.empty_flow import EmptyFlow, new_empty_flow
from solver.default.search import tuning
from solver.model.arrays import Bools, Floats, Ints, Records, aligned_zeros, record_type, set_fields
from solver.model.problem import NONE, Problem
from solver.model.staircases import staircases
from solver.model.trailers import SLACK

Places = NDArray[np.uint16]

COUNTINGS = "fractional", "whole", "expected"
FRACTIONAL, WHOLE, EXPECTED, VEHICLES = range(4)
# The least lateness is 1 and the least overflow 0.01, so totals below these are rounding.
NOT_LATE, NOT_OVER = 0.5, 0.005


# The paper's model needs only the fields up to `locked_open`, which fill one cache line.
LANE = record_type(
    cost=np.float64,  # per trailer, which with vehicles is the economical one: see `staircases`
    per_unit=np.float64,  # trailers per unit of freight
    least=np.float64,  # the minimum frequency
    unit_price=np.float64,  # more than the usual one while the lane is closing
    load=np.float64,
    trailers=np.float64,  # that are paid for
    price=np.float32,  # see `trailers_for`
    softness=np.float32,  # likewise
    users=np.int32,  # demands on board, and one more while the lane is locked or held open
    exists=np.bool_,
    closing=np.bool_,
    locked_open=np.bool_,
    variance=np.float64,
    volume=np.float64,
    volume_variance=np.float64,
    density=np.float64,  # the quantity that fills a trailer as much as a unit of volume does
    room=np.float64,  # the size of the vehicles in standard trailers, which the empties must balance
    unit_cost=np.float64,  # per unit: the unit cost, and handling at the target
    max_load=np.float64,
    limit_weight=np.float32,  # grows while the lane is beyond `max_load`
    first_step=np.int32,
)
ENTRY = record_type(
    quantity=np.float64,
    users=np.int32,
    next=np.uint16,  # unsigned, which spares the kernels a test for negative indices
    start=np.int16,
    receives=np.bool_,  # freight for this destination may be sent here
    movable=np.bool_,
    queued=np.bool_,
    variance=np.float64,
    volume=np.float64,
    volume_variance=np.float64,
)
DEMAND = record_type(
    quantity=np.float64, variance=np.float64, volume=np.float64, max_hours=np.float64, max_legs=np.float64
)
CHILDREN = record_type(first_child=np.int16, previous_sibling=np.int16, next_sibling=np.int16)
TERMINAL = record_type(
    saving=np.float64,  # from taking the moved freight off its old path, as far as here
    mark=np.int64,
    transferred=np.float64,
    capacity=np.float64,
    transfer_price=np.float64,  # for each unit, while the capacity is softened: see `TransferPrices`
    handling_cost=np.float64,
    handling_hours=np.float64,
    hours_to_go=np.float64,
    legs_to_go=np.int32,
    services_out=np.int32,
    services_in=np.int32,
    transfers=np.bool_,
)
TOTALS = record_type(
    cost=np.float64,  # line-haul and handling
    empties=np.float64,
    pending=np.float64,  # what the trailers not yet balanced will add to `empties`, by their dual prices
    transfer_charges=np.float64,  # at the terminals' `transfer_price`; only its change within a move matters
    lateness=np.float64,
    overflow=np.float64,
    changes=np.int64,
    lateness_price=np.float64,
    overflow_price=np.float64,
    change_price=np.float64,
    max_changes=np.int64,
    typical_freight=np.float64,
    typical_volume=np.float64,
    typical_load=np.float64,
    scale=np.float64,  # what a typical service costs at its least
    tolerance=np.float64,
    stiffness=np.float64,
    softness=np.float64,
    best=np.float64,
    last_change=np.float64,  # what the move that was last priced or tried does to the objective
    balancings=np.int64,
    saved_at=np.int64,
    work=np.int64,
    stamp=np.int64,
    logged=np.int64,
    queue_head=np.int64,
    queue_tail=np.int64,
    random=np.uint64,
    counting=np.int32,
    dry_run=np.bool_,  # every move is undone, whatever it saves
    has_plain_lanes=np.bool_,  # they cost as in the paper, for which the hottest loops have a short cut
    has_volume=np.bool_,
    has_vehicles=np.bool_,
    has_measures=np.bool_,  # volume or variance, beside the quantity
    has_limits=np.bool_,
    has_stop_rules=np.bool_,  # transfer capacities or a limit on changes
    has_lane_limits=np.bool_,
    has_empties=np.bool_,
    estimates_empties=np.bool_,  # they are balanced between batches only
)


class Freight(NamedTuple):
    """What is put on a lane or a path, or taken off it if negative."""

    quantity: float
    variance: float
    volume: float
    volume_variance: float
    users: int


class State(NamedTuple):
    """A plan with its loads and running totals."""

    totals: Records
    """One record."""
    lanes: Records
    """[source, target]"""
    entries: Records
    """[terminal, destination], like `demands` and `children`. All three are stored column by column, which keeps each
    destination's tree together in memory."""
    terminals: Records
    services: Places
    """[0, source] lists the targets of the lanes in use, [1, target] their sources."""
    demands: Records
    children: Records
    """Each entry's children as a linked list; kept only where there are service limits."""
    hours: Floats
    """[source, target]"""
    empties: EmptyFlow
    steps: Records
    """Of the vehicles' staircases."""
    journal: Ints
    """[LOG] holds the moves to undo and [QUEUE] the entries to look at again."""
    halt: Bools
    """Another thread sets its one flag to end a long batch."""


LOG, QUEUE = range(2)
JOURNAL_LENGTH = 1 << 16


def new_state(problem: Problem, reachable: Bools, start: Ints | None, max_changes: int | None, halt: Bools) -> State:
    """Restates the problem as the search's records. `reachable` marks the entries that have a path. The state has no
    plan until `install` gives it one."""
    size, given = problem.size, problem.lanes
    square, stairs = (size, size), staircases(problem)
    state = State(
        np.zeros(1, TOTALS),
        aligned_zeros(square, LANE),
        np.zeros(square, ENTRY, order="F"),
        np.zeros(size, TERMINAL),
        np.zeros((2, *square), np.uint16),
        np.zeros(square, DEMAND, order="F"),
        np.zeros(square, CHILDREN, order="F"),
        np.zeros(square),
        new_empty_flow(problem, stairs.cost.max()),
        stairs.steps,
        np.zeros((2, JOURNAL_LENGTH), np.int32),
        halt,
    )
    pairs = given.source, given.target
    set_fields(
        state.lanes, pairs, cost=stairs.cost, per_unit=1 / stairs.capacity, least=given.min_frequency, exists=True
    )
    set_fields(state.lanes, pairs, density=given.capacity / given.volume, first_step=stairs.first)
    if problem.vehicles:
        set_fields(state.lanes, pairs, least=stairs.steps["cost"][stairs.first])
    set_fields(state.lanes, price=tuning.FIRST_PRICE, softness=1.0, limit_weight=1.0)
    unit_price = given.unit_cost + problem.terminals.handling_cost[given.target]
    set_fields(
        state.lanes,
        pairs,
        unit_price=unit_price,
        unit_cost=unit_price,
        locked_open=given.locked_open,
        max_load=given.max_load * (1 + SLACK / 2),
    )
    state.hours[pairs] = given.hours

    demands, terminals, hubs = problem.demands, problem.terminals, problem.is_hub
    set_fields(state.demands, max_hours=np.inf, max_legs=np.inf)
    pairs = demands.origin, demands.destination
    set_fields(state.demands, pairs, quantity=demands.quantity, variance=demands.std_dev**2, volume=demands.volume)
    set_fields(state.demands, pairs, max_hours=problem.hour_limits * (1 + SLACK), max_legs=demands.max_transfers + 1)
    capacity = terminals.transfer_capacity * (1 + SLACK / 2)
    set_fields(state.terminals, handling_cost=terminals.handling_cost)
    set_fields(state.terminals, capacity=capacity, handling_hours=terminals.handling_hours, transfers=hubs)

    itself = np.eye(size, dtype=bool)
    wanted = (state.demands["quantity"] > 0).any(axis=0)
    matters = wanted & reachable & ~itself & (hubs[:, None] | (state.demands["quantity"] > 0))
    set_fields(state.entries, receives=(reachable & hubs[:, None]) | itself, start=NONE if start is None else start)
    set_fields(state.entries, movable=matters & (problem.locked_next_matrix == NONE))

    set_fields(
        state.totals,
        counting=VEHICLES if problem.vehicles and problem.trailers == "whole" else COUNTINGS.index(problem.trailers),
        has_vehicles=bool(problem.vehicles),
        has_volume=problem.has_volume,
        has_measures=problem.has_volume or problem.trailers == "expected",
        has_limits=np.isfinite(problem.hour_limits).any() or np.isfinite(demands.max_transfers).any(),
        has_stop_rules=np.isfinite(capacity[hubs]).any() or max_changes is not None,
        has_lane_limits=np.isfinite(given.max_trailers).any(),
        has_empties=problem.empty_cost_factor > 0,
        max_changes=size * size if max_changes is None else min(max_changes, size * size),
        typical_freight=np.median(demands.quantity),
        typical_volume=np.median(demands.quantity) * demands.volume.sum() / demands.quantity.sum(),
        typical_load=np.median(given.capacity),
        best=np.inf,
    )
    further_rules = (state.totals[name][0] for name in ("has_volume", "has_empties", "has_lane_limits"))
    state.totals["has_plain_lanes"] = problem.trailers == "fractional" and not any(further_rules)
    return state


def typical_service_cost(state: State) -> float:
    """The mean cost of the services in use: each one's trailers at its minimum frequency, and its unit costs."""
    source, target = np.nonzero(state.lanes["users"])
    used = state.lanes[source, target]
    unit_costs = (used["unit_cost"] - state.terminals["handling_cost"][target]) * used["load"]
    return float(np.mean(used["cost"] * np.maximum(used["least"], 1) + unit_costs))
