"""The direct services of the plan on screen, and its empty moves."""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtWidgets import QWidget

from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.panels.sheets.sheet import NO_PLAN, DocumentTable, one_decimal, whole_percent
from ltlgui.panels.table.columns import Series


class ServicesSheet(DocumentTable):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, NO_PLAN, parent)

    def columns(self) -> dict[str, Series]:
        if (shown := self.document.shown) is None:
            return {}
        figures, lanes = shown.evaluation, shown.problem.lanes
        rows = np.concatenate(
            [figures.services, np.setdiff1d(np.flatnonzero(figures.empty_trailers), figures.services)]
        )
        utilisation = np.where(figures.trailers[rows] > 0, (100 * figures.utilisation[rows]).round(6), np.nan)
        columns = self.pair_columns("From", "To", lanes.source[rows], lanes.target[rows]) | {
            "load": Series.of_amounts("Load", figures.load[rows], "The freight per period."),
            "trailers": Series.of_amounts(
                "Trailers", figures.trailers[rows], "Per period, at least the minimum frequency."
            ),
            "utilisation": Series("Utilisation", utilisation, show=whole_percent, tip="How full the trailers are."),
            "cost": Series.of_amounts("Cost", figures.lane_cost[rows], "The line-haul cost per period."),
            "hours": Series("Hours", lanes.hours[rows], show=one_decimal),
        }
        if shown.problem.empty_cost_factor:
            columns["empties"] = Series.of_amounts(
                "Empties", figures.empty_trailers[rows], "Empty trailers per period."
            )
        return columns

    def selection_of(self, rows: NDArray[np.intp]) -> Selection:
        return self.beside_tree(lane=self.pair_at(rows[0]) if len(rows) == 1 else None)

    def show_selection(self, selection: Selection) -> None:
        self.view.select_rows(self.rows_of(selection.lane))
