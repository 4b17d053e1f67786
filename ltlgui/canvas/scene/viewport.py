"""Which part of the plane a scene shows."""

from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QMarginsF, QPointF, QRectF

from ltlgui.canvas.scene.projection import mercator
from solver.model.arrays import Floats

# Pixels for one degree: from the whole world in a small window down to single streets.
MAP_SCALES = 0.5, 40_000.0
PLANE_SCALES = 1e-14, 1e9
_EMPTY_MAP = mercator(np.array([(-130.0, -35.0), (150.0, 62.0)]))
_EMPTY_PLANE = np.array([(0.0, 0.0), (800.0, 500.0)])
_AROUND_ONE_SPOT = {True: 3.0, False: 250.0}


@dataclass(frozen=True)
class Viewport:
    """A view of the plane, with (x, y) at its middle and `scale` pixels for one unit. North is up."""

    width: float
    height: float
    geographic: bool = False
    x: float = 0.0
    y: float = 0.0
    scale: float = 1.0

    @property
    def rect(self) -> QRectF:
        return QRectF(0, 0, self.width, self.height)

    def to_screen(self, points: Floats) -> Floats:
        return (points - (self.x, self.y)) * (self.scale, -self.scale) + (self.width / 2, self.height / 2)

    def to_plane(self, pixel: QPointF) -> Floats:
        away = np.array([pixel.x() - self.width / 2, self.height / 2 - pixel.y()])
        return away / self.scale + (self.x, self.y)

    def corners(self) -> Floats:
        """The view's south-west and north-east corners, as points of the plane."""
        return np.array([self.to_plane(self.rect.bottomLeft()), self.to_plane(self.rect.topRight())])

    def panned(self, pixels: QPointF) -> "Viewport":
        y = self.y + pixels.y() / self.scale
        return replace(self, x=self.x - pixels.x() / self.scale, y=min(max(y, -180), 180) if self.geographic else y)

    def zoomed(self, factor: float, about: QPointF) -> "Viewport":
        """The view zoomed by a factor, with the point under `about` staying where it is."""
        zoomed = self._scaled(self.scale * factor)
        x, y = (self.to_plane(about) - zoomed.to_plane(about)).tolist()
        return replace(zoomed, x=self.x + x, y=self.y + y)

    def fitted(self, points: Floats, margins: QMarginsF) -> "Viewport":
        if not len(points):
            points = _EMPTY_MAP if self.geographic else _EMPTY_PLANE
        low, high = points.min(axis=0), points.max(axis=0)
        span = high - low if (high > low).any() else np.full(2, 2 * _AROUND_ONE_SPOT[self.geographic])
        room = self.rect.marginsRemoved(margins)
        units_per_pixel = max(span[0] / max(room.width(), 20), span[1] / max(room.height(), 20), 1e-300)
        x, y = ((low + high) / 2).tolist()
        return replace(self._scaled(1 / float(units_per_pixel)), x=x, y=y).panned(room.center() - self.rect.center())

    def place_of(self, other: "Viewport") -> QRectF:
        """Where the view `other` lies in this one."""
        (left, bottom), (right, top) = self.to_screen(other.corners()).tolist()
        return QRectF(left, top, right - left, bottom - top)

    def _scaled(self, scale: float) -> "Viewport":
        least, most = MAP_SCALES if self.geographic else PLANE_SCALES
        return replace(self, scale=min(max(scale, least), most))
