"""How many trailers the freight on each lane fills, by quantity or by volume."""

from typing import NamedTuple

import numpy as np

from solver.exact import routing
from solver.exact.program import Program
from solver.exact.routing import Choices, Flows, Formulation
from solver.model.arrays import Floats, Longs
from solver.model.problem import Problem

# A program cannot say "less than", so where rounding up must be exact a last trailer carries at least this share.
LEAST_LAST_LOAD = 1e-6


class Fill(NamedTuple):
    """The terms that add up to each lane's fill."""

    lane: Longs
    column: Longs
    factor: Floats

    def add_to(self, program: Program, rows: Longs, sign: float = 1.0) -> None:
        """`rows` has one for each lane."""
        program.add(rows[self.lane], self.column, sign * self.factor)


def most_filled(problem: Problem) -> Floats:
    demands = problem.demands
    return np.ceil(
        np.maximum(demands.quantity.sum() / problem.lanes.capacity, demands.volume.sum() / problem.lanes.volume)
    )


def add_fill(
    program: Program, problem: Problem, choices: Choices, flows: Flows, formulation: Formulation, exact: bool
) -> Fill:
    """Unless it must be `exact`, a fill may be overstated, which never pays."""
    lanes = problem.lanes

    def measured(amounts: Flows, room: Floats) -> Fill:
        lane = choices.lane[amounts.choice]
        return Fill(lane, amounts.column, amounts.quantity / room[lane])

    by_quantity = measured(flows, lanes.capacity)
    if not problem.has_volume:
        return by_quantity
    by_volume = measured(routing.volume_flows(program, problem, choices, flows, formulation), lanes.volume)
    pairs, most = (lanes.source, lanes.target), most_filled(problem)
    fill = program.columns("fill", pairs)
    bulky = program.columns("bulky", pairs, upper=1, integer=True) if exact else None
    for name, measure, holds_when in (("quantity", by_quantity, 0), ("volume", by_volume, 1)):
        at_least = program.rows(f"{name}_fits", pairs, lower=0)
        program.add(at_least, fill)
        measure.add_to(program, at_least, -1)
        if bulky is not None:
            at_most = program.rows(f"{name}_fills", pairs, upper=most * holds_when)
            program.add(at_most, fill)
            measure.add_to(program, at_most, -1)
            program.add(at_most, bulky, most if holds_when else -most)
    return Fill(np.arange(len(lanes)), fill, np.ones(len(lanes)))
