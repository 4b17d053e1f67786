"""A drop-down list of the nights that can be planned without a new file."""

import datetime
from collections.abc import Collection

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QComboBox

from ltlgui.analysis.formatting import format_date
from ltlgui.panels.text import tooltip
from ltlgui.project.operating_days import night_dates
from ltlgui.project.scenario import Scenario


class NightBox(QComboBox):
    chosen = Signal(object)
    """With a date."""

    def __init__(self) -> None:
        super().__init__(placeholderText="Or pick a past night", maxVisibleItems=20, minimumContentsLength=23)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setToolTip(tooltip("A night of a file that you opened, one that was accepted, or one of the history."))
        self.dates: list[datetime.date] = []
        self._texts: list[str] = []
        self.activated.connect(self._choose)

    def fill(self, scenario: Scenario, of_file: Collection[datetime.date], shown: datetime.date | None) -> None:
        """Lists the nights, the latest first, and hides if there is none."""
        history, accepted = scenario.network.history, {each.date for each in scenario.accepted}
        self.dates = sorted({*of_file, *accepted, *(night_dates(history) if history else ())}, reverse=True)
        states = dict.fromkeys(of_file, ", not accepted") | dict.fromkeys(accepted, ", accepted")
        texts = [format_date(each) + states.get(each, "") for each in self.dates]
        if texts != self._texts:
            self._texts = texts
            self.clear()
            self.addItems(texts)
        self.setCurrentIndex(self.dates.index(shown) if shown in self.dates else -1)
        self.setVisible(bool(texts))

    @Slot(int)
    def _choose(self, place: int) -> None:
        self.chosen.emit(self.dates[place])
