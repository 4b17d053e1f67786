"""The settings of a network, and those of the solver."""

from dataclasses import dataclass, field
from typing import Literal

from solver import PaperMethod
from solver.model.problem import TrailerCounting


@dataclass(frozen=True)
class Settings:
    """The keys of settings.toml. None means not set for the capacity, and no limit for the limits."""

    trailer_capacity: float | None = None
    min_frequency: float = 1.0
    cost_per_distance: float = 1.0
    distance_unit: Literal["km", "mi"] = "km"
    circuity: float = 1.0
    speed: float = 70.0
    trailers: TrailerCounting = "fractional"
    handling_cost: float = 0.0
    handling_hours: float = 0.0
    empty_cost_factor: float = 0.0
    max_transfers: int | None = None
    max_hours: float | None = None
    days: int = 1
    service_days: int | None = None
    ready_time: str = "19:00"
    due_time: str = "08:00"
    currency: str | None = None
    quantity_unit: str | None = None
    period_name: str | None = None
    trailer_volume: float | None = None
    volume_unit: str | None = None


@dataclass(frozen=True)
class SolverOptions:
    """The method, and when it stops. None means no limit, or for `threads` every core."""

    method: Literal["auto", "paper"] = "auto"
    time_limit: float | None = 30.0
    gap_percent: float | None = None
    iterations: int | None = None
    seed: int = 0
    threads: int | None = None
    paper: PaperMethod = field(default_factory=PaperMethod)
