"""A small map of the places of an import. The doubtful ones stand out, and a click chooses or corrects one."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QMarginsF, QPointF, QRectF, Qt, QTimer, Signal, Slot
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QWidget

from ltlgui import theme
from ltlgui.canvas.painting.background import paint_base_map, paint_towns
from ltlgui.canvas.painting.layer_cache import LayerCache, PaintSteps
from ltlgui.canvas.painting.style import map_colours, pixel_font, translucent
from ltlgui.canvas.scene.geometry import polygon
from ltlgui.canvas.scene.projection import coordinates, mercator, nearest_turn
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.importing.place_finder import Place
from ltlgui.importing.places.gazetteer import gazetteer
from ltlgui.importing.places.lookup import Certainty
from ltlgui.project.network import Terminal
from solver.model.arrays import Floats

_MARGINS = QMarginsF(40, 24, 90, 34)
_HIT_PIXELS = 9
_MOST_CHOICES = 6
_ZOOM_PER_NOTCH = 1.25
_SLICE_SECONDS = 0.008


class PlaceMap(QWidget):
    place_clicked = Signal(int)
    town_clicked = Signal(int)
    """One of the towns that the current place may be."""
    point_chosen = Signal(float, float)
    """A latitude and a longitude, by a double click."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Map of the places")
        self.setMinimumSize(240, 150)
        self.viewport = Viewport(1, 1, geographic=True)
        self._places: Sequence[Place] = ()
        self._current: Place | None = None
        self._points, self._terminals = np.zeros((2, 0, 2))
        self._certainty = np.zeros(0, int)
        self._middle, self._version, self._moved = 0.0, 0, False
        self._press: tuple[QPointF, Viewport] | None = None
        self._backdrop = LayerCache()
        self._worker = QTimer(self, interval=0)
        self._worker.timeout.connect(self._draw_a_slice)

    def show_places(self, places: Sequence[Place], terminals: Sequence[Terminal]) -> None:
        degrees = np.array([(each.location.lon, each.location.lat) for each in places]).reshape(-1, 2)
        own = np.array([(each.x, each.y) for each in terminals if np.isfinite(each.x)]).reshape(-1, 2)
        longitudes = np.radians(np.concatenate([degrees, own])[:, 0])
        self._middle = float(np.degrees(np.arctan2(np.nansum(np.sin(longitudes)), np.nansum(np.cos(longitudes)))))
        self._places, self._points, self._terminals = places, self._projected(degrees), self._projected(own)
        self._certainty = np.array([each.location.certainty for each in places], int)
        self._version += 1
        self._fit()

    def show_current(self, place: Place | None) -> None:
        self._current = place
        self._fit()

    def position_of_town(self, town: int) -> QPointF:
        return QPointF(*self.viewport.to_screen(self._towns([town]))[0])

    def _projected(self, degrees: Floats) -> Floats:
        return mercator(np.column_stack([nearest_turn(degrees[:, 0], self._middle), degrees[:, 1]]))

    def _towns(self, towns: Sequence[int]) -> Floats:
        places, numbers = gazetteer(), np.array(towns, int)
        return self._projected(np.column_stack([places.lon[numbers], places.lat[numbers]]))

    @property
    def _choices(self) -> list[int]:
        doubtful = self._current is not None and self._current.location.certainty >= Certainty.LIKELY
        return self._current.towns[:_MOST_CHOICES] if self._current and doubtful else []

    def _fit(self) -> None:
        """Fits the view to the places, unless the user has moved it."""
        if not self._moved:
            choices = self._towns(self._choices) if self._choices else np.zeros((0, 2))
            points = np.concatenate([self._points, self._terminals, choices])
            self.viewport = self.viewport.fitted(points[np.isfinite(points).all(axis=1)], _MARGINS)
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.viewport = Viewport(
            self.width(), self.height(), True, self.viewport.x, self.viewport.y, self.viewport.scale
        )
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.current()
        self._backdrop.request(self.viewport, self.devicePixelRatioF(), (colours, self._version), self._paint_still)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(map_colours(colours).sea))
            self._backdrop.paint(painter, self.viewport)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_current(painter)
            self._paint_legend(painter)
        if self._backdrop.busy:
            self._worker.start()

    @Slot()
    def _draw_a_slice(self) -> None:
        self._backdrop.advance(_SLICE_SECONDS)
        if not self._backdrop.busy:
            self._worker.stop()
            self.update()

    def _inks(self) -> list[tuple[str, str, Floats, float]]:
        """Each kind of mark: its name, colour, points and size."""
        colours, certainty = theme.current(), self._certainty
        return [
            ("Place", colours.accent, self._points[certainty <= Certainty.LARGEST], 3 if len(certainty) > 500 else 6),
            ("Terminal", colours.text, self._terminals, 7),
            ("To check", colours.warning, self._points[certainty == Certainty.LIKELY], 10),
            ("To choose", colours.danger, self._points[certainty == Certainty.AMBIGUOUS], 12),
        ]

    def _paint_still(self, painter: QPainter, viewport: Viewport) -> PaintSteps:
        colours = theme.current()
        yield from paint_base_map(painter, map_colours(colours), viewport)
        paint_towns(painter, colours, viewport, np.zeros((0, 2)))
        for name, colour, points, size in self._inks():
            painter.setPen(_pen(name, colour, size))
            for start in range(0, len(points), 2000):
                painter.drawPoints(polygon(viewport.to_screen(points[start : start + 2000])))
                yield

    def _paint_current(self, painter: QPainter) -> None:
        if self._current is None:
            return
        colours, location = theme.current(), self._current.location
        marks = [(self.position_of_town(town), gazetteer().town(town).label) for town in self._choices]
        if not marks and np.isfinite(location.lat):
            point = self.viewport.to_screen(self._projected(np.array([[location.lon, location.lat]])))[0]
            town = self._current.location.town
            marks = [(QPointF(*point), self._current.label if town is None else gazetteer().town(town).label)]
        painter.setFont(pixel_font(11, bold=True))
        painter.setPen(QPen(QColor(colours.text), 1.6))
        taken = [QRectF(point - QPointF(8, 8), point + QPointF(8, 8)) for point, _ in marks]
        for ring in taken:
            painter.drawEllipse(ring)
        for point, label in marks:
            width = painter.fontMetrics().horizontalAdvance(label) + 6
            sides = (QRectF(point.x() + x, point.y() - 8, width, 16) for x in (11, -11 - width))
            if box := next((each for each in sides if not any(map(each.intersects, taken))), None):
                taken.append(box)
                painter.fillRect(box, translucent(colours.surface, 0.85))
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, label)

    def _paint_legend(self, painter: QPainter) -> None:
        colours, x, y = theme.current(), 12.0, self.height() - 10.0
        painter.fillRect(QRectF(0, y - 10, self.width(), 20), translucent(colours.surface, 0.85))
        painter.setFont(pixel_font(11))
        for name, colour, points, _ in self._inks():
            if len(points):
                painter.setPen(_pen(name, colour, 8))
                painter.drawPoint(QPointF(x, y))
                painter.setPen(QColor(colours.text))
                painter.drawText(QPointF(x + 8, y + 4), name)
                x += painter.fontMetrics().horizontalAdvance(name) + 26
        painter.setPen(QColor(colours.muted))
        painter.drawText(
            QRectF(0, y - 10, self.width() - 6, 20),
            Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter,
            "GeoNames",
        )

    def _look(self, viewport: Viewport) -> None:
        self.viewport, self._moved = viewport, True
        self.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        notches = min(max(event.angleDelta().y() / 120, -10), 10)
        self._look(self.viewport.zoomed(_ZOOM_PER_NOTCH**notches, event.position()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._press = event.position(), self.viewport

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if (
            self._press
            and (by := event.position() - self._press[0]).manhattanLength() >= QApplication.startDragDistance()
        ):
            self._look(self._press[1].panned(by))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        press, self._press = self._press, None
        if press is None or press[1] != self.viewport:
            return
        under = partial(self._under, event.position())
        if self._choices and (choice := under(self._towns(self._choices))) is not None:
            self.town_clicked.emit(self._choices[choice])
        elif (place := under(self._points)) is not None:
            self.place_clicked.emit(place)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._under(event.position(), self._points) is None:
            lon, lat = coordinates(self.viewport.to_plane(event.position()), True, 1 / self.viewport.scale)
            self.point_chosen.emit(lat, lon)

    def _under(self, pixel: QPointF, points: Floats) -> int | None:
        away = np.nan_to_num(np.hypot(*(self.viewport.to_screen(points) - pixel.toTuple()).T), nan=np.inf)
        return int(away.argmin()) if len(away) and away.min() <= _HIT_PIXELS else None


def _pen(name: str, colour: str, size: float) -> QPen:
    cap = Qt.PenCapStyle.SquareCap if name == "Terminal" else Qt.PenCapStyle.RoundCap
    return QPen(QColor(colour), size, Qt.PenStyle.SolidLine, cap)
