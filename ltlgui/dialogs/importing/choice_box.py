"""A combo box of plain values."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Signal, Slot
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox


class ChoiceBox(QComboBox):
    chosen = Signal(object)
    """By the user, and other than before."""

    def __init__(self, choices: Mapping[Any, str] | None = None, value: object = None) -> None:
        super().__init__()
        self._values: list[Any] = []
        self._shown = -1
        self.setMaxVisibleItems(24)
        self.offer(choices or {}, value)
        self.activated.connect(self._announce)

    @property
    def value(self) -> Any:
        return self._values[self.currentIndex()]

    def offer(self, choices: Mapping[Any, str], value: object = None) -> None:
        self._values = list(choices)
        self.clear()
        self.addItems(list(choices.values()))
        self.show_value(value)

    def show_value(self, value: object) -> None:
        self._shown = self._values.index(value) if value in self._values else 0
        self.setCurrentIndex(self._shown)

    def fit_to_cell(self) -> None:
        """The box takes the width of its column, and its list that of the choices."""
        self.view().setMinimumWidth(self.sizeHint().width())
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Ignores the wheel, so that scrolling a table does not change the boxes that pass under the mouse."""
        event.ignore()

    @Slot(int)
    def _announce(self, index: int) -> None:
        if index != self._shown:
            self._shown = index
            self.chosen.emit(self.value)
