"""The button that opens the filter, and beside it one that ends every filter, for as long as any holds."""

from PySide6.QtCore import QSize, Slot
from PySide6.QtWidgets import QSizePolicy, QToolBar, QWidget

from ltlgui.canvas.controls.display_menu import DisplayMenu
from ltlgui.canvas.reacting.state import MapState
from ltlgui.theme.icons import menu_button
from ltlgui.theme.styling import set_role


class FilterButtons(QToolBar):
    def __init__(self, state: MapState, parent: QWidget) -> None:
        super().__init__(parent, iconSize=QSize(16, 16))
        self._state = state
        self.setStyleSheet("QToolBar { padding: 0; spacing: 0; }")
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.menu = DisplayMenu(state, parent)
        self.show_all = self.addAction("Show all", state.clear_filters)
        self.show_all.setToolTip("Ends the filters of the map and of the tables")
        set_role(self.widgetForAction(self.show_all), "link")
        self.addWidget(menu_button("Filter", "filter", "Filter the services, and choose what is shown", self.menu))
        state.changed.connect(self._follow_filters)
        self._follow_filters()

    @Slot()
    def _follow_filters(self) -> None:
        self.show_all.setVisible(self._state.is_filtered)
