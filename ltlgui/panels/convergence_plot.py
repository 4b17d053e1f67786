"""The plot of cost, lower bound and gap against time. Importing it loads pyqtgraph, which takes a while."""

import html
import math
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QWidget

from ltlgui import theme
from ltlgui.theme import Theme
from ltlgui.theme.images import write_image
from solver.model.arrays import Floats
from solver.running.progress import OPTIMAL_GAP_PERCENT, HistoryPoint, gap_percent

EXPORT_SIZE = QSize(1000, 380)
LARGEST_GAP_SHOWN = 200.0
"""In per cent. The gap axis ends here, unless that would leave it less than a factor of ten."""
FIRST_LOG_SECOND = 0.01


class Curve(NamedTuple):
    """One run of the solver."""

    label: str
    history: Sequence[HistoryPoint]
    money: str = ""


def focused_range(curves: Sequence[Curve]) -> tuple[float, float]:
    """The costs to show. A first plan and bound can be far off, and would squeeze the rest into one line."""
    values = [value for curve in curves for point in curve.history for value in point[1:] if 0 < value < math.inf]
    last = [value for curve in curves for value in curve.history[-1][1:] if 0 < value < math.inf]
    if not last:
        return 0.0, 1.0
    midway = (next(each for each in curve.history if each.seconds >= curve.history[-1].seconds / 3) for curve in curves)
    gap_midway = max(point.cost - point.lower_bound for point in midway)
    reach = max(1.5 * (max(last) - min(last)), 0.004 * max(last), min(gap_midway, 0.1 * max(last)))
    low, high = max(min(values), min(last) - reach), min(max(values), max(last) + reach)
    margin = max(0.08 * (high - low), 0.0002 * high)
    return low - margin, high + margin


def hold_still(plot: pg.PlotItem) -> None:
    """Gives a plot its grid, and makes it ignore the mouse."""
    plot.setMenuEnabled(False)
    plot.setMouseEnabled(False, False)
    plot.hideButtons()
    plot.showGrid(True, True, 0.5)


def colour_axes(plot: pg.PlotItem, colours: Theme) -> None:
    for side in ("left", "bottom"):
        plot.getAxis(side).setPen(colours.border)
        plot.getAxis(side).setTextPen(colours.muted)


class CostAxis(pg.AxisItem):
    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        decimals = max(0, math.ceil(-math.log10(spacing)))
        return [f"{value:,.{decimals}f}" for value in values]


class _TimeAxis(pg.AxisItem):
    logarithmic = False

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        if self.logarithmic:
            return [(1.0, [float(power) for power in range(math.ceil(low), math.floor(high) + 1)])]
        return [_round_steps(low, high, size / 70)]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        return [f"{10**value if self.logarithmic else value:g} s" for value in values]


class _GapAxis(pg.AxisItem):
    """An axis whose values are the logarithms of percentages."""

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        decade = size / (high - low) if high > low else 0
        steps = (1, 1.5, 2, 3, 5, 7) if decade > 150 else (1, 2, 5) if decade > 50 else (1,)
        ticks = [power + math.log10(step) for power in range(math.floor(low), math.ceil(high) + 1) for step in steps]
        return [(1.0, [tick for tick in ticks if low <= tick <= high])]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        return [f"{10**value:.3g}%" for value in values]


def _round_steps(low: float, high: float, most: float) -> tuple[float, list[float]]:
    least = max(high - low, 1e-9) / max(most, 1)
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
    return step, [step * k for k in range(math.ceil(low / step), math.floor(high / step) + 1)]


