"""Which services stand out in a view: the busiest, and those that lose most on unused room. The rest are faint.

Only services with an end in sight compete, so a closer view brings out more of them.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ltlgui.analysis.table import largest_first
from ltlgui.canvas.scene.elements import LaneLines
from ltlgui.canvas.scene.geometry import curved, lengths_and_directions, offset_right, within
from ltlgui.canvas.scene.map_scene import MapScene
from ltlgui.canvas.scene.viewport import Viewport
from solver.model.arrays import Floats, Ints

_AREA_FOR_A_SERVICE, _FEWEST_BOLD, _MOST_BOLD = 4000, 24, 110
_HEIGHTS_FOR_RANKS = 0, 0, 0, 345, 415
"""For each row of a ranking, the least height of a view that has room for it at its side, in pixels."""
_HIDDEN_BY_ITS_ENDS = 12.0
"""A service that is shorter on screen cannot be seen, and so does not take the place of another."""
FINE_STEPS, COARSE_STEPS = 16, 6
"""The straight pieces of a bold arc and of a faint one."""


class Emphasis(NamedTuple):
    """The bold, faint and ranked services of one view, as indices of the scene's services."""

    bold: NDArray[np.intp]
    """The widest first, so that none hides a narrower one."""
    faint: NDArray[np.intp]
    busiest: NDArray[np.intp]
    wasteful: Ints
    """These two are in the order of their ranks, and are bold too."""
    ranked: int
    """The most that a ranking holds."""


@lru_cache(maxsize=2)
def emphasis(scene: MapScene, viewport: Viewport) -> Emphasis:
    services, points = scene.services, viewport.to_screen(scene.points)
    in_sight = within(points, viewport.rect)
    competing = in_sight[services.ends[:, 0]] | in_sight[services.ends[:, 1]] | ~in_sight.any()
    ranked = sum(viewport.height >= least for least in _HEIGHTS_FOR_RANKS)
    # A small network would be marked all over.
    marked = min(ranked, max(len(scene.plan.evaluation.services) // 4, 3)) if scene.plan else 0
    losses = scene.unused_costs * competing
    wasteful = largest_first(losses, marked)
    by_load = scene.by_load[competing[scene.by_load]]
    # What a filter has narrowed down to a few is what the user wants to see, however light.
    is_bold = np.full(len(losses), not scene.bend or (scene.is_filtered and len(by_load) <= _MOST_BOLD))
    if scene.bend:
        area = (np.minimum(np.ptp(points, axis=0), (viewport.width, viewport.height))).prod()
        most = np.clip(area / _AREA_FOR_A_SERVICE, _FEWEST_BOLD, _MOST_BOLD)
        counted = np.cumsum(lengths_and_directions(points[services.ends[by_load]])[0] > _HIDDEN_BY_ITS_ENDS)
        is_bold[by_load[counted <= most][: 2 * _MOST_BOLD]] = True
    is_bold[wasteful] = True
    bold = np.flatnonzero(is_bold)
    widest_first = bold[np.argsort(-services.width[bold], kind="stable")]
    return Emphasis(widest_first, np.flatnonzero(~is_bold), by_load[:marked], wasteful, ranked)


def service_curves(scene: MapScene, lines: LaneLines, viewport: Viewport, steps: int = FINE_STEPS) -> Floats:
    """The curves of these services on screen. The two directions of a lane lie side by side, each on its right."""
    segments = viewport.to_screen(scene.points)[lines.ends]
    return curved(offset_right(segments, (lines.width / 2 + 0.6) * scene.line_scale(viewport)), scene.bend, steps)


def empty_curves(scene: MapScene, viewport: Viewport) -> Floats:
    """The curves of the empty moves, each on the outer side of the service that runs the same way."""
    empties = scene.empties
    beside = np.zeros(len(empties.ends))
    if scene.plan is not None:
        lanes = scene.plan.problem.lane_index[tuple(empties.ends.T)]
        beside = scene.trailer_scale.width(scene.plan.evaluation.trailers[lanes])
    offset = (beside + empties.width / 2 + 1.6) * scene.line_scale(viewport)
    return curved(offset_right(viewport.to_screen(scene.points)[empties.ends], offset), scene.bend, COARSE_STEPS)
