"""The terminals, their rules, and what the plan asks of them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import Slot
from PySide6.QtWidgets import QPushButton, QWidget

from ltlgui.canvas.terminal_edits import add_terminal, delete_selected
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.editing.typed_values import TERMINAL_TYPES, with_terminal_cells
from ltlgui.panels.sheets.sheet import DocumentTable, whole_percent
from ltlgui.panels.table.columns import CellEdit, Series
from solver.model.arrays import Floats
from solver.model.trailers import SLACK


class TerminalsSheet(DocumentTable):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, "There are no terminals yet. Draw them on the canvas, or import them.", parent)
        self.add, self.delete = QPushButton("Add"), QPushButton("Delete")
        self.add.setToolTip("Adds a terminal in the middle, for you to name and place.")
        self.delete.setToolTip("Deletes the selected terminals, with their demand and lanes.")
        for button, act in (
            (self.add, self._add),
            (self.delete, self._delete),
        ):
            button.clicked.connect(act)
            self.tools.addWidget(button)
        document.selection_changed.connect(self._enable_delete)
        self._enable_delete()

    def columns(self) -> dict[str, Series]:
        terminals, settings, quantity = self.network.terminals, self.network.settings, self.network.demand.quantity
        types = np.array([list(TERMINAL_TYPES.values()).index(each.type) for each in terminals], int)
        return {
            "name": Series.of_texts("Name", [each.label for each in terminals], editable=True),
            "id": Series.of_texts("Id", self.network.ids, editable=True, tip="What files know the terminal by."),
            "type": Series(
                "Type",
                types,
                list(TERMINAL_TYPES),
                editable=True,
                choices=True,
                tip="A break-bulk may transfer freight. An end-of-line terminal may not.",
            ),
            **self._coordinates(),
            **self._throughput(),
            "handling_cost": Series(
                "Handling cost",
                self._values("handling_cost"),
                defaults=settings.handling_cost,
                editable=True,
                tip="For each unit transferred here.",
            ),
            "handling_hours": Series(
                "Handling hours",
                self._values("handling_hours"),
                defaults=settings.handling_hours,
                editable=True,
                tip="Added at each transfer here.",
            ),
            "sends": Series("Sends", quantity.sum(axis=1), tip="The freight that starts here."),
            "receives": Series("Receives", quantity.sum(axis=0), tip="The freight that ends here."),
        }

    def _values(self, field: str) -> Floats:
        return np.array([getattr(each, field) for each in self.network.terminals], float)

    def _coordinates(self) -> dict[str, Series]:
        titles = {"y": "Latitude", "x": "Longitude"} if self.network.geographic else {"x": "X", "y": "Y"}
        show = "{:.4f}".format if self.network.geographic else "{:,.2f}".format
        return {axis: Series(title, self._values(axis), show=show, editable=True) for axis, title in titles.items()}

    def _throughput(self) -> dict[str, Series]:
        shown, capacity = self.document.shown, self._values("transfer_capacity")
        transferred = shown.evaluation.transferred if shown else np.full(len(capacity), np.nan)
        may_transfer = np.array([each.type == "breakbulk" for each in self.network.terminals], bool)
        too_much = (transferred > capacity * (1 + SLACK)) | (~may_transfer & (transferred > 0))
        used = np.divide(100 * transferred, capacity, out=np.full(len(capacity), np.nan), where=capacity > 0)
        return {
            "transferred": Series("Transfers", transferred, alarm=too_much, tip="The freight transferred here."),
            "transfer_capacity": Series(
                "Capacity", capacity, editable=True, tip="The most that may be transferred here. Blank is no limit."
            ),
            "used": Series("Used", used, show=whole_percent, alarm=too_much, tip="Of the transfer capacity."),
        }

    def selection_of(self, rows: NDArray[np.intp]) -> Selection:
        return self.beside_tree(terminals=frozenset(self.network.ids[row] for row in rows))

    def show_selection(self, selection: Selection) -> None:
        self.view.select_rows(self.network.places(selection.terminals))

    def store(self, edits: Sequence[CellEdit]) -> None:
        cells = [(row, self.fields[column], text) for row, column, text in edits]
        self.edit_network("terminals", *with_terminal_cells(self.document.network, cells))

    @Slot()
    def _add(self) -> None:
        places = [(each.x, each.y) for each in self.document.network.terminals] or [(0.0, 0.0)]
        add_terminal(self.document, *np.mean(places, axis=0).round(2).tolist())
        self.filter.clear()
        self.view.setFocus()

    @Slot()
    def _delete(self) -> None:
        delete_selected(self.document)

    @Slot()
    def _enable_delete(self) -> None:
        self.delete.setEnabled(bool(self.document.selection.terminals))
