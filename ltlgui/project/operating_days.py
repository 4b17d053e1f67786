"""Tells from a history's dates which are nights: the operating weekdays, less the holidays."""

import datetime
from collections.abc import Collection, Mapping
from dataclasses import replace
from statistics import median_high

from ltlgui.project.history import DatedFreight, History

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
"""By their numbers in `date.weekday`."""
STRAY_SHARE = 0.05
"""A weekday that usually has less than this share of a typical day's freight is closed."""
HOLIDAY_SHARE = 0.1
"""A date with less than this share of its weekday's usual freight is a holiday."""
_Totals = Mapping[datetime.date, float]


def found_history(freight: DatedFreight, before: History | None = None) -> History:
    """The freight with its closed dates found. What was decided in the history `before` still holds."""
    totals = _totals(freight)
    weekdays, decided = _busy_weekdays(totals), set[datetime.date]()
    if before is not None:
        before = replace(before, chosen=None)
        found, kept = _busy_weekdays(_totals(before.freight)), operating_weekdays(before)
        weekdays = (weekdays - (found - kept)) | (kept - found)
        decided = totals.keys() & before.freight.dates
    closed = (_closed_dates(totals, weekdays) - decided) | (before.closed & decided if before else set())
    return History(freight, frozenset(closed if len(closed) < len(totals) else ()))


def with_weekdays(history: History, weekdays: Collection[int]) -> History:
    """The history with other operating weekdays. Raises a `ValueError` if that leaves no night."""
    unchanged = operating_weekdays(replace(history, chosen=None)) & {*weekdays}
    closed = {date for date in history.closed if date.weekday() in unchanged}
    closed |= {date for date in _closed_dates(_totals(history.freight), weekdays) if date.weekday() not in unchanged}
    if not {*(history.freight.dates if history.chosen is None else history.chosen)} - closed:
        raise ValueError("The history has no freight on those days.")
    return replace(history, closed=frozenset(closed))


def night_dates(history: History) -> list[datetime.date]:
    """The dates of `history.nights`, without the work of adding up their freight."""
    dates = history.freight.dates
    nights = [date for date in dates if date not in history.closed] or dates
    return [date for date in nights if history.chosen is None or date in history.chosen]


def operating_weekdays(history: History) -> frozenset[int]:
    return frozenset(date.weekday() for date in night_dates(history))


def holidays(history: History) -> list[datetime.date]:
    """The dates on operating weekdays that are no nights, in the weeks that have any."""
    nights = night_dates(replace(history, chosen=None))
    weekdays = {date.weekday() for date in nights}
    return sorted({date for date in (*_calendar(nights), *history.closed) if date.weekday() in weekdays} - {*nights})


def describe(history: History) -> str:
    """Such as "40 nights, Monday to Friday"."""
    count = len(night_dates(history))
    return f"{count:,} night{'s' * (count != 1)}, {weekdays_in_words(operating_weekdays(history))}"


def weekdays_in_words(weekdays: Collection[int]) -> str:
    if len(weekdays) == len(WEEKDAYS):
        return "every day"
    firsts = [day for day in weekdays if (day - 1) % 7 not in weekdays]
    if len(firsts) == 1 and len(weekdays) > 2:
        return f"{WEEKDAYS[firsts[0]]} to {WEEKDAYS[(firsts[0] + len(weekdays) - 1) % 7]}"
    names = [WEEKDAYS[day] for day in sorted(weekdays)]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def _totals(freight: DatedFreight) -> _Totals:
    return dict(zip(freight.dates, freight.quantity.sum(axis=1).tolist(), strict=True))


def _calendar(dates: Collection[datetime.date]) -> list[datetime.date]:
    """Every day from the first date to the last, but for the weeks that have none."""
    mondays = {date.toordinal() - date.weekday() for date in dates}
    first, last = min(dates).toordinal(), max(dates).toordinal()
    days = (monday + weekday for monday in mondays for weekday in range(7))
    return [datetime.date.fromordinal(day) for day in days if first <= day <= last]


def _busy_weekdays(totals: _Totals) -> frozenset[int]:
    calendar = _calendar(totals)
    usual = [
        median_high([totals.get(date, 0) for date in calendar if date.weekday() == day] or [0]) for day in range(7)
    ]
    if not any(usual):
        return frozenset(date.weekday() for date in totals)
    # Weighted by freight, so that the closed days do not pull it down.
    typical = sum(each**2 for each in usual) / sum(usual)
    return frozenset(day for day, each in enumerate(usual) if each >= STRAY_SHARE * typical)


def _closed_dates(totals: _Totals, weekdays: Collection[int]) -> set[datetime.date]:
    usual = {day: median_high([totals[date] for date in totals if date.weekday() == day] or [0]) for day in weekdays}
    return {date for date, total in totals.items() if total < HOLIDAY_SHARE * usual.get(date.weekday(), float("inf"))}
