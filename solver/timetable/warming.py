"""Uses each of the timetable's kernels once, which compiles it."""

from collections.abc import Iterator

import numpy as np

from solver.model.columns import Demands, Lanes, Terminals
from solver.model.evaluation import evaluate
from solver.model.plan import Plan
from solver.model.problem import NONE, Problem
from solver.timetable import team  # noqa: F401
from solver.timetable.clock_bound import ClockBound
from solver.timetable.legs import legs_of
from solver.timetable.search.annealer import Annealer, Brief
from solver.timetable.search.stages import SETTLING


def use_every_kernel() -> Iterator[None]:
    lanes = Lanes([0, 1], [1, 2], cost=1, capacity=3)
    problem = Problem(Terminals("ABC"), lanes, Demands([0, 1], 2, quantity=1, max_hours=1))
    plan = Plan([[NONE, NONE, 1], [NONE, NONE, 2], [NONE] * 3])
    legs = legs_of(problem, plan)
    annealer = Annealer(
        Brief(problem, legs, False, np.zeros((2, 0), np.int64)), np.random.SeedSequence(0), np.zeros(1, bool)
    )
    annealer.begin(np.full(len(legs.lane), NONE))
    yield
    next(annealer.anneal_for([SETTLING], 1, 1))
    yield
    annealer.cross(annealer.best)
    annealer.tidied()
    ClockBound(problem, evaluate(problem, plan), legs)
    yield
