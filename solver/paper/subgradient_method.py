"""The subgradient method for v, which prices flow conservation: (36) to (38)."""

import numpy as np

from solver.model.arrays import Floats
from solver.model.problem import Problem
from solver.model.shortest_paths import shortest_trees
from solver.paper.adjustment import adjustment_gain, choose_tree_multipliers
from solver.paper.knapsacks import blank_solution, pose_subproblems, solve_lanes
from solver.paper.options import PaperMethod

# Below this p, the steps no longer move the bound in its fifth digit.
SMALLEST_STEP = 1e-4
ROUNDING = 1e-12
USAGE_MEMORY = 0.99


class Ascent:
    """Raises the lower bound. An iteration may be spread over several calls, so that a large one can be stopped."""

    def __init__(self, problem: Problem, settings: PaperMethod) -> None:
        self.settings = settings
        self.data = pose_subproblems(problem)
        self.relaxed = blank_solution(problem)
        self.multipliers = self._shortest_path_multipliers(problem)
        """[terminal, commodity] gives v / q."""
        self.bound = 0.0
        self.usage = np.zeros(len(problem.lanes))
        """y_ij, averaged over the recent iterations. It guides the heuristics."""
        self._step = settings.initial_step
        self._best_value = -np.inf
        self._stalled = 0
        self._next_lane = 0
        commodities = np.arange(len(problem.demands))
        self._origins, self._destinations = (self.data.origin, commodities), (self.data.destination, commodities)

    @property
    def settled(self) -> bool:
        return self._step < SMALLEST_STEP * self.settings.initial_step

    def advance(self, lanes: int, upper_bound: float) -> None:
        """Solves this many more lanes' subproblems, with a step after each full pass."""
        while lanes > 0:
            last = min(len(self.usage), self._next_lane + lanes)
            solve_lanes(self.data, self.multipliers, self.relaxed, self._next_lane, last)
            lanes -= last - self._next_lane
            self._next_lane = last % len(self.usage)
            if self._next_lane == 0:
                self._finish_iteration(upper_bound)

    def lagrangian(self) -> float:
        """The Lagrangian (28) at w = 0, less a margin for rounding."""
        arriving, leaving = self.multipliers[self._destinations], self.multipliers[self._origins]
        paid, lanes = (self.data.quantity * (arriving - leaving)).sum(), self.relaxed.value.sum()
        return float(paid + lanes - ROUNDING * (abs(paid) - lanes))

    def subgradient(self) -> Floats:
        """The subgradient (36). It takes over the array of net outflows."""
        gradient = self.relaxed.net_outflow
        gradient[self._destinations] += 1
        gradient[self._origins] -= 1
        return gradient

    def take_step(self, gradient: Floats, distance: float) -> None:
        """Moves the multipliers by (37) and (38), with each commodity's step in proportion to its quantity."""
        norm = np.einsum("nk,nk,k->", gradient, gradient, self.data.quantity)
        if norm > ROUNDING * self.data.quantity.min():
            gradient *= self._step * distance / norm
            self.multipliers += gradient

    def _finish_iteration(self, upper_bound: float) -> None:
        value = self.lagrangian()
        self._stalled += 1
        if value > self._best_value:
            self._best_value, self._stalled = value, 0
            tree_multipliers = choose_tree_multipliers(self.data, self.relaxed)
            gain = adjustment_gain(self.data, self.multipliers, self.relaxed, tree_multipliers)
            self.bound = max(self.bound, value + gain)
        elif self._stalled >= self.settings.step_interval:
            self._step, self._stalled = self._step * self.settings.step_factor, 0
        self.usage += (1 - USAGE_MEMORY) * ((self.relaxed.value < 0) - self.usage)
        self.take_step(self.subgradient(), upper_bound - value)
        self.relaxed.net_outflow.fill(0)

    def _shortest_path_multipliers(self, problem: Problem) -> Floats:
        """The multipliers at which (28) is the cost of sending everything by its shortest path in full trailers."""
        distance = shortest_trees(problem, self.data.unit_cost).length.T
        origin, destination = self.data.origin, self.data.destination
        whole_way = distance[destination, origin]
        behind, ahead = np.minimum(distance[:, origin], whole_way), np.minimum(distance[destination].T, whole_way)
        return np.ascontiguousarray(behind + whole_way - ahead) / 2
