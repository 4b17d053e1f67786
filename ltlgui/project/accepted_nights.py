"""The nights whose changes a planner has accepted. They tell the next nights what is on its way."""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ltlgui.project.history import DatedFreight
from solver import Timetable
from solver.model.arrays import Ints
from solver.model.problem import MAX_TERMINALS, NONE

MOST_NIGHTS = 10
Pair = tuple[int, int]


@dataclass(frozen=True)
class Closures:
    """What is shut for one night. A lane is shut in one direction."""

    terminals: frozenset[int] = frozenset()
    lanes: frozenset[Pair] = frozenset()

    def renumbered(self, places: Ints) -> "Closures":
        return Closures(frozenset(places[[*self.terminals]].tolist()) - {NONE}, _pairs_at(places, self.lanes))


@dataclass(frozen=True)
class ChangeLimits:
    """Which of a night's changes are worth listing. None stands for the search's default."""

    threshold: float | None = None
    """What each must save."""
    max_changes: int | None = None


@dataclass(frozen=True)
class AcceptedNight:
    """In the order of its scenario's terminals. Freight that it does not name left by the standing timetable."""

    freight: DatedFreight
    """That of its one date, without what the night before had held."""
    unit: str
    """That of the quantities."""
    basis: str
    """Identifies the network and the timetable that it was accepted for."""
    changed: Timetable
    """The whole itineraries of the pairs that left otherwise than usual."""
    told: Timetable
    """Those of their legs that a dock was told of."""
    held: frozenset[Pair] = frozenset()
    """The pairs that had no way."""
    closures: Closures = Closures()

    @property
    def date(self) -> datetime.date:
        return self.freight.dates[0]

    def renumbered(self, places: Ints) -> "AcceptedNight":
        """`places` says where each terminal now stands. An itinerary that has lost one is dropped whole."""
        changed = self.changed
        broken = (places[np.array([changed.origin, changed.destination, changed.terminal])] == NONE).any(axis=0)

        def moved(old: Timetable) -> Timetable:
            kept = ~np.isin(_pair_keys(old), _pair_keys(changed)[broken])
            origin, destination, terminal = places[np.array([old.origin, old.destination, old.terminal])[:, kept]]
            return Timetable(origin, destination, terminal, old.minute[kept])

        return replace(
            self,
            freight=self.freight.renumbered(places).between_terminals(),
            changed=moved(changed),
            told=moved(self.told),
            held=_pairs_at(places, self.held),
            closures=self.closures.renumbered(places),
        )


def with_night(nights: Sequence[AcceptedNight], new: AcceptedNight) -> tuple[AcceptedNight, ...]:
    """By rising date. The new night replaces one of its date, and past the limit the earliest other one goes."""
    others = [each for each in nights if each.date != new.date][1 - MOST_NIGHTS :]
    return tuple(sorted([*others, new], key=lambda each: each.date))


def _pair_keys(itineraries: Timetable) -> Ints:
    return itineraries.origin * MAX_TERMINALS + itineraries.destination


def _pairs_at(places: Ints, pairs: Iterable[Pair]) -> frozenset[Pair]:
    moved = ((int(places[first]), int(places[second])) for first, second in pairs)
    return frozenset(each for each in moved if NONE not in each)
