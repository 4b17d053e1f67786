"""A small map over the details of the selection, for the side of a page of tables."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QWidget

from ltlgui.canvas.small_map import SmallMap
from ltlgui.editing.document import Document
from ltlgui.panels.details import DetailsPanel
from ltlgui.panels.layouts import down
from ltlgui.window.pages.page import splitter

WIDTH_IN_LINES = 27


class SelectionColumn(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.small_map, self.details = SmallMap(document), DetailsPanel(document)
        self._cards, lower = down(margins=(6, 4, 6, 0)), QWidget()
        lower.setLayout(down(self._cards, (self.details, 1), margins=(0, 0, 0, 0), spacing=0))
        self.setLayout(down(rows := splitter(self.small_map, lower, vertical=True), margins=(0, 0, 0, 0)))
        rows.setStretchFactor(1, 1)
        rows.setSizes([940, 1060])

    def add_card(self, card: QWidget) -> None:
        self._cards.addWidget(card)

    def sizeHint(self) -> QSize:
        return QSize(WIDTH_IN_LINES * self.fontMetrics().height(), 600)
