"""The search's tuning constants, each with its reason, and its annealing schedules.

Work is counted in steps such as pricing one departure. Kernels compile these values in.
"""

from typing import NamedTuple

from solver.annealing.randomness import Span

# Placing a demand

MOST_LABELS = 12
"""A leg keeps this many ways to reach it. Lanes seldom have as many departures."""
FURTHER_LEGS = 2
"""A new path may be this much longer than the plan's."""
EXPLORING = 0.3
"""The probability that a path tries another way out of a terminal whose entry has no freight."""
NEW_SERVICE = 0.1
"""The probability that a lane to any break-bulk is tried too. Opening a service for one entry seldom pays."""
NOISE = 2.0
"""The blur on a departure's cost, in temperatures. Without it a lifted demand would mostly go back where it was."""
ORDER_BLUR = 6.0
"""Large demands are the hardest to fit, so they go first. The logarithms of their sizes are blurred by up to this."""

# Moves

CONNECTING = 0.35
"""The probability that a move turns from a lane with several departures to one that its freight also takes."""
ANY_DEMAND = 0.5
"""The probability that re-routing lifts any demand, and not a rider of any departure, which favours the large ones."""
MOST_OTHERS = 3
OTHER_PATH = 0.7
"""The probability that the others come from another path of the demand, if it may be re-routed."""
EMPTYING_FIRST = 0.7
"""The probability that a push also lifts the last vehicle's freight, which may then find room on the one pushed."""
MAKING_ROOM = 0.5
"""The probability that a departure with only first legs, or only last ones, moves out of the way of the other legs."""
DETOUR = 0.15
"""The mean of the part by which a new way for an entry may be longer than its present one."""
DEARER_PACKING = 0.05
"""The probability that a packing with dearer vehicles is still costed. It may save as much in empties."""
LARGER_VEHICLE = 0.5
"""The probability that a packing fills a departure up to one more step than it must run."""

# Prices

HARDEST = 1e-4
"""A lane's softness stays above this, so that it can recover."""
TIE = 1e-6
"""What a departure, or a changed next terminal, costs beside its vehicles, as a part of a typical trailer."""


# Annealing schedules. Temperatures are parts of what a typical trailer costs.


class Shares(NamedTuple):
    """How the work is divided among the kinds of move, in the order in which `departure_annealing` numbers them."""

    single: float
    swap: float
    empty_last: float
    push: float
    repack: float
    drift: float
    redirect: float = 0.0


class Stage(NamedTuple):
    """One stretch of annealing. A span runs geometrically from its first value to its last."""

    part: float
    """Of an anneal's work."""
    temperature: Span
    shares: Shares
    focus: float
    """See `Temperatures`."""
    softest: Span = (0.0, 0.0)
    error_allowed: Span = (0.0, 0.0)
    learning: float = 0.0
    """See `refresh`, for all three."""
    estimates_empties: bool = False


_TIMING = Shares(single=0.5, swap=1, empty_last=0.8, push=1.2, repack=5, drift=1)
_ROUTING = Shares(single=3, swap=3.5, empty_last=1, push=0.3, repack=0.6, drift=0.2, redirect=1.5)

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
_CHANGING = Shares(single=1.5, swap=4, empty_last=1.5, push=0, repack=0, drift=0, redirect=1)
TONIGHT = Stage(0.93, (0.12, 0.02), _CHANGING, 0.0), Stage(0.07, (0.0, 0.0), _CHANGING, 0.0)
"""No departure moves, and nothing is softened: a change that needs many others to pay is not worth their price."""
