"""Costs a plan. Every figure that a user sees comes from here."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.model.arrays import Bools, Floats, Ints
from solver.model.broken_rules import BrokenRule, amount
from solver.model.empties import empty_trailers
from solver.model.plan import Plan, journey_ends
from solver.model.problem import NONE, Problem, ProblemError
from solver.model.trailers import SLACK, count_trailers

MOST_EXPLAINED = 100


@dataclass(frozen=True, eq=False)
class Evaluation:
    """What a plan costs and does. Arrays follow the order of the problem's lanes, terminals and demands."""

    line_haul: float
    handling: float
    empties: float
    services: Ints
    """The lanes that carry freight or are locked open."""
    load: Floats
    trailers: Floats
    utilisation: Floats
    lane_cost: Floats
    empty_trailers: Floats
    transferred: Floats
    """For each terminal."""
    hours: Floats
    """For each demand, like `transfers` and `delivered`."""
    transfers: Ints
    delivered: Bools
    freight: Floats
    """[terminal, destination] gives the quantity that leaves the terminal for the destination."""
    broken_count: int
    broken_rules: tuple[BrokenRule, ...]
    """The first hundred of each kind."""

    @property
    def cost(self) -> float:
        return self.line_haul + self.handling + self.empties

    @property
    def valid(self) -> bool:
        return self.broken_count == 0


class _Flows(NamedTuple):
    load: Floats
    variance: Floats
    freight: Floats
    transferred: Floats
    hours: Floats
    legs: Ints
    last_stop: Ints


def evaluate(problem: Problem, plan: Plan) -> Evaluation:
    """Works on any plan: freight that meets a dead end or a loop is costed as far as it gets."""
    if len(plan.next) != problem.size:
        raise ProblemError(f"The plan is for {len(plan.next)} terminals, but the network has {problem.size}.")
    lanes = problem.lanes
    flows = _follow_freight(problem, plan)
    services = np.flatnonzero((flows.load > 0) | lanes.locked_open).astype(np.int32)
    trailers = np.zeros(len(lanes))
    columns = flows.load / lanes.capacity, np.sqrt(flows.variance) / lanes.capacity, lanes.min_frequency
    trailers[services] = count_trailers(problem.trailers, *(column[services] for column in columns))
    lane_cost = lanes.cost * trailers

    checks = list(_check_rules(problem, plan, flows))
    empties = empty_trailers(problem, trailers) if problem.empty_cost_factor else np.zeros(len(lanes))
    if empties is None:
        checks.append((1, [BrokenRule("empties", "Empty trailers cannot be brought back over the candidate lanes.")]))
        empties = np.zeros(len(lanes))
    return Evaluation(
        line_haul=math.fsum(lane_cost[services]),
        handling=math.fsum(flows.transferred * problem.terminals.handling_cost),
        empties=problem.empty_cost_factor * float((empties * lanes.cost).sum()),
        services=services,
        load=flows.load,
        trailers=trailers,
        utilisation=np.divide(flows.load, trailers * lanes.capacity, out=np.zeros(len(lanes)), where=trailers > 0),
        lane_cost=lane_cost,
        empty_trailers=empties,
        transferred=flows.transferred,
        hours=flows.hours,
        transfers=np.maximum(flows.legs - 1, 0),
        delivered=flows.last_stop == problem.demands.destination,
        freight=flows.freight,
        broken_count=sum(count for count, _ in checks),
        broken_rules=tuple(rule for _, rules in checks for rule in rules),
    )


def _usable_entries(problem: Problem, plan: Plan) -> Ints:
    """The plan without the entries that use no lane or lie on a loop."""
    itself = np.arange(problem.size, dtype=np.int32)[:, None]
    usable = (plan.next != NONE) & (problem.lane_index[itself, plan.next] != NONE) & (itself != itself.T)
    reached = journey_ends(np.where(usable, plan.next, itself))
    # Only freight on a loop still has somewhere to go.
    usable[reached, itself.T] = False
    return np.where(usable, plan.next, NONE)


