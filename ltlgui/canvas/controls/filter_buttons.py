"""The button that opens the filter, and beside it one that brings back the whole plan, while only a part is shown."""

from PySide6.QtCore import QSize, Slot
from PySide6.QtWidgets import QSizePolicy, QToolBar, QWidget

from ltlgui.canvas.controls.display_menu import DisplayMenu
from ltlgui.canvas.reacting.state import MapState
from ltlgui.editing.selection import Selection
from ltlgui.theme.icons import menu_button
from ltlgui.theme.styling import set_role


class FilterButtons(QToolBar):
    def __init__(self, state: MapState, parent: QWidget) -> None:
        super().__init__(parent, iconSize=QSize(16, 16))
        self._state = state
        self.setStyleSheet("QToolBar { padding: 0; spacing: 0; }")
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.menu = DisplayMenu(state, parent)
        self.show_all = self.addAction("Show all", self._show_all)
        self.show_all.setToolTip("Ends the filters of the map and of the tables, and lets go of the selection")
        set_role(self.widgetForAction(self.show_all), "link")
        self.addWidget(menu_button("Filter", "filter", "Filter the services, and choose what is shown", self.menu))
        state.changed.connect(self._follow_filters)
        self._follow_filters()

    @Slot()
    def _show_all(self) -> None:
        self._state.clear_filters()
        self._state.document.select(Selection())

    @Slot()
    def _follow_filters(self) -> None:
        selection = self._state.document.selection
        narrowed = self._state.document.shown is not None and (len(selection.terminals) == 1 or selection.demand)
        self.show_all.setVisible(bool(self._state.is_filtered or narrowed or selection.destination))
