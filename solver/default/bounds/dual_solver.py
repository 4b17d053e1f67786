"""Runs the volume algorithm on one relaxation, and certifies what it reaches."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.default.bounds.ascent import CONTROL, Ascent, ascent_steps
from solver.default.bounds.expected.load_choice import new_load_choice
from solver.default.bounds.expected.proof import prove
from solver.default.bounds.knapsack_items import new_knapsack
from solver.default.bounds.lagrangian import Effort, LanePass, certify, pose_next_proof
from solver.default.bounds.lane_subproblem import LANE_DUAL, Candidates
from solver.default.bounds.multipliers import Multipliers, zero_multipliers
from solver.default.bounds.relaxation import FREE, HOUR_PRICES, OPEN, Decisions, Relaxation
from solver.model.arrays import Bools, Floats, Singles, aligned_zeros

# Work is counted in vector lanes here, and in steps of the search elsewhere. This many take about as long as one step.
_WORK_PER_STEP = 60
_WORK_PER_CALL = 20_000_000
# The prices of limits and the volume's shares move by these multiples of the step of the potentials.
_LIMIT_STEP_RATIO, _SHARE_STEP_RATIO = 0.3, 2.0
# A proof of expected trailers may give up this part of the gap, within these parts of a trailer on each lane.
_PROOF_LOSS, _FINEST_PROOF, _COARSEST_PROOF = 0.1, 1e-5, 0.02
_PROOF_NODES = 300


class WarmStart(NamedTuple):
    """The multipliers of a node, stored in half the memory as their distance from those of the root."""

    steps: NDArray[np.int16]
    step: float
    terminals: Floats
    volume_shares: Floats
    prices: Singles
    usage: NDArray[np.float16]

    @property
    def nbytes(self) -> int:
        return (
            self.steps.nbytes
            + self.terminals.nbytes
            + self.volume_shares.nbytes
            + self.prices.nbytes
            + self.usage.nbytes
        )


class DualSolver:
    """Maximises the Lagrangian of one relaxation. Holds one thread's working memory. Its generators yield the work
    done, a few milliseconds at a time."""

    def __init__(self, relaxation: Relaxation, centre: Multipliers, effort: Effort, halt: Bools) -> None:
        self.relaxation = relaxation
        lanes, demands = len(relaxation.lanes), len(relaxation.quantity)
        trial, direction, gradient = (zero_multipliers(relaxation) for _ in range(3))
        self._ascent = Ascent(
            np.zeros(1, CONTROL),
            centre,
            trial,
            direction,
            np.zeros(lanes),
            np.zeros_like(relaxation.empty_costs),
            np.zeros(lanes, np.int32),
        )
        indices = np.zeros(demands, np.int32)
        candidates = Candidates(aligned_zeros(demands, np.float32), aligned_zeros(demands, np.float32), indices)
        self._exact_candidates = Candidates(aligned_zeros(demands, np.float64), np.zeros(demands), indices)
        self._lane_pass = LanePass(
            candidates,
            new_knapsack(demands * relaxation.unsplit, relaxation.steps),
            new_load_choice(demands * relaxation.varies, relaxation.steps),
            np.zeros(lanes, LANE_DUAL),
            values := np.zeros(lanes),
            np.zeros(lanes) if relaxation.varies else values,
            gradient,
            np.zeros((0, 0), np.float32),
            effort,
            halt,
        )
        self._lane_pass.duals["price"] = relaxation.lanes["cost"] / relaxation.lanes["capacity"]
        self._lane_pass.duals["split_threshold"] = 1.0
        self.control = self._ascent.control[0]
        self.set_control(
            limit_step_ratio=_LIMIT_STEP_RATIO if effort.most_nodes or relaxation.always_prices_limits else 0.0,
            share_step_ratio=_SHARE_STEP_RATIO,
        )
        self.centre, self.usage, self.values = centre, self._ascent.usage, self._lane_pass.values
        self.floors = self._lane_pass.floors
        self.proof_work = self.work_since_proof = 0
        self._work_per_iteration = float(lanes * demands)

    def restart(self) -> None:
        """Forgets the direction and the value, as after a change of the decisions."""
        self.set_control(norm=-1.0, value=-np.inf, full_value=-np.inf, failures=0, enough=np.inf)

    def set_control(self, **values: float) -> None:
        for name, value in values.items():
            self.control[name] = value

    def ascend(self, decisions: Decisions, iterations: int) -> Generator[int, None, float]:
        """Makes so many iterations. Returns the certified bound, unless it `estimates`, and leaves each lane's value in
        `values`."""
        control = self.control
        while True:
            batch = min(iterations, 1 + int(_WORK_PER_CALL / self._work_per_iteration))
            iterations -= batch
            last = iterations == 0 or control["value"] >= control["enough"]
            control["work"] = 0
            ascent_steps(self.relaxation, decisions, self._ascent, self._lane_pass, batch, last)
            self._work_per_iteration = (self._work_per_iteration + control["work"] / max(batch, 1)) / 2 + 1
            self.work_since_proof += int(control["work"])
            yield int(control["work"]) // _WORK_PER_STEP + 1000
            if last and self._lane_pass.effort.most_nodes:
                # Its full passes are in double precision already. The margin covers rounding in the knapsacks' order.
                value = -np.inf if self._lane_pass.halt[0] else float(control["full_value"])
                return value - 1e-9 * (abs(value) - float(np.minimum(self.values, 0).sum()))
            if last:
                return certify(self.relaxation, self.centre, decisions, self._exact_candidates, self._lane_pass)

    @property
    def estimates(self) -> bool:
        """Whether `ascend` gives only an estimate, which `prove` has yet to turn into a bound."""
        return self.relaxation.varies and self._lane_pass.effort.most_nodes > 0

    def prove(self, decisions: Decisions, gap: float, most_proven: float = 0.0) -> Generator[int, None, float]:
        """Turns the estimate that `ascend` has just given into a bound. Leaves each lane's proven value in `floors`.

        The smaller the relative `gap` that is left, the more closely each lane is proven. A closed lane's value is
        proven up to `most_proven`.
        """
        lane_pass, terms = self._lane_pass, self._lane_pass.choice.terms[0]
        precision = min(max(_PROOF_LOSS * gap, _FINEST_PROOF), _COARSEST_PROOF)
        opened, free = decisions.lanes == OPEN, decisions.lanes == FREE
        index = self.proof_work = self.work_since_proof = terms["work"] = 0
        while (index := pose_next_proof(self.relaxation, self.centre, decisions, lane_pass, index, most_proven)) >= 0:
            enough = np.inf if opened[index] else most_proven
            self.floors[index] = prove(lane_pass.choice, enough, precision, _PROOF_NODES, lane_pass.halt)
            index, work, terms["work"] = index + 1, int(terms["work"]), 0
            self.proof_work += work
            yield work // _WORK_PER_STEP
        found, proven = (each[opened].sum() + np.minimum(each[free], 0).sum() for each in (self.values, self.floors))
        bound = -np.inf if lane_pass.halt[0] else float(self.control["full_value"] - found + proven)
        return bound - 1e-9 * (abs(bound) + abs(proven))

    def set_effort(self, effort: Effort) -> None:
        if effort != self._lane_pass.effort:
            self._lane_pass = self._lane_pass._replace(effort=effort)
            # The value at the centre is no longer known, so a full pass comes first.
            self.set_control(since_full_pass=self.control["interval"], limit_step_ratio=_LIMIT_STEP_RATIO)
            if not self.relaxation.always_prices_limits:
                self._ascent.direction.demands[self.relaxation.hubs + HOUR_PRICES :] = 0

    def gather_flows(self) -> Singles:
        """From now on, the freight of each iteration is added to what this returns, by [lane, destination]."""
        flows = np.zeros((len(self.relaxation.lanes), len(self.relaxation.own)), np.float32)
        self._lane_pass = self._lane_pass._replace(flows=flows)
        return flows

    def average_flows(self, decisions: Decisions, iterations: int) -> Generator[int, None, Singles]:
        """The freight by [lane, destination] over further iterations, up to a common factor."""
        plain, flows = self._lane_pass, self.gather_flows()
        yield from self.ascend(decisions, iterations)
        self._lane_pass = plain
        return flows

    def warm_start(self, root: Singles) -> WarmStart:
        away = self.centre.demands - root
        step = max(float(np.abs(away).max()) / 32_000, 1e-30)
        prices = self._lane_pass.duals["price"].astype(np.float32)
        return WarmStart(
            np.rint(away / step).astype(np.int16),
            step,
            self.centre.terminals.copy(),
            self.centre.volume_shares.copy(),
            prices,
            self.usage.astype(np.float16),
        )

    def resume(self, root: Singles, start: WarmStart) -> None:
        potentials = self.centre.demands
        np.multiply(start.steps, np.float32(start.step), out=potentials)
        potentials += root
        limit_prices = potentials[self.relaxation.hubs + HOUR_PRICES :]
        np.maximum(limit_prices, 0, out=limit_prices)
        self.centre.terminals[:], self.centre.volume_shares[:] = start.terminals, start.volume_shares
        self._lane_pass.duals["price"] = start.prices
        self.usage[:] = start.usage
