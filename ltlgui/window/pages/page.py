"""The base class of the pages, and the way to bring any panel into sight."""

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QSplitter, QStackedWidget, QTabWidget, QWidget

from ltlgui.window.menus import Menus


class Page(QWidget):
    """One job, with the whole window. It gets a tab and a key by being in the main window's list of pages."""

    title = ""
    purpose = ""
    """One sentence, for the tab's tooltip."""
    failed = Signal(object)
    """With an unexpected exception."""

    def add_to_menus(self, menus: Menus) -> None:
        """Adds the page's commands."""

    def shows_cost(self) -> bool:
        """Whether the cost is in sight on the page, so that the header need not repeat it."""
        return False

    def shut_down(self) -> None:
        """Ends the page's threads."""


def reveal(widget: QWidget) -> None:
    """Turns to the widget's page and tab, and unfolds the panel that it is in."""
    while (parent := widget.parentWidget()) is not None:
        if isinstance(parent, QSplitter):
            widget.show()
        elif isinstance(parent, QStackedWidget) and isinstance(tabs := parent.parentWidget(), QTabWidget):
            tabs.setTabVisible(tabs.indexOf(widget), True)
            tabs.setCurrentWidget(widget)
        elif isinstance(parent, QStackedWidget):
            parent.setCurrentWidget(widget)
        widget = parent


def splitter(*parts: QWidget, grows: int = 0, vertical: bool = False) -> QSplitter:
    """Puts the parts side by side, or one above the other. The part numbered `grows` takes the spare room."""
    orientation = Qt.Orientation.Vertical if vertical else Qt.Orientation.Horizontal
    result = QSplitter(orientation, childrenCollapsible=False, handleWidth=1)
    result.setProperty("role", "panes")
    for number, part in enumerate(parts):
        result.addWidget(part)
        result.setStretchFactor(number, int(number == grows))
    return result


class FoldAction(QAction):
    """Folds a panel away or brings it back, and is checked while the panel is unfolded."""

    def __init__(self, text: str, keys: str, panel: QWidget) -> None:
        super().__init__(text, panel, checkable=True, checked=True, shortcut=QKeySequence(keys))
        self._panel = panel
        self.setToolTip(f"Fold or unfold the {text.replace('&', '').lower()} ({keys})")
        self.triggered.connect(self._fold_or_unfold)
        panel.installEventFilter(self)

    def _fold_or_unfold(self) -> None:
        if self._panel.isVisible():
            self._panel.hide()
        else:
            reveal(self._panel)
            self.setChecked(True)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.ShowToParent, QEvent.Type.HideToParent):
            self.setChecked(event.type() == QEvent.Type.ShowToParent)
        return False
