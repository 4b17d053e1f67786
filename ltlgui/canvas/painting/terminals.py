"""Paints the terminals. Break-bulks are solid squares and end-of-line terminals are rings."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from ltlgui.canvas.painting.inks import translucent
from ltlgui.canvas.painting.strokes import paint_padlock
from ltlgui.canvas.scene.geometry import within
from ltlgui.canvas.scene.picture import Picture
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.theme import Theme
from solver.model.arrays import Floats

LARGEST_HUB = 11.0
_HUBS_SHARE_OF_MAP = 0.03
_SMALL = 3.0


def radii(picture: Picture, viewport: Viewport) -> Floats:
    """In pixels. Terminals are smaller where they are crowded. Under a plan, a hub's area shows what it transfers."""
    base = float(np.interp(picture.spacing * viewport.scale, (5, 16, 35), (1.8, 2.7, 5)))
    if picture.transferred.any():
        result = np.maximum(base * 0.85, hub_radii(picture, viewport, picture.transferred))
    else:
        growth = np.sqrt(picture.throughput - picture.throughput.min(initial=1)) * np.where(picture.breakbulks, 1, 0.4)
        result = base + 2.4 * picture.weight(viewport) * growth
    if picture.destination is not None:
        result[picture.destination] = max(result[picture.destination], base + 3.5)
    return result


def hub_radii(picture: Picture, viewport: Viewport, transferred: Floats) -> Floats:
    """Where many terminals transfer much, all are drawn smaller, or they would cover the map."""
    shares = picture.transferred / picture.transferred.max()
    room = np.minimum(np.ptp(picture.points, axis=0) * viewport.scale + 60, (viewport.width, viewport.height)).prod()
    largest = np.clip(np.sqrt(_HUBS_SHARE_OF_MAP * room / (4 * shares.sum())), 6, LARGEST_HUB)
    return np.asarray(largest * np.sqrt(transferred / picture.transferred.max()))


def picked_out(picture: Picture) -> list[int]:
    """The terminals that the selection names, the destination first."""
    selection = picture.selection
    named = [selection.destination, *(selection.lane or ()), *(selection.demand or ()), *sorted(selection.terminals)]
    return list(dict.fromkeys([*(picture.network.index[id] for id in named if id is not None), *picture.path]))


def locking_terminals(picture: Picture) -> set[int]:
    """The terminals with a locked next terminal. A tree shows its own locks instead, on its arrows."""
    if not picture.display.locks or picture.destination is not None:
        return set()
    return {picture.network.index[at] for at, _ in picture.network.locked_next}


def paint_terminal(
    painter: QPainter, at: QPointF, radius: float, breakbulk: bool, theme: Theme, colour: str | None = None
) -> None:
    ink, paper = QColor(colour or theme.text), QColor(theme.surface)
    # The outline is made of two filled shapes, because drawing it with a pen takes several times as long.
    painter.setPen(Qt.PenStyle.NoPen)
    if breakbulk:
        for fill, half in ((paper, radius * 0.9 + 1.2), (ink, radius * 0.9)):
            painter.setBrush(fill)
            painter.drawRoundedRect(QRectF(at.x() - half, at.y() - half, 2 * half, 2 * half), half / 3, half / 3)
    else:
        for fill, half in ((ink, radius), (paper, radius * 0.82 - 0.6)):
            painter.setBrush(fill)
            painter.drawEllipse(at, half, half)


def paint_halo(painter: QPainter, at: QPointF, radius: float, theme: Theme) -> None:
    painter.setPen(QPen(QColor(theme.accent), 1.5))
    painter.setBrush(translucent(theme.accent, 0.25))
    painter.drawEllipse(at, radius * 1.2 + 4.5, radius * 1.2 + 4.5)


def paint_terminals(painter: QPainter, picture: Picture, viewport: Viewport) -> None:
    points, sizes = viewport.to_screen(picture.points), radii(picture, viewport)
    picked, locking = set(picked_out(picture)), locking_terminals(picture)
    seen = np.flatnonzero(within(points, viewport.rect.adjusted(-20, -20, 20, 20)))
    places, breakbulks = points.tolist(), picture.breakbulks.tolist()
    # Hundreds of small black rings would draw the eye from the hubs, so they are grey and lie under them.
    quiet = ((sizes < _SMALL) & (picture.plan is not None)).tolist()
    for k in sorted(seen.tolist(), key=lambda k: (k in picked, not quiet[k], breakbulks[k], sizes[k])):
        at, radius = QPointF(*places[k]), float(sizes[k])
        if k in picked:
            paint_halo(painter, at, radius, picture.theme)
        colour = picture.theme.accent if k == picture.destination else picture.theme.muted if quiet[k] else None
        paint_terminal(painter, at, radius, breakbulks[k], picture.theme, colour)
        if k in locking:
            paint_padlock(painter, at - QPointF(radius + 4, radius + 4), picture.theme)
