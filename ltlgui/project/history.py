"""A network's history: its dated freight, and the nights that this makes."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solver.model.arrays import Floats, Ints
from solver.model.problem import MAX_TERMINALS
from solver.nights.dated_freight import DatedFreight as DatedFreight

MAX_CELLS = 40_000_000
"""The most dates × pairs in a history. Every day of a year, between all of 300 terminals, makes 33 million."""
Tell = Callable[[str], None]


@dataclass(frozen=True)
class History:
    """A network's dated freight, and which of its dates are nights. It only measures plans, and never shapes one."""

    freight: DatedFreight
    """As it was imported, so that the operating days can be changed without loss."""
    closed: frozenset[datetime.date] = frozenset()
    """The dates that are no operating days. Their freight leaves on the next night."""
    chosen: frozenset[datetime.date] | None = None
    """For a scenario that is planned for some nights only: those nights."""

    @cached_property
    def nights(self) -> DatedFreight:
        """The freight by night, between the terminals that the network still has."""
        nights = self.freight.between_terminals().moved_on(self.closed)
        return nights if self.chosen is None else nights.on(self.chosen)

    def in_other_unit(self, factor: float) -> "History":
        return replace(self, freight=replace(self.freight, quantity=self.freight.quantity * factor))


def added_up(
    dates: NDArray[np.datetime64], origin: Ints, destination: Ints, quantity: Floats, volume: Floats | None, warn: Tell
) -> DatedFreight:
    """Adds up shipments by date and pair. Past the limit, only the latest dates are kept."""
    pairs = np.count_nonzero(np.bincount(origin.astype(np.int64) * MAX_TERMINALS + destination))
    first = latest_dates(np.unique(dates).tolist(), int(pairs), warn)[:1]
    kept = dates >= np.datetime64(first[0]) if first and first[0] > dates.min() else slice(None)
    volume = None if volume is None else volume[kept]
    return DatedFreight.from_rows(dates[kept], origin[kept], destination[kept], quantity[kept], volume)


def latest_dates(dates: list[datetime.date], pairs: int, warn: Tell) -> list[datetime.date]:
    """As many of the rising dates as a history of so many pairs can hold."""
    kept = dates[-(MAX_CELLS // max(pairs, 1)) :]
    if len(kept) < len(dates):
        warn(
            f"A history of {pairs:,} pairs holds at most {len(kept):,} dates. The latest were kept, from {kept[0]}, "
            f"and the {len(dates) - len(kept):,} before that were left out."
        )
    return kept
