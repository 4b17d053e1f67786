"""What the workers of the default method know of each other."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from solver.default.search.guide import Guide
from solver.model.arrays import Bools, Floats, Ints, Longs, Singles
from solver.model.problem import Problem
from solver.model.shortest_paths import ShortestPaths

IDLE = -1
"""What a worker yields when it has to wait for another."""


class Relaxed(NamedTuple):
    """The solution of the lower bound's relaxation, averaged over its last iterations."""

    usage: Floats
    """How far each lane is open."""
    values: Floats
    """What opening each lane would add to the bound, as a part of a typical service's cost."""
    flows: tuple[Ints, Longs, Singles] | None = None
    """Lanes, destinations and the freight there, up to a common factor. Only a bound with whole demands has them."""


@dataclass
class SharedState:
    """Workers only read it, and the scheduler replaces a value whole, so no lock is needed."""

    problem: Problem
    cheapest: ShortestPaths
    """At the cost of full trailers."""
    guide: Guide
    ceiling: float
    """No plan costs more, so a bound above this proves that there is none."""
    relaxed: Relaxed | None = None
    best: Ints | None = None
    """The best plan's next terminals."""
    cost: float = math.inf
    bound: float = 0.0
    spent: float = 0.0
    """The part of the limit on time or iterations that has gone. It stays 0 without a limit."""
    halt: Bools = field(default_factory=lambda: np.zeros(1, bool))


class Candidate(NamedTuple):
    cost: float
    next_terminals: Ints
    exact: bool = True
    """Otherwise the cost is a hopeful estimate, or infinite for a plan that breaks a rule."""


class Worker:
    """A generator does the work, and yields how much it did every few milliseconds. What it finds waits here until
    the scheduler collects it."""

    def __init__(self, shared: SharedState) -> None:
        self.shared = shared
        self.candidates: list[Candidate] = []
        self.finished = False
        self.steps = self.work()

    @property
    def has_work(self) -> bool:
        return not self.finished

    @property
    def bound_in_hand(self) -> float:
        return math.inf

    def work(self) -> Iterator[int]:
        raise NotImplementedError
