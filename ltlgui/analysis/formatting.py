"""Formats amounts, shares and gaps for reading. A value that is missing or infinite shows as a dash."""

import datetime
import math
import unicodedata
from collections.abc import Sequence

from ltlgui.project.operating_days import WEEKDAYS
from solver.running.progress import LOOSE_GAP_PERCENT, OPTIMAL_GAP_PERCENT

NO_VALUE = "–"
CLOSED_GAP_PERCENT = 1e-6
"""A smaller gap is rounding."""
NO_PROMISE = "the gap does not tell how much could be saved"
_LOOSE, _AGREEMENT = "The proof is loose", "Independent searches"
"""How the solver's notes on a wide gap begin."""
RARE = 0.1
"""What happens on fewer nights than this share is not worth a "sometimes"."""
_MONTHS = "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"
_LEFT_TO_RIGHT, _ISOLATE, _END_ISOLATE = "\u200e", "\u2068", "\u2069"


def format_amount(value: float | None) -> str:
    """A cost, a load or a count, with thousands separators, and decimals only while they matter."""
    if value is None or not math.isfinite(value):
        return NO_VALUE
    if 0 < abs(value) < 1:
        short = f"{value:.3g}"
        return f"{float(short):.10f}".rstrip("0") if 1e-8 <= abs(value) < 1e-4 else short
    if abs(value) >= 10_000 or math.isclose(value, round(value), rel_tol=1e-12):
        return f"{value + 0.0:,.0f}"
    return f"{value:,.2f}"


def with_unit(number: str, unit: str) -> str:
    """Adds a unit to a formatted number. A currency's sign goes before the digits, as in +$12/lb."""
    if not unit or number == NO_VALUE:
        return number
    money, stroke, rest = unit.partition("/")
    if money and unicodedata.category(money[-1]) == "Sc":
        digits = number.lstrip("+−-<")
        return f"{number.removesuffix(digits)}{money}{digits}{stroke}{rest}"
    return f"{number} {unit}"


def with_unit_in_brackets(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def format_measure(value: float | None, unit: str) -> str:
    return with_unit(format_amount(value), unit)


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


def shown_difference(first: float, second: float) -> float:
    """`first` less `second`, as a reader would get it from the two once they are shown without decimals."""
    whole = min(abs(first), abs(second)) >= 10_000 and abs(first - second) >= 10
    return round(first) - round(second) if whole else first - second


def format_percent(percent: float | None, decimals: int = 2) -> str:
    return NO_VALUE if percent is None or not math.isfinite(percent) else f"{percent:,.{decimals}f}%"


def format_share(share: float | None, decimals: int = 0) -> str:
    return format_percent(None if share is None else 100 * share, decimals)


def format_tenths(value: float) -> str:
    return f"{value:,.1f}"


def format_count(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def format_day(date: datetime.date) -> str:
    """Such as "5 Jan": in English like the rest, whatever the system's language."""
    return f"{date.day} {_MONTHS[date.month - 1]}"


def format_date(date: datetime.date) -> str:
    return f"{WEEKDAYS[date.weekday()][:3]} {format_day(date)} {date.year}"


def format_dates(dates: Sequence[datetime.date]) -> str:
    """The span of rising dates, such as "5 Jan to 27 Feb 2026"."""
    first, last = dates[0], dates[-1]
    start = "" if first == last else f"{format_day(first)}{f' {first.year}' * (first.year != last.year)} to "
    return f"{start}{format_day(last)} {last.year}"


def format_usual_count(mean: float, noun: str = "") -> str:
    """A mean count in whole numbers, as a planner would say it: 2.3 is "usually 2, sometimes 3"."""
    usual = math.floor(mean + 0.5)
    other = usual + (1 if mean > usual else -1)
    first, second = (f"{count:,}" if count else "none" for count in (usual, other))
    if noun and usual:
        first = format_count(usual, noun)
    elif noun:
        second = format_count(other, noun)
    if abs(mean - usual) >= RARE:
        return f"usually {first}, sometimes {second}"
    return first if usual or not mean else f"rarely {second}"


def format_way(*names: str, arrow: str = "→") -> str:
    """Names with arrows between them, from left to right even if some are in Arabic or Hebrew."""
    return f" {arrow} ".join(map(in_left_to_right_text, names))


def in_left_to_right_text(name: str) -> str:
    """Isolates a right-to-left name, which would otherwise turn round the arrows and numbers beside it."""
    if name.isascii() or name.startswith(_LEFT_TO_RIGHT):
        return name
    reversing = any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in name)
    return f"{_LEFT_TO_RIGHT}{_ISOLATE}{name}{_END_ISOLATE}{_LEFT_TO_RIGHT}" if reversing else name


def format_gap(gap_percent: float | None) -> str:
    return format_percent(gap_percent, 2 if (gap_percent or 0) < 100 else 0)


def gap_sentence(gap_percent: float | None, search_notes: Sequence[str] | None = None) -> str:
    """Says how good a plan is proven to be. It repeats the gap, as a share of the cost would read as a second fact.

    `search_notes` are the solver's, if a finished search found the plan. A wide gap is told with those on the proof.
    """
    if gap_percent is None or not math.isfinite(gap_percent):
        return "There is no lower bound to measure this plan against."
    if gap_percent <= CLOSED_GAP_PERCENT:
        return "This plan is proven optimal."
    if gap_percent <= OPTIMAL_GAP_PERCENT:
        return f"This plan is within {OPTIMAL_GAP_PERCENT:g}% of the best possible."
    if gap_percent <= LOOSE_GAP_PERCENT:
        return f"This plan costs at most {format_gap(gap_percent)} more than the best possible."
    if search_notes is None:
        return f"The lower bound is still far off, so {NO_PROMISE}."
    notes = [each for each in search_notes if each.startswith((_LOOSE, _AGREEMENT))]
    if notes and notes[0].startswith(_LOOSE):
        return " ".join(notes)
    cause = f"{_LOOSE} for this kind of network" + ", or the search was short" * (not notes)
    return " ".join([f"{cause}, so {NO_PROMISE}.", *notes])


def notes_beside(sentence: str, notes: Sequence[str]) -> tuple[str, ...]:
    """The notes that the sentence on the gap has not told already."""
    return tuple(each for each in notes if each not in sentence)
