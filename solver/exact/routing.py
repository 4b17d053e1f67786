"""The part of the program that carries the freight: the trees, the flows along them and the limits on both."""

from typing import Literal, NamedTuple

import numpy as np

from solver.exact.program import Keys, Program
from solver.model.arrays import Bools, Floats, Ints, Longs
from solver.model.problem import NONE, Problem
from solver.model.trailers import SLACK

Formulation = Literal["strong", "compact", "paths"]
"""`strong` has a flow for each demand, as in the paper. `compact` has one for each destination.
`paths` has a column for each path."""


class Choices(NamedTuple):
    """A binary column for each lane that the freight for a destination may take: the paper's y_ij^d."""

    column: Longs
    destination: Longs
    lane: Longs
    source: Ints
    target: Ints

    @property
    def keys(self) -> tuple[Ints, Ints, Longs]:
        return self.source, self.target, self.destination


class Flows(NamedTuple):
    """A column for the share of a commodity that takes a choice: the paper's x_ij^od."""

    column: Longs
    commodity: Longs
    choice: Longs
    quantity: Floats
    """Of the whole commodity."""


def usable_lanes(problem: Problem) -> Bools:
    """[destination, lane] says whether terminal types and locks let freight for the destination take the lane."""
    source, target, may_transfer = problem.lanes.source, problem.lanes.target, problem.terminals.may_transfer
    sends = (problem.demand_index != NONE).T
    may_leave = (sends | may_transfer) & sends.any(axis=1, keepdims=True)
    locked = problem.locked_next_matrix.T
    usable = np.zeros((problem.size, len(source)), bool)
    for goal in range(problem.size):
        unlocked = (locked[goal, source] == NONE) | (locked[goal, source] == target)
        usable[goal] = may_leave[goal, source] & (source != goal) & (may_transfer[target] | (target == goal)) & unlocked
    return usable


def add_trees(program: Program, problem: Problem) -> Choices:
    """Adds the choice of one next terminal for each entry: (6) and (7)."""
    destination, lane = np.nonzero(usable_lanes(problem))
    source, target = problem.lanes.source[lane], problem.lanes.target[lane]
    column = program.columns("next", (source, target, destination), upper=1, integer=True)
    sends = problem.demand_index != NONE
    entries = np.nonzero(np.broadcast_to(sends.any(axis=0), sends.shape))
    one_next = np.full(sends.shape, NONE)
    one_next[entries] = program.rows("one_next", entries, lower=sends[entries], upper=1)
    program.add(one_next[source, destination], column)
    return Choices(column, destination, lane, source, target)


def add_flows(program: Program, problem: Problem, choices: Choices, formulation: Formulation) -> Flows:
    """Adds the freight's flows, with handling and unit costs: (2) and (4)."""
    demands, terminals = problem.demands, problem.terminals
    if formulation == "strong":
        names: tuple[Ints, ...] = demands.origin, demands.destination
        commodity_of = np.arange(len(demands))
        may_leave = terminals.may_transfer[choices.source] | (choices.source == demands.origin[:, None])
        usable = may_leave & (choices.target != demands.origin[:, None])
    else:
        destinations, commodity_of = np.unique(demands.destination, return_inverse=True)
        names, usable = (destinations,), np.ones(len(choices.lane), bool)
    destination = names[-1]
    commodity, choice = np.nonzero(usable & (choices.destination == destination[:, None]))
    source, target = choices.source[choice], choices.target[choice]
    total = np.bincount(commodity_of, demands.quantity).astype(float)
    quantity, transfers = total[commodity], target != destination[commodity]
    keys = (source, target, *(name[commodity] for name in names))
    per_unit = transfers * terminals.handling_cost[target] + problem.lanes.unit_cost[choices.lane[choice]]
    column = program.columns("share", keys, cost=quantity * per_unit, upper=1)

    supply = np.zeros((len(destination), problem.size))
    supply[commodity_of, demands.origin] = demands.quantity / total[commodity_of]
    flows = Flows(column, commodity, choice, quantity)
    _follow_trees(program, "", choices, flows, names, supply)
    return flows


def volume_flows(program: Program, problem: Problem, choices: Choices, flows: Flows, formulation: Formulation) -> Flows:
    """The same flows, with volumes for quantities. A destination's freight is of mixed density, and needs its own."""
    demands = problem.demands
    if formulation != "compact":
        return flows._replace(quantity=demands.volume[flows.commodity])
    destinations, commodity_of = np.unique(demands.destination, return_inverse=True)
    total, supply = np.bincount(commodity_of, demands.volume), np.zeros((len(destinations), problem.size))
    supply[commodity_of, demands.origin] = demands.volume / np.where(total > 0, total, 1)[commodity_of]
    column = program.columns("volume_share", [key[flows.choice] for key in choices.keys], upper=1)
    volumes = flows._replace(column=column, quantity=total[flows.commodity].astype(float))
    _follow_trees(program, "_volume", choices, volumes, (destinations,), supply)
    return volumes


