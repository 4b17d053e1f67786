"""A timetable: the minute at which each demand leaves each terminal on its path."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from solver.model.arrays import Ints, Longs, frozen
from solver.model.problem import MAX_TERMINALS, NONE, ProblemError

DAY = 24 * 60
LAST_MINUTE = 10**12
"""Far beyond any journey, and small enough that no sum of minutes overflows."""


class DepartureTime(NamedTuple):
    """Names a departure. `time` is in minutes after midnight at the source."""

    source: int
    target: int
    time: int


class Timetable:
    """Immutable rows of (origin, destination, terminal, minute), by demand and then by minute. The minutes count from
    when the demand is ready."""

    def __init__(self, origin: ArrayLike, destination: ArrayLike, terminal: ArrayLike, minute: ArrayLike) -> None:
        try:
            rows = np.array([origin, destination, terminal, minute], np.float64)
        except (TypeError, ValueError, OverflowError):
            rows = np.zeros(0)
        if rows.ndim != 2 or (rows != np.floor(rows)).any():
            raise ProblemError("A timetable needs four equally long lists of whole numbers.")
        if ((rows[:3] < 0) | (rows[:3] >= MAX_TERMINALS)).any():
            raise ProblemError("A timetable names an unknown terminal.")
        if (np.abs(rows[3]) > LAST_MINUTE).any():
            raise ProblemError(f"A timetable's minutes must be at most {LAST_MINUTE:,}.")
        keys = _keys(*rows[:3])
        order = np.lexsort((rows[3], keys // MAX_TERMINALS))
        self.origin: Ints = frozen(rows[0, order], np.int32)
        self.destination: Ints = frozen(rows[1, order], np.int32)
        self.terminal: Ints = frozen(rows[2, order], np.int32)
        self.minute: Longs = frozen(rows[3, order], np.int64)
        self._by_key = np.argsort(keys[order])
        self._keys = keys[order][self._by_key]
        if (np.diff(self._keys) == 0).any():
            raise ProblemError("A timetable lets a demand leave one terminal twice.")

    def __len__(self) -> int:
        return len(self.minute)

    def rows(self) -> Iterator[tuple[int, int, int, int]]:
        return zip(
            *(each.tolist() for each in (self.origin, self.destination, self.terminal, self.minute)), strict=True
        )

    def minutes_of(self, origin: Ints, destination: Ints, terminal: Ints) -> Longs:
        """When each demand leaves each terminal; -1 where the timetable says nothing."""
        if not len(self):
            return np.full(len(origin), NONE, np.int64)
        wanted = _keys(origin, destination, terminal)
        place = np.minimum(np.searchsorted(self._keys, wanted), len(self) - 1)
        return np.where(self._keys[place] == wanted, self.minute[self._by_key[place]], NONE)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Timetable)
            and np.array_equal(self._keys, other._keys)
            and np.array_equal(self.minute[self._by_key], other.minute[other._by_key])
        )

    def __hash__(self) -> int:
        return hash(self.minute[self._by_key].tobytes())


def _keys(origin: ArrayLike, destination: ArrayLike, terminal: ArrayLike) -> Longs:
    first, second, third = (np.asarray(each, np.int64) for each in (origin, destination, terminal))
    return (first * MAX_TERMINALS + second) * MAX_TERMINALS + third
