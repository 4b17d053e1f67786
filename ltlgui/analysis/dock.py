"""What a terminal's dock needs to know of its trailers, in words."""

import numpy as np

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.fleet import FILLED_BY, mix_text
from ltlgui.analysis.formatting import format_amount, format_measure, format_share

_NOISE = 1e-6


def service_summary(costed: CostedPlan, lane: int) -> str:
    """Such as "2 doubles, 1 straight a day · 410,000 lb per week · 96% full by volume"."""
    figures, units, days = costed.evaluation, costed.network.units, costed.problem.days
    if vehicles := costed.network.vehicles:
        runs = mix_text(vehicles, (figures.vehicles[lane] // days).tolist()) + " a day" * (days > 1)
    else:
        runs = f"Trailers {_per_period(figures.trailers[lane], days)}"
    load = f"load {format_measure(figures.load[lane], units.quantity)}"
    full = f"{format_share(figures.utilisation[lane])} full"
    if costed.problem.has_volume and figures.load[lane]:
        full += f" by {FILLED_BY[int(figures.filled_by_volume[lane])].lower()}"
    return " · ".join(filter(None, (runs, load, full)))


def empty_moves(costed: CostedPlan, terminal: int) -> list[tuple[str, int, str]]:
    """What happens, the other terminal and how many trailers, for those that leave and then those that arrive."""
    lanes, trailers = costed.problem.lanes, (costed.timed or costed).evaluation.empty_trailers
    moves = np.flatnonzero(trailers > _NOISE)
    return [
        (what, int(other[lane]), _per_period(trailers[lane], costed.problem.days))
        for what, own, other in (("Send to", lanes.source, lanes.target), ("Expect from", lanes.target, lanes.source))
        for lane in moves[own[moves] == terminal]
    ]


def _per_period(trailers: float, days: int) -> str:
    return format_amount(trailers) + f" ({format_amount(trailers / days)} a day)" * (days > 1)
