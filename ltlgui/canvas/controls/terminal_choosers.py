"""Two ways to choose a terminal: a search box, and the list of destinations."""

from PySide6.QtCore import QModelIndex, QStringListModel, Qt, Signal, Slot
from PySide6.QtWidgets import QComboBox, QCompleter, QLineEdit, QWidget

from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.importing.text import name_key
from ltlgui.project.network import Network, Terminal

_MOST_SUGGESTIONS = 12


def find_terminals(network: Network, typed: str) -> list[Terminal]:
    """The terminals that match what was typed: whole matches, then names that begin so, then those that contain it."""
    wanted = name_key(typed)
    ranked = []
    for terminal in network.terminals if wanted else ():
        names = name_key(terminal.label), name_key(terminal.id)
        if any(wanted in name for name in names):
            ranked.append((wanted not in names, not names[0].startswith(wanted), names[0], terminal.id))
    return [network.terminals[network.index[rank[-1]]] for rank in sorted(ranked)]


class SearchBox(QLineEdit):
    found = Signal(str)

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent, placeholderText="Find terminal")
        self.setAccessibleName("Find terminal")
        self._document = document
        self._ids: list[str] = []
        self._names = QStringListModel(self)
        self._suggestions = QCompleter(self._names, self)
        self._suggestions.setWidget(self)
        self._suggestions.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self._suggestions.activated[QModelIndex].connect(self._choose)  # type: ignore[index]
        self.textEdited.connect(self._suggest)
        self.returnPressed.connect(self._choose_best)

    @Slot(str)
    def _suggest(self, typed: str) -> None:
        matches = find_terminals(self._document.network, typed)[:_MOST_SUGGESTIONS]
        self._ids = [each.id for each in matches]
        self._names.setStringList([each.label for each in matches])
        popup = self._suggestions.popup()
        assert popup is not None
        popup.setTextElideMode(Qt.TextElideMode.ElideRight)
        self._suggestions.complete(self.rect().adjusted(min(self.width() - 200, 0), 0, 0, 0))
        popup.setCurrentIndex(self._suggestions.completionModel().index(0, 0))

    @Slot(QModelIndex)
    def _choose(self, index: QModelIndex) -> None:
        if self.text():
            self._report(self._ids[index.row()])

    @Slot()
    def _choose_best(self) -> None:
        popup = self._suggestions.popup()
        if popup is not None and popup.isVisible() and popup.currentIndex().isValid():
            self._choose(popup.currentIndex())
            popup.hide()
        elif matches := find_terminals(self._document.network, self.text()):
            self._report(matches[0].id)
        elif self.text():
            self._document.refused.emit(f"No terminal matches “{self.text()}”.")

    def _report(self, id: str) -> None:
        self.clear()
        if id in self._document.network.index:
            self.found.emit(id)


class DestinationBox(QComboBox):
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
        """Chooses the next or previous destination, without stopping at "All services"."""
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
