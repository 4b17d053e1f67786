"""The exact mixed-integer program of a problem: its optimum is the least cost that `evaluate` gives a valid plan."""

import numpy as np
from numpy.typing import ArrayLike

from solver.exact import routing
from solver.exact.filling import LEAST_LAST_LOAD, add_fills, most_filled
from solver.exact.paths import add_paths, count_paths
from solver.exact.program import Program
from solver.exact.routing import Formulation
from solver.exact.vehicle_mixes import add_vehicles, count_steps
from solver.model.plan import Plan
from solver.model.problem import NONE, Problem, ProblemError
from solver.model.trailers import SLACK


def count_variables(problem: Problem, formulation: Formulation) -> int:
    """The choices, flows and mixes, which outnumber all the rest. A little high for `strong`, and quick at any size."""
    choices = routing.usable_lanes(problem).sum(axis=1)
    others = int(choices.sum()) + (count_steps(problem) if problem.vehicles else 0)
    if formulation == "paths":
        return others + count_paths(problem)
    flows = choices[problem.demands.destination] if formulation == "strong" else choices * (1 + problem.has_volume)
    return others + int(flows.sum())


class Model:
    """The program of one problem. Raises a `ProblemError` for a rule that no linear program can express."""

    def __init__(self, problem: Problem, formulation: Formulation) -> None:
        if problem.trailers == "expected" and problem.demands.std_dev.any():
            raise ProblemError(
                "Expected trailers under uncertain demand are not linear, so no exact MIP exists. "
                "Set trailers to whole or fractional."
            )
        self.problem = problem = problem.by_day
        self.program = program = Program()
        self._pairs = problem.lanes.source, problem.lanes.target
        self._choices = routing.add_trees(program, problem)
        if formulation == "paths":
            self._flows = add_paths(program, problem, self._choices)
        else:
            self._flows = routing.add_flows(program, problem, self._choices, formulation)
            routing.limit_paths(program, problem, self._choices, self._flows, formulation)
        routing.limit_throughput(program, problem, self._choices, self._flows)
        self._add_services()
        # Room that no freight needs could pay if it saves empties: where they cost more than loaded trailers, or where
        # a larger vehicle costs little more than a smaller one.
        idle_room_pays = problem.empty_cost_factor > (0 if problem.vehicles else 1)
        self._fills = add_fills(program, problem, self._choices, self._flows, formulation, exact=idle_room_pays)
        if problem.vehicles:
            self._trailers = add_vehicles(program, problem, self._served, self._fills)
        else:
            self._count_trailers()
        self._limit_fill()
        if problem.empty_cost_factor > 0:
            self._balance_empties()
        if idle_room_pays and (formulation != "paths" or problem.empty_cost_factor > 1):
            routing.forbid_loops(program, problem, self._choices)
        if problem.empty_cost_factor > 1:
            routing.forbid_idle_choices(program, problem, self._choices)
            self._forbid_idle_services()
            if not problem.vehicles:
                self._forbid_idle_trailers()

    def plan(self, values: ArrayLike) -> Plan:
        """The plan in a solution, given the value of every column."""
        choices = self._choices
        taken = np.asarray(values)[choices.column] > 0.5
        next_terminals = np.full((self.problem.size, self.problem.size), NONE)
        next_terminals[choices.source[taken], choices.destination[taken]] = choices.target[taken]
        return Plan(next_terminals)

    def _add_services(self) -> None:
        """Adds a binary column for each lane that is served: (5)."""
        program, locked = self.program, self.problem.lanes.locked_open
        self._served = program.columns("served", self._pairs, lower=locked, upper=1, integer=True)
        row = program.rows("serve", self._choices.keys, upper=0)
        program.add(row, self._choices.column)
        program.add(row, self._served[self._choices.lane], -1)

    def _count_trailers(self) -> None:
        """(3) and (8): trailers cover both the minimum frequency and the trailers that the load fills."""
        program, lanes = self.program, self.problem.lanes
        whole = self.problem.trailers != "fractional"
        self._trailers = program.columns("trailers", self._pairs, cost=lanes.cost)
        self._filled = program.columns("filled", self._pairs, upper=most_filled(self.problem), integer=whole)
        rounding = (1 - LEAST_LAST_LOAD if self.problem.empty_cost_factor > 1 else np.inf) if whole else 0
        for fill in self._fills:
            spare = rounding if len(self._fills) == 1 else np.inf
            load = program.rows(f"load{fill.suffix}", self._pairs, lower=-SLACK * whole, upper=spare)
            program.add(load, self._filled)
            fill.add_to(program, load, -1)
        for name, column, factor in (("cover", self._filled, 1.0), ("frequency", self._served, lanes.min_frequency)):
            row = program.rows(name, self._pairs, lower=0)
            program.add(row, self._trailers)
            program.add(row, column, -factor)

    def _limit_fill(self) -> None:
        program, lanes = self.program, self.problem.lanes
        limited = np.flatnonzero(np.isfinite(lanes.max_trailers))
        ends = lanes.source[limited], lanes.target[limited]
        for fill in self._fills:
            limit = np.full(len(lanes), NONE)
            limit[limited] = program.rows(f"max_trailers{fill.suffix}", ends, upper=0)
            program.add(limit[limited], self._served[limited], -lanes.max_trailers[limited] * (1 + SLACK))
            fill.add_to(program, limit)

    def _balance_empties(self) -> None:
        program, problem = self.program, self.problem
        empties = program.columns("empties", self._pairs, cost=problem.empty_cost_factor * problem.full_cost)
        balance = program.rows("balance", (np.arange(problem.size),), lower=0, upper=0)
        for column in (self._trailers, empties):
            program.add(balance[problem.lanes.source], column)
            program.add(balance[problem.lanes.target], column, -1)

    def _forbid_idle_services(self) -> None:
        program, lanes = self.program, self.problem.lanes
        used = program.rows("used", self._pairs, upper=lanes.locked_open)
        program.add(used, self._served)
        program.add(used[self._choices.lane], self._choices.column, -1)

    def _forbid_idle_trailers(self) -> None:
        """A lane's trailers equal one of the two amounts that they cover."""
        program, lanes = self.program, self.problem.lanes
        busy = program.columns("busy", self._pairs, upper=1, integer=True)
        by_load = program.rows("by_load", self._pairs, upper=lanes.min_frequency)
        program.add(by_load, self._trailers)
        program.add(by_load, self._filled, -1)
        program.add(by_load, busy, lanes.min_frequency)
        by_frequency = program.rows("by_frequency", self._pairs, upper=0)
        program.add(by_frequency, self._trailers)
        program.add(by_frequency, self._served, -lanes.min_frequency)
        program.add(by_frequency, busy, -most_filled(self.problem))
