"""Cost and lower bound against a parameter. Importing this loads pyqtgraph, which takes a while."""

from html import escape

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from ltlgui import theme
from ltlgui.analysis.formatting import format_amount, with_unit_in_brackets
from ltlgui.panels.convergence_plot import CostAxis, colour_axes, hold_still
from solver.model.arrays import Floats

MOST_TICKS = 8


class SweepPlot(pg.PlotWidget):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent, axisItems={"left": CostAxis("left")})
        self.setAntialiasing(True)
        plot = self.getPlotItem()
        hold_still(plot)
        plot.layout.setContentsMargins(2, 8, 12, 2)
        plot.getAxis("left").setStyle(maxTickLevel=0)
        self.bounds, self.costs = plot.plot(antialias=True), plot.plot(antialias=True)
        for line in (self.bounds, self.costs):
            line.curve.setSegmentedLineMode("off")

    def show_sweep(self, title: str, values: Floats, costs: Floats, bounds: Floats, money: str) -> None:
        """A cost or a bound is NaN where there is none."""
        colours, plot = theme.current(), self.getPlotItem()
        self.setBackground(colours.surface)
        colour_axes(plot, colours)
        lines = (self.costs, costs, "o", Qt.PenStyle.SolidLine), (self.bounds, bounds, "t1", Qt.PenStyle.DashLine)
        for (line, heights, symbol, style), colour in zip(lines, colours.series, strict=False):
            pen = pg.mkPen(colour, width=2, style=style)
            points = np.column_stack([values, heights])[np.isfinite(heights)]
            line.setData(*points.T, pen=pen, symbol=symbol, symbolSize=7, symbolBrush=colour, symbolPen=None)
        keys = zip((escape(with_unit_in_brackets("● Cost", money)), "▲ Lower bound"), colours.series, strict=False)
        legend = "".join(f"&nbsp;&nbsp;&nbsp;<span style='color: {colour}'>{name}</span>" for name, colour in keys)
        plot.getAxis("bottom").enableAutoSIPrefix(False)
        plot.setLabel("bottom", f"<span style='color: {colours.text}'>{escape(title)}</span>{legend}")
        ticks = values[:: -(-len(values) // MOST_TICKS)].tolist()
        plot.getAxis("bottom").setTicks([[(value, format_amount(value)) for value in ticks]])
        plot.setXRange(values.min(), values.max(), padding=0.07)
        known = np.concatenate([costs, bounds])
        known = known[np.isfinite(known)]
        low, high = (known.min(), known.max()) if len(known) else (0.0, 1.0)
        margin = max(0.1 * (high - low), 0.001 * high) or 1.0
        plot.setYRange(low - margin, high + margin, padding=0)
