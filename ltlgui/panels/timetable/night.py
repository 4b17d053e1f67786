"""A terminal's night as a chart: the arrivals, the freight on the dock and the departures, over one clock."""

from collections import defaultdict

from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt, Signal, Slot
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QToolTip, QWidget

from ltlgui import theme
from ltlgui.analysis.formatting import format_amount, format_measure
from ltlgui.analysis.timed_plan import TimedPlan
from ltlgui.analysis.timetable_details import DockNight, Movement, departure_text, dock_night
from ltlgui.analysis.timetable_tables import clock_text
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.panels.layouts import across, down
from ltlgui.panels.text import tooltip
from ltlgui.panels.timetable.base_view import TimetableView
from ltlgui.panels.whatif.terminal_box import TerminalBox, by_name
from solver.timetable.itineraries import DAY

_BANDS = "Arrivals", "On the dock", "Departures"
_ARRIVALS, _DOCK, _DEPARTURES = range(3)
_BAR, _GAP, _MARGIN = 7.0, 5.0, 8.0
_MOST_TOLD = 12


class NightChart(QWidget):
    """Three bands over one clock, each to its own scale. Movements in one quarter of an hour are stacked."""

    chosen = Signal(int)
    """With the number of the departure that was clicked."""

    def __init__(self) -> None:
        super().__init__()
        self._shown: tuple[TimedPlan, DockNight] | None = None
        self.setMinimumHeight(110)
        self.setAccessibleName("The terminal's arrivals, freight on the dock and departures")
        theme.signals.changed.connect(self.update)

    def show_night(self, timed: TimedPlan, night: DockNight) -> None:
        self._shown = timed, night
        self.update()

    def _band(self, number: int) -> QRectF:
        metrics = self.fontMetrics()
        left = 2 * _MARGIN + max(map(metrics.horizontalAdvance, (*_BANDS, "up to 8,888,888 lb")))
        height = (self.height() - metrics.height() - _GAP) / len(_BANDS)
        return QRectF(left, number * height + _GAP, self.width() - left - 3 * _MARGIN, height - _GAP)

    def bars(self, band: int) -> tuple[list[tuple[QRectF, Movement]], float]:
        """The bars of a band, and the load that its height stands for."""
        assert self._shown
        area, stacked, parts = self._band(band), defaultdict[int, float](float), []
        for each in self._shown[1].arrivals if band == _ARRIVALS else self._shown[1].departures:
            stacked[quarter := round(each.minute / 15)] += each.load
            parts.append((each, 15 * quarter, stacked[quarter]))
        most, width = max(stacked.values(), default=0.0), min(_BAR, area.width() * 15 / DAY)
        scale = area.height() / (most or 1)
        return [
            (QRectF(_x(area, minute) - width / 2, area.bottom() - top * scale, width, each.load * scale), each)
            for each, minute, top in parts
        ], most

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._shown is None:
            return
        (timed, night), colours = self._shown, theme.current()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.surface))
            self._paint_clock(painter, night.start)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            peaks = {_DOCK: self._paint_dock(painter, night)}
            for band, colour in ((_ARRIVALS, colours.series[0]), (_DEPARTURES, colours.series[1])):
                bars, peaks[band] = self.bars(band)
                for bar, _ in bars:
                    # The gap parts a stack, and the least height keeps a small load in sight.
                    painter.fillRect(bar.adjusted(0, min(0.7, bar.height() - 1.5), 0, 0), QColor(colour))
            for band, title in enumerate(_BANDS):
                area = QRectF(_MARGIN, self._band(band).top(), self._band(band).left(), self._band(band).height())
                painter.setPen(QColor(colours.text))
                painter.drawText(area, Qt.AlignmentFlag.AlignTop, title)
                if area.height() >= 1.8 * self.fontMetrics().height():
                    peak = format_measure(_rounded(peaks[band]), timed.network.units.quantity)
                    painter.setPen(QColor(colours.muted))
                    text = f"up to {peak}" if peaks[band] > 1e-9 else "none"
                    painter.drawText(area.translated(0, self.fontMetrics().height()), Qt.AlignmentFlag.AlignTop, text)

    def _paint_clock(self, painter: QPainter, start: int) -> None:
        colours, first, last = theme.current(), self._band(0), self._band(len(_BANDS) - 1)
        room = 1.5 * self.fontMetrics().horizontalAdvance("00:00")
        hours = next((each for each in (1, 2, 3, 4, 6) if first.width() * each / 24 >= room), 12)
        for minute in range(0, DAY + 1, 60 * hours):
            x = round(_x(first, minute))
            painter.setPen(QColor(colours.border))
            painter.drawLine(QLineF(x, first.top(), x, last.bottom()))
            painter.setPen(QColor(colours.muted))
            label = QRectF(x - room, last.bottom() + 2, 2 * room, room)
            painter.drawText(label, Qt.AlignmentFlag.AlignHCenter, clock_text(start + minute))
        painter.setPen(QColor(colours.border))
        for area in map(self._band, range(len(_BANDS))):
            painter.drawLine(QLineF(area.bottomLeft(), area.bottomRight()))

    def _paint_dock(self, painter: QPainter, night: DockNight) -> float:
        area, most, colour = self._band(_DOCK), float(night.on_dock.max()), QColor(theme.current().series[2])
        if most <= 1e-9:
            return 0.0
        points = [area.bottomLeft()]
        for minute, load in enumerate(night.on_dock.tolist()):
            y = area.bottom() - area.height() * load / most
            if y != points[-1].y():
                points += [QPointF(_x(area, minute), points[-1].y()), QPointF(_x(area, minute), y)]
        points += [QPointF(area.right(), points[-1].y()), area.bottomRight()]
        painter.setPen(QPen(colour, 1.2))
        colour.setAlpha(70)
        painter.setBrush(colour)
        painter.drawPolygon(QPolygonF(points))
        return most

    def _under(self, point: QPointF) -> list[Movement]:
        """The movements of the stack that the pointer is on or above, the nearest first."""
        band = next((each for each in (_ARRIVALS, _DEPARTURES) if _beside(self._band(each), point)), None)
        bars = self.bars(band)[0] if self._shown and band is not None else []
        near = [
            (abs(bar.center().y() - point.y()), each) for bar, each in bars if abs(bar.center().x() - point.x()) <= 4
        ]
        return [each for _, each in sorted(near)]

    def tip_at(self, point: QPointF) -> str:
        if self._shown is None:
            return ""
        (timed, night), dock = self._shown, self._band(_DOCK)
        if dock.contains(point):
            minute = min(int(DAY * (point.x() - dock.left()) / dock.width()), DAY - 1)
            return f"{clock_text(night.start + minute)}: {format_amount(_rounded(night.on_dock[minute]))} on the dock"
        movements = self._under(point)
        lines = [departure_text(timed, each.departure) for each in movements[:_MOST_TOLD]]
        return "\n".join(lines + [f"and {len(movements) - _MOST_TOLD} more"] * (len(movements) > _MOST_TOLD))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), tooltip(self.tip_at(QPointF(event.pos()))), self)
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        for nearest in self._under(event.position())[:1]:
            self.chosen.emit(nearest.departure)


