"""Whether coordinates make sense on the globe, as they are or the other way round."""

from dataclasses import replace

import numpy as np

from ltlgui.importing.findings import listed
from ltlgui.project.network import Network
from ltlgui.project.posing import straight_distances
from solver.model.arrays import Bools, Floats

# South, north, west, east: generous boxes around where trucks run.
_INHABITED = np.array(
    [
        (50, 72, -170, -55),
        (24, 52, -130, -52),
        (7, 33, -118, -59),
        (-20, 13, -82, -34),
        (-35, -20, -73, -40),
        (-56, -35, -76, -56),
        (18, 23, -161, -154),
        (63, 67, -25, -13),
        (14, 40, -32, -13),
        (35, 72, -11, 60),
        (4, 38, -18, 48),
        (-35, 5, 8, 42),
        (-26, -11, 42, 58),
        (12, 42, 42, 75),
        (5, 72, 68, 180),
        (42, 70, 60, 68),
        (-48, 8, 95, 180),
    ]
)


def on_land(lat: Floats, lon: Floats) -> Bools:
    south, north, west, east = _INHABITED.T[:, :, None]
    lon = (lon + 180) % 360 - 180
    return ((south <= lat) & (lat <= north) & (west <= lon) & (lon <= east)).any(axis=0)


def _axes(network: Network) -> list[Floats]:
    return [np.array([getattr(each, axis) for each in network.terminals], float) for axis in "xy"]


def looks_geographic(network: Network) -> bool:
    """Map programs call the longitude x."""
    x, y = _axes(network)
    return bool(len(x) > 2 and np.abs(x).max() <= 180 and on_land(y, x).all() and (x.round(2) != x).any())


def swap_warning(network: Network) -> str | None:
    lon, lat = _axes(network)
    if not network.geographic or not len(lat):
        return None
    here, there = on_land(lat, lon), on_land(lon, lat)
    if there.sum() > here.sum() + len(lat) / 4:
        return "Latitude and longitude look swapped: as given, many terminals lie at sea or near a pole."
    if (astray := there & ~here).any() and here.mean() >= 0.6:
        names = listed(network.terminals[place].label for place in np.flatnonzero(astray))
        return f"Latitude and longitude look swapped for {names}."
    swapped = replace(network, terminals=tuple(replace(each, x=each.y, y=each.x) for each in network.terminals))
    if np.abs(lon).max() <= 90 and _misfit(swapped) < 0.7 * _misfit(network):
        return "Latitude and longitude look swapped: the lanes' distances fit better the other way round."
    return None


def _misfit(network: Network) -> float:
    """How unevenly the given distances exceed the straight ones."""
    given, straight = network.lanes.distance, straight_distances(network)
    known = (given > 0) & (straight > 0)
    return float(np.log(given[known] / straight[known]).std()) + 0.01 if known.sum() >= 10 else 1.0
