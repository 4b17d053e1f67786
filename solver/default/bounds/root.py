"""The bound before any branching."""

import math
from collections import deque
from collections.abc import Generator, Iterator

import numpy as np

from solver.default.bounds.dual_solver import DualSolver
from solver.default.bounds.relaxation import SURPLUS, first_multipliers, locked_decisions, relax, usable_lanes
from solver.default.workers import SharedState, Worker
from solver.model.arrays import Floats
from solver.model.empties import surplus_prices

_BATCH = 50
# As parts of the gap: a ascent ends when three batches close less than the first, and no further ascent follows one
# that closed less than the second.
_STALLED, _SPENT = 0.002, 0.02
_MOST_ASCENTS = 4
_EMPTY_PRICE_ROUNDS = 12


class Root(Worker):
    def __init__(self, shared: SharedState) -> None:
        super().__init__(shared)
        problem = shared.problem
        costs = problem.lanes.cost[problem.lanes.cost > 0]
        self.scale = float(np.median(costs)) if len(costs) else 1.0
        self.bound = shared.bound
        self.relaxed: tuple[Floats, Floats] | None = None
        """Each lane's usage, and its value if open in units of the typical service's cost; set when there is news."""
        self.iterations = 0

    def work(self) -> Iterator[int]:
        problem = self.shared.problem
        self._kept = usable_lanes(problem)
        self.decisions = locked_decisions(problem, self._kept)
        yield len(problem.lanes)
        relaxation = relax(problem, self._kept, self.scale)
        yield len(problem.lanes)
        centre = first_multipliers(problem, relaxation, self.shared.cheapest, self.scale)
        yield len(problem.lanes)
        self.dual_solver = DualSolver(relaxation, centre, 3e-5, self.shared.halt)
        self.dual_solver.restart()
        self.dual_solver.set_pace(step=0.1, growth=1.1, interval=1)
        if problem.empty_cost_factor:
            yield from self._price_empties()
        for _ in range(_MOST_ASCENTS):
            before = self.bound / self.scale
            value = yield from self._ascend()
            if value - before <= _SPENT * (self.target(value) - value):
                return
            self.dual_solver.set_pace(step=0.005)

    @property
    def margin(self) -> float:
        """A closed lane whose value is below this may soon open."""
        return 0.005 * self._typical_cost()

    def _price_empties(self) -> Iterator[int]:
        """Frank and Wolfe's method, since the prices lie in a polytope whose corners a transport problem finds."""
        problem, dual_solver = self.shared.problem, self.dual_solver
        # Above the full cost per trailer a lane's cost could turn negative, and the bound would not hold.
        factor = min(problem.empty_cost_factor, 1.0) / self.scale
        surplus = dual_solver.relaxation.terminal_facts[SURPLUS]
        for rounds in range(_EMPTY_PRICE_ROUNDS):
            dual_solver.shift_surplus_prices(factor * surplus_prices(problem, surplus), 2 / (rounds + 2))
            dual_solver.set_pace(step=max(dual_solver.pace["step"], 0.01))
            for _ in range(2 if rounds else 8):
                yield from self._batch()
            surplus = dual_solver.surplus

    def _ascend(self) -> Generator[int, None, float]:
        recent: deque[float] = deque(maxlen=4)
        while True:
            value = yield from self._batch()
            recent.append(value)
            settled = len(recent) == recent.maxlen and self.dual_solver.pace["step"] < 1e-3
            stalled = settled and value - recent[0] <= _STALLED * max(self.target(value) - value, 1e-9 * abs(value))
            if stalled or self.bound >= self.shared.ceiling:
                return value

    def _batch(self) -> Generator[int, None, float]:
        """The average reaches further back, and the step shrinks more slowly, as the ascent goes on."""
        dual_solver, blend = self.dual_solver, 0.1 / (1 + min(self.iterations, 2000) / 330)
        dual_solver.set_pace(target=self.target(self.bound / self.scale), margin=self.margin)
        dual_solver.set_pace(
            blend=blend, least_blend=blend / 10, patience=10 if dual_solver.pace["step"] > 0.02 else 20
        )
        iterations = min(10 + self.iterations, _BATCH)
        value = yield from dual_solver.ascend(self.decisions, iterations)
        self.iterations += iterations
        if math.isfinite(value):
            self.bound = max(self.bound, value * self.scale)
            self._share()
        return value

    def target(self, value: float) -> float:
        """The best plan's cost, unless that is still far off."""
        cost = self.shared.cost / self.scale
        return min(cost, value + max(0.2 * abs(value), 0.02 * min(cost, 1.0)))

    def _typical_cost(self) -> float:
        """The mean cost of a lane in use at its minimum frequency."""
        lanes, weights = self.dual_solver.relaxation.lanes, self.dual_solver.usage + 1e-12
        return float(np.average(lanes["cost"] * np.maximum(lanes["least"], 1), weights=weights)) or 1.0

    def _share(self) -> None:
        usage, values = np.zeros(len(self.shared.problem.lanes)), np.full(len(self.shared.problem.lanes), np.inf)
        usage[self._kept], values[self._kept] = self.dual_solver.usage, self.dual_solver.values / self._typical_cost()
        self.relaxed = usage, values
