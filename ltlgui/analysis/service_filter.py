"""Filters that hold for the map and the tables together. Each comes down to a mask of lanes, by [from, to]."""

from dataclasses import dataclass

import numpy as np

from ltlgui.analysis.costed_plan import CostedPlan
from solver.model.arrays import Bools, Ints


@dataclass(frozen=True)
class ServiceFilter:
    """The filter on utilisation and load that the map's menu sets."""

    least_utilisation: float = 0.0
    most_utilisation: float = 1.0
    busiest_share: float = 1.0
    """The share of the services to keep, the largest loads first. Unlike a load, it suits every plan."""

    @property
    def is_set(self) -> bool:
        return self != ServiceFilter()

    def conditions(self, typed: "TableFilter | None") -> list[str]:
        """The conditions in words, after that of the table's filter if there is one."""
        every = (
            (self.busiest_share < 1, f"the busiest {self.busiest_share:.0%}"),
            (self.least_utilisation > 0, f"at least {self.least_utilisation:.0%} full"),
            (self.most_utilisation < 1, f"at most {self.most_utilisation:.0%} full"),
        )
        return ([typed.condition] if typed else []) + [words for holds, words in every if holds]

    def least_load(self, costed: CostedPlan) -> float:
        loads = costed.evaluation.load[costed.evaluation.services]
        return float(np.quantile(loads, 1 - self.busiest_share, method="higher")) if len(loads) else 0.0

    def services(self, costed: CostedPlan) -> Ints:
        """The services that pass, as lanes of the problem."""
        figures = costed.evaluation
        # Rounded as the tooltip shows it, so that a filter of 100% keeps what reads as 100%.
        full = np.minimum(figures.utilisation[figures.services], 1).round(2)
        passes = (full >= self.least_utilisation) & (full <= self.most_utilisation)
        return figures.services[passes & (figures.load[figures.services] >= self.least_load(costed))]

    def mask(self, costed: CostedPlan) -> Bools:
        lanes, passing = costed.problem.lanes, self.services(costed)
        return lane_mask(costed.problem.size, lanes.source[passing], lanes.target[passing])


@dataclass(frozen=True, eq=False)
class TableFilter:
    """The lanes that belong to the rows that a table's filter has left."""

    condition: str
    """In words, with the name of the table."""
    ids: tuple[str, ...]
    """The terminals that `lanes` is numbered by."""
    lanes: Bools
    candidates: bool = False
    """Whether the rows are candidate lanes, which are then drawn even if no service runs on them."""


def lane_mask(size: int, sources: Ints, targets: Ints) -> Bools:
    """Marks these lanes in a matrix by [from, to]. A target of -1 marks nothing."""
    marks = np.zeros((size, size), bool)
    marks[sources[targets >= 0], targets[targets >= 0]] = True
    return marks
