"""What the empty space in loaded trailers costs. Trailers that run back empty are costed apart, as empties."""

import numpy as np

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.ordering import largest_first
from solver.model.arrays import Floats, Ints

UNUSED_HELP = "The cost of the trailers, times the share of their room that is empty. It is part of the line-haul."
_ROUNDING = 1e-9


def unused_costs(costed: CostedPlan) -> Floats:
    """For each lane of the problem. A cost per unit is not paid for empty space, and so is left out."""
    figures = costed.evaluation
    trailers_cost = figures.lane_cost - costed.problem.lanes.unit_cost * figures.load
    empty_share = 1 - figures.utilisation
    return np.where(empty_share > _ROUNDING, trailers_cost * empty_share, 0.0)


def most_wasteful(costed: CostedPlan, count: int) -> Ints:
    """The lanes that lose most, the worst first. Those that lose nothing are left out."""
    return largest_first(np.maximum(unused_costs(costed), 0), count)
