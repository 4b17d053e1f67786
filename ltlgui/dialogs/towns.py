"""A field that finds a town as it is typed, and the dialog that adds terminals with it."""

from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, QStringListModel, Qt, Signal, Slot
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCompleter, QDialog, QLineEdit, QPushButton, QWidget

from ltlgui.editing.document import Document
from ltlgui.editing.terminal_edits import add_terminal, terminal_in
from ltlgui.importing.places.gazetteer import gazetteer
from ltlgui.importing.places.lookup import countries_of, matching_towns
from ltlgui.panels.layouts import across, down
from ltlgui.panels.text import plain_label


class TownBox(QLineEdit):
    """A field that suggests towns. Enter takes the one that is marked in the list below it."""

    chosen = Signal(int)
    """With the town's number."""
    not_found = Signal(str)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent, placeholderText="Type a town or a postcode", maxLength=120)
        self.setAccessibleName("Town")
        self.countries: Sequence[str] = ()
        """Towns in these are offered first."""
        self._towns: list[int] = []
        self._names = QStringListModel(self)
        self.suggestions = QCompleter(self._names, self, maxVisibleItems=8)
        self.suggestions.setWidget(self)
        self.suggestions.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.suggestions.activated[QModelIndex].connect(self._choose)  # type: ignore[index]
        self.textEdited.connect(self._suggest)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
            return
        # Enter must not also press the default button of the dialog.
        event.accept()
        popup = self.suggestions.popup()
        if popup is not None and popup.isVisible() and popup.currentIndex().isValid():
            popup.hide()
            self._choose(popup.currentIndex())
        elif self.text().strip():
            self._suggest(self.text())
            if not self._towns:
                self.not_found.emit(f"No town matches “{self.text()}”.")

    @Slot(str)
    def _suggest(self, typed: str) -> None:
        self._towns = matching_towns(typed, self.countries)
        self._names.setStringList(gazetteer().distinct_names(self._towns))
        popup = self.suggestions.popup()
        assert popup is not None
        self.suggestions.complete()
        popup.setCurrentIndex(self.suggestions.completionModel().index(0, 0))

    @Slot(QModelIndex)
    def _choose(self, index: QModelIndex) -> None:
        if self.text():
            self.clear()
            self.chosen.emit(self._towns[index.row()])


class AddTownsDialog(QDialog):
    """Adds a terminal at each chosen town, as one undo step each, and stays open for the next."""

    added = Signal()

    def __init__(self, document: Document, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Add Town")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document = document
        self._doubted: int | None = None
        self.town = TownBox()
        self.status = plain_label("Each town that you choose becomes a terminal.", "muted", wrap=True)
        self.town.setMinimumWidth(52 * self.fontMetrics().averageCharWidth())
        self.town.countries = countries_of(document.network.terminals)
        done = QPushButton("Done", autoDefault=False)
        done.clicked.connect(self.accept)
        self.setLayout(down(self.town, across((self.status, 1), done), margins=(16, 16, 16, 14), spacing=10))
        self.town.chosen.connect(self._add)
        self.town.not_found.connect(self.status.setText)

    @Slot(int)
    def _add(self, number: int) -> None:
        town, before = gazetteer().town(number), len(self._document.network.terminals)
        if (twin := terminal_in(self._document.network, town)) and number != self._doubted:
            self._doubted = number
            self.status.setText(f"The terminal {twin.label} is there already. To add a second, choose the town again.")
            return
        self._doubted = None
        add_terminal(self._document, town.lon, town.lat, town)
        if len(terminals := self._document.network.terminals) > before:
            self.town.countries = [*self.town.countries, town.country]
            kind = "a break-bulk" if terminals[-1].type == "breakbulk" else "an end-of-line terminal"
            self.status.setText(f"Added {terminals[-1].label} as {kind}. Type another.")
            self.added.emit()
