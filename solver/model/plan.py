"""A load plan: the one next terminal for each terminal and destination."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from solver.model.arrays import Ints, frozen
from solver.model.problem import NONE, ProblemError


class Plan:
    """A load plan, which is immutable. `next[terminal, destination]` is a terminal's number, or -1 where the plan says
    nothing."""

    def __init__(self, next: ArrayLike) -> None:
        self.next: Ints = frozen(next, np.int32)
        size = len(self.next)
        if self.next.shape != (size, size) or ((self.next < NONE) | (self.next >= size)).any():
            raise ProblemError("A plan must be a square matrix of terminal numbers, with -1 for none.")

    def entries(self) -> Iterator[tuple[int, int, int]]:
        """Every (terminal, destination, next), by terminal."""
        terminals, destinations = np.nonzero(self.next != NONE)
        return zip(terminals.tolist(), destinations.tolist(), self.next[terminals, destinations].tolist(), strict=True)

    def path(self, origin: int, destination: int) -> list[int]:
        """The terminals visited. It falls short of the destination at a dead end or a loop."""
        path = [origin]
        while path[-1] != destination:
            next_terminal = int(self.next[path[-1], destination])
            if next_terminal == NONE or next_terminal in path:
                break
            path.append(next_terminal)
        return path

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Plan) and np.array_equal(self.next, other.next)

    def __reduce__(self) -> tuple[type["Plan"], tuple[Ints]]:
        return Plan, (self.next,)

    def __hash__(self) -> int:
        return hash(self.next.tobytes())


def journey_ends(next_terminals: Ints) -> Ints:
    """Where freight stands after as many legs as there are terminals: at rest, or else somewhere on a loop.

    Both are [terminal, destination]. Freight rests at a terminal that is its own next.
    """
    for _ in range(len(next_terminals).bit_length()):
        further = np.take_along_axis(next_terminals, next_terminals, axis=0)
        if np.array_equal(further, next_terminals):
            break
        next_terminals = further
    return next_terminals
