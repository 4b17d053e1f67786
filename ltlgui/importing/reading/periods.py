"""Shipment histories: the period of each row, and the mean and standard deviation over the periods."""

import datetime
import re
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ltlgui.analysis.formatting import format_count
from ltlgui.importing.context import Context
from ltlgui.importing.dates import MONTHS, DateOrder, Period, day_texts, period_named, read_date
from ltlgui.importing.findings import TableError, quoted
from ltlgui.importing.reading.columns import CellNumbering, RawColumn, Records, joined, left_out, size
from ltlgui.importing.table import Doubt, Reply
from ltlgui.importing.text import is_null, number_key, plain
from solver.model.arrays import Bools, Floats, Ints

Days = NDArray[np.int64]
"""As `date.toordinal` counts them, in which day 1 is a Monday. 0 is no date."""
_DAYS = {"day": 1, "week": 7, "month": 365.25 / 12, "year": 365.25}
_SLACK = {"day": 0, "week": 2, "month": 7}
"""The days that a weekend or holidays may take from the ends of a whole export."""
_ORDERS: dict[DateOrder, str] = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_REAL_DAYS = range(datetime.date(1971, 1, 1).toordinal(), datetime.date(2090, 1, 1).toordinal())


class Calendar:
    """Gathers the dates, or the labels of the periods, of all the demand tables."""

    def __init__(self, context: Context) -> None:
        self._context, options = context, context.options
        self.by_night = bool(options.nights or options.tonight) and not options.add
        self._period: Period | None = "day" if self.by_night else options.period
        self._days: list[Days] = []
        self._labelled: list[Days] = []
        self._labels: dict[str, int] = {}
        self._own = ""
        """The period that the labels name, if they tell."""
        self.scale = 1.0
        """The period that was asked for, in those that `periods` numbers."""

    def add(self, records: Records) -> Bools:
        """Gives the rows that count: a placeholder for a date belongs to no period."""
        # Dates that will not be used need not be right.
        context, keep = self._context if self._period else Context(), np.ones(size(records), bool)
        parts: Records = {name: records[name] for name in ("year", "month", "period", "day") if name in records}
        if column := records.get("date") or _date_of_parts(parts):
            days = read_days(column, context)
            if self._period and (stray := _placeholders(days)).any():
                context.findings.warn(
                    left_out(column, stray, f"{quoted(column.text(int(stray.argmax())))} is no real date")
                )
                keep = ~stray
            self._days.append(days[keep])
        elif tonight := context.options.tonight:
            self._days.append(np.full(size(records), tonight.toordinal()))
        elif self.by_night:
            title = records["quantity"].title
            raise TableError(f"{title} has no date column, which planning for its nights needs.", "column", "totals")
        elif parts.keys() - {"year"}:
            for part in parts.values():
                part.report_where(context.findings, is_null, "the period is missing.")
            column, self._own = _labels(parts, self._period)
            numbers = [self._labels.setdefault(number_key(text), len(self._labels)) for text in column.texts]
            self._labelled.append(np.array(numbers, np.int64)[column.codes])
        elif self._period and size(records):
            title = records["quantity"].title
            raise TableError(f"{title} has no date column, which the mean per {self._period} needs.", "column")
        if self._period and self._days and self._labelled:
            raise TableError("Some demand tables have dates and others have periods. Import them one at a time.")
        return keep

    def dates(self) -> NDArray[np.datetime64]:
        """The date of each row, for a history. Totals for weeks or months make none."""
        days, options = np.concatenate(self._days), self._context.options
        if len(gaps := np.diff(np.unique(days))) and gaps.min() >= 7 and not (options.tonight or options.weekdays):
            cause = "The dates are a week or more apart, so the rows seem to be totals, which tell nothing of nights."
            raise TableError(cause, "totals")
        return as_dates(days)

    def periods(self) -> tuple[Ints, int] | None:
        """The period of each row, and how many there are. None if the rows are simply to add up."""
        findings, rows, period = self._context.findings, self._days or self._labelled, self._period
        if self.by_night or not sum(map(len, rows)):
            return None
        days = np.concatenate(rows)
        if period is None:
            weeks = len(np.unique(_numbered(days[days > 0], "week") if self._days else days))
            found = f"shipments in {format_count(weeks, 'week' if self._days else 'period')}"
            if (unread := bool(self._days) and not days.all()) or weeks != 1:
                found = "dates" if unread else found
                findings.warn(f"The demand has {found}. It was all added up; the mean may be meant.", "period")
            return None
        dated_by: Period = "month" if self._days and _are_monthly(np.unique(days)) else period
        own = dated_by if self._days else self._own
        numbers, periods = np.unique(_numbered(days, dated_by) if self._days else days, return_inverse=True)
        self._context.units["period"] = period if own in _DAYS else ""
        if own in _DAYS and own != period:
            self.scale = _DAYS[period] / _DAYS[own]
            findings.warn(
                f"The rows are totals for {format_count(len(numbers), own)}. The mean per {period} was worked out from "
                f"them, at {_DAYS[own]:.3g} days to the {own}, and its standard deviation is only an estimate."
            )
        elif self._days:
            self._describe(period, np.unique(days), numbers)
        else:
            each = own if own in _DAYS else "period"
            found = format_count(len(numbers), each)
            findings.note(f"Found {found}. Demand is the mean per {each}, with its standard deviation.")
        return periods.astype(np.int32), len(numbers)

    def _describe(self, period: Period, days: Days, numbers: Days) -> None:
        findings = self._context.findings
        first, last = (datetime.date.fromordinal(int(day)) for day in days[[0, -1]])
        found = f"Found {format_count(len(numbers), period)}, from {first} to {last}."
        findings.note(found + f" Demand is the mean per {period}, with its standard deviation." * (len(numbers) > 1))
        covered, counted = (last - first).days + 1, int(numbers[-1] - numbers[0] + 1)
        if gaps := counted - len(numbers):
            findings.warn(f"Not counted in the mean: {format_count(gaps, period)} with no shipment at all.")
        active = np.unique(_numbered(days, period), return_counts=True)[1]
        usual = np.median(active)
        # Totals that bear one date for each period cover it all the same.
        uncovered = usual > min(2, counted) and covered < counted * _DAYS[period] - _SLACK[period]
        if uncovered or min(active[0], active[-1]) < 0.7 * usual or (covered == 1 and period != "day"):
            findings.warn(
                f"The data covers only part of its first or last {period}: {format_count(covered, 'day')} count as "
                f"{format_count(counted, period)}, which lowers the mean. An export of whole {period}s avoids that."
            )