def _follow_trees(
    program: Program, suffix: str, choices: Choices, flows: Flows, names: tuple[Ints, ...], supply: Floats
) -> None:
    """Conserves each flow, and keeps it to the choices made. `names` are the keys of the commodities, the destination
    last. `supply` is by [commodity, terminal]."""
    column, commodity, choice, _ = flows
    source, target = choices.source[choice], choices.target[choice]
    whose, where = np.nonzero(np.arange(supply.shape[1]) != names[-1][:, None])
    places: Keys = [where, *(name[whose] for name in names)]
    sent = supply[whose, where]
    conserve = np.full(supply.shape, NONE)
    conserve[whose, where] = program.rows(f"conserve{suffix}", places, lower=sent, upper=sent)
    program.add(conserve[commodity, source], column)
    program.add(conserve[commodity, target], column, -1)

    follow = program.rows(f"follow{suffix}", (source, target, *(name[commodity] for name in names)), upper=0)
    program.add(follow, column)
    program.add(follow, choices.column[choice], -1)


def limit_throughput(program: Program, problem: Problem, choices: Choices, flows: Flows) -> None:
    capacity = problem.terminals.transfer_capacity
    limited = np.flatnonzero(np.isfinite(capacity))
    unit = np.where(np.isfinite(capacity) & (capacity > 0), capacity, 1.0)
    row = np.full(problem.size, NONE)
    row[limited] = program.rows("throughput", (limited,), upper=(capacity / unit)[limited] * (1 + SLACK))
    transfers_at = np.where(choices.target != choices.destination, row[choices.target], NONE)
    program.add(transfers_at[flows.choice], flows.column, flows.quantity / unit[choices.target[flows.choice]])


def limit_paths(program: Program, problem: Problem, choices: Choices, flows: Flows, formulation: Formulation) -> None:
    demands = problem.demands
    transfers = choices.target != choices.destination
    hours = problem.lanes.hours[choices.lane] + transfers * problem.terminals.handling_hours[choices.target]
    for name, length, limit in (
        ("hours", hours, problem.hour_limits * (1 + SLACK)),
        ("transfers", transfers.astype(float), np.floor(demands.max_transfers)),
    ):
        limited = np.flatnonzero(np.isfinite(limit))
        if formulation == "strong":
            row = np.full(len(demands), NONE)
            pairs = demands.origin[limited], demands.destination[limited]
            row[limited] = program.rows(name, pairs, upper=limit[limited])
            program.add(row[flows.commodity], flows.column, length[flows.choice])
        elif len(limited):
            most = np.full((problem.size, problem.size), problem.size * length.max(initial=0))
            most[demands.origin, demands.destination] = np.clip(limit, -1, most.max())
            _limit_remaining(program, name, choices, length, most)


def forbid_loops(program: Program, problem: Problem, choices: Choices) -> None:
    """Keeps the trees free of loops. Freight that circled in a loop would fill trailers without having been sent."""
    most_legs = np.full((problem.size, problem.size), problem.size - 1.0)
    _limit_remaining(program, "legs", choices, np.ones(len(choices.lane)), most_legs)


def forbid_idle_choices(program: Program, problem: Problem, choices: Choices) -> None:
    """Leaves no choice that no freight takes, once there are no loops."""
    relays = problem.demand_index[choices.source, choices.destination] == NONE
    entries = np.nonzero(problem.demand_index == NONE)
    fed = np.full(problem.demand_index.shape, NONE)
    fed[entries] = program.rows("fed", entries, upper=0)
    program.add(fed[choices.source, choices.destination][relays], choices.column[relays])
    program.add(fed[choices.target, choices.destination], choices.column, -1)


def _limit_remaining(program: Program, name: str, choices: Choices, length: Floats, most: Floats) -> None:
    """The length of the tree's path from a terminal to a destination is at most `most[terminal, destination]`."""
    most = np.where(np.eye(len(most), dtype=bool), 0.0, most)
    entries = tuple(np.indices(most.shape).reshape(2, -1))
    remaining = program.columns(f"{name}_left", entries, upper=most.ravel()).reshape(most.shape)
    beyond = most[choices.target, choices.destination]
    row = program.rows(name, choices.keys, lower=-beyond)
    program.add(row, remaining[choices.source, choices.destination])
    program.add(row, remaining[choices.target, choices.destination], -1)
    program.add(row, choices.column, -(length + beyond))
