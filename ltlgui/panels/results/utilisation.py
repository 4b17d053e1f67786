"""A bar chart of the services by how full they are."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from ltlgui import theme
from ltlgui.analysis.formatting import format_count
from ltlgui.analysis.key_figures import UTILISATION_BANDS as BANDS
from ltlgui.analysis.plan_tables import UTILISATION
from ltlgui.panels.text import tooltip
from solver.model.arrays import Ints

BAND_PERCENT = 100 // BANDS


class UtilisationChart(QWidget):
    """The number of services in each tenth of utilisation."""

    band_chosen = Signal(int)
    """Carries the band's lowest percentage."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.counts = np.zeros(BANDS, int)
        self.setFixedHeight(7 * self.fontMetrics().height())
        self.setMouseTracking(True)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def show_counts(self, counts: Ints | None) -> None:
        self.counts = np.zeros(BANDS, int) if counts is None else counts
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, line = theme.current(), self.fontMetrics().height()
        step, floor = self.width() / BANDS, self.height() - line - 2
        with QPainter(self) as painter:
            painter.setPen(QColor(colours.border))
            painter.drawLine(0, floor, self.width(), floor)
            painter.setPen(QColor(colours.muted))
            axis, align = QRectF(0, floor + 2, self.width(), line), Qt.AlignmentFlag
            for text, side in (("Empty", align.AlignLeft), ("50%", align.AlignHCenter), ("Full", align.AlignRight)):
                painter.drawText(axis, side, text)
            font = painter.font()
            font.setPointSizeF(0.85 * font.pointSizeF())
            painter.setFont(font)
            for band in np.flatnonzero(self.counts):
                height = max(2, (floor - line) * self.counts[band] / self.counts.max())
                bar = QRectF(band * step + 1.5, floor - height, step - 3, height)
                painter.fillRect(bar, colours.utilisation((band + 0.5) / BANDS))
                above = QRectF(band * step, bar.top() - line, step, line)
                painter.drawText(above, align.AlignCenter | Qt.TextFlag.TextDontClip, _short(self.counts[band]))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        band = self._band_at(event.position())
        fullness = f"{band * BAND_PERCENT}% to {(band + 1) * BAND_PERCENT}% full"
        self.setToolTip(tooltip(f"{fullness}: {format_count(self.counts[band], 'service')}. Click to list them."))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.band_chosen.emit(self._band_at(event.position()) * BAND_PERCENT)

    def _band_at(self, point: QPointF) -> int:
        return min(max(int(BANDS * point.x() / self.width()), 0), BANDS - 1)


def band_filter(lowest_percent: int) -> str:
    """The text that makes the table of services show one band."""
    highest, heading = lowest_percent + BAND_PERCENT, UTILISATION[:4].lower()
    return f"{heading} >= {lowest_percent}" + (f" {heading} < {highest}" if highest < 100 else "")


def _short(count: int) -> str:
    return str(count) if count < 1000 else f"{count / 1000:.{int(count < 9950)}f}k"
