"""The timetable that a scenario holds."""

from dataclasses import dataclass, replace

import numpy as np

from ltlgui.project.matrices import renumbered
from solver import Plan, Timetable
from solver.model.arrays import Ints
from solver.model.problem import NONE
from solver.timetable.itineraries import DepartureTime


@dataclass(frozen=True)
class Schedule:
    """A timetable with what it was made for, in the order of its scenario's terminals. It stores no cost."""

    timetable: Timetable
    plan: Plan
    fingerprint: str
    """That of the network."""
    lower_bound: float | None = None
    fixed: frozenset[DepartureTime] = frozenset()
    """The departures that the next search must keep."""
    notes: tuple[str, ...] = ()

    def renumbered(self, old_places: Ints) -> "Schedule":
        """`old_places` is as for a plan. What names a terminal that is gone is left out."""
        places, old = np.full(len(self.plan.next), NONE), self.timetable
        places[old_places[old_places != NONE]] = np.flatnonzero(old_places != NONE)
        ends = places[np.array([old.origin, old.destination, old.terminal])]
        kept = (ends != NONE).all(axis=0)
        origin, destination, terminal = ends[:, kept]
        fixed = (DepartureTime(int(places[source]), int(places[target]), time) for source, target, time in self.fixed)
        return replace(
            self,
            timetable=Timetable(origin, destination, terminal, old.minute[kept]),
            plan=Plan(renumbered(self.plan.next, old_places)),
            fixed=frozenset(each for each in fixed if NONE not in each),
        )
