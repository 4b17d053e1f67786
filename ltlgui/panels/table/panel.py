"""A table under its filter box."""

from collections.abc import Sequence

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QLineEdit, QWidget

from ltlgui.analysis.formatting import format_count
from ltlgui.analysis.table import Column
from ltlgui.panels.layouts import across, down
from ltlgui.panels.table import filtering
from ltlgui.panels.table.view import TableView
from ltlgui.panels.text import plain_label, tooltip


class TablePanel(QWidget):
    """A table of `Column`s. Its owner follows `view.rows_chosen`, and adds buttons to `tools`."""

    rows_changed = Signal()
    """The columns are new, or the filter is."""

    def __init__(self, placeholder: str = "", parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.view = TableView(self)
        self.view.placeholder = placeholder
        self.filter = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
        self.filter.setToolTip(tooltip(filtering.HELP))
        self.filter.setMaximumWidth(200)
        self.filter.textChanged.connect(self._apply_filter)
        self.count = plain_label(role="muted")
        self.tools = across((self.filter, 2), self.count, 1)
        self.rows = down(self.tools, self.view, margins=(4, 4, 4, 2), spacing=4)
        self.setLayout(self.rows)

    def set_columns(self, columns: Sequence[Column], row_titles: Sequence[str] = ()) -> None:
        self.view.set_columns(columns, row_titles)
        self._show_count()

    def total_text(self, total: int) -> str:
        """Says how many rows there are before any filter."""
        return format_count(total, "row")

    @Slot(str)
    def _apply_filter(self, query: str) -> None:
        self.view.table.set_filter(query)
        self._show_count()

    def _show_count(self) -> None:
        shown, total = len(self.view.table.rows), self.view.table.total_rows
        rows = self.total_text(total)
        self.count.setText("" if not total else rows if shown == total else f"{shown:,} of {rows}")
        self.rows_changed.emit()