def _date_of_parts(parts: Records) -> RawColumn | None:
    """A date that is spread over columns. Without a year it lies in a leap year, which has every day."""
    if not {"month", "day"} <= parts.keys() or not any(map(str.isdigit, parts["day"].texts)):
        return None

    def date(day: str, month: str, year: str = "2000") -> str:
        return f"{'20' * (len(year) == 2)}{year}-{MONTHS.get(plain(month), month)}-{day}"

    return joined([parts[name] for name in ("day", "month", "year") if name in parts], date)


def _labels(parts: Records, wanted: Period | None) -> tuple[RawColumn, str]:
    """A label for each row's period, as near to the wanted one as the columns allow, and what period that is."""
    kinds = {name: _period_of(column) if name == "period" else name for name, column in parts.items()}
    days = [name for name, kind in kinds.items() if kind == "day"]
    weekdays = any(not re.search(r"\d", text) for name in days for text in parts[name].texts)
    if wanted != "day" and days and (weekdays or kinds.keys() - {"year", *days}):
        kinds = {name: kind for name, kind in kinds.items() if name not in days}
    if {"month", "week"} <= {*kinds.values()}:
        # A week may lie in two months.
        del kinds["period" if wanted == "month" and "day" not in kinds else "month"]
    finest = [kind for name, kind in kinds.items() if name != "year"]
    labels = joined([parts[name] for name in kinds or days], lambda *texts: " ".join(texts) if kinds else "")
    return labels, finest[-1] if finest else "week"


def _period_of(column: RawColumn) -> str:
    heading = column.table.heading(column.table.columns["period"]) if "period" in column.table.columns else ""
    if any(period_named(f"{word} 1") == "week" for word in re.findall(r"[^\W\d_]+", heading)) or heading in (*"週周",):
        return "week"
    named = {period_named(text) for text in column.texts[:100]}
    return named.pop() if len(named) == 1 else ""


def as_dates(days: Days) -> NDArray[np.datetime64]:
    return np.datetime64("0001-01-01") + (days - 1)


def _numbered(days: Days, period: Period) -> Days:
    if period == "month":
        return as_dates(days).astype("datetime64[M]").astype(np.int64)
    if period == "day" or not len(days):
        return days
    # Weeks start on Monday, unless that would cut the dates into more weeks than they fill, and so lower the mean.
    from_monday, from_first = (days - 1) // 7, (days - days.min()) // 7
    return from_first if np.ptp(from_first) < np.ptp(from_monday) else from_monday


def _are_monthly(days: Days) -> bool:
    """Whether the different dates are all the first of a month, or all the last."""
    months = _numbered(days, "month")
    return len(days) > 1 and any((_numbered(days + step, "month") != months).all() for step in (-1, 1))


def _placeholders(days: Days) -> Bools:
    """Dates such as 1900-01-01 and 9999-12-31, and a very few that lie over a year from all the rest."""
    stray = (days > 0) & ((days < _REAL_DAYS.start) | (days >= _REAL_DAYS.stop))
    if not len(real := days[(days > 0) & ~stray]):
        return np.zeros(len(days), bool)
    first, last = np.quantile(real, (0.05, 0.95), method="nearest")
    different = np.unique(real)
    gaps = np.flatnonzero(np.diff(different) > 366)
    start = max((day for day in different[gaps + 1] if day <= first), default=0)
    end = min((day for day in different[gaps] if day >= last), default=_REAL_DAYS.stop)
    return stray | ((days > 0) & ((days < start) | (days > end)))


