"""The three docks round the canvas."""

from PySide6.QtCore import QByteArray, Qt, Slot
from PySide6.QtWidgets import QDockWidget, QMainWindow, QSizePolicy, QTabWidget, QWidget

from ltlgui.panels.layouts import down

Area = Qt.DockWidgetArea

LEAST_SHARE_BELOW = 0.38
"""Of the window's height, for a comparison or a sweep that the user asks to see."""


class TabDock(QDockWidget):
    """Its panels are tabs. The View menu shows and hides it."""

    def __init__(self, title: str, area: Area, window: QMainWindow) -> None:
        super().__init__(title, window)
        self.setObjectName(title)
        self.setFeatures(QDockWidget.DockWidgetFeature.DockWidgetClosable)
        self.setTitleBarWidget(QWidget(self))
        self.tabs = QTabWidget()
        self.setWidget(body := QWidget())
        self._rows = down((self.tabs, 1), margins=(0, 0, 0, 0), spacing=2)
        body.setLayout(self._rows)
        window.addDockWidget(area, self)
        self.tabs.currentChanged.connect(self._claim_height)

    def add(self, panel: QWidget, title: str) -> None:
        self.tabs.addTab(panel, title)
        self._claim_height()

    @Slot()
    def _claim_height(self) -> None:
        """Only the panel on screen does, or the tallest would take room from the map even if it is never opened."""
        policies = QSizePolicy.Policy
        for panel in filter(None, map(self.tabs.widget, range(self.tabs.count()))):
            on_screen = panel is self.tabs.currentWidget()
            panel.setSizePolicy(policies.Preferred, policies.Preferred if on_screen else policies.Ignored)
        self.tabs.updateGeometry()

    def put_aside(self, panel: QWidget) -> None:
        """Its tab stays out of sight until the panel is revealed."""
        if self.tabs.currentWidget() is panel:
            self.tabs.setCurrentIndex(0)
        self.tabs.setTabVisible(self.tabs.indexOf(panel), False)

    def title_of(self, panel: QWidget) -> str:
        return self.tabs.tabText(self.tabs.indexOf(panel))

    def add_above_tabs(self, widget: QWidget) -> None:
        self._rows.insertLayout(self._rows.indexOf(self.tabs), down(widget, margins=(2, 6, 6, 0)))

    def reveal(self, panel: QWidget) -> None:
        self.show()
        self.tabs.setTabVisible(self.tabs.indexOf(panel), True)
        self.tabs.setCurrentWidget(panel)


class Docks:
    def __init__(self, window: QMainWindow, state: QByteArray) -> None:
        self._window, self._state = window, state
        self.in_use = False
        window.setCorner(Qt.Corner.BottomLeftCorner, Area.LeftDockWidgetArea)
        window.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        self.left = TabDock("Parameters", Area.LeftDockWidgetArea, window)
        self.right = TabDock("Results", Area.RightDockWidgetArea, window)
        self.bottom = TabDock("Plot and Tables", Area.BottomDockWidgetArea, window)
        self.all = self.left, self.right, self.bottom
        self._put_away()

    def state(self) -> QByteArray:
        """The layout as the user left it, even while the start page hides the docks."""
        return self._window.saveState() if self.in_use else self._state

    def set_in_use(self, in_use: bool) -> None:
        if in_use == self.in_use:
            return
        self._state, self.in_use = self.state(), in_use
        if not in_use:
            self._put_away()
            return
        for dock in self.all:
            dock.toggleViewAction().setEnabled(True)
        if not self._window.restoreState(self._state):
            self.reset()

    def reset(self) -> None:
        window = self._window
        line, extra = window.fontMetrics().height(), max(window.width() - 1400, 0) // 14
        for dock in self.all:
            dock.show()
        window.resizeDocks([self.left, self.right], [18 * line + extra, 20 * line + extra], Qt.Orientation.Horizontal)
        window.resizeDocks([self.bottom], [round(0.28 * window.height())], Qt.Orientation.Vertical)

    def reveal_below(self, panel: QWidget) -> None:
        self.bottom.reveal(panel)
        height = max(self.bottom.height(), round(LEAST_SHARE_BELOW * self._window.height()))
        self._window.resizeDocks([self.bottom], [height], Qt.Orientation.Vertical)

    def _put_away(self) -> None:
        for dock in self.all:
            dock.hide()
            dock.toggleViewAction().setEnabled(False)
