"""The base class of a timetable's views."""

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QLineEdit, QWidget

from ltlgui.analysis.timed_plan import TimedPlan
from ltlgui.editing.document import Document
from ltlgui.panels.refreshing import LazyRefresh
from ltlgui.panels.table import filtering
from ltlgui.panels.table.view import TableView
from ltlgui.panels.text import tooltip


class TimetableView(QWidget):
    """One view of a timetable. The panel shows its `tools` beside the tabs."""

    _given = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.timed: TimedPlan | None = None
        self.tools = QWidget()
        self._refresher = LazyRefresh(self, self._refresh_if_timed, self._given)
        document.selection_changed.connect(self._follow_if_shown)

    def show_timetable(self, timed: TimedPlan | None) -> None:
        self.timed = timed
        self._given.emit()

    def _refresh_if_timed(self) -> None:
        # As the tab comes up, a view may be shown before the panel has given it the timetable of an edited network.
        if self.timed and self.timed.network is self._document.network:
            self._refresh(self.timed)
            self._follow_selection(self.timed)

    @Slot()
    def _follow_if_shown(self) -> None:
        if not self.isVisible():
            self._refresher.request()
        elif timed := self._current():
            self._follow_selection(timed)

    def _current(self) -> TimedPlan | None:
        """The timetable, if that is what the view shows by now."""
        fresh = self.timed and self.timed.network is self._document.network and not self._refresher.pending
        return self.timed if fresh else None

    def _refresh(self, timed: TimedPlan) -> None:
        raise NotImplementedError

    def _follow_selection(self, timed: TimedPlan) -> None:
        raise NotImplementedError


def filter_box(table: TableView) -> QLineEdit:
    box = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
    box.setToolTip(tooltip(filtering.HELP))
    box.setMaximumWidth(170)
    box.textChanged.connect(table.table.set_filter)
    return box
