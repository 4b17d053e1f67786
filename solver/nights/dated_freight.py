"""Freight by date and by pair of terminals."""

import datetime
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from solver.model.arrays import Floats, Ints, frozen
from solver.model.problem import MAX_TERMINALS, NONE


@dataclass(frozen=True, eq=False)
class DatedFreight:
    """The freight of each pair of terminals on each date. It is immutable, so scenarios and edits share its arrays."""

    dates: tuple[datetime.date, ...]
    """Rising, and each once."""
    origin: Ints
    """For each pair, a terminal's number. It is -1 once the terminal has been removed."""
    destination: Ints
    quantity: Floats
    """[date, pair]"""
    volume: Floats | None = None

    def __post_init__(self) -> None:
        for array in (self.origin, self.destination, self.quantity, self.volume):
            if array is not None:
                array.flags.writeable = False

    @classmethod
    def from_rows(
        cls,
        date: ArrayLike,
        origin: ArrayLike,
        destination: ArrayLike,
        quantity: ArrayLike,
        volume: ArrayLike | None = None,
    ) -> "DatedFreight":
        """Adds up shipments. A row that ends where it starts, or has no quantity, only makes its date known."""
        dates, day = np.unique(np.asarray(date, "datetime64[D]"), return_inverse=True)
        origin, destination = np.asarray(origin, np.int64), np.asarray(destination, np.int64)
        moves = (origin != destination) & (np.asarray(quantity) > 0)
        pairs, pair = np.unique((origin * MAX_TERMINALS + destination)[moves], return_inverse=True)
        cell, shape = day[moves] * len(pairs) + pair, (len(dates), len(pairs))

        def summed(amounts: ArrayLike) -> Floats:
            weights = np.nan_to_num(np.asarray(amounts, float)[moves])
            return np.bincount(cell, weights, shape[0] * shape[1]).astype(float, copy=False).reshape(shape)

        first, second = (frozen(each, np.int32) for each in np.divmod(pairs, MAX_TERMINALS))
        return cls(tuple(dates.tolist()), first, second, summed(quantity), None if volume is None else summed(volume))

    def on(self, dates: Collection[datetime.date]) -> "DatedFreight":
        """The freight of these dates alone."""
        kept = [row for row, date in enumerate(self.dates) if date in dates]
        if len(kept) == len(self.dates):
            return self
        volume = None if self.volume is None else self.volume[kept]
        return replace(self, dates=tuple(self.dates[row] for row in kept), quantity=self.quantity[kept], volume=volume)

    def moved_on(self, closed: Collection[datetime.date]) -> "DatedFreight":
        """Adds the freight of each closed date to the next date that is not. After the last, it joins the last."""
        kept = [row for row, date in enumerate(self.dates) if date not in closed]
        if len(kept) in (0, len(self.dates)):
            return self
        starts = [0, *(row + 1 for row in kept[:-1])]
        volume = None if self.volume is None else np.add.reduceat(self.volume, starts)
        dates = tuple(self.dates[row] for row in kept)
        return replace(self, dates=dates, quantity=np.add.reduceat(self.quantity, starts), volume=volume)

    def between_terminals(self) -> "DatedFreight":
        """Leaves out the pairs that have lost a terminal."""
        kept = (self.origin != NONE) & (self.destination != NONE)
        if kept.all():
            return self
        volume = None if self.volume is None else self.volume[:, kept]
        return DatedFreight(self.dates, self.origin[kept], self.destination[kept], self.quantity[:, kept], volume)

    def renumbered(self, new_places: Ints) -> "DatedFreight":
        return replace(self, origin=new_places[self.origin], destination=new_places[self.destination])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, DatedFreight):
            return NotImplemented
        arrays = ((getattr(self, key), getattr(other, key)) for key in ("origin", "destination", "quantity", "volume"))
        return self.dates == other.dates and all(
            mine is theirs or np.array_equal(mine, theirs) for mine, theirs in arrays
        )
