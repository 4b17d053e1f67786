"""The candidate lanes, with their locks and with the values that override the settings."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from PySide6.QtWidgets import QCheckBox, QWidget

from ltlgui.analysis.network_tables import lanes_table
from ltlgui.analysis.table import ResultTable
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.editing.typed_values import with_pair_cells
from ltlgui.panels.sheets.sheet import DocumentTable
from ltlgui.panels.table.model import CellEdit
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.project.posing import candidate_lanes


class LanesSheet(DocumentTable):
    shows_plan = False

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, "There are no candidate lanes yet.", parent)
        self.show_unlisted = QCheckBox("Show unlisted pairs")
        self.show_unlisted.setToolTip(tooltip("To add a lane, set its pair's Listed to Yes."))
        self.show_unlisted.toggled.connect(self.refresher.request)
        self.tools.addWidget(plain_label("Grey values follow the settings.", "muted"))
        self.tools.addWidget(self.show_unlisted)

    def columns(self) -> ResultTable:
        self.show_unlisted.setVisible(self.network.listed_lanes_only)
        every_pair = ~np.eye(len(self.network.ids), dtype=bool)
        shown = every_pair if self.show_unlisted.isChecked() else candidate_lanes(self.network)
        return lanes_table(self.network, np.nonzero(shown))

    def selection_of(self, rows: NDArray[np.intp]) -> Selection:
        return self.beside_tree(lane=self.pair_at(rows[0]) if len(rows) == 1 else None)

    def show_selection(self, selection: Selection) -> None:
        self.view.select_rows(self.rows_of(selection.lane))

    def store(self, edits: Sequence[CellEdit]) -> None:
        self.edit_network("lanes", with_pair_cells(self.document.network, "lanes", self.pair_cells(edits)))
