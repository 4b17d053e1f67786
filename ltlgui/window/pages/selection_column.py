"""A small map over the details of the selection, for the side of a page of tables."""

from PySide6.QtCore import QSize, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from ltlgui.canvas.small_map import SmallMap
from ltlgui.editing.document import Document
from ltlgui.panels.details import DetailsPanel
from ltlgui.panels.layouts import down
from ltlgui.window.pages.page import splitter

WIDTH_IN_LINES = 27
MOST_AT_ONCE = 100
"""With more terminals the map comes a moment after the table, as drawing both at once would stall the window."""
MAP_DELAY_MS = 50


class SelectionColumn(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.small_map, self.details = SmallMap(document), DetailsPanel(document)
        self._document = document
        self._cards, lower = down(margins=(6, 4, 6, 0)), QWidget()
        lower.setLayout(down(self._cards, (self.details, 1), margins=(0, 0, 0, 0), spacing=0))
        self.setLayout(down(rows := splitter(self.small_map, lower, vertical=True), margins=(0, 0, 0, 0)))
        rows.setStretchFactor(1, 1)
        rows.setSizes([940, 1060])

    def add_card(self, card: QWidget) -> None:
        self._cards.addWidget(card)

    def sizeHint(self) -> QSize:
        return QSize(WIDTH_IN_LINES * self.fontMetrics().height(), 600)

    def showEvent(self, event: QShowEvent) -> None:
        if len(self._document.network.terminals) > MOST_AT_ONCE and not event.spontaneous():
            drawing, policy = self.small_map.map, self.small_map.map.sizePolicy()
            policy.setRetainSizeWhenHidden(True)
            drawing.setSizePolicy(policy)
            drawing.hide()
            QTimer.singleShot(MAP_DELAY_MS, drawing, drawing.show)
