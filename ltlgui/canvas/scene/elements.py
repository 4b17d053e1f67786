"""The small values that a scene is made of."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ltlgui.analysis.service_filter import ServiceFilter
from solver.model.arrays import Floats, Ints

Pair = tuple[str, str]
THINNEST = 1.5
# More lines than this add nothing that can be seen, only time. "All direct" has tens of thousands.
MOST_DRAWN = 8000
MOST_BOLD_CHANGES = 20


@dataclass(frozen=True)
class DisplayOptions:
    """The user's choice of what to draw."""

    services: ServiceFilter = field(default_factory=ServiceFilter)
    rankings: bool = True
    empties: bool = True
    candidates: bool = False
    """The listed lanes, even under a plan."""
    locks: bool = True
    labels: bool = True
    base_map: bool = True


class ChangedLanes(NamedTuple):
    """The services of a comparison that are to be drawn, the largest change in cost first."""

    ends: Ints
    change: Ints
    """One of the `SERVICE_CHANGES`."""
    width: Floats
    """One for each of the first few, which are drawn in bold."""


class LaneLines(NamedTuple):
    """Lines to draw. `ends` has a row of two terminal numbers for each."""

    ends: Ints
    width: Floats
    utilisation: Floats

    def where(self, chosen: np.ndarray) -> "LaneLines":
        return LaneLines(*(column[chosen] for column in self))


class WidthScale(NamedTuple):
    """Maps amounts to line widths. Widths grow more slowly, or one trunk route would make the rest hairlines."""

    largest: float
    full_width_at: float
    pixels: float

    def width(self, amounts: Floats) -> Floats:
        return np.maximum(self.pixels * np.minimum(amounts / self.full_width_at, 1) ** 0.75, THINNEST)


NO_LINES = LaneLines(np.zeros((0, 2), np.int32), np.zeros(0), np.zeros(0))
