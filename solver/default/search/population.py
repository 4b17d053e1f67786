"""A pool of good, different plans, and the regions that are swapped between them."""

from typing import NamedTuple

import numpy as np

from solver.default.search import tuning
from solver.default.search.state import Places
from solver.model.arrays import Bools, Floats, Singles


class Member(NamedTuple):
    """A plan in the pool."""

    fitness: float
    next_terminals: Places
    served: Bools
    prices: Singles
    """The softened costs' prices on the lanes that are served."""


class Population:
    """The pool of plans that are crossed with each other."""

    def __init__(self) -> None:
        self.members: list[Member] = []
        """The fittest first."""

    def add(self, member: Member) -> None:
        self.members = sorted([*self.members, member], key=lambda each: each.fitness)

    def shrink(self, size: int) -> None:
        del self.members[size:]

    def offer(self, child: Member, parent: Member) -> bool:
        """Lets a child into the pool if it beats its rival. The child may replace only the member most like it, or else
        its parent, which keeps the pool varied. True if it is a new set of services and the fittest yet."""
        differences = [int((child.served ^ each.served).sum()) for each in self.members]
        rival = self.members[int(np.argmin(differences))]
        if child.fitness >= rival.fitness and min(differences) > tuning.ALIKE * len(child.prices):
            rival = parent
        leads = child.fitness < self.members[0].fitness and differences[0] > 0
        if child.fitness < rival.fitness:
            self.members = [each for each in self.members if each is not rival]
            self.add(child)
        return leads


def random_region(distance: Floats, random: np.random.Generator) -> tuple[Bools, Bools]:
    """The terminals nearest to a random one, and those with their next neighbours too."""
    size = len(distance)
    rank = distance[random.integers(size)].argsort(kind="stable").argsort()
    count = max(4, min(size, tuning.REGION_BASE) * random.uniform(0.1, 0.35))
    return rank < count, rank < 1.4 * count
