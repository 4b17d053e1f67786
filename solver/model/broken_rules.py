"""Finds the rules that a plan breaks, and says each in the planner's words."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from solver.model.arrays import Bools, Floats
from solver.model.flows import Flows
from solver.model.plan import Plan
from solver.model.problem import NONE, Problem
from solver.model.trailers import SLACK

Rule = Literal[
    "path",
    "locked_next",
    "terminal_type",
    "transfer_capacity",
    "max_transfers",
    "max_hours",
    "service_days",
    "max_trailers",
    "empties",
    "departure",
]


@dataclass(frozen=True)
class BrokenRule:
    """A rule that a plan breaks, or that no plan can keep. `demand` is (origin, destination). With `terminal` and
    `lane`, which is (source, target), it says where to look, as far as one place is to blame."""

    rule: Rule
    message: str
    demand: tuple[int, int] | None = None
    terminal: int | None = None
    lane: tuple[int, int] | None = None


def amount(value: float, unit: str = "") -> str:
    """A number as messages show it."""
    number = f"{value:,.2f}".rstrip("0").rstrip(".") if abs(value) >= 1 else f"{value:.3g}"
    return f"{number} {unit}" if unit else number


MOST_EXPLAINED = 100


def hour_limit(problem: Problem, demand: int) -> tuple[Rule, str]:
    """Which rule limits a demand's hours, and a clause that states the limit."""
    hours, days = problem.hour_limits[demand], problem.demands.service_days[demand]
    if hours == problem.demands.max_hours[demand]:
        return "max_hours", f"its limit is {amount(hours)} h"
    when = f"{amount(abs(hours))} h {'before' if hours < 0 else 'after'} it is ready"
    return "service_days", f"it is due on day {amount(days)}, {when}"


def is_late(problem: Problem, hours: Floats) -> Bools:
    """For each demand, whether so many hours break its limit."""
    return hours > problem.hour_limits * (1 + SLACK)


def check_rules(problem: Problem, plan: Plan, flows: Flows) -> Iterator[tuple[int, list[BrokenRule]]]:
    """For each rule, how often it is broken and the first cases."""
    terminals, lanes, demands, names = problem.terminals, problem.lanes, problem.demands, problem.terminals.names
    unit = demands.quantity_unit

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
        rule, limit = hour_limit(problem, k)
        return BrokenRule(rule, f"{problem.pair_name(*pair(k))} takes {amount(flows.hours[k])} h; {limit}.", pair(k))

    def overhandled(k: int) -> BrokenRule:
        figures = f"has {flows.legs[k] - 1} transfer{'s' * int(flows.legs[k] != 2)}"
        limit = f"its limit is {amount(demands.max_transfers[k])}"
        return BrokenRule("max_transfers", f"{problem.pair_name(*pair(k))} {figures}; {limit}.", pair(k))

    def no_breakbulk(stop: int) -> BrokenRule:
        message = f"{names[stop]} is an end-of-line terminal, but transfers {amount(flows.transferred[stop], unit)}."
        return BrokenRule("terminal_type", message, terminal=stop)

    def overfull(stop: int) -> BrokenRule:
        moved, most = amount(flows.transferred[stop], unit), amount(terminals.transfer_capacity[stop], unit)
        return BrokenRule(
            "transfer_capacity", f"{names[stop]} transfers {moved}; its capacity is {most}.", terminal=stop
        )

    def overloaded(lane: int) -> BrokenRule:
        ends = int(lanes.source[lane]), int(lanes.target[lane])
        figures = f"carries {amount(fill[lane])} trailer loads; its limit is {amount(lanes.max_trailers[lane])}"
        return BrokenRule("max_trailers", f"The lane from {problem.pair_name(*ends)} {figures}.", lane=ends)

    def unlocked(entry: int) -> BrokenRule:
        stop, goal = divmod(entry, problem.size)
        figures = f"goes to {names[plan.next[stop, goal]]}, but is locked to {names[locked[stop, goal]]}"
        return BrokenRule("locked_next", f"Freight at {names[stop]} for {names[goal]} {figures}.", (stop, goal), stop)

    def pair(k: int) -> tuple[int, int]:
        return int(demands.origin[k]), int(demands.destination[k])

    locked, fill = problem.locked_next_matrix, lanes.fill(flows.load, flows.volume)
    for broken, explain in (
        (flows.last_stop != demands.destination, stranded),
        ((locked != NONE) & (locked != plan.next) & (flows.freight > 0), unlocked),
        (~terminals.may_transfer & (flows.transferred > 0), no_breakbulk),
        (flows.transferred > terminals.transfer_capacity * (1 + SLACK), overfull),
        (flows.legs - 1 > demands.max_transfers, overhandled),
        (is_late(problem, flows.hours), late),
        (fill > lanes.max_trailers * (1 + SLACK), overloaded),
    ):
        cases = np.flatnonzero(broken)
        yield len(cases), [explain(case) for case in cases[:MOST_EXPLAINED].tolist()]
