"""Refreshes a panel only while it can be seen."""

import sys
from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QTimer, SignalInstance, Slot
from PySide6.QtWidgets import QWidget


class LazyRefresh(QObject):
    """Calls `refresh` once for any burst of the signals: soon if the widget is visible, else as it is shown."""

    def __init__(self, widget: QWidget, refresh: Callable[[], None], *signals: SignalInstance) -> None:
        super().__init__(widget)
        self._widget, self._refresh = widget, refresh
        self.pending = True
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.flush)
        widget.installEventFilter(self)
        for signal in signals:
            signal.connect(self.request)

    @Slot()
    def request(self) -> None:
        self.pending = True
        if self._widget.isVisible():
            self._timer.start()

    @Slot()
    def flush(self) -> None:
        if self.pending:
            self.pending = False
            self._refresh()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show:
            try:
                self.flush()
            except Exception as error:
                # Some errors crash PySide if they leave an event filter. This way they are reported like any other.
                sys.excepthook(type(error), error, error.__traceback__)
        return False
