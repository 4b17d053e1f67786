"""The search's tuning constants, each with its reason. The annealing schedules are in `stages.py`.

Work is counted in steps such as pricing one departure. Kernels compile these values in.
"""

# Placing a demand

MOST_LABELS = 12
"""A leg keeps this many ways to reach it. Lanes seldom have as many departures."""
FURTHER_LEGS = 2
"""A new path may be this much longer than the plan's."""
EXPLORING = 0.3
"""The probability that a path tries another way out of a terminal whose entry has no freight."""
NOISE = 2.0
"""The blur on a departure's cost, in temperatures. Without it a lifted demand would mostly go back where it was."""
ORDER_BLUR = 6.0
"""Large demands are the hardest to fit, so they go first. The logarithms of their sizes are blurred by up to this."""

# Moves

CONNECTING = 0.35
"""The probability that a move turns from a lane with several departures to one that its freight also takes."""
ANY_DEMAND = 0.5
"""The probability that re-routing lifts any demand, and not a rider of any departure, which favours the large ones."""
MOST_RIVALS = 3
RIVAL_PATH = 0.7
"""The probability that the rivals come from another path of the demand, if it may be re-routed."""
SHEDDING_FIRST = 0.7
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

PRICE_MEMORY = 20
"""The prices of empties are averaged over this many batches, as in the default method."""
HARDEST = 1e-4
"""A lane's softness stays above this, so that it can recover."""
TIE = 1e-6
"""What a departure, or a changed next terminal, costs beside its vehicles, as a part of a typical trailer."""
