"""Paints the services, the empty moves and the locked lanes."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainter, QPen

from ltlgui.canvas.painting.inks import map_colours, translucent
from ltlgui.canvas.painting.layer_cache import Painting
from ltlgui.canvas.painting.strokes import (
    DASHED,
    DOTTED,
    line_pen,
    paint_cross,
    paint_harpoons,
    paint_lines,
    paint_padlock,
)
from ltlgui.canvas.scene.geometry import bearings, kept_right, within
from ltlgui.canvas.scene.picture import Links, Picture
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.project.matrices import Lock
from ltlgui.theme.colours import blend
from solver.model.arrays import Floats

_COLOUR_STEPS = 10
_WIDTH_STEPS = 4
_MOST_SIGNS = 150
_FEW = 100
_MOST_INK = 0.45


def service_colour(picture: Picture, utilisation: float) -> QColor:
    """An out-of-date plan is drained of colour."""
    colour = picture.theme.utilisation(utilisation)
    return blend(colour.name(), picture.theme.muted, 0.8) if picture.out_of_date else colour


def service_segments(picture: Picture, links: Links, viewport: Viewport) -> Floats:
    return kept_right(
        viewport.to_screen(picture.points)[links.ends], (links.width / 2 + 0.6) * picture.weight(viewport)
    )


def empty_segments(picture: Picture, viewport: Viewport) -> Floats:
    """Empty moves are drawn beside the service that runs the same way, on its outer side."""
    empties = picture.empties
    beside = np.zeros(len(empties.ends))
    if picture.plan is not None:
        lanes = picture.plan.problem.lane_index[tuple(empties.ends.T)]
        beside = picture.trailer_scale.width(picture.plan.evaluation.trailers[lanes])
    offset = (beside + empties.width / 2 + 1.6) * picture.weight(viewport)
    return kept_right(viewport.to_screen(picture.points)[empties.ends], offset)


def by_pen(picture: Picture, links: Links, viewport: Viewport) -> Iterator[tuple[np.ndarray, QPen]]:
    """Groups the links that look alike, thinnest first."""
    shades = np.rint(np.minimum(links.utilisation, 1) * _COLOUR_STEPS).astype(int)
    styles = np.rint(links.width * _WIDTH_STEPS).astype(int) * (_COLOUR_STEPS + 1) + _COLOUR_STEPS - shades
    weight = picture.weight(viewport)
    for style in np.unique(styles).tolist():
        width, emptiness = divmod(style, _COLOUR_STEPS + 1)
        colour = service_colour(picture, 1 - emptiness / _COLOUR_STEPS)
        yield np.flatnonzero(styles == style), line_pen(colour, weight * width / _WIDTH_STEPS)


def _opacities(picture: Picture, segments: Floats, viewport: Viewport) -> Floats:
    """Among many services the small ones are faint, and all are made fainter if they would cover the map."""
    width, crowd = picture.services.width, np.log10(len(segments) + 1)
    faintest, strongest = np.interp(crowd, (1.5, 2.5, 3.5), (0.9, 0.55, 0.2)), np.interp(crowd, (2, 3.5), (0.95, 0.8))
    opacities = np.interp(width, (0.75, picture.trailer_scale.pixels * 0.8), (faintest, strongest))
    if len(segments) < _FEW:
        return opacities
    ink = (bearings(segments)[0] * width * opacities).sum() * picture.weight(viewport)
    area = (np.ptp(segments, axis=(0, 1)) + 100).prod()
    return np.maximum(opacities * min(_MOST_INK * area / max(ink, 1), 1), 0.04)


def paint_services(picture: Picture, painter: QPainter, viewport: Viewport) -> Painting:
    services, frame = picture.services, viewport.rect
    segments = service_segments(picture, services, viewport)
    opacities = _opacities(picture, segments, viewport)
    for chosen, pen in by_pen(picture, services, viewport):
        pen.setColor(translucent(pen.color(), float(opacities[chosen[0]])))
        yield from paint_harpoons(painter, segments[chosen], pen, frame)

    segments = empty_segments(picture, viewport)
    colour = translucent(map_colours(picture.theme).empties, 0.5 if picture.out_of_date else 0.9)
    for chosen, pen in by_pen(picture, picture.empties, viewport):
        yield from paint_harpoons(painter, segments[chosen], line_pen(colour, pen.widthF(), DASHED), frame)

    for lock, colour_name, paint_sign in (
        (Lock.CLOSED, picture.theme.danger, paint_cross),
        (Lock.OPEN, picture.theme.text, paint_padlock),
    ):
        segments = kept_right(viewport.to_screen(picture.points)[picture.locked_lanes[lock]], 1.5)
        few = len(segments) <= _MOST_SIGNS
        if lock == Lock.CLOSED or picture.plan is None:
            pen = line_pen(translucent(colour_name, 0.8 if few else 0.25), 1.2 if few else 1, DOTTED)
            yield from paint_lines(painter, segments, pen, frame)
        # A sign stands nearer the start of its lane, which tells the two directions apart.
        signs = segments[:, 0] * 0.62 + segments[:, 1] * 0.38
        signs = signs[within(signs, frame)]
        for x, y in signs.tolist() if len(signs) <= _MOST_SIGNS else ():
            paint_sign(painter, QPointF(x, y), picture.theme)
            yield
