"""What the panel shows for one selection."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ltlgui.analysis.figures import format_amount, format_percent
from ltlgui.editing.selection import Selection
from ltlgui.panels.table.columns import Series


class Fact(NamedTuple):
    name: str
    value: str
    alarm: bool = False


class Listing(NamedTuple):
    title: str
    columns: Sequence[Series]
    leads_to: Callable[[int], Selection]
    """What a click on a row selects."""
    when_empty: str = ""


class Details(NamedTuple):
    title: str
    kind: str
    facts: Sequence[Fact] = ()
    listings: Sequence[Listing] = ()
    warning: str = ""


def share(part: float) -> str:
    return format_percent(100 * part, 0)


def against_limit(name: str, value: float, limit: float, tolerance: float = 0.0) -> Fact:
    if limit == float("inf"):
        return Fact(name, format_amount(value))
    return Fact(name, f"{format_amount(value)} of {format_amount(limit)}", value > limit * (1 + tolerance))
