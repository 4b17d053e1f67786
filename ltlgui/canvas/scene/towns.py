"""The towns that a view of the map shows."""

import math
from functools import cache

import numpy as np

from ltlgui.canvas.scene.projection import mercator, nearest_turn
from ltlgui.canvas.scene.viewport import Viewport
from ltlgui.importing.places.gazetteer import Town, gazetteer
from solver.model.arrays import Floats, Ints

TOWNS_FROM_SCALE = 18.0
"""Pixels for one degree. The whole of the United States fits a small window at about 12."""
_SMALLEST_AT_FIRST = 600_000
_MOST_TOWNS = 400
_KM_PER_DEGREE = 111.2
_REACH_PIXELS = 36
"""A click on the name of a town still means that town."""
_LEAST_REACH_KM, _MOST_REACH_KM = 10, 150


@cache
def _points() -> Floats:
    places = gazetteer()
    return mercator(np.column_stack([places.lon, places.lat]))


def towns_in_view(viewport: Viewport) -> tuple[Ints, Floats]:
    """The numbers of the towns in view, the largest first, and their pixels. A closer view has smaller towns too."""
    if viewport.scale < TOWNS_FROM_SCALE:
        return np.zeros(0, np.int32), np.zeros((0, 2))
    smallest = int(_SMALLEST_AT_FIRST * (TOWNS_FROM_SCALE / viewport.scale) ** 1.6)
    points = _points()[: np.count_nonzero(gazetteer().population >= smallest)]
    (west, south), (east, north) = viewport.corners()
    towns = np.flatnonzero((points[:, 1] > south) & (points[:, 1] < north))
    x = nearest_turn(points[towns, 0], viewport.x)
    seen = np.flatnonzero((x > west) & (x < east))[:_MOST_TOWNS]
    return towns[seen].astype(np.int32), viewport.to_screen(np.column_stack([x[seen], points[towns[seen], 1]]))


def town_pointed_at(viewport: Viewport, lon: float, lat: float) -> Town | None:
    """The town that a click means: a city nearby on a map of a continent, the village under it on one of a county."""
    reach_km = _REACH_PIXELS / viewport.scale * _KM_PER_DEGREE * math.cos(math.radians(lat))
    reach_km = min(max(reach_km, _LEAST_REACH_KM), _MOST_REACH_KM)
    found = (gazetteer().town_at(lat, lon, each) for each in (reach_km, min(4 * reach_km, _MOST_REACH_KM)))
    return next((gazetteer().town(number) for number in found if number is not None), None)
