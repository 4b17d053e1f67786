"""Finds the changes that pay tonight, with the timetable's search."""

import math
import time
from collections.abc import Callable

import numpy as np

from solver.tonight.changes import Changed
from solver.tonight.night import Night
from solver.tonight.proposals import NightPlan, propose

PETTY_SHARE = 1 / 3
"""By default a change must save this share of what a typical vehicle costs."""
DEFAULT_SECONDS = 6.0
_WORK_PER_LEG, _LEAST_WORK, _MOST_WORK_PER_LEG = 6_000, 20_000_000, 50_000
_TRIALS, _TRIAL_SHARE = 4, 0.06
_BATCHES, _LONGEST_BATCH = 100, 1_000_000
# The last part of the time is kept for pricing the changes exactly.
_SEARCH_SHARE = 0.85
# A search that finds a few too many leaves a choice. Doubling a change's price about halves their number.
_AIM, _ELASTICITY = 1.15, 0.8


def default_threshold(night: Night) -> float:
    return PETTY_SHARE * night.standing.typical_cost


def without_search(night: Night) -> NightPlan:
    """The night with no change but a first way round what is closed. Only that needs the kernels."""
    if not night.blocked.any():
        return propose(night, Changed(night.usual, np.zeros(len(night.usual.legs.lane), bool)), math.inf, 0)
    from solver.tonight.night_annealer import NightAnnealer

    return propose(night, NightAnnealer(night, default_threshold(night), 0).changed(), math.inf, 0)


def find_changes(
    night: Night,
    seconds: float = DEFAULT_SECONDS,
    *,
    threshold: float | None = None,
    max_changes: int | None = None,
    seed: int = 0,
    stopped: Callable[[], bool] = lambda: False,
    on_progress: Callable[[float], None] = lambda share: None,
) -> NightPlan:
    """Searches for a fixed amount of work, or until the time is up. By default there is at most one change for each
    terminal. `on_progress` gets the share that is done."""
    threshold = default_threshold(night) if threshold is None else threshold
    limit = night.problem.size if max_changes is None else max_changes
    legs, forced = len(night.usual.legs.lane), night.blocked.any()
    if not legs or not (limit or forced):
        return without_search(night)
    # These load numba, without which the window opens and the trailers show.
    from solver.timetable.search.parameters import TONIGHT
    from solver.tonight.night_annealer import NightAnnealer

    # Changes that cost nothing would be made for nothing.
    least_price = max(threshold, default_threshold(night) / 100)
    start, annealer = time.perf_counter(), NightAnnealer(night, least_price, seed)
    work = min(max(_WORK_PER_LEG * legs, _LEAST_WORK), _MOST_WORK_PER_LEG * legs)

    def done() -> float:
        spent = (time.perf_counter() - start) / (_SEARCH_SHARE * seconds) if seconds else 1.0
        return 1.0 if stopped() else min(max(annealer.work / work, spent), 1.0)

    def anneal(share: float) -> None:
        first, batch = done(), int(min(share * work / _BATCHES, _LONGEST_BATCH)) + 1
        if (span := min(share, 1 - first)) > 0:
            for _ in annealer.anneal(TONIGHT, lambda: (done() - first) / span * (1 + 1e-9), batch):
                on_progress(done())

    # Short trials find the price at which the search wants about as many changes as it may make.
    price = least_price
    for _ in range(0 if forced else _TRIALS):
        anneal(_TRIAL_SHARE)
        price = max(least_price, price * np.clip(annealer.changes / (_AIM * limit), 0.5, 4) ** _ELASTICITY)
        annealer.set_change_price(price)
    anneal(1.0)
    return propose(night, annealer.changed(), threshold, max_changes)
