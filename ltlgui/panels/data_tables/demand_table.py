"""The demand as a matrix, from the row's terminal to the column's."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from PySide6.QtWidgets import QComboBox, QPushButton, QWidget

from ltlgui.analysis.formatting import with_unit_in_brackets
from ltlgui.analysis.network_tables import demand_matrix
from ltlgui.analysis.table import ResultTable
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.editing.typed_values import with_pair_cells
from ltlgui.panels.data_tables.document_table import DocumentTable
from ltlgui.panels.table.model import CellEdit
from ltlgui.panels.text import tooltip
from ltlgui.project.fields import DEMAND_FIELDS
from ltlgui.project.volumes import IN_STEP


class DemandTable(DocumentTable):
    shows_plan, takes = False, "demand"

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, "Demand needs terminals. Draw them on the map, or import them.", parent)
        self.filter.setPlaceholderText("Filter origins")
        self.filter.setToolTip("")
        self.measure = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.measure.addItems([each.label for each in DEMAND_FIELDS.values()])
        self.measure.setToolTip(tooltip("What the cells show, from the row's terminal to the column's."))
        self.measure.currentIndexChanged.connect(self.refresher.request)
        self.fill_demand = QPushButton("Generate…")
        self.tools.addWidget(self.measure)
        self.tools.addWidget(self.fill_demand)

    @property
    def field(self) -> str:
        return list(DEMAND_FIELDS)[self.measure.currentIndex()]

    def columns(self) -> ResultTable:
        units = self.network.units
        for place, each in enumerate(DEMAND_FIELDS.values()):
            self.measure.setItemText(place, with_unit_in_brackets(each.heading(units.distance), each.named_unit(units)))
        self.fill_demand.setEnabled(len(self.network.ids) > 1)
        return demand_matrix(self.network, self.field)

    def row_titles(self) -> Sequence[str]:
        return self.network.distinct_labels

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
        before = self.document.network
        self.document.edit_network("Edit demand", changed := with_pair_cells(before, "demand", cells))
        remarks = []
        if any(origin == destination and text.strip("0.") for origin, destination, text in edits):
            remarks.append("Freight from a terminal to itself needs no line-haul, so it is left out.")
        if field == "quantity" and not np.array_equal(changed.demand.volume, before.demand.volume, equal_nan=True):
            remarks.append(IN_STEP)
        if remarks:
            self.document.refused.emit("\n".join(remarks))
