"""Annealing schedules. Temperatures are parts of a typical service's cost."""

from typing import NamedTuple

from solver.model.problem import TrailerCounting

Span = tuple[float, float]


class Stage(NamedTuple):
    """A span runs geometrically from its first value to its last."""

    temperature: Span
    entry_heat: float
    """The temperature for single entries, as a part of that for services."""
    service_share: float
    stiffness: Span = (0.0, 0.0)
    """See `trailers_for`."""
    learning: float = 0.0
    strict: bool = False
    """The prices of broken rules may only rise."""
    balances: bool = False
    """Empties are balanced after every move. That is exact but slow; otherwise moves go by their mean prices."""

    def heated(self, factor: float) -> "Stage":
        return self._replace(temperature=(factor * self.temperature[0], self.temperature[1]))


_POLISH = Stage((0.001, 0.0001), 1.0, 0.05, strict=True)
_SOFT = 1.7, 1.7


class Recipe(NamedTuple):
    found: Stage
    """From a rough plan to a good set of services."""
    mend: Stage | None = None
    """After a crossing. None where plans do not cross well."""
    settle: Stage = _POLISH._replace(service_share=0.0)
    """Takes the noise out of a plan's cost, so that plans can be compared."""
    harden: Stage = _POLISH
    """From softened costs nearly to exact ones."""
    polish: Stage = _POLISH


BALANCING = _POLISH._replace(service_share=0.2, balances=True)
DESCENT = _POLISH._replace(service_share=0.7)

_RECIPES = {
    "fractional": Recipe(
        found=Stage((0.08, 0.015), 0.1, 0.9, _SOFT, 0.05),
        mend=Stage((0.05, 0.01), 0.1, 0.9, _SOFT, 0.05),
        settle=Stage((0.001, 0.0001), 1.0, 0.0, _SOFT, 0.2, strict=True),
        harden=Stage((0.002, 0.001), 1.0, 0.0, (_SOFT[1], 50.0), 0.1),
    ),
    # Packing trailers ties every lane to every other, so that crossing two plans spoils both.
    "whole": Recipe(found=Stage((0.08, 0.003), 0.3, 0.45, (0.05, 2000.0))),
    "expected": Recipe(
        found=Stage((0.05, 0.005), 0.5, 0.6),
        mend=Stage((0.02, 0.004), 0.12, 0.6),
        harden=Stage((0.003, 0.001), 1.0, 0.3),
    ),
}
# Softened costs rely on many small adjustments, which a limit on changes does not allow.
_FEW_CHANGES = Recipe(found=Stage((0.05, 0.003), 0.1, 0.7), harden=DESCENT)


def recipe(counting: TrailerCounting, limits_changes: bool) -> Recipe:
    return _FEW_CHANGES if limits_changes else _RECIPES[counting]
