"""Each demand's way through the network, against its service limits."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from PySide6.QtWidgets import QWidget

from ltlgui.analysis.plan_tables import paths_table, via_column
from ltlgui.analysis.table import ResultTable, picked
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.editing.typed_values import with_pair_cells
from ltlgui.panels.sheets.sheet import NO_PLAN, DocumentTable
from ltlgui.panels.table.model import CellEdit


class PathsSheet(DocumentTable):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, NO_PLAN, parent)

    def columns(self) -> ResultTable:
        if (shown := self.document.shown) is None:
            return {}
        table = paths_table(shown) | {"via": via_column(shown)}
        return picked(
            table, "origin", "destination", "quantity", "via", "transfers", "hours", "max_transfers", "max_hours"
        )

    def selection_of(self, rows: NDArray[np.intp]) -> Selection:
        return self.beside_tree(demand=self.pair_at(rows[0]) if len(rows) == 1 else None)

    def show_selection(self, selection: Selection) -> None:
        self.view.select_rows(self.rows_of(selection.demand))

    def store(self, edits: Sequence[CellEdit]) -> None:
        self.edit_network("demand", with_pair_cells(self.document.network, "demand", self.pair_cells(edits)))
