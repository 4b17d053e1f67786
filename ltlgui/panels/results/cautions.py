"""Says that a plan is not sensible, and offers the setting that mends it."""

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QPushButton, QWidget

from ltlgui.analysis.cautions import Caution
from ltlgui.panels.layouts import down
from ltlgui.panels.text import plain_label


class CautionCard(QWidget):
    """One caution at a time, since mending it changes the plan."""

    accepted = Signal(object)
    """With the `Caution` whose offer was taken."""

    def __init__(self) -> None:
        super().__init__()
        self._caution: Caution | None = None
        self.text, self.offer = plain_label(role="warning", wrap=True), QPushButton()
        self.offer.clicked.connect(self._accept)
        self.setLayout(down(self.text, self.offer, margins=(0, 0, 0, 4), spacing=4))

    def show_caution(self, caution: Caution | None) -> None:
        self._caution = caution
        self.setVisible(caution is not None)
        if caution is not None:
            self.text.setText(caution.text)
            self.offer.setText(caution.offer)

    @Slot()
    def _accept(self) -> None:
        self.accepted.emit(self._caution)
