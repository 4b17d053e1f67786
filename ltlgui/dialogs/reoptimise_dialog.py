"""Tells how the standing plan did on a new export's nights, and offers to change it a little."""

from collections.abc import Callable

from PySide6.QtWidgets import QSpinBox, QWidget

from ltlgui.dialogs.form_dialog import FormDialog
from ltlgui.planning.new_nights import NewNights


class ReoptimiseDialog(FormDialog):
    def __init__(self, nights: NewNights, start: Callable[[int], None], parent: QWidget) -> None:
        super().__init__("The Plan on the New Nights", "\n\n".join(nights.lines), "Re-optimise", parent)
        self._start = start
        self.cancel.setText("Later")
        self.most_changes = QSpinBox(minimum=1, maximum=1_000_000)
        self.most_changes.setValue(nights.few_changes)
        self.form.addRow("Most changes to the plan", self.most_changes)

    def apply(self) -> None:
        self._start(self.most_changes.value())
