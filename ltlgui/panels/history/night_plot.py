"""The chart of cost by night. Importing this loads pyqtgraph, which takes a while."""

import datetime
from collections.abc import Callable, Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, Qt, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QToolTip, QWidget

from ltlgui import theme
from ltlgui.analysis.formatting import format_day
from ltlgui.panels.convergence_plot import CostAxis, colour_axes, hold_still
from ltlgui.panels.text import tooltip
from ltlgui.theme.colours import blend
from solver.model.arrays import Floats

_BAR_WIDTH = 0.72
_PIXELS_FOR_A_DATE = 80
_MOST_WITH_GAPS = 130
"""Between more bars than this, gaps would be thinner than a pixel, and show as stripes."""
_STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}


class _DateAxis(pg.AxisItem):
    """An axis of nights that names the first of some weeks."""

    dates: Sequence[datetime.date] = ()

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        weeks = np.array([(date.toordinal() - 1) // 7 for date in self.dates])
        firsts = np.flatnonzero(np.diff(weeks, prepend=-1)) if len(weeks) > 10 else np.arange(len(weeks))
        least, ticks = _PIXELS_FOR_A_DATE * (high - low) / max(size, 1), list[float]()
        for night in firsts.tolist():
            if not ticks or night - ticks[-1] >= least:
                ticks.append(night)
        return [(1.0, ticks)]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        return [format_day(self.dates[round(value)]) for value in values]


class NightPlot(pg.PlotWidget):
    """A bar for each night, with a mark at the cost of today's plan. The mouse or the arrow keys choose a night."""

    night_chosen = Signal(int)

    def __init__(self, describe: Callable[[int], str], parent: QWidget | None = None) -> None:
        self._dates = _DateAxis("bottom")
        super().__init__(parent, axisItems={"left": CostAxis("left"), "bottom": self._dates})
        self._describe, self._chosen = describe, 0
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAccessibleName("Cost by night")
        plot = self.getPlotItem()
        hold_still(plot)
        plot.showGrid(False, True, 0.5)
        plot.layout.setContentsMargins(2, 8, 20, 2)
        plot.getAxis("left").setStyle(maxTickLevel=0)
        self._dates.setStyle(tickLength=4, hideOverlappingLabels=False)
        plot.getAxis("left").setZValue(-1000)
        self._band, self.bars = (pg.BarGraphItem(x=[], height=[], width=1) for _ in range(2))
        self.todays = pg.PlotCurveItem(connect="pairs")
        for item in (self._band, self.bars, self.todays):
            plot.addItem(item)

    def show_costs(self, dates: Sequence[datetime.date], costs: Floats, todays: Floats | None) -> None:
        colours, plot, nights = theme.current(), self.getPlotItem(), np.arange(len(dates))
        self.setBackground(colours.surface)
        self._dates.dates = dates
        colour_axes(plot, colours)
        width, no_pen = _BAR_WIDTH if len(dates) <= _MOST_WITH_GAPS else 1.0, pg.mkPen(None)
        self.bars.setOpts(x=nights, height=costs, width=width, brush=colours.series[0], pen=no_pen)
        self.todays.setVisible(todays is not None)
        if todays is not None:
            ends = (nights[:, None] + np.array([-width, width]) / 2).ravel()
            pen = pg.mkPen(colours.series[1], width=3)
            pen.setCapStyle(Qt.PenCapStyle.FlatCap)
            self.todays.setData(ends, todays.repeat(2), pen=pen, connect="pairs")
        top = 1.08 * max(costs.max(), 0 if todays is None else todays.max()) or 1.0
        band = blend(colours.surface, colours.accent, 0.3)
        self._band.setOpts(x=[self._chosen], height=[top], width=max(1.1, len(dates) / 150), brush=band, pen=no_pen)
        plot.setRange(xRange=(-0.7, len(dates) - 0.3), yRange=(0, top), padding=0)

    def mark(self, night: int) -> None:
        self._chosen = night
        self._band.setOpts(x=[night])

    def position_of(self, night: int) -> QPoint:
        box = self.getPlotItem().getViewBox()
        return self.mapFromScene(box.mapViewToScene(pg.Point(night, box.viewRect().center().y())))

    def _night_at(self, pixel: QPoint) -> int:
        return self._nearest(round(self.getPlotItem().getViewBox().mapSceneToView(self.mapToScene(pixel)).x()))

    def _nearest(self, night: int) -> int:
        return min(max(night, 0), len(self._dates.dates) - 1)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.night_chosen.emit(self._night_at(event.position().toPoint()))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons():
            self.mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """pyqtgraph has seen no press, so it must see no release."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if step := _STEPS.get(Qt.Key(event.key())):
            self.night_chosen.emit(self._nearest(self._chosen + step))
        else:
            event.ignore()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and self._dates.dates:
            QToolTip.showText(event.globalPos(), tooltip(self._describe(self._night_at(event.pos()))), self)
            return True
        return super().viewportEvent(event)
