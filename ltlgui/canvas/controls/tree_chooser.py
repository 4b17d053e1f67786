"""The list of destinations, for choosing whose tree is shown."""

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QComboBox, QWidget

from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection


class TreeChooser(QComboBox):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent, maxVisibleItems=20, minimumContentsLength=10)
        self.setAccessibleName("Destination")
        self._document = document
        self.setToolTip("Show the tree of one destination. Page Up and Page Down step through them.")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.activated.connect(self._choose)
        document.network_changed.connect(self._list_terminals)
        document.selection_changed.connect(self._follow_selection)
        self._list_terminals()

    def step(self, by: int) -> None:
        """Goes round the destinations without stopping at "All services"."""
        if destinations := self.count() - 1:
            place = self.currentIndex() - 1 if self.currentIndex() or by > 0 else 0
            self._choose((place + by) % destinations + 1)

    @Slot(int)
    def _choose(self, row: int) -> None:
        id = self.itemData(row)
        self._document.select(Selection(frozenset({id}), destination=id) if row else Selection())

    @Slot()
    def _list_terminals(self) -> None:
        self.clear()
        self.addItem("All services")
        for terminal in self._document.network.terminals:
            self.addItem(f"To {terminal.label}", terminal.id)
        self.setEnabled(self.count() > 1)
        self._follow_selection()

    @Slot()
    def _follow_selection(self) -> None:
        self.setCurrentIndex(self._document.network.index.get(self._document.selection.destination or "", -1) + 1)
