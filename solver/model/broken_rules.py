"""A rule that a plan breaks, or that no plan can keep."""

from dataclasses import dataclass
from typing import Literal

Rule = Literal[
    "path",
    "locked_next",
    "terminal_type",
    "transfer_capacity",
    "max_transfers",
    "max_hours",
    "service_days",
    "max_trailers",
    "empties",
    "departure",
]


@dataclass(frozen=True)
class BrokenRule:
    """`demand` is (origin, destination). With `terminal` and `lane`, which is (source, target), it says
    where to look, as far as one place is to blame."""

    rule: Rule
    message: str
    demand: tuple[int, int] | None = None
    terminal: int | None = None
    lane: tuple[int, int] | None = None


def amount(value: float, unit: str = "") -> str:
    """A number as messages show it."""
    number = f"{value:,.2f}".rstrip("0").rstrip(".") if abs(value) >= 1 else f"{value:.3g}"
    return f"{number} {unit}" if unit else number
