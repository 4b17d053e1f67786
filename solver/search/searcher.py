"""One thread's search: anneals of growing length, the last of which ends with the run's limit."""

import math
from collections.abc import Iterator

import numpy as np

from solver.arrays import Ints
from solver.board import Board, Worker
from solver.problem import NONE
from solver.search.annealing import Heat, anneal
from solver.search.rerouting import install
from solver.search.state import new_state
from solver.trees import blank_trees, grow_trees
from solver.tune import PS, S, T

_BATCH = 150_000
_END = 0.985
_GROWTH = 3


class Searcher(Worker):
    def __init__(
        self, board: Board, seed: np.random.SeedSequence, first: Ints, start: Ints | None, max_changes: int | None
    ) -> None:
        """`first` is a complete plan to begin with, and `start` the one that changes are counted from."""
        super().__init__(board)
        self._random = np.random.default_rng(seed)
        self._first, self._start, self._max_changes = first, start, max_changes
        self.promise = math.inf
        """About how much twice the work would save, judged by how far apart the anneals end."""

    def work(self) -> Iterator[int]:
        board, problem = self.board, self.board.problem
        self._state = new_state(problem, board.cheapest.next != NONE, self._start, self._max_changes)
        self._totals = self._state.totals[0]
        self._totals["random"] = self._random.integers(1, 2**63)
        self._found = self._first.copy()
        # The search charges handling on every arrival, the last too.
        self._offset = problem.demands.quantity @ problem.terminals.handling_cost[problem.demands.destination]
        self._P = PS()
        yield problem.size**2
        yield from self._install(self._first)
        self._set_prices()
        length: float = 150 * (len(problem.demands) + 10 * problem.size)
        while True:
            began, cost = board.spent, board.cost
            yield from self._anneal(length)
            if math.isfinite(cost):
                self.promise = abs(self._totals["cost"] + self._totals["empties"] - self._offset - cost) / 4
            used = board.spent - began
            length = (
                math.inf
                if board.spent + T.get("last", 12) * used > _END > board.spent and used > 0
                else length * _GROWTH
            )
            yield from self._restart()

    def _best_cost(self) -> float:
        return self._totals["best"] - self._offset

    def _install(self, following: Ints) -> Iterator[int]:
        install(self._state, following)
        yield 4 * following.size

    def _restart(self) -> Iterator[int]:
        """From the relaxation's lanes, rounded at random; or from the best plan, where valid plans are scarce."""
        board, problem = self.board, self.board.problem
        hemmed_in = self._totals["has_limits"] or self._totals["has_stop_rules"]
        if board.usage is not None and not hemmed_in and T["fresh"]:
            lanes, trees = problem.lanes, blank_trees(problem.size)
            opened = lanes.locked_open | (
                board.usage > self._random.uniform(T.get("lo", 0.2), T.get("hi", 0.6), len(lanes))
            )
            per_unit = (
                lanes.cost / lanes.capacity * np.where(opened, 1, 1 + 30 * (1 - board.usage) * lanes.min_frequency)
            )
            yield from grow_trees(problem, per_unit, problem.terminals.handling_cost, trees)
            yield from self._install(trees.next)
        elif board.best is not None:
            yield from self._install(completed(board.best, self._following()))

    def _following(self) -> Ints:
        return self._state.entries["next"].astype(np.int32)

    def _service_cost(self) -> float:
        """What a typical service costs at its least: the scale of temperatures, tolls and penalties."""
        lanes = self._state.lanes
        used = lanes[lanes["users"] > 0]
        cost = float(np.mean(used["cost"] * np.maximum(used["least"], 1)))
        problem = self.board.problem
        return (
            cost
            or float(problem.lanes.cost.max() + problem.terminals.handling_cost.max() * self._totals["typical_load"])
            or 1.0
        )

    def _set_prices(self) -> None:
        scale = self._service_cost()
        self._totals["lateness_price"] = self._totals["overflow_price"] = scale
        self._totals["change_price"] = 0 if self._max_changes is None else 0.01 * scale

    def _adapt_prices(self, scale: float) -> None:
        """A rule's price rises while the plan breaks it, and sinks while it does not."""
        totals = self._totals
        for price, broken, least in (
            ("lateness_price", totals["lateness"] > 0.5, 0.3),
            ("overflow_price", totals["overflow"] > 0.005, 0.01),
            ("change_price", totals["changes"] >= totals["max_changes"], 1e-4 * (self._max_changes is not None)),
        ):
            totals[price] = np.clip(
                totals[price] * (1.3 if broken else 0.9),
                least * scale,
                1e4 * max(scale, self.board.problem.lanes.cost.max()),
            )

    def _anneal(self, length: float) -> Iterator[int]:
        board, totals = self.board, self._totals
        began, done, progress, batches = board.spent, 0, 0.0, 0
        batch = int(min(_BATCH, length / 30))
        while progress < 1:
            if batches % 16 == 0 or batches < 16:
                scale = self._service_cost()
                totals["tolerance"] = 1e-7 * scale
            ramp = T["ramp"] + (T["ramp1"] - T["ramp"]) * progress if progress < T.get("rampend", 0.9) else 0.0
            if abs(ramp - totals["ramp"]) > 0.03 * ramp or batches % 200 == 199:
                totals["ramp"] = ramp
                yield from self._install(self._following())
            temperature = scale * T["t0"] * (T["t1"] / T["t0"]) ** progress
            if progress > 0.95:
                temperature *= (1.001 - progress) / 0.05
            heat = Heat(temperature, temperature * T["et"], T["share"], T["toll"] * scale / totals["typical_freight"])
            best, before = totals["best"], int(totals["work"])
            anneal(self._state, board.guide, heat, batch, self._found, self._P, S)
            if totals["best"] < best:
                self.plans[:] = [(self._best_cost(), self._found.copy())]
            if totals["has_limits"] or totals["has_stop_rules"]:
                self._adapt_prices(scale)
            done, batches = done + int(totals["work"]) - before, batches + 1
            yield int(totals["work"]) - before
            progress = max(done / length, (board.spent - began) / (_END - began) if began < _END else 0.0)
        if math.isinf(totals["best"]):
            self.plans[:] = [(math.inf, self._following())]


def completed(plan: Ints, fallback: Ints) -> Ints:
    """Both are [destination, terminal]. `plan` leads all the way wherever it has an entry, so there is no loop."""
    return np.where(plan != NONE, plan, fallback).astype(np.int32)