def read_days(column: RawColumn, context: Context) -> Days:
    """The order of day and month is the one in which the most dates can be read, and they run most plausibly."""
    (numbered := CellNumbering()).add(day_texts(column.values))
    different, codes = numbered.finish()
    table, column = column.table, replace(column, values=different, codes=codes[column.codes])
    texts = column.texts
    readings: dict[DateOrder, Days] = {}
    for order in (table.date_order,) if table.date_order else _ORDERS:
        days = np.array([date.toordinal() if (date := read_date(text, order)) else 0 for text in texts], np.int64)
        if not any((days == each).all() for each in readings.values()):
            readings[order] = days
    order, *rivals = _likely_orders(readings, dotted=any("." in text for text in texts))
    if rivals:
        code = int((readings[order] != readings[rivals[0]]).argmax())
        dates = {
            each: f"{read_date(column.texts[code], each) or 'no date'} ({_ORDERS[each]})" for each in (order, *rivals)
        }
        text = f"{column.place(int((column.codes == code).argmax()))}: {quoted(column.texts[code])} is ambiguous: "
        answers = (
            Reply(_ORDERS[each].capitalize(), f"--date-order {each}", partial(replace, date_order=each))
            for each in dates
        )
        context.ask(table, Doubt(f"{text}it could be {' or '.join(dates.values())}.", (*answers,), True, "date_order"))
        return np.zeros(len(column.codes), np.int64)
    if len(readings) > 1:
        context.date_orders[table.sheet.title] = order
        if sum(np.count_nonzero(each) == np.count_nonzero(readings[order]) for each in readings.values()) > 1:
            context.findings.note(f"{table.sheet.title}: the dates were read {_ORDERS[order]}.")
    causes = {
        code: "the date is missing." if is_null(text) else f"{quoted(text)} is not a date."
        for code, text in enumerate(texts)
        if not readings[order][code]
    }
    column.report(context.findings, causes)
    return _unswapped(readings[order], column, context)[column.codes]


def _span(days: Days) -> int:
    real = days[(days >= _REAL_DAYS.start) & (days < _REAL_DAYS.stop)]
    return int(np.ptp(real)) + 1 if len(real) else 0


def _likely_orders(readings: dict[DateOrder, Days], dotted: bool) -> list[DateOrder]:
    """The likeliest orders of day and month: more than one if nothing settles it."""
    most = max(map(np.count_nonzero, readings.values()))
    orders = sorted(
        (each for each in readings if np.count_nonzero(readings[each]) == most), key=lambda each: _span(readings[each])
    )
    if (
        len(orders) > 1
        and "ymd" in orders
        and abs(np.median(readings["ymd"]) - datetime.date.today().toordinal()) > 8 * 365
    ):
        orders.remove("ymd")
    # Shipments run from day to day. Read the wrong way they leap from month to month, as only monthly totals do.
    shortest = _span(readings[orders[0]])
    orders = [
        each for each in orders if most < 3 or _span(readings[each]) <= 4 * shortest or _are_monthly(readings[each])
    ]
    return ["dmy"] if dotted and "dmy" in orders else sorted(orders)


def _unswapped(days: Days, column: RawColumn, context: Context) -> Days:
    """Swaps back day and month where Excel in another country misread 04/03, and left 13/03 as text."""
    typed = np.array([bool(re.fullmatch(r"\d{4}-\d\d-\d\d", text)) for text in column.texts], bool) & (days > 0)
    dates = [datetime.date.fromordinal(day) for day in days[typed].tolist()]
    if not days[~typed].any() or any(date.day > 12 for date in dates):
        return days
    swapped = days.copy()
    swapped[typed] = [date.replace(month=date.day, day=date.month).toordinal() for date in dates]
    if _span(swapped) >= _span(days):
        return days
    found = format_count(int((swapped != days)[column.codes].sum()), "date")
    context.findings.warn(
        f"{column.table.sheet.title}: dates are mixed with dates in text, and a spreadsheet seems to have swapped the "
        f"day and the month of {found}. They were swapped back."
    )
    return swapped


def mean_and_deviation(pairs: Ints, periods: Ints, quantity: Floats, count: int, cells: int) -> tuple[Floats, Floats]:
    """Each pair's mean and sample deviation over `count` periods. A period in which it has no row counts as 0."""
    keys, key_of_row = np.unique(pairs.astype(np.int64) * count + periods, return_inverse=True)
    totals, pair_of_key = np.bincount(key_of_row, quantity), keys // count
    mean = np.bincount(pair_of_key, totals, cells) / count
    idle = count - np.bincount(pair_of_key, minlength=cells)
    squares = np.bincount(pair_of_key, (totals - mean[pair_of_key]) ** 2, cells) + idle * mean**2
    return mean, np.sqrt(squares / max(count - 1, 1))
