"""The bound before any branching.

It first converges with the paper's continuous knapsacks, which are several times quicker. Under a carrier's rules it
goes on with knapsacks of whole demands, and gives those more nodes each time that it has converged.
"""

import math
from collections import deque
from collections.abc import Generator, Iterator

import numpy as np

from solver.default.bounds.dual_solver import DualSolver
from solver.default.bounds.lagrangian import Effort
from solver.default.bounds.multipliers import first_multipliers
from solver.default.bounds.relaxation import freight_varies, has_few_hubs, locked_decisions, relax, usable_lanes
from solver.default.plan_workers import PlanWorker, Relaxed, SharedPlan
from solver.model.arrays import Singles

_BATCH = 50
_PRECISION = 3e-5
# As parts of the gap: an ascent ends when three batches close less than the first, and no further ascent follows one
# that closed less than the second.
_STALLED, _LEAST_GAIN = 0.002, 0.02
_MOST_ASCENTS = 4
_NODES = 300, 1500, 8000, 40_000, 200_000
# Each batch keeps this part of the flows of those before it.
_FLOW_MEMORY = 0.6
# Under expected trailers the ascent gets this many times the work of the proofs. An estimate near the cost may be too
# high, so a proof reckons with at least this gap. The proof at the end of an ascent is closer.
_ASCENT_PER_PROOF, _LEAST_GAP_EXPECTED, _LAST_PROOF = 2, 0.003, 0.2
_EARLY_ITERATIONS = 170


class Root(PlanWorker):
    """The worker that raises the bound of the whole problem."""

    # The continuous knapsacks need not converge in full where whole demands follow.
    _continuous_iterations, _first_unsplit_step = 230, 0.02
    # The ascent aims at most this far above its value.
    _most_rise = 0.2

    def __init__(self, shared: SharedPlan) -> None:
        super().__init__(shared)
        lanes = shared.problem.lanes
        costs = shared.problem.full_cost + lanes.unit_cost * np.minimum(
            lanes.capacity, shared.problem.demands.quantity.sum()
        )
        self.scale = float(np.median(costs[costs > 0])) if costs.any() else 1.0
        self.bound = shared.bound
        self.relaxed: Relaxed | None = None
        """Set when there is news."""
        self.iterations, self._value = 0, self.bound / self.scale
        self._flows: Singles | None = None

    def work(self) -> Iterator[int]:
        problem = self.shared.problem
        self._kept = usable_lanes(problem)
        self.decisions = locked_decisions(problem, self._kept)
        yield len(problem.lanes)
        relaxation = relax(problem, self._kept, self.scale)
        yield len(problem.lanes)
        centre = first_multipliers(problem, relaxation, self.shared.cheapest, self.scale)
        yield len(problem.lanes)
        self.dual_solver = dual_solver = DualSolver(relaxation, centre, Effort(_PRECISION), self.shared.halt)
        dual_solver.restart()
        self._few_hubs = has_few_hubs(problem)
        dual_solver.set_control(step=0.03 if self._few_hubs else 0.1, growth=1.1, interval=1)
        efforts = [Effort(_PRECISION)] * _MOST_ASCENTS
        if relaxation.unsplit:
            while self.iterations < self._continuous_iterations:
                yield from self._batch()
            efforts = [Effort(_PRECISION, nodes) for nodes in _NODES]
            self._flows = dual_solver.gather_flows()
            dual_solver.set_control(step=self._first_unsplit_step)
        for effort in efforts:
            before = self._value
            dual_solver.set_effort(effort)
            value = yield from self._ascend()
            if value - before <= _LEAST_GAIN * (self.target(value) - value):
                return
            dual_solver.set_control(step=0.005)

    @property
    def margin(self) -> float:
        """The value below which a closed lane may soon open."""
        return 0.005 * self._typical_cost()

    def _ascend(self) -> Generator[int, None, float]:
        recent: deque[float] = deque(maxlen=4)
        # Whole demands have further ascents to come, each of which gains more than the end of this one would.
        stall = _STALLED * (4 if self.dual_solver.relaxation.unsplit else 1)
        while True:
            value = yield from self._batch()
            recent.append(value)
            settled = len(recent) == recent.maxlen and self.dual_solver.control["step"] < 1e-3
            stalled = settled and value - recent[0] <= stall * max(self.target(value) - value, 1e-9 * abs(value))
            if stalled or self._value * self.scale >= self.shared.ceiling:
                return value

    def _batch(self) -> Generator[int, None, float]:
        """A few iterations. Returns the value that they reach."""
        self._control_batch()
        iterations = min(10 + self.iterations, _BATCH)
        value = yield from self.dual_solver.ascend(self.decisions, iterations)
        self.iterations += iterations
        if math.isfinite(value):
            self._share()
            self._note(value)
        return value

    def _control_batch(self) -> None:
        """The average reaches further back, and the step shrinks more slowly, as the ascent goes on."""
        dual_solver, blend = self.dual_solver, 0.1 / (1 + min(self.iterations, 2000) / 330)
        # With few hubs there are few lanes to look at, and the first steps would soon open some that are far from
        # opening now. With many, looking at all those would cost more than it gains.
        margin = self.margin * (1 + 300 * self._few_hubs * 0.5 ** (self.iterations / 30))
        dual_solver.set_control(target=self.target(self._value), margin=margin)
        patience = 10 if dual_solver.control["step"] > 0.02 else 20
        dual_solver.set_control(blend=blend, least_blend=blend / 10, patience=patience)

    def _note(self, value: float) -> None:
        self.bound = max(self.bound, value * self.scale)
        self._value = self.bound / self.scale

    def target(self, value: float) -> float:
        """The best plan's cost, unless that is still far off. An ascent that was halted has no value."""
        cost = self.shared.cost / self.scale
        if value == -math.inf:
            return cost
        return min(cost, value + max(self._most_rise * abs(value), 0.02 * min(cost, 1.0)))

    def _typical_cost(self) -> float:
        """The mean cost of a lane in use at its minimum frequency."""
        lanes, weights = self.dual_solver.relaxation.lanes, self.dual_solver.usage + 1e-12
        return float(np.average(lanes["cost"] * np.maximum(lanes["least"], 1), weights=weights)) or 1.0

    def _share(self) -> None:
        count, kept = len(self.shared.problem.lanes), self._kept
        usage, values = np.zeros(count), np.full(count, np.inf)
        usage[kept], values[kept] = self.dual_solver.usage, self.dual_solver.values / self._typical_cost()
        self.relaxed = Relaxed(usage, values)
        if self._flows is not None:
            used = np.flatnonzero(self.dual_solver.usage > 0)
            flows = self._flows[used]
            self._flows[used] = np.where(flows > 1e-20, _FLOW_MEMORY * flows, 0)
            lane, destination = np.nonzero(flows)
            self.relaxed = Relaxed(usage, values, (kept[used[lane]], destination, flows[lane, destination]))


