"""Annealing schedules. Temperatures are parts of what a typical trailer costs."""

from typing import NamedTuple

Span = tuple[float, float]


class Shares(NamedTuple):
    """How the work is divided among the kinds of move, in the order in which `annealing` numbers them."""

    single: float
    swap: float
    shed: float
    push: float
    repack: float
    drift: float
    redirect: float = 0.0


class Stage(NamedTuple):
    """A span runs geometrically from its first value to its last."""

    part: float
    """Of an anneal's work."""
    temperature: Span
    shares: Shares
    focus: float
    """See `Heat`."""
    softest: Span = (0.0, 0.0)
    leniency: Span = (0.0, 0.0)
    learning: float = 0.0
    """See `survey`, for all three."""
    estimates_empties: bool = False


_TIMING = Shares(single=0.5, swap=1, shed=0.8, push=1.2, repack=5, drift=1)
_ROUTING = Shares(single=3, swap=3.5, shed=1, push=0.3, repack=0.6, drift=0.2, redirect=1.5)

SETTLING = Stage(0.03, (0.0, 0.0), _TIMING, 0.8)
"""Only here do the small prices that decide between equal costs count."""
TIMING: tuple[Stage, ...] = Stage(0.97, (0.07, 0.005), _TIMING, 0.85), SETTLING
"""Repacking a lane sheds a whole vehicle in one move, so the costs need no softening."""
ROUTING = (
    Stage(0.9, (0.011, 0.002), _ROUTING, 0.2, (0.5, 0.1), (0.3, 0.03), 0.2, True),
    Stage(0.08, (0.003, 0.0005), _ROUTING, 0.3, (0.01, 0.001)),
    SETTLING._replace(part=0.02, shares=_ROUTING),
)
"""Softened costs settle how many vehicles each lane runs. The empties are exact only once that is done."""


def along(span: Span, progress: float) -> float:
    return span[0] * (span[1] / span[0]) ** progress if span[0] else 0.0
