"""The table of terminals, with their rules and what the plan asks of them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import Slot
from PySide6.QtWidgets import QWidget

from ltlgui.analysis.plan_tables import throughput_table
from ltlgui.analysis.table import ResultTable, select_columns
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.editing.terminal_edits import add_terminal, delete_selected, free_spot
from ltlgui.editing.typed_values import with_terminal_cells
from ltlgui.panels.data_tables.document_table import DocumentTable
from ltlgui.panels.table.model import CellEdit
from ltlgui.panels.text import push_button
from ltlgui.project.fields import TERMINAL_FIELDS, coordinate_fields
from solver.model.arrays import Bools


class TerminalsTable(DocumentTable):
    takes = "terminals"

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, "There are no terminals yet. Draw them on the map, or import them.", parent)
        self.add_town = push_button("Add Town…", "Adds terminals at towns or postcodes that you type.")
        self.add = push_button("Add", "Adds a terminal in the middle, for you to name and place.", self._add)
        self.delete = push_button("Delete", "Deletes the selected terminals, with their demand and lanes.")
        self.delete.clicked.connect(lambda: delete_selected(document))
        for button in (self.add_town, self.add, self.delete):
            self.tools.addWidget(button)
        document.selection_changed.connect(self._enable_delete)
        self._enable_delete()

    def columns(self) -> ResultTable:
        self.add_town.setVisible(self.network.geographic or not self.network.terminals)
        table, axes = throughput_table(self.network, self.document.shown), coordinate_fields(self.network.geographic)
        first = "name", "id", "type", *axes, "transfers", "transfer_capacity", "capacity_used"
        return select_columns(table, *first, *TERMINAL_FIELDS, "sends", "receives")

    def lanes_of(self, rows: NDArray[np.intp]) -> Bools:
        kept = np.isin(np.arange(len(self.network.ids)), rows)
        return kept[:, None] | kept

    def selection_of(self, rows: NDArray[np.intp]) -> Selection:
        return self.beside_tree(terminals=frozenset(self.network.ids[row] for row in rows))

    def show_selection(self, selection: Selection) -> None:
        self.view.select_rows(self.network.places(selection.terminals))

    def store(self, edits: Sequence[CellEdit]) -> None:
        cells = [(row, self.fields[column], text) for row, column, text in edits]
        self.document.edit_network("Edit terminals", *with_terminal_cells(self.document.network, cells))

    @Slot()
    def _add(self) -> None:
        add_terminal(self.document, *free_spot(self.document.network))
        self.filter.clear()
        self.view.setFocus()

    @Slot()
    def _enable_delete(self) -> None:
        self.delete.setEnabled(bool(self.document.selection.terminals))
