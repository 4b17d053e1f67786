"""Asks which terminal's loading sheet to print."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from ltlgui.dialogs.form_dialog import FormDialog
from ltlgui.editing.document import Document
from ltlgui.panels.whatif.terminal_box import TerminalBox, by_name

_INTRO = "One terminal's sheet alone, as a PDF: the trailer for each destination, and its empties."


class LoadingSheetDialog(FormDialog):
    chosen = Signal(str)
    """With the terminal's id, once the dialog has closed."""

    def __init__(self, document: Document, parent: QWidget | None = None, intro: str = _INTRO) -> None:
        super().__init__("Loading Sheet", intro, "Export…", parent)
        named = by_name(document.network)
        self.terminal = TerminalBox("Type the first letters of its name to find it.", "")
        self.terminal.fill(named, min(document.selection.terminals, default=named[0][1]))
        self.form.addRow("Terminal", self.terminal)
        self.terminal.setFocus()
        self.accepted.connect(lambda: self.chosen.emit(self.terminal.currentData()))

    def apply(self) -> None:
        """Does nothing, since every choice is a good one."""
