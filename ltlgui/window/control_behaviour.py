"""How the controls of every window behave, where Qt's own way causes accidents or confusion."""

from collections.abc import Iterator
from itertools import pairwise

from PySide6.QtCore import QEvent, QObject, Qt, Slot
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import (
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QDialog,
    QGridLayout,
    QLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QSplitter,
    QStackedWidget,
    QTabWidget,
    QWidget,
)

from ltlgui.theme.styling import set_look


class ControlBehaviour(QObject):
    """Sets each window's tab order, and stops stray wheel events.

    A dialog gets this when it first has the focus, because a filter on the whole application would slow every event.
    """

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        if isinstance(application := QApplication.instance(), QApplication):
            application.focusChanged.connect(self._follow_focus)

    def apply_to(self, contents: QWidget) -> None:
        controls = [*in_reading_order(contents)]
        for control in controls:
            if isinstance(control, QComboBox | QAbstractSpinBox):
                # Otherwise the wheel itself would give it the focus.
                control.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
                control.installEventFilter(self)
            elif isinstance(control, QAbstractItemView):
                control.setTabKeyNavigation(False)
        # After the last control Tab goes to whatever follows the window, and only what takes the focus can be ordered.
        window = contents.window()
        window.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for first, second in pairwise([window, *controls]):
            QWidget.setTabOrder(first, second)
        window.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # A box keeps the focus after a choice, and scrolling on through the panel must not change that choice.
        if event.type() != QEvent.Type.Wheel or (isinstance(watched, QAbstractSpinBox) and watched.hasFocus()):
            return False
        event.ignore()
        return True

    @Slot(QWidget, QWidget)
    def _follow_focus(self, _: QWidget | None, focused: QWidget | None) -> None:
        if focused is None:
            return
        window = focused.window()
        if isinstance(window, QDialog) and not window.property("behaviour_applied"):
            window.setProperty("behaviour_applied", True)
            self.apply_to(window)
        if QGuiApplication.mouseButtons() != Qt.MouseButton.NoButton:
            window.setAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange, False)
        # A button shows its focus only to someone who came there by the keyboard.
        if isinstance(focused, QPushButton):
            set_look(focused, "tabbed", window.testAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange))


def in_reading_order(widget: QWidget) -> Iterator[QWidget]:
    """The controls that Tab can reach, as the layouts place them. Qt's own order is that in which they were added."""
    parts: list[QWidget | None]
    if isinstance(widget, QTabWidget):
        # It would stand in for its bar at a second place in the order.
        widget.setFocusProxy(None)  # type: ignore[arg-type]
        widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        parts = [widget.tabBar(), *map(widget.widget, range(widget.count()))]
    elif isinstance(widget, QSplitter | QStackedWidget):
        parts = [*map(widget.widget, range(widget.count()))]
    elif isinstance(widget, QScrollArea):
        widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        parts = [widget.widget()]
    elif widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
        yield widget
        return
    else:
        parts = [*_laid_out(widget.layout())]
    for part in filter(None, parts):
        yield from in_reading_order(part)


def _laid_out(layout: QLayout | None) -> Iterator[QWidget]:
    if layout is None:
        return
    places = list(range(layout.count()))
    if isinstance(layout, QGridLayout):
        places.sort(key=layout.getItemPosition)  # type: ignore[arg-type]
    for item in filter(None, map(layout.itemAt, places)):
        if (widget := item.widget()) is not None:
            yield widget
        else:
            yield from _laid_out(item.layout())


def finish_typing(window: QWidget) -> None:
    """Commits the text of the field being typed in. A shortcut or a menu would leave it uncommitted."""
    if isinstance(field := window.focusWidget(), QLineEdit):
        field.clearFocus()