def _follow_freight(problem: Problem, plan: Plan) -> _Flows:
    """Moves all demands at once, a leg at a time."""
    demands, size, lane_count = problem.demands, problem.size, len(problem.lanes)
    next_terminals = _usable_entries(problem, plan)
    load, variance = np.zeros(lane_count), np.zeros(lane_count)
    freight, transferred = np.zeros((size, size)), np.zeros(size)
    hours, legs = np.zeros(len(demands)), np.zeros(len(demands), np.int32)
    place = demands.origin.copy()
    moving = np.arange(len(demands))
    first_leg = True
    while len(moving := moving[next_terminals[place[moving], demands.destination[moving]] != NONE]):
        here, destination, quantity = place[moving], demands.destination[moving], demands.quantity[moving]
        there = next_terminals[here, destination]
        lane = problem.lane_index[here, there]
        np.add.at(load, lane, quantity)
        np.add.at(variance, lane, demands.std_dev[moving] ** 2)
        np.add.at(freight.ravel(), here * size + destination, quantity)
        hours[moving] += problem.lanes.hours[lane]
        if not first_leg:
            np.add.at(transferred, here, quantity)
            hours[moving] += problem.terminals.handling_hours[here]
        legs[moving] += 1
        place[moving] = there
        first_leg = False
    return _Flows(load, variance, freight, transferred, hours, legs, place)


def _check_rules(problem: Problem, plan: Plan, flows: _Flows) -> Iterator[tuple[int, list[BrokenRule]]]:
    """For each rule, how often it is broken and the first cases."""
    terminals, demands, names = problem.terminals, problem.demands, problem.terminals.names

    def stranded(k: int) -> BrokenRule:
        stop = int(flows.last_stop[k])
        there = plan.next[stop, demands.destination[k]]
        if there == NONE:
            cause = f"the plan has no next terminal at {names[stop]}"
        elif problem.lane_index[stop, there] == NONE:
            cause = f"there is no open lane from {problem.pair_name(stop, there)}"
        else:
            cause = f"the freight goes round in a loop through {names[stop]}"
        return BrokenRule("path", f"{problem.pair_name(*pair(k))}: {cause}.", pair(k), stop)

    def late(k: int) -> BrokenRule:
        figures = f"takes {amount(flows.hours[k])} h; its limit is {amount(demands.max_hours[k])} h"
        return BrokenRule("max_hours", f"{problem.pair_name(*pair(k))} {figures}.", pair(k))

    def overhandled(k: int) -> BrokenRule:
        figures = f"has {flows.legs[k] - 1} transfer{'s' * int(flows.legs[k] != 2)}"
        limit = f"its limit is {amount(demands.max_transfers[k])}"
        return BrokenRule("max_transfers", f"{problem.pair_name(*pair(k))} {figures}; {limit}.", pair(k))

    def no_breakbulk(stop: int) -> BrokenRule:
        message = f"{names[stop]} is an end-of-line terminal, but transfers {amount(flows.transferred[stop])}."
        return BrokenRule("terminal_type", message, terminal=stop)

    def overfull(stop: int) -> BrokenRule:
        figures = f"{amount(flows.transferred[stop])}; its capacity is {amount(terminals.transfer_capacity[stop])}"
        return BrokenRule("transfer_capacity", f"{names[stop]} transfers {figures}.", terminal=stop)

    def unlocked(entry: int) -> BrokenRule:
        stop, goal = divmod(entry, problem.size)
        figures = f"goes to {names[plan.next[stop, goal]]}, but is locked to {names[locked[stop, goal]]}"
        return BrokenRule("locked_next", f"Freight at {names[stop]} for {names[goal]} {figures}.", (stop, goal), stop)

    def pair(k: int) -> tuple[int, int]:
        return int(demands.origin[k]), int(demands.destination[k])

    locked = problem.locked_next_matrix
    for broken, explain in (
        (flows.last_stop != demands.destination, stranded),
        ((locked != NONE) & (locked != plan.next) & (flows.freight > 0), unlocked),
        (~terminals.may_transfer & (flows.transferred > 0), no_breakbulk),
        (flows.transferred > terminals.transfer_capacity * (1 + SLACK), overfull),
        (flows.legs - 1 > demands.max_transfers, overhandled),
        (flows.hours > demands.max_hours * (1 + SLACK), late),
    ):
        cases = np.flatnonzero(broken)
        yield len(cases), [explain(case) for case in cases[:MOST_EXPLAINED].tolist()]
