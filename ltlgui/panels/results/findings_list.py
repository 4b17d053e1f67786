"""Broken rules and conflicts, each of which can be looked up on the canvas."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from solver import BrokenRule


class FindingsList(QListWidget):
    chosen = Signal()
    """The finding's place is now the document's selection."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._findings: Sequence[BrokenRule] = ()
        self.setWordWrap(True)
        self.setAlternatingRowColors(True)
        self.setSpacing(2)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setToolTip("Click one to see it on the map.")
        self.itemSelectionChanged.connect(self._choose)
        self.itemClicked.connect(self._choose)

    def show_findings(self, findings: Sequence[BrokenRule]) -> None:
        if findings != self._findings:
            self._findings = ()
            self.clear()
            self._findings = findings
            for finding in findings:
                QListWidgetItem(finding.message, self)

    def choose_first(self) -> None:
        """Selects the first finding that has a place on the map. A count of others may stand before it."""
        places = (place_of(each, self._document.network.ids) for each in self._findings)
        self.clearSelection()
        self.setCurrentRow(next((row for row, place in enumerate(places) if place != Selection()), 0))
        self.scrollToTop()

    @Slot()
    def _choose(self) -> None:
        if self.selectedItems() and self._findings:
            self._document.select(place_of(self._findings[self.currentRow()], self._document.network.ids))
            self.chosen.emit()


def place_of(finding: BrokenRule, ids: Sequence[str]) -> Selection:
    if finding.lane is not None:
        return Selection(lane=(ids[finding.lane[0]], ids[finding.lane[1]]))
    if finding.demand is not None:
        return Selection(demand=(ids[finding.demand[0]], ids[finding.demand[1]]))
    return Selection(frozenset() if finding.terminal is None else frozenset({ids[finding.terminal]}))
