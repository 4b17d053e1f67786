"""Keeps a slow layer of the scene as an image, and redraws it a little at a time.

Thousands of smooth lines take longer than a frame. So while the view moves the last image is stretched into place,
and the next one is drawn in slices between frames.
"""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter

from ltlgui.canvas.scene.viewport import Viewport

PaintSteps = Iterator[None]
"""Paints as it is iterated, and yields wherever it can be paused."""
Paint = Callable[[QPainter, Viewport], PaintSteps]

_WITHIN_A_FRAME = 0.012
_FIRST_TRY = 0.05


@dataclass
class _Drawing:
    viewport: Viewport
    content: object
    image: QImage
    seconds: float = 0.0


class LayerCache:
    def __init__(self) -> None:
        self._done: _Drawing | None = None
        self._started: tuple[_Drawing, PaintSteps] | None = None

    @property
    def busy(self) -> bool:
        return self._started is not None

    @property
    def seconds(self) -> float:
        """How long the last drawing took."""
        return self._done.seconds if self._done else 0.0

    def clear(self) -> None:
        self._done = self._started = None

    def request(
        self, viewport: Viewport, pixel_ratio: float, content: object, paint: Paint, with_others: float = 0.0
    ) -> None:
        """Starts drawing the layer, unless it is up to date or under way: a moving view would otherwise never be drawn.

        `with_others` is how long this layer takes together with any that are to be redrawn in the same frame.
        """
        done = self._done
        wanted = viewport, content, pixel_ratio
        if self.busy or (done and (done.viewport, done.content, done.image.devicePixelRatio()) == wanted):
            return
        size = (math.ceil(side * pixel_ratio) for side in (viewport.width, viewport.height))
        image = QImage(next(size), next(size), QImage.Format.Format_ARGB32_Premultiplied)
        image.setDevicePixelRatio(pixel_ratio)
        self._started = _Drawing(viewport, content, image), _painting_on(image, viewport, paint)
        if done is None or max(done.seconds, with_others) < _WITHIN_A_FRAME:
            self.advance(2 * _WITHIN_A_FRAME if done else _FIRST_TRY)

    def advance(self, seconds: float) -> None:
        if self._started is None:
            return
        drawing, painting = self._started
        start = time.perf_counter()
        for _ in painting:
            if time.perf_counter() - start > seconds:
                break
        else:
            self._done, self._started = drawing, None
        drawing.seconds += time.perf_counter() - start

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        if self._done is None:
            return
        image, place = self._done.image, viewport.place_of(self._done.viewport)
        if self._done.viewport.scale == viewport.scale:
            painter.drawImage(place.topLeft().toPoint(), image)
        elif 0.01 < place.width() / viewport.width < 100:
            painter.drawImage(place, image)


def _painting_on(image: QImage, viewport: Viewport, paint: Paint) -> PaintSteps:
    image.fill(Qt.GlobalColor.transparent)
    painter = QPainter(image)
    try:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        yield from paint(painter, viewport)
    finally:
        painter.end()
