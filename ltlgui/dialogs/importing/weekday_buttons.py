"""A row of buttons for the operating days of a history."""

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QPushButton, QSizePolicy, QWidget

from ltlgui.panels.layouts import across
from ltlgui.panels.text import tooltip
from ltlgui.project.history import History
from ltlgui.project.operating_days import WEEKDAYS, operating_weekdays


class WeekdayButtons(QWidget):
    changed = Signal(object)
    """With the numbers of the weekdays that are now pressed."""

    def __init__(self) -> None:
        super().__init__()
        self.buttons = [QPushButton(day[:2], autoDefault=False) for day in WEEKDAYS]
        for button, day in zip(self.buttons, WEEKDAYS, strict=True):
            button.setCheckable(True)
            button.setProperty("role", "weekday")
            button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            button.setAccessibleName(day)
            button.setToolTip(tooltip(f"Whether trailers run on {day}. If not, its freight joins the next night."))
            button.clicked.connect(self._announce)
        self.setLayout(across(*((each, 1) for each in self.buttons), margins=(0, 0, 0, 0), spacing=2))

    def show_history(self, history: History) -> None:
        operating, with_freight = operating_weekdays(history), {date.weekday() for date in history.freight.dates}
        for day, button in enumerate(self.buttons):
            button.setChecked(day in operating)
            button.setEnabled(day in with_freight)

    @Slot()
    def _announce(self) -> None:
        self.changed.emit({day for day, button in enumerate(self.buttons) if button.isChecked()})