class ExpectedRoot(Root):
    """The root under expected trailers. A local search on each lane steers the multipliers, but its value is only an
    estimate, so now and then a proof follows."""

    _continuous_iterations, _first_unsplit_step, _most_rise = 30, 0.05, 1.0

    def _control_batch(self) -> None:
        super()._control_batch()
        control = self.dual_solver.control
        # A step grows long as the value nears its target, and would overshoot the next one. And far from the target,
        # lanes open that seemed far from it.
        far = min(max(1 - self._value / control["target"], 0.0), 1.0) if control["target"] > 0 else 0.0
        self.dual_solver.set_control(
            step=min(control["step"], 0.15), margin=self.margin + 5 * far * self._typical_cost()
        )
        # The first potentials are far from those of varying freight, so old subgradients and long steps soon mislead.
        if self._continuous_iterations <= self.iterations < _EARLY_ITERATIONS:
            self.dual_solver.set_control(least_blend=0.4 * control["blend"], patience=0.4 * control["patience"])

    def _note(self, value: float) -> None:
        if self.dual_solver.estimates:
            self._value = value
        else:
            super()._note(value)

    def _batch(self) -> Generator[int, None, float]:
        value, dual_solver = (yield from super()._batch()), self.dual_solver
        is_due = dual_solver.work_since_proof > _ASCENT_PER_PROOF * dual_solver.proof_work
        if dual_solver.estimates and is_due and value * self.scale > self.bound:
            yield from self._prove(1.0)
        return value

    def _ascend(self) -> Generator[int, None, float]:
        value = yield from super()._ascend()
        yield from self._prove(_LAST_PROOF)
        return value

    def _prove(self, closeness: float) -> Iterator[int]:
        gap = 1 - self._value * self.scale / self.shared.cost if self.shared.cost else 0.0
        bound = yield from self.dual_solver.prove(self.decisions, closeness * max(gap, _LEAST_GAP_EXPECTED))
        self.bound = max(self.bound, bound * self.scale)


def new_root(shared: SharedPlan) -> Root:
    return (ExpectedRoot if freight_varies(shared.problem) else Root)(shared)
