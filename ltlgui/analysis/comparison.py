"""Two plans side by side. Terminals are matched by id, so the networks may differ."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.key_figures import SUMMARY, Figure, key_figures
from solver.model.arrays import Floats, Ints
from solver.model.problem import NONE


class ComparedFigure(NamedTuple):
    key: str
    figure: Figure
    first: float | None
    second: float | None

    @property
    def change(self) -> float | None:
        if self.first is None or self.second is None:
            return None
        change = self.second - self.first
        return 0.0 if abs(change) <= 1e-12 * abs(self.first) else change

    @property
    def relative_change(self) -> float | None:
        """As a share of the first; None for a figure that is a share itself."""
        if not self.first or self.change is None or self.figure.style == "share":
            return None
        return self.change / self.first


class ChangedService(NamedTuple):
    source: str
    target: str
    load: float
    trailers: float
    cost: float


class ChangedEntries(NamedTuple):
    """Columns. Terminals are places in the comparison's `ids`; a next terminal is -1 where that plan has no freight."""

    terminal: Ints
    destination: Ints
    first_next: Ints
    second_next: Ints
    first_freight: Floats
    second_freight: Floats


@dataclass(frozen=True, eq=False)
class Comparison:
    ids: tuple[str, ...]
    """The terminals of both networks, with `labels`."""
    labels: tuple[str, ...]
    figures: tuple[ComparedFigure, ...]
    added: tuple[ChangedService, ...]
    """Services that only the second plan runs."""
    dropped: tuple[ChangedService, ...]
    entries: ChangedEntries


def compare(first: CostedPlan, second: CostedPlan) -> Comparison:
    labels = {each.id: each.label for costed in (first, second) for each in costed.network.terminals}
    index = {id: place for place, id in enumerate(labels)}
    (first_next, first_freight), (second_next, second_freight) = _entries(first, index), _entries(second, index)
    changed = np.nonzero(first_next != second_next)
    entries = ChangedEntries(
        changed[0].astype(np.int32),
        changed[1].astype(np.int32),
        first_next[changed],
        second_next[changed],
        first_freight[changed],
        second_freight[changed],
    )
    before, after = _services(first), _services(second)
    return Comparison(
        tuple(labels),
        tuple(labels.values()),
        tuple(_figures(first, second)),
        tuple(service for lane, service in after.items() if lane not in before),
        tuple(service for lane, service in before.items() if lane not in after),
        entries,
    )


def _entries(costed: CostedPlan, index: dict[str, int]) -> tuple[Ints, Floats]:
    """The entries that carry freight, and that freight, among the terminals of both networks."""
    places = np.array([index[id] for id in costed.network.ids], np.int32)
    following, freight = np.full((len(index),) * 2, NONE, np.int32), np.zeros((len(index),) * 2)
    following[np.ix_(places, places)] = np.where(costed.evaluation.freight > 0, places[costed.plan.next], NONE)
    freight[np.ix_(places, places)] = costed.evaluation.freight
    return following, freight


def _services(costed: CostedPlan) -> dict[tuple[str, str], ChangedService]:
    ids, lanes, evaluation = costed.network.ids, costed.problem.lanes, costed.evaluation
    columns = lanes.source, lanes.target, evaluation.load, evaluation.trailers, evaluation.lane_cost
    rows = zip(*(column[evaluation.services].tolist() for column in columns), strict=True)
    return {(ids[start], ids[end]): ChangedService(ids[start], ids[end], *rest) for start, end, *rest in rows}


def _figures(first: CostedPlan, second: CostedPlan) -> Iterator[ComparedFigure]:
    """Without those that neither plan has."""
    before, after = key_figures(first), key_figures(second)
    for key, figure in SUMMARY.items():
        if before[key] or after[key] or key == "cost":
            yield ComparedFigure(key, figure, before[key], after[key])
    broken = first.evaluation.broken_count, second.evaluation.broken_count
    yield ComparedFigure("broken_rules", Figure("Broken rules"), *broken)
