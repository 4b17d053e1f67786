"""Paints the terminals. Break-bulks are solid squares and end-of-line terminals are rings."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from ltlgui.canvas.painting.strokes import paint_padlock
from ltlgui.canvas.painting.style import translucent
from ltlgui.canvas.scene.geometry import within
from ltlgui.canvas.scene.map_scene import MapScene
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.theme import Theme
from solver.model.arrays import Floats

LARGEST_HUB = 11.0
_HUBS_SHARE_OF_MAP = 0.03
_SMALL = 3.0


def radii(scene: MapScene, viewport: Viewport) -> Floats:
    """Each terminal's radius in pixels: smaller in a crowd. Under a plan, a hub's area shows what it transfers."""
    base = float(np.interp(scene.spacing * viewport.scale, (5, 16, 35), (1.8, 2.7, 5)))
    if scene.transferred.any():
        result = np.maximum(base * 0.85, hub_radii(scene, viewport, scene.transferred))
    else:
        growth = np.sqrt(scene.throughput - scene.throughput.min(initial=1)) * np.where(scene.breakbulks, 1, 0.4)
        result = base + 2.4 * scene.line_scale(viewport) * growth
    if scene.destination is not None:
        result[scene.destination] = max(result[scene.destination], base + 3.5)
    return result


def hub_radii(scene: MapScene, viewport: Viewport, transferred: Floats) -> Floats:
    """The radii that show these transfers. Where many transfer much, all shrink, or they would cover the map."""
    shares = scene.transferred / scene.transferred.max()
    room = np.minimum(np.ptp(scene.points, axis=0) * viewport.scale + 60, (viewport.width, viewport.height)).prod()
    largest = np.clip(np.sqrt(_HUBS_SHARE_OF_MAP * room / (4 * shares.sum())), 6, LARGEST_HUB)
    return np.asarray(largest * np.sqrt(transferred / scene.transferred.max()))


def selected_terminals(scene: MapScene) -> list[int]:
    """The terminals that the selection names, the destination first."""
    selection = scene.selection
    named = [selection.destination, *(selection.lane or ()), *(selection.demand or ()), *sorted(selection.terminals)]
    return list(dict.fromkeys([*(scene.network.index[id] for id in named if id is not None), *scene.path]))


def locking_terminals(scene: MapScene) -> set[int]:
    """The terminals with a locked next terminal. A tree shows its own locks instead, on its arrows."""
    if not scene.display.locks or scene.destination is not None:
        return set()
    return {scene.network.index[at] for at, _ in scene.network.locked_next}


def paint_terminal(
    painter: QPainter, at: QPointF, radius: float, breakbulk: bool, theme: Theme, colour: str | None = None
) -> None:
    ink, background = QColor(colour or theme.text), QColor(theme.surface)
    # The outline is made of two filled shapes, because drawing it with a pen takes several times as long.
    painter.setPen(Qt.PenStyle.NoPen)
    if breakbulk:
        for fill, half in ((background, radius * 0.9 + 1.2), (ink, radius * 0.9)):
            painter.setBrush(fill)
            painter.drawRoundedRect(QRectF(at.x() - half, at.y() - half, 2 * half, 2 * half), half / 3, half / 3)
    else:
        for fill, half in ((ink, radius), (background, radius * 0.82 - 0.6)):
            painter.setBrush(fill)
            painter.drawEllipse(at, half, half)


def paint_halo(painter: QPainter, at: QPointF, radius: float, theme: Theme) -> None:
    painter.setPen(QPen(QColor(theme.accent), 1.5))
    painter.setBrush(translucent(theme.accent, 0.25))
    painter.drawEllipse(at, radius * 1.2 + 4.5, radius * 1.2 + 4.5)


def paint_terminals(painter: QPainter, scene: MapScene, viewport: Viewport) -> None:
    points, sizes = viewport.to_screen(scene.points), radii(scene, viewport)
    picked, locking = set(selected_terminals(scene)), locking_terminals(scene)
    seen = np.flatnonzero(within(points, viewport.rect.adjusted(-20, -20, 20, 20)))
    places, breakbulks = points.tolist(), scene.breakbulks.tolist()
    # Hundreds of small black rings would draw the eye from the hubs, so they are grey and lie under them.
    quiet = ((sizes < _SMALL) & (scene.plan is not None)).tolist()
    for k in sorted(seen.tolist(), key=lambda k: (k in picked, not quiet[k], breakbulks[k], sizes[k])):
        at, radius = QPointF(*places[k]), float(sizes[k])
        if k in picked:
            paint_halo(painter, at, radius, scene.theme)
        colour = scene.theme.accent if k == scene.destination else scene.theme.muted if quiet[k] else None
        paint_terminal(painter, at, radius, breakbulks[k], scene.theme, colour)
        if k in locking:
            paint_padlock(painter, at - QPointF(radius + 4, radius + 4), scene.theme)
