"""The next terminal for each terminal and destination, and the locks on it."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import Slot
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from ltlgui.dialogs.locking import LockDialog
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.editing.typed_values import with_locked_next
from ltlgui.panels.sheets.sheet import NO_PLAN, DocumentTable
from ltlgui.panels.table.columns import CellEdit, Series
from ltlgui.panels.text import tooltip
from solver.model.problem import NONE


class LoadPlanSheet(DocumentTable):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, NO_PLAN, parent)
        self.add_lock = QPushButton("Add Lock…")
        self.add_lock.setToolTip(tooltip("Fixes the next terminal for one terminal and destination."))
        self.add_lock.clicked.connect(self._ask_for_lock)
        self.tools.addWidget(self.add_lock)
        self.view.menu_requested.connect(self._offer_locks)

    def columns(self) -> dict[str, Series]:
        shown, index, shape = self.document.shown, self.network.index, (len(self.labels),) * 2
        self.add_lock.setEnabled(len(self.labels) > 1)
        locked = np.full(shape, NONE)
        for (terminal, destination), following in self.network.locked_next.items():
            locked[index[terminal], index[destination]] = index[following]
        freight = shown.evaluation.freight if shown else np.zeros(shape)
        pairs = np.nonzero((freight > 0) | (locked != NONE))
        if not len(pairs[0]):
            return {}
        planned = shown.plan.next[pairs] if shown else np.full(len(pairs[0]), NONE)
        broken = (locked[pairs] != NONE) & (locked[pairs] != planned) & (freight[pairs] > 0)
        locks = np.where(locked[pairs] == NONE, NONE, locked[pairs] + 1)
        return self.pair_columns("At terminal", "Freight for", *pairs) | {
            "next": Series("Goes next to", planned, self.labels, alarm=broken),
            "freight": Series("Freight", freight[pairs], tip="What leaves the terminal for this destination."),
            "lock": Series(
                "Locked to",
                locks,
                ["", *self.labels],
                editable=True,
                choices=True,
                tip="The solver must send this freight to this next terminal. Double-click a cell to choose one.",
            ),
        }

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
        self.edit_network("locks", with_locked_next(self.document.network, cells))

    def lock_selected(self, locked: bool) -> None:
        """To the plan's own next terminals."""
        planned, column = self.view.table.columns[self.fields.index("next")], self.fields.index("lock")
        self._edit([CellEdit(row, column, planned.text(row) if locked else "") for row in self.view.selected_rows()])

    @Slot(QMenu)
    def _offer_locks(self, menu: QMenu) -> None:
        if len(self.view.selected_rows()):
            menu.addAction("Lock as Planned", lambda: self.lock_selected(True))
            menu.addAction("Unlock", lambda: self.lock_selected(False))

    @Slot()
    def _ask_for_lock(self) -> None:
        LockDialog(self.document, self).open()
