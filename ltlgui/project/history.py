"""A network's history: its dated freight, and the nights that this makes."""

import datetime
from dataclasses import dataclass
from functools import cached_property

from solver.nights.dated_freight import DatedFreight as DatedFreight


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
