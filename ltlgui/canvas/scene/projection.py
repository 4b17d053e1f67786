"""The plane that networks are drawn on. A planar network is its own plane; a geographic one is a Mercator map."""

import math

import numpy as np

from ltlgui.project.network import Network
from solver.model.arrays import Floats

FULL_TURN = 360.0
HIGHEST_LATITUDE = 85.0


def mercator(places: Floats) -> Floats:
    """Rows of (longitude, latitude) on the map, whose unit is one degree of longitude."""
    latitude = np.radians(np.clip(places[:, 1], -HIGHEST_LATITUDE, HIGHEST_LATITUDE))
    return np.column_stack([places[:, 0], np.degrees(np.arcsinh(np.tan(latitude)))])


def latitude_at(y: float) -> float:
    return math.degrees(math.atan(math.sinh(math.radians(min(max(y, -FULL_TURN), FULL_TURN)))))


def terminal_points(network: Network) -> Floats:
    """The terminals on the plane. The map is cut at the widest gap, so a network across the date line stays whole."""
    places = np.array([(each.x, each.y) for each in network.terminals], float).reshape(-1, 2)
    if not network.geographic or not len(places):
        return places
    longitudes = np.sort(places[:, 0] % FULL_TURN)
    gaps = np.diff(longitudes, prepend=longitudes[-1] - FULL_TURN)
    middle = longitudes[gaps.argmax()] + (FULL_TURN - gaps.max()) / 2
    places[:, 0] = nearest_turn(places[:, 0], float(nearest_turn(np.array(middle), 0)))
    return mercator(places)


def nearest_turn(longitudes: Floats, middle: float) -> Floats:
    """The same meridians, within half a turn of `middle`."""
    return longitudes - FULL_TURN * np.round((longitudes - middle) / FULL_TURN)


def coordinates(point: Floats, geographic: bool, pixel: float) -> tuple[float, float]:
    """A terminal's x and y for a point of the plane, with no more digits than a pixel of this size can tell."""
    x, y = point.tolist()
    if geographic:
        x, y = float(nearest_turn(np.array(x), 0)), latitude_at(y)
    digits = 1 - math.floor(math.log10(pixel))
    return round(x, digits) + 0.0, round(y, digits) + 0.0
