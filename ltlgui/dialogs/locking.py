"""Locks a next terminal, whether or not there is a plan."""

from PySide6.QtWidgets import QComboBox, QWidget

from ltlgui.dialogs.form_dialog import FormDialog
from ltlgui.editing.document import Document
from ltlgui.editing.typed_values import with_locked_next


class LockDialog(FormDialog):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__("Lock a Next Terminal", "Every plan will send this freight this way.", "Lock", parent)
        self._document = document
        network, selection = document.network, document.selection
        terminal = network.index[min(selection.terminals)] if selection.terminals else 0
        destination = network.index[selection.destination] if selection.destination else int(terminal == 0)
        self.terminal = self._add_chooser("At terminal", terminal)
        self.destination = self._add_chooser("freight for", destination)
        self.next_terminal = self._add_chooser("goes next to", destination)

    def _add_chooser(self, title: str, place: int) -> QComboBox:
        chooser = QComboBox()
        chooser.addItems(self._document.network.distinct_labels)
        chooser.setCurrentIndex(place)
        self.form.addRow(title, chooser)
        return chooser

    def apply(self) -> None:
        cell = self.terminal.currentIndex(), self.destination.currentIndex(), self.next_terminal.currentText()
        self._document.edit_network("Lock a next terminal", with_locked_next(self._document.network, [cell]))
