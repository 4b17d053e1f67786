"""How much farther freight goes than it must."""

from collections.abc import Sequence

import numpy as np

from ltlgui.analysis.figures import format_share
from ltlgui.project.matrices import Lock
from ltlgui.project.network import Network
from ltlgui.project.posing import candidate_lanes, lane_distances
from solver.model.arrays import Floats

_NEGLIGIBLE = 0.005


def path_distance(network: Network, path: Sequence[int]) -> float:
    stops = np.array(path, int)
    return float(lane_distances(network, (stops[:-1], stops[1:])).sum())


def shortest_distances(network: Network, destination: int) -> Floats:
    """From each terminal, over the open lanes, whether or not the terminals on the way may transfer."""
    usable = candidate_lanes(network) & (network.lanes.lock != Lock.CLOSED)
    lengths = np.full(usable.shape, np.inf)
    lengths[usable] = lane_distances(network, np.nonzero(usable))
    np.fill_diagonal(lengths, 0)
    known = lengths[:, destination]
    while ((shorter := (lengths + known).min(axis=1)) < known * (1 - 1e-9)).any():
        known = shorter
    return known


def detour(distance: float, shortest: float) -> float:
    """As a share of the shortest way. NaN where that has no length."""
    return max(distance / shortest - 1, 0.0) if 0 < shortest < np.inf else np.nan


def distance_text(network: Network, distance: float, shortest: float) -> str:
    length, share = f"{distance:,.{0 if distance >= 100 else 1}f} {network.units.distance}", detour(distance, shortest)
    if np.isnan(share):
        return length
    return f"{length}, " + (f"a detour of {format_share(share)}" if share >= _NEGLIGIBLE else "no detour")
