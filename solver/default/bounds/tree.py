"""The open nodes of the branch and bound, best first, within a fixed amount of memory."""

import heapq
import itertools
import math
import threading
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver.default.bounds.dual_solver import WarmStart

MEMORY = 300_000_000
_NODE_OVERHEAD = 1000

LaneStates = NDArray[np.int8]
NextDecision = tuple[int, int, bool]
"""(lane, destination, taken): freight for the destination must take the lane at its source, or must not."""


@dataclass(eq=False, slots=True)
class Node:
    """A part of the problem, given by the decisions that lead to it."""

    bound: float
    value: float
    """The Lagrangian at the node's own multipliers. `bound` may be higher, from its parent or from a trial."""
    lanes: LaneStates
    next_decisions: tuple[NextDecision, ...]
    start: WarmStart | None

    @property
    def nbytes(self) -> int:
        return (
            _NODE_OVERHEAD + self.lanes.nbytes + 8 * len(self.next_decisions) + (self.start.nbytes if self.start else 0)
        )


class Tree:
    """The open nodes. Any number of threads may take nodes and give back their children."""

    def __init__(self, root: Node, memory: int = MEMORY) -> None:
        self._lock = threading.RLock()
        self._order = itertools.count()
        self._waiting = [(root.bound, next(self._order), root)]
        self._taken: list[Node] = []
        self._memory, self.nbytes = memory, root.nbytes
        self._floor = math.inf
        self.nodes = 0

    @property
    def bound(self) -> float:
        """The least bound of any node: infinite if every node was shown to hold no plan."""
        with self._lock:
            return min([self._floor, *(node.bound for node in self._taken), *(entry[0] for entry in self._waiting[:1])])

    @property
    def has_waiting(self) -> bool:
        """Whether a node waits that could still raise the bound."""
        with self._lock:
            return bool(self._waiting) and self._waiting[0][0] < self._floor

    def take(self) -> Node | None:
        with self._lock:
            if not self.has_waiting:
                return None
            node = heapq.heappop(self._waiting)[2]
            self.nbytes -= node.nbytes
            self._taken.append(node)
            return node

    def replace(self, node: Node, children: list[Node], floor: float) -> None:
        """Puts a node's children in its place. `floor` bounds whatever part of the node the children do not cover."""
        with self._lock:
            self._taken.remove(node)
            self.nodes += 1
            self._floor = min(self._floor, floor)
            for child in children:
                heapq.heappush(self._waiting, (child.bound, next(self._order), child))
                self.nbytes += child.nbytes
            if self.nbytes > self._memory:
                self._shrink()

    def _shrink(self) -> None:
        """Frees memory. The nodes with the highest bounds lose their warm start, and then their place, which caps the
        bound."""
        self._waiting.sort()
        for _, _, node in reversed(self._waiting):
            if self.nbytes <= 0.8 * self._memory:
                return
            if node.start is not None:
                self.nbytes -= node.start.nbytes
                node.start = None
        while self.nbytes > 0.5 * self._memory:
            bound, _, node = self._waiting.pop()
            self._floor = min(self._floor, bound)
            self.nbytes -= node.nbytes
