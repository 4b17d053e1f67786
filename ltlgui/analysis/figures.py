"""Figures as a planner reads them. A value that is missing or infinite shows as a dash."""

import math

from solver.running.progress import OPTIMAL_GAP_PERCENT

NO_VALUE = "–"


def format_amount(value: float | None) -> str:
    """A cost, a load or a count, with thousands separators, and decimals only while they matter."""
    if value is None or not math.isfinite(value):
        return NO_VALUE
    if 0 < abs(value) < 1:
        return f"{value:.3g}"
    if abs(value) >= 10_000 or math.isclose(value, round(value), rel_tol=1e-12):
        return f"{value + 0.0:,.0f}"
    return f"{value:,.2f}"


def format_exact(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value)).removesuffix(".0")


def format_change(value: float | None) -> str:
    """An amount with its sign."""
    if value is None or not math.isfinite(value) or value == 0:
        return format_amount(value)
    return ("+" if value > 0 else "−") + format_amount(abs(value))


def rounded_like(change: float, level: float) -> float:
    """Drops the decimals of a change if `level`, the amount that changed, shows none. A small change keeps them."""
    return round(change) if abs(level) >= 10_000 and abs(change) >= 10 else change


def format_percent(percent: float | None, decimals: int = 2) -> str:
    return NO_VALUE if percent is None or not math.isfinite(percent) else f"{percent:,.{decimals}f}%"


def format_share(share: float | None, decimals: int = 0) -> str:
    return format_percent(None if share is None else 100 * share, decimals)


def format_tenths(value: float) -> str:
    return f"{value:,.1f}"


def format_count(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def gap_sentence(gap_percent: float | None) -> str:
    if gap_percent is None or not math.isfinite(gap_percent):
        return "There is no lower bound to measure this plan against."
    if gap_percent <= OPTIMAL_GAP_PERCENT:
        return "This plan is proven optimal."
    # The gap is a share of the bound, but a saving is a share of the cost. Rounding up keeps the promise true.
    saving = 100 * gap_percent / (100 + gap_percent)
    decimals = 2 if saving < 10 else 1
    promised = math.ceil(round(saving * 10**decimals, 9)) / 10**decimals
    return f"No plan can be more than {promised:g}% cheaper."
