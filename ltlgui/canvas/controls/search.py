"""Finds a terminal by typing part of its name or id."""

from PySide6.QtCore import QModelIndex, QStringListModel, Qt, Signal, Slot
from PySide6.QtWidgets import QCompleter, QLineEdit, QWidget

from ltlgui.editing.document import Document
from ltlgui.importing.text import name_key
from ltlgui.project.network import Network, Terminal

_MOST_SUGGESTIONS = 12


def find_terminals(network: Network, typed: str) -> list[Terminal]:
    """Whole matches first, then names that begin so, then those that contain it."""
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
