"""Paints the lanes, from the least important up: candidates, faint services, empty moves, bold services and locks."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainter, QPen

from ltlgui.canvas.painting.layer_cache import PaintSteps
from ltlgui.canvas.painting.strokes import (
    DASHED,
    DOTTED,
    line_pen,
    paint_cross,
    paint_curve,
    paint_half_arrows,
    paint_lines,
    paint_padlock,
)
from ltlgui.canvas.painting.style import map_colours, translucent
from ltlgui.canvas.scene.elements import LaneLines
from ltlgui.canvas.scene.emphasis import COARSE_STEPS, emphasis, empty_curves, service_curves
from ltlgui.canvas.scene.geometry import clipped, curved, lengths_and_directions, offset_right, segments_of, within
from ltlgui.canvas.scene.map_scene import MapScene
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.project.matrices import Lock
from ltlgui.theme.colours import blend
from solver.model.arrays import Floats

_GLOW = 4.5
"""How much wider than its service the mark of unused room is."""
_COLOUR_STEPS = 10
_WIDTH_STEPS = 4
_MOST_SIGNS = _FEW_CANDIDATES = 150
_HALF_EMPTY = 0.6
_CASING = 1.6
_PATCH = 20.0


def service_colour(scene: MapScene, utilisation: float) -> QColor:
    """The colour for a utilisation. It is nearly grey while the plan is out of date."""
    colour = scene.theme.utilisation(utilisation)
    return blend(colour.name(), scene.theme.muted, 0.8) if scene.out_of_date else colour


def by_pen(scene: MapScene, lines: LaneLines, viewport: Viewport) -> Iterator[tuple[np.ndarray, QPen]]:
    """Groups the lines that look alike, thinnest first."""
    shades = np.rint(np.minimum(lines.utilisation, 1) * _COLOUR_STEPS).astype(int)
    styles = np.rint(lines.width * _WIDTH_STEPS).astype(int) * (_COLOUR_STEPS + 1) + _COLOUR_STEPS - shades
    weight = scene.line_scale(viewport)
    for style in np.unique(styles).tolist():
        width, emptiness = divmod(style, _COLOUR_STEPS + 1)
        colour = service_colour(scene, 1 - emptiness / _COLOUR_STEPS)
        yield np.flatnonzero(styles == style), line_pen(colour, weight * width / _WIDTH_STEPS)


def paint_services(scene: MapScene, painter: QPainter, viewport: Viewport) -> PaintSteps:
    bold, faint, _, wasteful, _ = emphasis(scene, viewport)
    yield from _paint_candidates(scene, painter, viewport)
    yield from _paint_faint(scene, scene.services.where(faint), painter, viewport)
    yield from _paint_empties(scene, painter, viewport)
    yield from paint_bold(scene, scene.services.where(bold[~np.isin(bold, wasteful)]), painter, viewport)
    yield from paint_bold(scene, scene.services.where(wasteful[::-1]), painter, viewport, glowing=True)
    yield from _paint_locks(scene, painter, viewport)


def paint_bold(
    scene: MapScene, lines: LaneLines, painter: QPainter, viewport: Viewport, glowing: bool = False
) -> PaintSteps:
    """Paints services in their order, each with an outline that parts it from those that it crosses."""
    colours, frame = map_colours(scene.theme), viewport.rect
    casing = colours.waste if glowing else translucent(colours.land, 0.8)
    widths = (lines.width * scene.line_scale(viewport)).tolist()
    for curve, width, full in zip(service_curves(scene, lines, viewport), widths, lines.utilisation, strict=True):
        if glowing or scene.bend:
            yield from paint_curve(
                painter, curve, line_pen(casing, width + (_GLOW if glowing else _CASING)), frame, False
            )
        yield from paint_curve(painter, curve, line_pen(service_colour(scene, full), width), frame)


def faint_opacity(segments: Floats, viewport: Viewport, ink: float, most: float) -> float:
    """The opacity at which thin lines put this much ink on each pixel of the area that they cover."""
    parts, seen = clipped(segments, viewport.rect)
    parts = parts[seen]
    # A country may be a narrow arc, so the ground is measured in patches and not by the box around it.
    x, y = (np.linspace(parts[:, 0], parts[:, 1], 9) / _PATCH).astype(int).reshape(-1, 2).T
    patches = np.count_nonzero(np.bincount(x * (y.max(initial=0) + 1) + y))
    return float(np.clip(ink * patches * _PATCH**2 / max(lengths_and_directions(parts)[0].sum(), 1), 0.03, most))


def _paint_candidates(scene: MapScene, painter: QPainter, viewport: Viewport) -> PaintSteps:
    """Paints the candidate lanes: a plain line for one that is listed both ways, else a line with an arrowhead."""
    if not len(ends := scene.candidates):
        return
    size, segments = len(scene.points), viewport.to_screen(scene.points)[ends]
    both_ways = np.isin(ends @ (1, size), ends @ (size, 1))
    few = len(ends) <= _FEW_CANDIDATES
    pen = line_pen(
        translucent(scene.theme.muted, 1 if few else faint_opacity(segments, viewport, 0.3, 0.9)), 1.3 if few else 1
    )
    yield from paint_lines(painter, segments[both_ways & (ends[:, 0] < ends[:, 1])], pen, viewport.rect)
    yield from paint_half_arrows(painter, segments[~both_ways], pen, viewport.rect)


def _paint_faint(scene: MapScene, lines: LaneLines, painter: QPainter, viewport: Viewport) -> PaintSteps:
    """Paints the minor services. The half-empty ones are faded apart, or thousands of full ones would hide them."""
    thin, lacking = lines._replace(width=np.ones(len(lines.width))), lines.utilisation < _HALF_EMPTY
    for group, ink, most in ((thin.where(~lacking), 0.09, 0.35), (thin.where(lacking), 0.07, 0.75)):
        if not len(group.ends):
            continue
        curves = service_curves(scene, group, viewport, COARSE_STEPS)
        opacity = faint_opacity(curves[:, [0, -1]], viewport, ink, most)
        for chosen, pen in by_pen(scene, group, viewport):
            faded = line_pen(translucent(pen.color(), opacity), 1)
            yield from paint_lines(painter, segments_of(curves[chosen]), faded, viewport.rect)


def _paint_empties(scene: MapScene, painter: QPainter, viewport: Viewport) -> PaintSteps:
    if not len(scene.empties.ends):
        return
    curves = empty_curves(scene, viewport)
    opacity = faint_opacity(curves[:, [0, -1]], viewport, 0.03, 0.65) if scene.bend else 0.9
    colour = translucent(map_colours(scene.theme).empties, opacity * (0.55 if scene.out_of_date else 1))
    widths = np.minimum(scene.empties.width * scene.line_scale(viewport), 1.6 if scene.bend else np.inf)
    for curve, width in zip(curves, widths.tolist(), strict=True):
        yield from paint_curve(painter, curve, line_pen(colour, width, DASHED), viewport.rect)


def _paint_locks(scene: MapScene, painter: QPainter, viewport: Viewport) -> PaintSteps:
    frame = viewport.rect
    for lock, colour_name, paint_sign in (
        (Lock.CLOSED, scene.theme.danger, paint_cross),
        (Lock.OPEN, scene.theme.text, paint_padlock),
    ):
        segments = offset_right(viewport.to_screen(scene.points)[scene.locked_lanes[lock]], 1.5)
        few = len(segments) <= _MOST_SIGNS
        if lock == Lock.CLOSED or scene.plan is None:
            pen = line_pen(translucent(colour_name, 0.8 if few else 0.25), 1.2 if few else 1, DOTTED)
            yield from paint_lines(painter, segments, pen, frame)
        # A sign stands nearer the start of its lane, which tells the two directions apart.
        along = curved(segments, scene.bend * (lock == Lock.OPEN), 8)
        signs = along[:, 3] if along.shape[1] > 2 else segments[:, 0] * 0.62 + segments[:, 1] * 0.38
        signs = signs[within(signs, frame)]
        for x, y in signs.tolist() if len(signs) <= _MOST_SIGNS else ():
            paint_sign(painter, QPointF(x, y), scene.theme)
            yield
