"""The widget that paints the map from cached layers. `InteractiveMap` adds the mouse and the keyboard."""

from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal, Slot
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from ltlgui.canvas.interaction.map_state import MapState
from ltlgui.canvas.painting.label_placement import place_labels
from ltlgui.canvas.painting.labels import Label, moved_with_view
from ltlgui.canvas.painting.layer_cache import LayerCache
from ltlgui.canvas.painting.layers import paint_foreground, slow_layers
from ltlgui.canvas.painting.notices import MapNotice, notices
from ltlgui.canvas.painting.style import map_colours
from ltlgui.canvas.scene.map_scene import MapScene
from ltlgui.canvas.scene.viewport import Viewport

_SLICE_SECONDS = 0.004
_RELABEL_AFTER_MS = 90
_QUICKLY_LABELLED = 60


def _is_quickly_labelled(scene: MapScene) -> bool:
    return len(scene.points) <= _QUICKLY_LABELLED and not scene.bend


def _keeps_labels(before: MapScene, after: MapScene) -> bool:
    """Whether the labels can stay for now. They do for a better plan, which has every table to refresh first."""
    same_view = before.network is after.network and before.selection == after.selection
    same_view = same_view and before.display == after.display
    return before is after or (same_view and before.plan is not None and after.plan not in (None, before.plan))


class MapWidget(QWidget):
    labelled = Signal()
    """The labels have been placed anew, for the scene and the view as they are now."""

    def __init__(self, state: MapState, parent: QWidget) -> None:
        super().__init__(parent)
        self.state = state
        self._caches = LayerCache(), LayerCache(), LayerCache()
        self._selection = state.document.selection
        self._painted, self._painted_for = False, state.viewport
        self._placed: tuple[MapScene, Viewport, list[Label]] | None = None
        self._relabel_timer = QTimer(self, interval=_RELABEL_AFTER_MS, singleShot=True)
        self._relabel_timer.timeout.connect(self._place_labels_again)
        self._slice_timer = QTimer(self, interval=0)
        self._slice_timer.timeout.connect(self._draw_a_slice)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(260, 120)
        state.changed.connect(self._repaint_soon)
        state.replaced.connect(self._forget_layers)

    @property
    def settled(self) -> bool:
        """Whether what is on screen is up to date and sharp."""
        return self._painted and not (self._slice_timer.isActive() or self._relabel_timer.isActive())

    def notices(self) -> list[MapNotice]:
        return list(notices(self.state.scene))

    def paint_feedback(self, painter: QPainter) -> None:
        """A subclass paints here what goes on top of everything, such as a drag."""

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._painted = False
        self.state.resize(self.width(), self.height())

    def paintEvent(self, event: QPaintEvent) -> None:
        scene, viewport = self.state.scene, self.state.viewport
        if scene.selection != self._selection:
            # An old image of the highlights would show the wrong tree until the new one is drawn.
            self._selection = scene.selection
            self._caches[-1].clear()
        # While the view moves, layers are drawn at once only if all of them together fit into a frame.
        moving, self._painted_for = viewport != self._painted_for, viewport
        together = sum(cache.seconds for cache in self._caches) if moving else 0.0
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(map_colours(scene.theme).land))
            for cache, layer in zip(self._caches, slow_layers(scene), strict=True):
                if not layer.opacity:
                    cache.clear()
                    continue
                cache.request(viewport, self.devicePixelRatioF(), layer.content, partial(layer.paint, scene), together)
                painter.setOpacity(layer.opacity)
                cache.paint(painter, viewport)
            painter.setOpacity(1)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_foreground(painter, scene, viewport, self._labels(scene, viewport))
            self.paint_feedback(painter)
        self._painted = True
        if any(cache.busy for cache in self._caches):
            self._slice_timer.start()

    def _labels(self, scene: MapScene, viewport: Viewport) -> list[Label]:
        if self._placed is None or not _keeps_labels(self._placed[0], scene) or _is_quickly_labelled(scene):
            self._placed = scene, viewport, place_labels(scene, viewport)
            self.labelled.emit()
        placed_in, placed_for, labels = self._placed
        if placed_for != viewport or (placed_in is not scene and not self._relabel_timer.isActive()):
            self._relabel_timer.start()
        if placed_for == viewport:
            return labels
        return moved_with_view(labels, placed_for, viewport)

    @Slot()
    def _place_labels_again(self) -> None:
        self._placed = None
        self._repaint_soon()

    @Slot()
    def _repaint_soon(self) -> None:
        self._painted = False
        self.update()

    @Slot()
    def _forget_layers(self) -> None:
        for cache in self._caches:
            cache.clear()

    @Slot()
    def _draw_a_slice(self) -> None:
        busy = [cache for cache in self._caches if cache.busy]
        if not busy:
            self._slice_timer.stop()
        for cache in busy:
            cache.advance(_SLICE_SECONDS / len(busy))
            if not cache.busy:
                self._repaint_soon()
