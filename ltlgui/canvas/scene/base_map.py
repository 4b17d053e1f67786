"""Coasts, lakes, borders and US states, from resources/base_map/."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files

import numpy as np

from ltlgui.canvas.scene.projection import FULL_TURN, mercator
from ltlgui.canvas.scene.viewport import Viewport
from solver.model.arrays import Floats, Ints

CREDIT = "Map: Natural Earth, US Census Bureau, GeoNames"
FINE_ABOVE_SCALE = 45.0
_SMALLEST_PIXELS = 1.5
_OVERHANG = 4.0


@dataclass(frozen=True, eq=False)
class _Layer:
    points: Floats
    starts: Ints
    low: Floats
    high: Floats
    """With `low`, the box round each outline."""


@cache
def _layer(level: str, name: str) -> _Layer:
    with (files("resources") / "base_map" / f"{level}.npz").open("rb") as file, np.load(file) as arrays:
        points = mercator(arrays[f"{name}_steps"].cumsum(axis=1).T * arrays["degrees_per_step"])
        starts = np.concatenate([[0], arrays[f"{name}_sizes"].cumsum()])
    return _Layer(points, starts, np.minimum.reduceat(points, starts[:-1]), np.maximum.reduceat(points, starts[:-1]))


def outlines(name: str, viewport: Viewport) -> Iterator[Floats]:
    """The visible outlines of "land", "lakes", "islands", "states" or "borders", in pixels. The world repeats."""
    layer = _layer("fine" if viewport.scale > FINE_ABOVE_SCALE else "coarse", name)
    large = (layer.high - layer.low).max(axis=1) * viewport.scale > _SMALLEST_PIXELS
    west, east = viewport.corners()[:, 0]
    for turn in range(math.floor(west / FULL_TURN) - 1, math.ceil(east / FULL_TURN) + 2):
        turned = replace(viewport, x=viewport.x - turn * FULL_TURN)
        low, high = turned.corners()
        for k in np.flatnonzero(large & ((layer.high >= low) & (layer.low <= high)).all(axis=1)):
            yield _thinned(turned.to_screen(layer.points[layer.starts[k] : layer.starts[k + 1]]), viewport)


def _thinned(points: Floats, viewport: Viewport) -> Floats:
    """Drops the points that change nothing on screen: those in one pixel, and runs beyond one edge."""
    x, y = points.T
    beyond = (x < -_OVERHANG) + 2 * (x > viewport.width + _OVERHANG)
    beyond += 3 * (y < -_OVERHANG) + 6 * (y > viewport.height + _OVERHANG)
    cells = np.floor(points)
    keep = np.ones(len(points), bool)
    keep[1:-1] = (beyond[1:-1] != beyond[:-2]) | (beyond[1:-1] != beyond[2:])
    keep[1:-1] |= (beyond[1:-1] == 0) & (cells[1:-1] != cells[:-2]).any(axis=1)
    return points[keep]
