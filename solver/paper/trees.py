"""The plan that the heuristics work on: the next terminals, the freight that it implies, and a way to undo."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.compilation import inner, kernel
from solver.model.arrays import Bools, Floats, Ints, Longs
from solver.model.problem import Problem

Records = NDArray[Any]

# A relative gain below this may be mere rounding.
LEAST_GAIN = 1e-9

LANE = np.dtype(
    [
        ("load", float),
        ("fixed_cost", float),  # a·f
        ("unit_cost", float),  # a / e; infinite where there is no lane
        ("idle_cost", float),  # What the lane seems to cost when empty: a·f while it is on trial, else 0.
        ("barrier", float),  # What freight seems to pay for using it: huge while it is being deleted, else 0.
        ("tabu_until", np.int64),
    ]
)
TALLY = np.dtype(
    [
        ("cost", float),
        ("work", np.int64),  # Entries examined, by which the heuristics measure their effort.
        ("logged", np.int64),
        ("queued", np.int64),
        ("dequeued", np.int64),
        ("probe", float),  # The quantity by which an entry without freight chooses its next terminal.
        ("prohibitive", float),
    ]
)


class Trees(NamedTuple):
    """A plan with its loads. Matrices by [terminal, destination] hold an entry wherever there is a path, with or
    without freight. They are stored column by column, which keeps each destination's tree together in memory."""

    next: Ints
    freight: Floats
    lanes: Records
    """[source, target]"""
    tally: Records
    """One record."""
    exits: Ints
    """For each terminal, the terminals that it has a service to."""
    exit_count: Ints
    entrances: Ints
    entrance_count: Ints
    log: Ints
    """Rows of the arguments with which `redirect` takes a change back."""
    queue: Ints
    in_queue: Bools
    visited: Longs
    saving: Floats


def blank_trees(problem: Problem) -> tuple[Trees, Floats]:
    """Trees with no plan yet; and the demand by [origin, destination], in units so small that it is whole and all its
    sums are exact."""
    size, given, demands = problem.size, problem.lanes, problem.demands
    unit = 2.0 ** (np.ceil(np.log2(demands.quantity.sum())) - 50)
    demand = np.zeros((size, size))
    demand[demands.origin, demands.destination] = np.ceil(demands.quantity / unit)
    lanes = np.zeros((size, size), LANE)
    lanes["unit_cost"] = np.inf
    lanes["unit_cost"][given.source, given.target] = given.cost / given.capacity * unit
    lanes["fixed_cost"][given.source, given.target] = given.cost * given.min_frequency
    tally = np.zeros(1, TALLY)
    tally["probe"] = np.ceil(np.median(demands.quantity) / unit)
    dearest = (given.cost * (given.min_frequency + demands.quantity.sum() / given.capacity)).max()
    tally["prohibitive"] = 2 * size * dearest or 1.0
    trees = Trees(
        next=np.zeros((size, size), np.int32, order="F"),
        freight=np.zeros((size, size), order="F"),
        lanes=lanes,
        tally=tally,
        exits=np.zeros((size, size), np.int32),
        exit_count=np.zeros(size, np.int32),
        entrances=np.zeros((size, size), np.int32),
        entrance_count=np.zeros(size, np.int32),
        log=np.zeros((4 * size * size, 4), np.int32),
        queue=np.zeros(1 << (size * size).bit_length(), np.int32),
        in_queue=np.zeros(size * size, bool),
        visited=np.zeros(size, np.int64),
        saving=np.zeros(size),
    )
    return trees, demand


def adopt(trees: Trees, demand: Floats, next_terminals: Ints) -> None:
    trees.next[:] = next_terminals
    trees.freight[:] = trees.lanes["load"] = trees.tally["cost"] = 0
    _send_demand(trees, demand)


@kernel
def _send_demand(trees: Trees, demand: Floats) -> None:
    for destination in range(len(demand)):
        for origin in range(len(demand)):
            if demand[origin, destination] > 0:
                _send(trees, destination, origin, destination, demand[origin, destination])
    commit(trees)


@inner
def lane_cost(lane: Any, load: float) -> float:
    """What a lane costs for its load: (8)."""
    return max(lane.fixed_cost, lane.unit_cost * load) if load > 0 else 0.0


@inner
def _send(trees: Trees, destination: int, terminal: int, until: int, quantity: float) -> None:
    while terminal != until:
        next_terminal = trees.next[terminal, destination]
        lane = trees.lanes[terminal, next_terminal]
        trees.tally[0].cost += lane_cost(lane, lane.load + quantity) - lane_cost(lane, lane.load)
        lane.load += quantity
        trees.freight[terminal, destination] += quantity
        terminal = next_terminal


@inner
def redirect(trees: Trees, destination: int, terminal: int, next_terminal: int, until: int) -> None:
    """Changes one next terminal. `until` is a terminal on both the old path and the new."""
    quantity = trees.freight[terminal, destination]
    _send(trees, destination, terminal, until, -quantity)
    trees.next[terminal, destination] = next_terminal
    _send(trees, destination, terminal, until, quantity)


@inner
def undo(trees: Trees) -> None:
    """Goes back to the last `commit`."""
    for step in range(trees.tally[0].logged - 1, -1, -1):
        redirect(trees, trees.log[step, 0], trees.log[step, 1], trees.log[step, 2], trees.log[step, 3])
    trees.tally[0].logged = 0


@inner
def commit(trees: Trees) -> None:
    """Forgets the log, and lists the services afresh."""
    trees.tally[0].logged = 0
    size = len(trees.lanes)
    trees.tally[0].work += size * size // 50
    for terminal in range(size):
        trees.exit_count[terminal] = trees.entrance_count[terminal] = 0
    for source in range(size):
        for target in range(size):
            if trees.lanes[source, target].load > 0:
                list_service(trees, source, target)


@inner
def list_service(trees: Trees, source: int, target: int) -> None:
    trees.exits[source, trees.exit_count[source]] = target
    trees.entrances[target, trees.entrance_count[target]] = source
    trees.exit_count[source] += 1
    trees.entrance_count[target] += 1
