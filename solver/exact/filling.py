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

    suffix: str
    """Tells its rows from those of the other measure."""
    lane: Longs
    column: Longs
    factor: Floats

    def add_to(self, program: Program, rows: Longs, sign: float = 1.0) -> None:
        """Adds the fill to `rows`, which has one for each lane."""
        program.add(rows[self.lane], self.column, sign * self.factor)


def most_filled(problem: Problem) -> Floats:
    demands = problem.demands
    return np.ceil(
        np.maximum(demands.quantity.sum() / problem.lanes.capacity, demands.volume.sum() / problem.lanes.volume)
    )


def add_fills(
    program: Program, problem: Problem, choices: Choices, flows: Flows, formulation: Formulation, exact: bool
) -> list[Fill]:
    """The fill by each measure, which trailers must all hold. With `exact`, the one fill that is the larger."""
    lanes = problem.lanes

    def measured(suffix: str, amounts: Flows, room: Floats) -> Fill:
        lane = choices.lane[amounts.choice]
        return Fill(suffix, lane, amounts.column, amounts.quantity / room[lane])

    by_quantity = measured("", flows, lanes.capacity)
    if not problem.has_volume:
        return [by_quantity]
    by_volume = measured("_volume", routing.volume_flows(program, problem, choices, flows, formulation), lanes.volume)
    if not exact:
        return [by_quantity, by_volume]
    pairs, most = (lanes.source, lanes.target), most_filled(problem)
    fill, bulky = program.columns("fill", pairs), program.columns("bulky", pairs, upper=1, integer=True)
    for measure, decides_if_bulky in ((by_quantity, False), (by_volume, True)):
        at_least = program.rows(f"fill_at_least{measure.suffix}", pairs, lower=0)
        at_most = program.rows(f"fill_at_most{measure.suffix}", pairs, upper=most * decides_if_bulky)
        for row in at_least, at_most:
            program.add(row, fill)
            measure.add_to(program, row, -1)
        program.add(at_most, bulky, most if decides_if_bulky else -most)
    return [Fill("", np.arange(len(lanes)), fill, np.ones(len(lanes)))]
