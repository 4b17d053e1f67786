"""The bound before any branching."""

import math
from collections import deque
from collections.abc import Iterator

import numpy as np

from solver.arrays import Floats
from solver.board import Board, Worker
from solver.bounds.climber import Climber
from solver.bounds.relaxation import first_multipliers, locked_decisions, relax, usable_lanes
from solver.tune import T

_WINDOW = 120
# The ascent ends when `_WINDOW` iterations close less than this part of the gap.
_STALLED = 0.002


class Root(Worker):
    def __init__(self, board: Board) -> None:
        super().__init__(board)
        self.bound = 0.0
        self.relaxed: tuple[Floats, Floats] | None = None
        """Each lane's usage, and its value if open in units of the typical service's cost; set when there is news."""

    def work(self) -> Iterator[int]:
        problem = self.board.problem
        costs = problem.lanes.cost[problem.lanes.cost > 0]
        self.scale = float(np.median(costs)) if len(costs) else 1.0
        self.kept = usable_lanes(problem)
        self.decisions = locked_decisions(problem, self.kept)
        yield len(problem.lanes)
        relaxation = relax(problem, self.kept, self.scale)
        yield len(problem.lanes)
        centre = first_multipliers(problem, relaxation, self.board.cheapest, self.scale)
        self.climber = climber = Climber(relaxation, centre, self.board.halt)
        climber.restart(T["step"], T["blend"], 1)
        done, batch, value = 0, 10, self.board.bound / self.scale
        recent: deque[tuple[int, float]] = deque()
        while True:
            target = self.target(value)
            climber.pace["target"], climber.pace["blend"] = (
                target,
                T["blend"] / (1 + T["decay"] * min(done, 2000) / 100),
            )
            climber.pace["margin"] = T["margin"] * self.typical_cost()
            value = yield from climber.ascend(self.decisions, batch)
            done, batch = done + batch, min(batch + 10, 50)
            self.done = done
            if math.isfinite(value):
                self.bound = max(self.bound, value * self.scale)
                self._share()
            recent.append((done, self.bound / self.scale))
            while done - recent[0][0] > _WINDOW + 50:
                recent.popleft()
            settled = done > 2 * _WINDOW and climber.pace["step"] < T["step"] / 10
            if (
                settled and recent[-1][1] - recent[0][1] <= _STALLED * (target - value)
            ) or self.bound > self.board.ceiling:
                return

    def target(self, value: float) -> float:
        """The best plan's cost, unless that is still far off."""
        cost = self.board.cost / self.scale
        return min(cost, value + max(0.2 * abs(value), 0.02 * min(cost, 1.0)))

    def typical_cost(self) -> float:
        """Of a trailer's minimum runs on a lane in use."""
        lanes, weights = self.climber.relaxation.lanes, self.climber.usage + 1e-12
        return float(np.average(lanes["cost"] * np.maximum(lanes["least"], 1), weights=weights)) or 1.0

    def _share(self) -> None:
        usage, values = np.zeros(len(self.board.problem.lanes)), np.full(len(self.board.problem.lanes), np.inf)
        usage[self.kept], values[self.kept] = self.climber.usage, self.climber.values / self.typical_cost()
        self.relaxed = usage, values
