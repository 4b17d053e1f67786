"""The table of the next terminal for each terminal and destination, with the locks on it."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import Slot
from PySide6.QtWidgets import QMenu, QWidget

from ltlgui.analysis.plan_tables import load_plan_table
from ltlgui.analysis.service_filter import lane_mask
from ltlgui.analysis.table import ResultTable
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.editing.typed_values import with_locked_next
from ltlgui.panels.data_tables.document_table import NO_PLAN
from ltlgui.panels.data_tables.pair_tables import PairTable
from ltlgui.panels.table.model import CellEdit
from ltlgui.panels.text import push_button
from solver.model.arrays import Bools


class LoadPlanTable(PairTable):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, NO_PLAN, parent)
        self.add_lock = push_button("Add Lock…", "Fixes the next terminal for one terminal and destination.")
        self.tools.addWidget(self.add_lock)
        self.view.menu_requested.connect(self._offer_locks)

    def columns(self) -> ResultTable:
        self.add_lock.setEnabled(len(self.network.ids) > 1)
        table = load_plan_table(self.network, self.document.shown)
        return table if len(table["next"].values) else {}

    def lanes_of(self, rows: NDArray[np.intp]) -> Bools:
        return lane_mask(len(self.network.ids), self.pairs[0][rows], self.table["next"].values[rows])

    def rows_on(self, lanes: Bools) -> Bools:
        following = self.table["next"].values
        return lanes[self.pairs[0], following] & (following >= 0)

    def selection_of(self, rows: NDArray[np.intp]) -> Selection:
        if len(rows) != 1:
            return self.beside_tree()
        terminal, destination = self.pair_at(rows[0])
        return Selection(frozenset({terminal}), destination=destination)

    def show_selection(self, selection: Selection) -> None:
        rows = np.isin(self.pairs[0], self.network.places(selection.terminals))
        if selection.destination is not None:
            rows &= self.pairs[1] == self.network.index[selection.destination]
        self.view.select_rows(self.rows_of(selection.demand) if selection.demand else np.flatnonzero(rows))

    def store(self, edits: Sequence[CellEdit]) -> None:
        cells = [(terminal, destination, text) for terminal, destination, _, text in self.pair_cells(edits)]
        self.document.edit_network("Edit locks", with_locked_next(self.document.network, cells))

    def lock_selected(self, locked: bool) -> None:
        """Locks the selected entries to the plan's own next terminals, or unlocks them."""
        planned, column = self.table["next"], self.fields.index("lock")
        self._edit([CellEdit(row, column, planned.text(row) if locked else "") for row in self.view.selected_rows()])

    @Slot(QMenu)
    def _offer_locks(self, menu: QMenu) -> None:
        if len(self.view.selected_rows()):
            menu.addAction("Lock as Planned", lambda: self.lock_selected(True))
            menu.addAction("Unlock", lambda: self.lock_selected(False))