class ConvergencePlot(pg.GraphicsLayoutWidget):
    """Plots cost and bound, and the gap. Curves after the first are thinner, to compare with."""

    def __init__(self, parent: QWidget | None = None, line_scale: float = 1.0) -> None:
        super().__init__(parent)
        self._line_scale = line_scale
        self.setAntialiasing(True)
        self.ci.setContentsMargins(6, 0, 14, 2)
        self.ci.setSpacing(14)
        self.costs = self.addPlot(axisItems={"left": CostAxis("left"), "bottom": _TimeAxis("bottom")})
        self.gaps = self.addPlot(axisItems={"left": _GapAxis("left"), "bottom": _TimeAxis("bottom")})
        self.ci.layout.setColumnStretchFactor(0, 4)
        self.ci.layout.setColumnStretchFactor(1, 3)
        self.legend = self.gaps.addLegend(offset=(-4, 2), verSpacing=-6, sampleType=_FixedSample)
        self.legend.setFlag(self.legend.GraphicsItemFlag.ItemIgnoresTransformations, False)
        self._lines: list[tuple[pg.PlotCurveItem, ...]] = []
        self._styled_for: tuple[Theme, list[str], str] | None = None
        self.costs.getAxis("left").setStyle(maxTickLevel=0)
        for plot in (self.costs, self.gaps):
            hold_still(plot)
            plot.getAxis("bottom").setStyle(hideOverlappingLabels=False)

    def show_costs_only(self, with_axes: bool) -> None:
        """Leaves out the gap and the titles, for a small plot."""
        if self.gaps.isVisible():
            self.gaps.hide()
            self.ci.removeItem(self.gaps)
            self.ci.layout.setColumnStretchFactor(1, 0)
            self.ci.setSpacing(0)
        self.ci.setContentsMargins(0, 4, 8 * with_axes, 0)
        self.costs.setTitle(None)
        self.costs.showAxes((with_axes, False, False, with_axes), showValues=with_axes)

    def show_curves(self, curves: Sequence[Curve], colours: Theme, log_time: bool = False) -> None:
        curves = [curve for curve in curves if curve.history]
        self._apply_style(colours, [curve.label for curve in curves], curves[0].money if curves else "")
        low, high = focused_range(curves)
        end = max([0.1, *(curve.history[-1].seconds for curve in curves)])
        all_gaps = []
        for curve, lines in zip(curves, self._lines, strict=True):
            seconds, costs, bounds = np.array(curve.history, float).T
            times = np.log10(np.maximum(seconds, FIRST_LOG_SECOND)) if log_time else seconds
            gaps = np.log10([max(gap_percent(*point[1:]), OPTIMAL_GAP_PERCENT) for point in curve.history])
            all_gaps += [gap for gap in gaps if gap < math.inf]
            for line, values in zip(lines[:2], (costs, bounds), strict=True):
                # Qt is slow to draw dashes that run far out of sight.
                near = np.clip(values, 2 * low - high, 2 * high - low)
                line.setData(*_steps(times, np.where(np.isfinite(values), near, np.inf)))
            lines[2].setData(*_steps(times, gaps))
        least, most = min(all_gaps, default=0.0), max(all_gaps, default=1.0)
        self.gaps.setYRange(least - 0.2, min(most, max(math.log10(LARGEST_GAP_SHOWN), least + 1)) + 0.25, padding=0)
        self.costs.setYRange(low, high, padding=0)
        for plot in (self.costs, self.gaps):
            plot.getAxis("bottom").logarithmic = log_time
            span = (math.log10(FIRST_LOG_SECOND), math.log10(end)) if log_time else (0, end)
            plot.setXRange(*span, padding=0.05)

    def _apply_style(self, colours: Theme, labels: list[str], money: str) -> None:
        if self._styled_for == (colours, labels, money):
            return
        self._styled_for = colours, labels, money
        self.setBackground(colours.surface)
        costs_title = "Cost (solid) and lower bound (dashed)" + html.escape(f", in {money}") * bool(money)
        for plot, title in ((self.costs, costs_title), (self.gaps, "Gap")):
            plot.clear()
            plot.setTitle(title, color=colours.text, size=f"{self.font().pointSizeF():g}pt")
            colour_axes(plot, colours)
        self.legend.setVisible(len(labels) > 1)
        self.legend.setLabelTextColor(colours.text)
        self.legend.setBrush(pg.mkBrush(colours.surface + "d0"))
        self._lines = []
        for place, label in enumerate(labels):
            colour = QColor(colours.series[place % len(colours.series)])
            width = self._line_scale * (1.3 if place else 2)
            solid, dashed = pg.mkPen(colour, width=width), pg.mkPen(colour, width=width, dash=(3, 2))
            cost, bound = (pg.PlotCurveItem(pen=pen, antialias=True) for pen in (solid, dashed))
            gap = pg.PlotCurveItem(pen=solid, antialias=True, name=label)
            for plot, line in ((self.costs, cost), (self.costs, bound), (self.gaps, gap)):
                line.setSegmentedLineMode("off")
                line.setZValue(-place)
                plot.addItem(line)
            self._lines.append((cost, bound, gap))


class _FixedSample(pg.ItemSample):
    """A legend entry that ignores clicks. pyqtgraph's would hide only one of a run's three lines."""

    def mouseClickEvent(self, event: object) -> None:
        pass


def _steps(times: Floats, values: Floats) -> tuple[Floats, Floats]:
    """The points of a step line, on which a value holds until the next."""
    known = np.isfinite(values)
    return np.repeat(times[known], 2)[1:], np.repeat(values[known], 2)[:-1]


def paint_plot(painter: QPainter, target: QRectF, curves: Sequence[Curve], width: int = EXPORT_SIZE.width()) -> None:
    """Paints the plot in the light theme, as on a screen `width` pixels wide. Needs the GUI thread."""
    # The pens' widths are in the device's pixels, however the picture is scaled.
    plot = ConvergencePlot(line_scale=painter.deviceTransform().m11() * target.width() / width)
    plot.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    plot.resize(width, round(width * target.height() / target.width()))
    plot.show()
    plot.show_curves(curves, theme.LIGHT)
    # Away from the window, even a single run needs its name.
    plot.legend.show()
    # An axis learns how wide its labels are by being painted.
    for _ in range(2):
        plot.grab()
        plot.costs.layout.activate()
        plot.gaps.layout.activate()
    painter.fillRect(target, QColor(theme.LIGHT.surface))
    plot.scene().prepareForPaint()
    plot.scene().render(painter, target, plot.sceneRect())
    plot.hide()
    plot.deleteLater()


def export_plot(curves: Sequence[Curve], path: Path) -> None:
    area = QRectF(0, 0, EXPORT_SIZE.width(), EXPORT_SIZE.height())
    write_image(path, EXPORT_SIZE, "Cost, lower bound and gap", lambda painter: paint_plot(painter, area, curves))
