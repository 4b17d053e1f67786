"""Softens the terminals' transfer capacities, by a price on each unit that a full terminal transfers.

With a penalty alone, a full terminal takes no new freight until other freight has left, and none leaves, since that
saves nothing. The price rewards leaving, so that the two moves pay one by one, and a small penalty is enough.
"""

import numpy as np

from solver.annealing.randomness import along
from solver.default.search.state import State

# As parts of a terminal's capacity: the overflow that goes unpunished in the course of a stage, and the excess or the
# room at which its price moves fastest.
_TOLERATED, _FULL_STEP_AT = (0.03, 0.001), 0.03
# That step, as a part of the penalty.
_STEP = 0.25
# Without the prices, the penalty rises by this many times the highest.
_OUTWEIGHING = 1.5


class TransferPrices:
    """The price of each terminal with a capacity. What one anneal has learnt serves the next."""

    def __init__(self, state: State) -> None:
        self._terminals, self._totals = state.terminals, state.totals[0]
        capacity = state.terminals["capacity"]
        self._limited = np.flatnonzero(state.terminals["transfers"] & np.isfinite(capacity) & (capacity > 0))
        self._capacity, self._prices = capacity[self._limited], np.zeros(len(self._limited))
        self._on, self._soft_penalty = False, 0.0

    def switch(self, on: bool) -> bool:
        """Charges the prices from now on, or else a penalty that outweighs them. Returns whether they are to adapt."""
        totals = self._totals
        if self._prices.any() and on != self._on:
            if on:
                totals["overflow_price"] = self._soft_penalty
            else:
                self._soft_penalty = float(totals["overflow_price"])
                totals["overflow_price"] += _OUTWEIGHING * self._prices.max() * totals["typical_load"]
        self._on, self._terminals["transfer_price"][self._limited] = on, self._prices * on
        return on and len(self._limited) > 0

    def adapt(self, progress: float) -> float:
        """Raises the prices of overfull terminals, and lowers the others. Returns the overflow, in trailer loads, that
        is tolerated at this point of a stage."""
        totals = self._totals
        excess = self._terminals["transferred"][self._limited] / self._capacity - 1
        step = _STEP * totals["overflow_price"] / totals["typical_load"]
        self._prices = np.maximum(self._prices + step * np.clip(excess / _FULL_STEP_AT, -1, 1), 0)
        self.switch(on=True)
        return float(along(_TOLERATED, progress) * self._capacity[self._prices > 0].sum() / totals["typical_load"])