def _x(area: QRectF, minute: float) -> float:
    return area.left() + area.width() * minute / DAY


def _beside(area: QRectF, point: QPointF) -> bool:
    return area.top() <= point.y() <= area.bottom() + _GAP / 2


def _rounded(load: float) -> float:
    return round(load, 0 if load >= 100 else 2)


class NightView(TimetableView):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.terminal, self.chart = TerminalBox("The terminal, whose local time the chart shows", ""), NightChart()
        self.terminal.setMinimumContentsLength(18)
        self.tools.setLayout(across(1, self.terminal, margins=(0, 0, 0, 0)))
        self.setLayout(down(self.chart, margins=(0, 0, 0, 0)))
        self.terminal.activated.connect(self._select_terminal)
        self.chart.chosen.connect(self._select_lane)

    def _refresh(self, timed: TimedPlan) -> None:
        network, chosen = timed.network, self.terminal.currentData()
        if chosen not in network.index and network.ids:
            chosen = network.ids[timed.evaluation.freight.sum(axis=1).argmax()]
        self.terminal.fill(by_name(network), chosen)

    def _follow_selection(self, timed: TimedPlan) -> None:
        if len(selected := self._document.selection.terminals) == 1:
            self.terminal.setCurrentIndex(self.terminal.findData(min(selected)))
        if self.terminal.count():
            self.chart.show_night(timed, dock_night(timed, timed.network.index[self.terminal.currentData()]))

    @Slot()
    def _select_terminal(self) -> None:
        self._document.select(Selection(frozenset({self.terminal.currentData()})))

    @Slot(int)
    def _select_lane(self, departure: int) -> None:
        if timed := self._current():
            source, target, _ = timed.evaluation.departures.name(departure)
            self._document.select(Selection(lane=(timed.network.ids[source], timed.network.ids[target])))
