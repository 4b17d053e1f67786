"""A doubt about the plan, with the button that mends it."""

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QPushButton, QWidget

from ltlgui.analysis.cautions import Caution
from ltlgui.panels.layouts import across, down
from ltlgui.panels.text import plain_label


class CautionCard(QWidget):
    accepted = Signal(object)
    """With the `Caution` whose offer was taken."""

    def __init__(self, wide: bool = False) -> None:
        super().__init__()
        self._caution: Caution | None = None
        self.text, self.offer = plain_label(role="warning", wrap=True), QPushButton()
        self.offer.clicked.connect(self._accept)
        if wide:
            self.setLayout(across((self.text, 1), self.offer, margins=(0, 0, 0, 0), spacing=8))
        else:
            self.setLayout(down(self.text, self.offer, margins=(0, 0, 0, 4), spacing=4))

    def show_caution(self, caution: Caution | None) -> None:
        self._caution = caution
        self.setVisible(caution is not None)
        if caution is not None:
            self.text.setText(caution.text)
            self.offer.setText(caution.offer)
            self.offer.setVisible(bool(caution.offer))

    @Slot()
    def _accept(self) -> None:
        self.accepted.emit(self._caution)
