"""Runs the three Lagrangian heuristics in turn, again and again, on what the relaxation has to say."""

from collections.abc import Iterator

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.model.problem import Problem
from solver.paper import tabu
from solver.paper.link_moves import delete_links, deletions, route_over
from solver.paper.successors import modify_successors
from solver.paper.trees import LEAST_GAIN, adopt, blank_trees

BATCH = 32
WORK_PER_BATCH = 300
"""What calling a kernel costs, in entries examined."""
FIRST_MOVES = 256
MOST_MOVES_PER_TERMINAL = 2000
SAMPLE_PER_TERMINAL = 2, 10
BATCHES_PER_DRAW = 64


class Heuristics:
    """One thread's search. It can be left off after any small batch of work, and goes on from there."""

    def __init__(self, problem: Problem, random: np.random.Generator, next_terminals: Ints) -> None:
        self.problem, self.random = problem, random
        self.trees, self.demand = blank_trees(problem)
        self.tabu = tabu.blank_tabu(problem.size)
        self.usage = np.zeros(len(problem.lanes))
        adopt(self.trees, self.demand, next_terminals)
        self.best, self.best_cost = next_terminals, self.cost
        self._batches = self._search()

    @property
    def cost(self) -> float:
        return float(self.trees.tally["cost"][0])

    def advance(self, work: int, usage: Floats) -> None:
        """Searches for so much work. `usage` says how often the relaxation has lately served each lane."""
        self.usage = usage
        done = self.trees.tally["work"]
        goal = done[0] + work
        while done[0] < goal:
            next(self._batches)
            done[0] += WORK_PER_BATCH
            self._keep(self.trees.next, self.cost)

    def _search(self) -> Iterator[None]:
        moves = FIRST_MOVES
        yield from self._improve(moves)
        while True:
            served = self.usage > self.random.uniform(0.1, 0.5) * self.usage.max()
            adopt(self.trees, self.demand, route_over(self.problem, served))
            self.trees.tally["work"] += self.problem.size**3 // 20
            yield from self._improve(moves)
            moves = min(2 * moves, MOST_MOVES_PER_TERMINAL * self.problem.size)

    def _improve(self, moves: int) -> Iterator[None]:
        yield from self._delete_links()
        yield from self._modify_successors()
        yield from self._tabu_search(moves)
        yield from self._modify_successors()

    def _delete_links(self) -> Iterator[None]:
        changes = deletions(self.trees)
        for first in range(0, len(changes), BATCH):
            delete_links(self.trees, changes[first : first + BATCH])
            yield

    def _modify_successors(self) -> Iterator[None]:
        cost = np.inf
        while self.cost < cost * (1 - 1e-6):
            cost = self.cost
            terminals = self.random.permutation(self.problem.size).astype(np.int32)
            for destination in terminals[self.demand[:, terminals].any(axis=0)].tolist():
                modify_successors(self.trees, destination, terminals)
                yield

    def _tabu_search(self, moves: int) -> Iterator[None]:
        """Runs the tabu search. The sample grows, so that the search roams at first and is choosy in the end."""
        memory = self.tabu.memory
        memory["best_cost"], memory["chosen_cost"], memory["chosen_length"] = self.cost, np.inf, 0
        self.tabu.best[:] = self.trees.next
        for batch, sample in enumerate(np.geomspace(*SAMPLE_PER_TERMINAL, moves // BATCH) * self.problem.size):
            if batch % BATCHES_PER_DRAW == 0:
                promising = self._promising_lanes()
            draws = self.random.random((BATCH, tabu.DRAWS_PER_MOVE))
            tabu.search(self.trees, self.tabu, promising, int(sample), draws)
            self._keep(self.tabu.best, memory["best_cost"][0])
            yield
        adopt(self.trees, self.demand, self.tabu.best)

    def _promising_lanes(self) -> Ints:
        """Lanes to add, drawn by the relaxation's use of them, with a little chance for every lane."""
        lanes = self.problem.lanes
        weight = np.sqrt(self.usage) + 0.05 / self.problem.size
        drawn = self.random.choice(len(lanes), BATCHES_PER_DRAW * BATCH, p=weight / weight.sum())
        return np.column_stack([lanes.source[drawn], lanes.target[drawn]])

    def _keep(self, next_terminals: Ints, cost: float) -> None:
        if cost < self.best_cost * (1 - LEAST_GAIN):
            self.best, self.best_cost = next_terminals.copy(), cost
