"""Costs a plan. Every figure that a user sees comes from here."""

import math
from dataclasses import dataclass, field

import numpy as np

from solver.model.arrays import Bools, Floats, Ints, Longs
from solver.model.broken_rules import BrokenRule, check_rules
from solver.model.empties import empty_trailers
from solver.model.flows import follow_freight
from solver.model.plan import Plan
from solver.model.problem import Problem, ProblemError
from solver.model.runs import DailyFill, Loads, count_runs, kinds_of, least_runs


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
    """With vehicles, their size in standard trailers."""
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
    volume: Floats = field(default_factory=lambda: np.zeros(0))
    """For each lane, like the rest."""
    fill: Floats = field(default_factory=lambda: np.zeros(0))
    """The trailers that the freight fills, by quantity or by volume."""
    filled_by_volume: Bools = field(default_factory=lambda: np.zeros(0, bool))
    vehicles: Longs | Floats = field(default_factory=lambda: np.zeros((0, 0), np.int64))
    """[lane, kind]: how many run in a period. Under `expected` these are means."""
    loads: Loads | None = None
    """For each of `services`, like `daily_fill`."""
    daily_fill: DailyFill | None = None

    @property
    def cost(self) -> float:
        return self.line_haul + self.handling + self.empties

    @property
    def valid(self) -> bool:
        return self.broken_count == 0


def evaluate(problem: Problem, plan: Plan) -> Evaluation:
    """Costs a plan, and checks its rules. Works on any plan: freight that meets a dead end or a loop is costed as far
    as it gets."""
    if len(plan.next) != problem.size:
        raise ProblemError(f"The plan is for {len(plan.next)} terminals, but the network has {problem.size}.")
    lanes = problem.lanes
    flows = follow_freight(problem, plan)
    services = np.flatnonzero((flows.load > 0) | lanes.locked_open).astype(np.int32)
    loads = Loads(services, *(each[services] for each in flows[:4]))
    daily, daily_fill = count_runs(problem, problem.trailers, loads, least_runs(problem)[services])
    runs, fill, (size, factor) = (
        np.zeros(problem.allowed_vehicles.shape),
        lanes.fill(flows.load, flows.volume),
        kinds_of(problem),
    )
    runs[services] = problem.days * daily
    trailers, paid = runs @ size, runs @ factor
    lane_cost = lanes.cost * paid + lanes.unit_cost * flows.load

    checks = list(check_rules(problem, plan, flows))
    empties = empty_trailers(problem, trailers) if problem.empty_cost_factor else np.zeros(len(lanes))
    if empties is None:
        checks.append((1, [BrokenRule("empties", "Empty trailers cannot be brought back over the candidate lanes.")]))
        empties = np.zeros(len(lanes))
    return Evaluation(
        line_haul=math.fsum(lane_cost[services]),
        handling=math.fsum(flows.transferred * problem.terminals.handling_cost),
        empties=problem.empty_cost_factor * float((empties * problem.full_cost).sum()),
        services=services,
        load=flows.load,
        trailers=trailers,
        utilisation=np.divide(fill, trailers, out=np.zeros(len(lanes)), where=trailers > 0),
        lane_cost=lane_cost,
        empty_trailers=empties,
        transferred=flows.transferred,
        hours=flows.hours,
        transfers=np.maximum(flows.legs - 1, 0),
        delivered=flows.last_stop == problem.demands.destination,
        freight=flows.freight,
        broken_count=sum(count for count, _ in checks),
        broken_rules=tuple(rule for _, rules in checks for rule in rules),
        volume=flows.volume,
        fill=fill,
        filled_by_volume=fill > flows.load / lanes.capacity,
        vehicles=vehicle_counts(problem, runs),
        loads=loads,
        daily_fill=daily_fill,
    )


def vehicle_counts(problem: Problem, runs: Floats) -> Longs | Floats:
    """`runs` as `Evaluation.vehicles` gives them."""
    counts = runs[:, : len(problem.vehicles or ())]
    return counts if problem.trailers == "expected" else np.rint(counts).astype(np.int64)
