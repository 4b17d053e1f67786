"""Messages that float over the window and go by themselves, with no dialog to click away."""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Slot
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QLabel, QMainWindow, QWidget

MOST_LINES = 8
WIDEST = 780
BOTTOM_MARGIN = 26
LEAST_MS = 6000
MS_PER_LETTER = 70


class Notice(QLabel):
    """A message that floats over the foot of its parent until it has been read or is clicked."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self._area = parent
        self.setProperty("role", "notice")
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.hide)
        parent.installEventFilter(self)
        self.hide()

    @Slot(str)
    def say(self, text: str) -> None:
        lines = text.splitlines()
        if len(lines) > MOST_LINES:
            lines[MOST_LINES - 1 :] = ["There are more."]
        self.setText("\n".join(lines))
        self._place()
        self.show()
        self.raise_()
        self._timer.start(LEAST_MS + MS_PER_LETTER * len(self.text()))

    def _place(self) -> None:
        self.ensurePolished()
        natural = self.fontMetrics().size(0, self.text()).width() + 40
        width = min(natural, WIDEST, self._area.width() - 24)
        height = self.heightForWidth(width)
        self.setGeometry((self._area.width() - width) // 2, self._area.height() - height - BOTTOM_MARGIN, width, height)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.hide()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and self.isVisible():
            self._place()
        return False


class StatusNote(Notice):
    """A quiet line for what has been done, where it covers least. One that ends in an ellipsis stays."""

    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self._menu_bar = window.menuBar()
        self.setProperty("role", "status")
        self.setWordWrap(False)

    @Slot(str)
    def say(self, text: str) -> None:
        super().say(text)
        self.setVisible(bool(text))
        if text.endswith("…"):
            self._timer.stop()

    def _place(self) -> None:
        width, bar = min(self.sizeHint().width(), 2 * self._area.width() // 3), self._menu_bar
        if bar.isVisible() and not bar.isNativeMenuBar():
            self.setGeometry(self._area.width() - width, 0, width, bar.height())
        else:
            self.setGeometry(0, self._area.height() - self.sizeHint().height(), width, self.sizeHint().height())
