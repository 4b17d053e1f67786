"""Paints what stands out from the plan: a tree, a terminal's services, a comparison, a lane or a demand's path."""

from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from ltlgui.analysis.plan_changes import ADDED, DROPPED, FEWER, MORE
from ltlgui.canvas.painting.layer_cache import PaintSteps
from ltlgui.canvas.painting.services import by_pen, faint_opacity, paint_bold
from ltlgui.canvas.painting.strokes import (
    DASHED,
    SOLID,
    line_pen,
    paint_arrows,
    paint_curve,
    paint_half_arrows,
    paint_lines,
    paint_padlock,
)
from ltlgui.canvas.painting.style import map_colours, translucent
from ltlgui.canvas.painting.terminals import radii
from ltlgui.canvas.scene.emphasis import FINE_STEPS
from ltlgui.canvas.scene.geometry import curved, offset_right
from ltlgui.canvas.scene.map_scene import MapScene
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.theme import Theme
from solver.model.arrays import Ints


def has_highlights(scene: MapScene) -> bool:
    return scene.services_opacity < 1 or scene.destination is not None


def paint_highlights(scene: MapScene, painter: QPainter, viewport: Viewport) -> PaintSteps:
    theme, frame, selection = scene.theme, viewport.rect, scene.selection
    points, clearance = viewport.to_screen(scene.points), radii(scene, viewport) + 2.5

    def bold_arrows(ends: Ints, colour: str, width: float, style: Qt.PenStyle) -> PaintSteps:
        casing = line_pen(translucent(map_colours(theme).land, 0.85), width + 4)
        yield from paint_lines(painter, points[ends], casing, frame)
        yield from paint_arrows(painter, points[ends], line_pen(colour, width, style), frame, clearance[ends[:, 1]])

    own = scene.own_services
    yield from paint_bold(scene, own.where(np.argsort(-own.width, kind="stable")), painter, viewport)

    yield from _paint_changes(scene, painter, viewport)

    for chosen, pen in by_pen(scene, scene.tree, viewport):
        ends = scene.tree.ends[chosen]
        pen.setColor(translucent(pen.color(), 0.35 if scene.path else 1))
        yield from paint_arrows(painter, points[ends], pen, frame, clearance[ends[:, 1]])

    if selection.lane is not None:
        ends = scene.ends_of([selection.lane])
        served = scene.plan is not None and scene.plan.serves(*ends[0])
        if served and scene.bend and not len(scene.tree.ends):
            (curve,) = curved(offset_right(points[ends], 2), scene.bend, FINE_STEPS)
            yield from paint_curve(
                painter, curve, line_pen(translucent(map_colours(theme).land, 0.85), 7), frame, False
            )
            yield from paint_curve(painter, curve, line_pen(theme.text, 3), frame)
        else:
            yield from bold_arrows(ends, theme.text, 3, SOLID if served else DASHED)

    if selection.demand is not None:
        legs = np.array(list(pairwise(scene.path)), np.int32).reshape(-1, 2)
        yield from bold_arrows(legs, theme.text, 3.5, SOLID)
        rest = np.array([[scene.path[-1], scene.network.index[selection.demand[1]]]])
        if rest[0, 0] != rest[0, 1]:
            yield from bold_arrows(rest, theme.danger if scene.plan else theme.text, 2.5, DASHED)

    locked = locked_entries(scene)
    undrawn = locked[[not (scene.tree.ends == ends).all(axis=1).any() for ends in locked]]
    yield from paint_arrows(
        painter, points[undrawn], line_pen(theme.muted, 1.5, DASHED), frame, clearance[undrawn[:, 1]]
    )
    for start, end in points[locked]:
        paint_padlock(painter, QPointF(*(start * 0.65 + end * 0.35)), theme)


def change_styles(theme: Theme) -> dict[int, tuple[str, Qt.PenStyle]]:
    """The colour and the line of each change to a service. Whatever shrinks is dashed."""
    return {
        ADDED: (theme.good, SOLID),
        DROPPED: (theme.danger, DASHED),
        MORE: (theme.accent, SOLID),
        FEWER: (theme.accent, DASHED),
    }


def _paint_changes(scene: MapScene, painter: QPainter, viewport: Viewport) -> PaintSteps:
    """Paints a comparison: the few changes that matter most in bold, over the rest as faint lines."""
    (ends, changes, widths), styles, frame = scene.changes, change_styles(scene.theme), viewport.rect
    segments, bold = viewport.to_screen(scene.points)[ends], len(widths)
    strength = 0.25 if len(scene.tree.ends) or scene.path else 1.0
    if len(minor := offset_right(segments[bold:], 1)):
        opacity = strength * faint_opacity(minor, viewport, 0.06, 0.3)
        for change, (colour, _) in styles.items():
            pen = line_pen(translucent(colour, opacity), 1)
            yield from paint_lines(painter, minor[changes[bold:] == change], pen, frame)
    outline = translucent(map_colours(scene.theme).land, 0.8 * strength)
    for place, segment in reversed([*enumerate(offset_right(segments[:bold], widths / 2 + 0.8))]):
        (colour, style), width = styles[changes[place]], widths[place]
        yield from paint_lines(painter, segment[None], line_pen(outline, width + 1.6), frame)
        pen = line_pen(translucent(colour, strength), width, style)
        yield from paint_half_arrows(painter, segment[None], pen, frame)


def locked_entries(scene: MapScene) -> Ints:
    """(terminal, next terminal) for each lock on the chosen destination."""
    locks = scene.network.locked_next.items() if scene.display.locks else ()
    return scene.ends_of([(at, then) for (at, goal), then in locks if goal == scene.selection.destination])
