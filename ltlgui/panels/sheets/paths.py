"""Each demand's way through the network, against its service limits."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from PySide6.QtWidgets import QWidget

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.editing.typed_values import with_pair_cells
from ltlgui.panels.sheets.sheet import NO_PLAN, DocumentTable, one_decimal
from ltlgui.panels.table.columns import CellEdit, Series
from solver.model.trailers import SLACK


class PathsSheet(DocumentTable):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, NO_PLAN, parent)

    def columns(self) -> dict[str, Series]:
        if (shown := self.document.shown) is None:
            return {}
        figures, demands = shown.evaluation, shown.problem.demands
        pairs = demands.origin, demands.destination
        hours, transfers = (np.where(figures.delivered, each, np.nan) for each in (figures.hours, figures.transfers))
        return self.pair_columns("Origin", "Destination", *pairs) | {
            "quantity": Series("Quantity", demands.quantity, editable=True),
            "via": _via_column(shown, self.labels),
            "transfers": Series("Transfers", transfers, alarm=transfers > demands.max_transfers),
            "hours": Series("Hours", hours, show=one_decimal, alarm=hours > demands.max_hours * (1 + SLACK)),
            "max_transfers": self._limit("Max. transfers", "max_transfers"),
            "max_hours": self._limit("Max. hours", "max_hours"),
        }

    def _limit(self, title: str, field: str) -> Series:
        given, default = getattr(self.network.demand, field)[self.pairs], getattr(self.network.settings, field)
        return Series(title, given, defaults=default, editable=True, tip="This demand's limit. Blank is the network's.")

    def selection_of(self, rows: NDArray[np.intp]) -> Selection:
        return self.beside_tree(demand=self.pair_at(rows[0]) if len(rows) == 1 else None)

    def show_selection(self, selection: Selection) -> None:
        self.view.select_rows(self.rows_of(selection.demand))

    def store(self, edits: Sequence[CellEdit]) -> None:
        self.edit_network("demand", with_pair_cells(self.document.network, "demand", self.pair_cells(edits)))


def _via_column(shown: CostedPlan, names: Sequence[str]) -> Series:
    """Most demands share their transfer terminals with many others, so each distinct way is written only once."""
    figures, demands = shown.evaluation, shown.problem.demands
    labels = ["Direct", "Not delivered"]
    ways = np.where(figures.delivered, 0, 1)
    place = demands.origin.copy()
    for leg in range(figures.transfers.max(initial=0)):
        moving = np.flatnonzero(figures.delivered & (figures.transfers > leg))
        place[moving] = shown.plan.next[place[moving], demands.destination[moving]]
        longer, numbers = np.unique(ways[moving] * len(names) + place[moving], return_inverse=True)
        ways[moving] = len(labels) + numbers
        steps = (divmod(each, len(names)) for each in longer.tolist())
        labels += [f"{labels[way]} › {names[stop]}" if leg else names[stop] for way, stop in steps]
    return Series("Via", ways, labels, alarm=~figures.delivered, tip="Where the freight is transferred.")
