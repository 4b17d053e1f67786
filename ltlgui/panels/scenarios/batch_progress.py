"""The controls of a batch of solves: its time limit, how far it has come, and Stop."""

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QDoubleSpinBox, QProgressBar, QPushButton, QSizePolicy, QWidget

from ltlgui.panels.layouts import across
from ltlgui.panels.text import plain_label
from ltlgui.solving.batch import Batch

WIDEST_NAME = 160


class BatchProgress(QWidget):
    """Shows which solve of a batch is running, with Stop. It is hidden while none is."""

    def __init__(self, batch: Batch, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._batch = batch
        self.label = plain_label(role="muted")
        self.bar = QProgressBar(maximum=1000, textVisible=False)
        self.bar.setFixedSize(90, 6)
        self.stop = QPushButton("Stop")
        self.stop.clicked.connect(batch.stop)
        self.setLayout(across(self.label, self.bar, self.stop, margins=(6, 0, 0, 0)))
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        batch.changed.connect(self._refresh)
        self.hide()

    @Slot()
    def _refresh(self) -> None:
        batch = self._batch
        self.setVisible(batch.running)
        if batch.running:
            name = batch.scenarios[batch.number].name
            name = self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideMiddle, WIDEST_NAME)
            self.label.setText(f"Solving {batch.number + 1} of {len(batch.scenarios)}: {name}")
            self.bar.setValue(round(1000 * batch.share_done))


def seconds_box(seconds: float) -> QDoubleSpinBox:
    box = QDoubleSpinBox(decimals=1, minimum=0.1, maximum=9999, suffix=" s each")
    box.setToolTip("The time for each solve")
    box.setValue(seconds)
    return box
