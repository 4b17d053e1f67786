"""Which services stand out in a view: the busiest, and those that lose most on unused room. The rest are faint.

Only services with an end in sight compete, so a closer view brings out more of them.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ltlgui.canvas.scene.geometry import bearings, curved, kept_right, within
from ltlgui.canvas.scene.parts import Links
from ltlgui.canvas.scene.picture import Picture
from ltlgui.canvas.scene.viewport import Viewport
from solver.model.arrays import Floats

_AREA_FOR_A_SERVICE, _FEWEST_BOLD, _MOST_BOLD = 4000, 24, 110
_MOST_WASTEFUL = 5
_HIDDEN_BY_ITS_ENDS = 12.0
"""A service that is shorter on screen cannot be seen, and so does not take the place of another."""
SMOOTH, ROUGH = 16, 6
"""The straight pieces of a bold arc and of a faint one."""


class Emphasis(NamedTuple):
    """Each holds places among the picture's services."""

    bold: NDArray[np.intp]
    """The widest first, so that none hides a narrower one."""
    faint: NDArray[np.intp]
    wasteful: NDArray[np.intp]
    """The worst first. They are bold too."""


@lru_cache(maxsize=2)
def emphasis(picture: Picture, viewport: Viewport) -> Emphasis:
    services, points = picture.services, viewport.to_screen(picture.points)
    in_sight = within(points, viewport.rect)
    competing = in_sight[services.ends[:, 0]] | in_sight[services.ends[:, 1]] | ~in_sight.any()
    # A quarter of the lanes at most, or a small network would be marked all over.
    losses = picture.unused_costs * competing
    wasteful = np.argsort(-losses, kind="stable")[: min(_MOST_WASTEFUL, len(losses) // 4 + 1, np.count_nonzero(losses))]
    is_bold = np.full(len(losses), not picture.bend)
    if picture.bend and picture.plan is not None:
        area = (np.minimum(np.ptp(points, axis=0), (viewport.width, viewport.height))).prod()
        figures = picture.plan.evaluation
        busiest = np.lexsort((-figures.load[picture.drawn_lanes], -figures.trailers[picture.drawn_lanes]))
        busiest = busiest[competing[busiest]]
        counted = np.cumsum(bearings(points[services.ends[busiest]])[0] > _HIDDEN_BY_ITS_ENDS)
        is_bold[busiest[counted <= np.clip(area / _AREA_FOR_A_SERVICE, _FEWEST_BOLD, _MOST_BOLD)][: 2 * _MOST_BOLD]] = (
            True
        )
    is_bold[wasteful] = True
    bold = np.flatnonzero(is_bold)
    return Emphasis(bold[np.argsort(-services.width[bold], kind="stable")], np.flatnonzero(~is_bold), wasteful)


def service_curves(picture: Picture, links: Links, viewport: Viewport, steps: int = SMOOTH) -> Floats:
    """The two directions of a lane lie side by side, each on its right."""
    segments = viewport.to_screen(picture.points)[links.ends]
    return curved(kept_right(segments, (links.width / 2 + 0.6) * picture.weight(viewport)), picture.bend, steps)


def empty_curves(picture: Picture, viewport: Viewport) -> Floats:
    """Empty moves are drawn beside the service that runs the same way, on its outer side."""
    empties = picture.empties
    beside = np.zeros(len(empties.ends))
    if picture.plan is not None:
        lanes = picture.plan.problem.lane_index[tuple(empties.ends.T)]
        beside = picture.trailer_scale.width(picture.plan.evaluation.trailers[lanes])
    offset = (beside + empties.width / 2 + 1.6) * picture.weight(viewport)
    return curved(kept_right(viewport.to_screen(picture.points)[empties.ends], offset), picture.bend, ROUGH)
