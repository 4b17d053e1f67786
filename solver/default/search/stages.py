"""Annealing schedules. Temperatures are parts of a typical service's cost."""

from typing import NamedTuple

import numpy as np

from solver.annealing.randomness import Span
from solver.model.problem import Problem
from solver.model.staircases import staircases


class Stage(NamedTuple):
    """One stretch of annealing. A span runs geometrically from its first value to its last."""

    temperature: Span
    entry_ratio: float
    """The temperature for single entries, as a part of that for services."""
    service_share: float
    stiffness: Span = (0.0, 0.0)
    """See `trailers_for`."""
    learning: float = 0.0
    error_allowed: Span = (0.0, 0.0)
    """See `soften`, for both."""
    lateness: Span = (0.0, 0.0)
    """The most that late freight may be charged, if not 0."""
    strict: bool = False
    """The prices of broken rules may only rise."""
    balances: bool = False
    """Empties are balanced after every move. That is exact but slow; otherwise moves go by their mean prices."""

    def heated(self, factor: float) -> "Stage":
        return self._replace(temperature=(factor * self.temperature[0], self.temperature[1]))

    def for_late_plan(self) -> "Stage":
        """The stage for a plan in which most freight is late.

        Where most paths are too long, the network must grow hubs. Charging lateness in full at once would freeze it
        into direct services instead, so the charge rises slowly, and the greater changes get more heat.
        """
        return self._replace(temperature=(4 * self.temperature[0], 0.025), lateness=(0.012, 0.7))


_POLISH = Stage((0.001, 0.0001), 1.0, 0.05, strict=True)
_SOFT = 1.7, 1.7


class Stages(NamedTuple):
    """The stages that suit one way of counting trailers."""

    construct: Stage
    """From a rough plan to a good set of services."""
    repair: Stage | None = None
    """After a crossing. None where plans do not cross well."""
    settle: Stage = _POLISH._replace(service_share=0.0)
    """Takes the noise out of a plan's cost, so that plans can be compared."""
    harden: Stage = _POLISH
    """From softened costs nearly to exact ones."""
    polish: Stage = _POLISH
    reheat: Stage | None = None
    """From the best plan, where plans do not cross."""


BALANCING = _POLISH._replace(service_share=0.2, balances=True)
DESCENT = _POLISH._replace(service_share=0.7)

_STAGES = {
    "fractional": Stages(
        construct=Stage((0.08, 0.015), 0.1, 0.9, _SOFT, 0.05),
        repair=Stage((0.05, 0.01), 0.1, 0.9, _SOFT, 0.05),
        settle=Stage((0.001, 0.0001), 1.0, 0.0, _SOFT, 0.2, strict=True),
        harden=Stage((0.002, 0.001), 1.0, 0.0, (_SOFT[1], 50.0), 0.1),
    ),
    "expected": Stages(
        construct=Stage((0.05, 0.005), 0.5, 0.6),
        repair=Stage((0.02, 0.004), 0.12, 0.6),
        harden=Stage((0.003, 0.001), 1.0, 0.3),
    ),
}
# Softened costs rely on many small adjustments, which a limit on changes does not allow.
_FEW_CHANGES = Stages(construct=Stage((0.05, 0.003), 0.1, 0.7), harden=DESCENT)


def stages_for(problem: Problem, limits_changes: bool) -> Stages:
    if limits_changes:
        return _FEW_CHANGES
    return _packing(problem) if problem.trailers == "whole" else _STAGES[problem.trailers]


def _packing(problem: Problem) -> Stages:
    """The stages for whole trailers.

    Packing trailers ties every lane to every other, so that crossing two plans spoils both. The anneal begins with
    nearly fractional trailers, which settles how many each lane runs, and ends with each lane as hard as it must be.
    """
    lanes, least = problem.lanes, np.maximum(problem.lanes.min_frequency, 1)
    # The heat that a large demand needs to move would keep thousands of small ones from ever settling.
    entry_ratio = (
        min(1.0, 1.2 * problem.demands.quantity.mean() / np.median(staircases(problem).capacity * least)) ** 1.2
    )
    if (lanes.max_trailers <= least).all() and not problem.vehicles:
        # No lane has a last trailer to shed, and the barriers are those of the limits, which are higher.
        return Stages(Stage((0.2, 0.01), 0.5, 0.3), reheat=Stage((0.06, 0.01), 0.5, 0.3))
    return Stages(
        construct=Stage((0.07, 0.003), entry_ratio, 0.45, (0.1, 30.0), 0.1, (1.5, 0.01)),
        reheat=Stage((0.02, 0.003), entry_ratio, 0.3, (2.0, 10.0), 0.2, (0.07, 0.01)),
    )
