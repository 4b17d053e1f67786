"""Messages that float over the window and go by themselves, with no dialog to click away."""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Slot
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QLabel, QWidget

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
    """A quiet line in the bottom left corner, for what has been done. One that ends in an ellipsis stays."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setProperty("role", "status")
        self.setWordWrap(False)

    @Slot(str)
    def say(self, text: str) -> None:
        super().say(text)
        self.setVisible(bool(text))
        if text.endswith("…"):
            self._timer.stop()

    def _place(self) -> None:
        self.adjustSize()
        self.move(0, self._area.height() - self.height())
