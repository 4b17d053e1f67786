"""The table from which a destination's tree is chosen."""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtWidgets import QTableView, QWidget

from ltlgui.analysis.network_tables import terminals_table
from ltlgui.analysis.table import Column, ResultTable
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.panels.data_tables.document_table import DocumentTable
from ltlgui.panels.text import plain_label


class DestinationsTable(DocumentTable):
    shows_plan = False

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, "There are no terminals yet.", parent)
        self.view.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.view.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.tools.addWidget(
            plain_label("Choose a destination to see its tree. The arrow keys step through them.", "muted")
        )

    def columns(self) -> ResultTable:
        receives = terminals_table(self.network)["receives"]
        return {"name": Column.of_texts("Destination", self.network.distinct_labels), "receives": receives}

    def selection_of(self, rows: NDArray[np.intp]) -> Selection:
        return Selection(destination=self.network.ids[rows[0]] if len(rows) else None)

    def show_selection(self, selection: Selection) -> None:
        self.view.select_rows(self.network.places([selection.destination] if selection.destination else []))
