"""The direct services of the plan on screen, and its empty moves."""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtWidgets import QWidget

from ltlgui.analysis.plan_tables import lanes_run, services_table
from ltlgui.analysis.table import ResultTable, picked
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.panels.sheets.sheet import NO_PLAN, DocumentTable


class ServicesSheet(DocumentTable):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, NO_PLAN, parent)

    def columns(self) -> ResultTable:
        if (shown := self.document.shown) is None:
            return {}
        empties = ["empty_trailers"] * bool(shown.problem.empty_cost_factor)
        table = services_table(shown, lanes_run(shown))
        return picked(table, "from", "to", "load", "trailers", "utilisation", "cost", "hours", *empties)

    def selection_of(self, rows: NDArray[np.intp]) -> Selection:
        return self.beside_tree(lane=self.pair_at(rows[0]) if len(rows) == 1 else None)

    def show_selection(self, selection: Selection) -> None:
        self.view.select_rows(self.rows_of(selection.lane))
