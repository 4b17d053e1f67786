"""Paints what has been picked out: a tree, a terminal's services, a comparison, a lane or a demand's path."""

from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from ltlgui.canvas.painting.inks import map_colours, translucent
from ltlgui.canvas.painting.layer_cache import Painting
from ltlgui.canvas.painting.services import by_pen, paint_bold
from ltlgui.canvas.painting.strokes import (
    DASHED,
    SOLID,
    line_pen,
    paint_arrows,
    paint_curve,
    paint_harpoons,
    paint_lines,
    paint_padlock,
)
from ltlgui.canvas.painting.terminals import radii
from ltlgui.canvas.scene.emphasis import SMOOTH
from ltlgui.canvas.scene.geometry import curved, kept_right
from ltlgui.canvas.scene.picture import Picture
from ltlgui.canvas.scene.viewport import Viewport
from solver.model.arrays import Ints

FULL_INK_UP_TO = 300


def has_highlights(picture: Picture) -> bool:
    return picture.services_opacity < 1 or picture.destination is not None


def paint_highlights(picture: Picture, painter: QPainter, viewport: Viewport) -> Painting:
    theme, frame, selection = picture.theme, viewport.rect, picture.selection
    points, clearance = viewport.to_screen(picture.points), radii(picture, viewport) + 2.5

    def bold_arrows(ends: Ints, colour: str, width: float, style: Qt.PenStyle) -> Painting:
        casing = line_pen(translucent(map_colours(theme).land, 0.85), width + 4)
        yield from paint_lines(painter, points[ends], casing, frame)
        yield from paint_arrows(painter, points[ends], line_pen(colour, width, style), frame, clearance[ends[:, 1]])

    own = picture.own_services
    yield from paint_bold(picture, own.where(np.argsort(-own.width, kind="stable")), painter, viewport)

    if (comparison := picture.comparison) is not None:
        width = float(np.interp(len(comparison.added) + len(comparison.dropped), (30, 600), (2.6, 1)))
        opacity = 0.25 if len(picture.tree.ends) or picture.path else 1
        added, dropped = comparison.drawn
        kinds = (dropped, theme.danger, DASHED), (added, theme.good, SOLID)
        # Thousands of lines would be one blot that hides the few of the other kind, so they are faint and go first.
        for pairs, colour, style in sorted(kinds, key=lambda kind: -len(kind[0])):
            ink = translucent(colour, opacity * min(1, FULL_INK_UP_TO / max(len(pairs), 1)) ** 0.7)
            segments = kept_right(points[picture.ends_of(pairs)], width / 2 + 0.5)
            yield from paint_harpoons(painter, segments, line_pen(ink, width, style), frame)

    for chosen, pen in by_pen(picture, picture.tree, viewport):
        ends = picture.tree.ends[chosen]
        pen.setColor(translucent(pen.color(), 0.35 if picture.path else 1))
        yield from paint_arrows(painter, points[ends], pen, frame, clearance[ends[:, 1]])

    if selection.lane is not None:
        ends = picture.ends_of([selection.lane])
        served = picture.plan is not None and picture.plan.serves(*ends[0])
        if served and picture.bend and not len(picture.tree.ends):
            (curve,) = curved(kept_right(points[ends], 2), picture.bend, SMOOTH)
            yield from paint_curve(
                painter, curve, line_pen(translucent(map_colours(theme).land, 0.85), 7), frame, False
            )
            yield from paint_curve(painter, curve, line_pen(theme.text, 3), frame)
        else:
            yield from bold_arrows(ends, theme.text, 3, SOLID if served else DASHED)

    if selection.demand is not None:
        legs = np.array(list(pairwise(picture.path)), np.int32).reshape(-1, 2)
        yield from bold_arrows(legs, theme.text, 3.5, SOLID)
        rest = np.array([[picture.path[-1], picture.network.index[selection.demand[1]]]])
        if rest[0, 0] != rest[0, 1]:
            yield from bold_arrows(rest, theme.danger if picture.plan else theme.text, 2.5, DASHED)

    locked = locked_entries(picture)
    undrawn = locked[[not (picture.tree.ends == ends).all(axis=1).any() for ends in locked]]
    yield from paint_arrows(
        painter, points[undrawn], line_pen(theme.muted, 1.5, DASHED), frame, clearance[undrawn[:, 1]]
    )
    for start, end in points[locked]:
        paint_padlock(painter, QPointF(*(start * 0.65 + end * 0.35)), theme)


def locked_entries(picture: Picture) -> Ints:
    """(terminal, next terminal) for each lock on the chosen destination."""
    locks = picture.network.locked_next.items() if picture.display.locks else ()
    return picture.ends_of([(at, then) for (at, goal), then in locks if goal == picture.selection.destination])
