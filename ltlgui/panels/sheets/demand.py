"""The demand as a matrix, from the row's terminal to the column's."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from PySide6.QtWidgets import QComboBox, QPushButton, QWidget

from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.editing.typed_values import with_pair_cells
from ltlgui.panels.sheets.sheet import DocumentTable
from ltlgui.panels.table.columns import CellEdit, Series
from ltlgui.panels.text import tooltip

MEASURES = {
    "quantity": "Quantity per period",
    "std_dev": "Standard deviation",
    "max_hours": "Max. hours",
    "max_transfers": "Max. transfers",
}


class DemandSheet(DocumentTable):
    shows_plan = False

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, "Demand needs terminals. Draw them on the canvas, or import them.", parent)
        self.filter.setPlaceholderText("Filter origins")
        self.filter.setToolTip("")
        self.measure = QComboBox()
        self.measure.addItems(list(MEASURES.values()))
        self.measure.setToolTip(tooltip("What the cells show, from the row's terminal to the column's."))
        self.measure.currentIndexChanged.connect(self.refresher.request)
        self.fill_demand = QPushButton("Generate…")
        self.tools.addWidget(self.measure)
        self.tools.addWidget(self.fill_demand)

    @property
    def field(self) -> str:
        return list(MEASURES)[self.measure.currentIndex()]

    def columns(self) -> dict[str, Series]:
        self.fill_demand.setEnabled(len(self.labels) > 1)
        values, default = getattr(self.network.demand, self.field), getattr(self.network.settings, self.field, None)
        if self.field in ("quantity", "std_dev"):
            values = np.where(values == 0, np.nan, values)
        defaults = None if default is None else np.where(self.network.demand.quantity > 0, default, np.nan)
        return {
            id: Series(
                label,
                values[:, k],
                defaults=None if defaults is None else defaults[:, k],
                editable=True,
                tip=f"To {label}",
            )
            for k, (id, label) in enumerate(zip(self.network.ids, self.labels, strict=True))
        }

    def row_titles(self) -> Sequence[str]:
        return self.labels

    def selection_of(self, rows: NDArray[np.intp]) -> Selection:
        columns = self.view.selected_columns()
        if len(rows) != 1 or len(columns) != 1 or rows[0] == columns[0]:
            return self.beside_tree()
        return self.beside_tree(demand=(self.network.ids[rows[0]], self.network.ids[columns[0]]))

    def show_selection(self, selection: Selection) -> None:
        places = self.network.places(selection.demand or ())
        self.view.select_rows(places[:1], int(places[1]) if len(places) else None)

    def store(self, edits: Sequence[CellEdit]) -> None:
        field = self.field
        cells = [(origin, destination, field, text) for origin, destination, text in edits]
        if len(cells) == 1 and edits[0].row == edits[0].column:
            self.document.refused.emit("Freight from a terminal to itself needs no line-haul, so it is left out.")
        self.edit_network("demand", with_pair_cells(self.document.network, "demand", cells))
