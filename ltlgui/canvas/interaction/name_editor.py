"""A field on the map for renaming a terminal. Enter or leaving it keeps the name, and Escape does not."""

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from ltlgui.canvas.interaction.map_state import MapState
from ltlgui.editing.terminal_edits import rename_terminal


class NameEditor(QLineEdit):
    def __init__(self, state: MapState, parent: QWidget) -> None:
        super().__init__(parent, maxLength=200)
        self.setAccessibleName("Terminal name")
        self._state, self._map = state, parent
        self._id: str | None = None
        self.hide()
        state.document.network_changed.connect(self._close)
        state.changed.connect(self._follow_terminal)

    def open(self, id: str) -> None:
        network = self._state.document.network
        self._id = id
        self.setText(network.terminals[network.index[id]].label)
        self.setModified(False)
        self.resize(170, self.sizeHint().height())
        self._follow_terminal()
        self.show()
        self.selectAll()
        self.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._close()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.commit()
        else:
            super().keyPressEvent(event)
        event.accept()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self.commit()

    def commit(self) -> None:
        id = self._id
        self._close()
        if id is not None and self.isModified():
            rename_terminal(self._state.document, id, self.text())

    @Slot()
    def _close(self) -> None:
        self._id = None
        if self.hasFocus():
            self._map.setFocus()
        self.hide()

    @Slot()
    def _follow_terminal(self) -> None:
        if (place := self._state.document.network.index.get(self._id or "")) is not None:
            x, y = self._state.viewport.to_screen(self._state.scene.points[place])
            room = self._map.size() - self.size()
            self.move(int(min(max(x + 12, 0), room.width())), int(min(max(y - self.height() / 2, 0), room.height())))
