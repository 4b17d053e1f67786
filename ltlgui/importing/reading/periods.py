"""Shipment histories: the period of each row, and the mean and standard deviation over the periods."""

import datetime

import numpy as np
from numpy.typing import NDArray

from ltlgui.analysis.formatting import format_count
from ltlgui.importing.context import Context, Period
from ltlgui.importing.dates import DateOrder, day_text, read_date
from ltlgui.importing.findings import Findings, TableError, quoted
from ltlgui.importing.guessing.period_names import is_month_name
from ltlgui.importing.reading.columns import RawColumn, Records, size
from ltlgui.importing.text import is_null, number_key
from solver.model.arrays import Floats, Ints

_Days = NDArray[np.int64]
"""As `date.toordinal` counts them, in which day 1 is a Monday."""

_DAYS_AND_SLACK = {"day": (1, 0), "week": (7, 2), "month": (30.4, 7)}
"""A period's length, and the days that a weekend or holidays may take from the ends of a whole export."""


class Calendar:
    """Gathers the dates, or the labels of the periods, of all the demand tables."""

    def __init__(self, context: Context) -> None:
        self._context, self._period = context, context.options.period
        self._days: list[_Days] = []
        self._labelled: list[_Days] = []
        self._labels: dict[str, int] = {}

    def add(self, records: Records) -> None:
        # Dates that will not be used need not be right.
        findings = self._context.findings if self._period else Findings()
        if "date" in records:
            self._days.append(_days(records["date"], findings))
        elif "period" in records:
            column = records["period"]
            blank = [code for code, text in enumerate(column.texts) if is_null(text)]
            column.report(findings, dict.fromkeys(blank, "the period is missing."))
            numbers = [self._labels.setdefault(number_key(text), len(self._labels)) for text in column.texts]
            if self._period in ("day", "week") and column.texts and all(map(is_month_name, column.texts)):
                findings.warn(f"The periods are months, so the mean is per month, not per {self._period}.")
            self._labelled.append(np.array(numbers, np.int64)[column.codes])
        elif self._period and size(records):
            title = records["quantity"].table.sheet.title
            raise TableError(f"{title} has no date column, which the mean per {self._period} needs.", "column")
        if self._period and self._days and self._labelled:
            raise TableError("Some demand tables have dates and others have periods. Import them one at a time.")

    def periods(self) -> tuple[Ints, int] | None:
        """The period of each row, and how many there are. None if the rows are simply to add up."""
        findings, rows = self._context.findings, self._days or self._labelled
        if not sum(map(len, rows)):
            return None
        days = np.concatenate(rows)
        if self._period is None:
            weeks = len(np.unique(_numbered(days[days > 0], "week") if self._days else days))
            found = (
                f"shipments in {format_count(weeks, 'week' if self._days else 'period')}"
                if days.all() or self._labelled
                else "dates"
            )
            if weeks != 1 or found == "dates":
                findings.warn(f"The demand has {found}. It was all added up; the mean may be meant.", "period")
            return None
        numbers, periods = np.unique(_numbered(days, self._period) if self._days else days, return_inverse=True)
        if self._days:
            self._describe(self._period, days, numbers)
        else:
            found = format_count(len(numbers), "period")
            findings.note(f"Found {found}. Demand is the mean per period, with its standard deviation.")
        return periods.astype(np.int32), len(numbers)

    def _describe(self, period: Period, days: _Days, numbers: _Days) -> None:
        findings = self._context.findings
        first, last = (datetime.date.fromordinal(int(day)) for day in (days.min(), days.max()))
        found = f"Found {format_count(len(numbers), period)}, from {first} to {last}."
        findings.note(found + f" Demand is the mean per {period}, with its standard deviation." * (len(numbers) > 1))
        if gaps := int(numbers[-1] - numbers[0] + 1 - len(numbers)):
            findings.warn(f"Not counted in the mean: {format_count(gaps, period)} with no shipment at all.")
        different = np.unique(days)
        active = np.unique(_numbered(different, period), return_counts=True)[1]
        usual, (length, slack) = np.median(active), _DAYS_AND_SLACK[period]
        covered, counted = (last - first).days + 1, int(numbers[-1] - numbers[0] + 1)
        # Totals that bear one date for each period cover it all the same.
        uncovered = usual > min(2, counted) and covered < counted * length - slack
        if uncovered or min(active[0], active[-1]) < 0.7 * usual:
            findings.warn(
                f"The data covers only part of its first or last {period}: {format_count(covered, 'day')} count as "
                f"{format_count(counted, period)}, which lowers the mean. An export of whole {period}s avoids that."
            )


def _numbered(days: _Days, period: Period) -> _Days:
    if period == "month":
        return (np.datetime64("0001-01-01") + (days - 1)).astype("datetime64[M]").astype(np.int64)
    if period == "day" or not len(days):
        return days
    # Weeks start on Monday, unless that would cut the dates into more weeks than they fill, and so lower the mean.
    from_monday, from_first = (days - 1) // 7, (days - days.min()) // 7
    return from_first if np.ptp(from_first) < np.ptp(from_monday) else from_monday


def _days(column: RawColumn, findings: Findings) -> _Days:
    """0 where the date cannot be read."""
    numbering: dict[str, int] = {}
    codes = np.array([numbering.setdefault(day_text(cell), len(numbering)) for cell in column.values], np.int32)
    column = RawColumn(column.table, [*numbering], codes[column.codes], column.rows, column.places)
    orders: tuple[DateOrder, ...] = (column.table.date_order,) if column.table.date_order else ("dmy", "mdy")
    readings = sorted(
        ([read_date(text, order) for text in numbering] for order in orders), key=lambda each: each.count(None)
    )
    dates, others = readings[0], readings[-1]
    if dates != others and dates.count(None) == others.count(None):
        code = next(code for code, date in enumerate(dates) if date != others[code])
        both = f"{dates[code] or 'no date'} (day first) or {others[code] or 'no date'} (month first)"
        cause = f"{quoted(column.values[code])} is ambiguous: it could be {both}. Choose the order of the date."
        column.report(findings, {code: cause}, "date_order")
        findings.asked[column.table.sheet.title, "date_order"] = f"{column.table.sheet.title}: {cause}"
        return np.zeros(len(column.codes), np.int64)
    causes = {
        code: "the date is missing." if is_null(text) else f"{quoted(text)} is not a date."
        for code, text in enumerate(numbering)
        if dates[code] is None
    }
    column.report(findings, causes)
    return np.array([date.toordinal() if date else 0 for date in dates], np.int64)[column.codes]


def mean_and_deviation(pairs: Ints, periods: Ints, quantity: Floats, count: int, cells: int) -> tuple[Floats, Floats]:
    """For each pair, over `count` periods. A period in which it has no row counts as 0. The deviation is a sample's."""
    keys, key_of_row = np.unique(pairs.astype(np.int64) * count + periods, return_inverse=True)
    totals, pair_of_key = np.bincount(key_of_row, quantity), keys // count
    mean = np.bincount(pair_of_key, totals, cells) / count
    idle = count - np.bincount(pair_of_key, minlength=cells)
    squares = np.bincount(pair_of_key, (totals - mean[pair_of_key]) ** 2, cells) + idle * mean**2
    return mean, np.sqrt(squares / max(count - 1, 1))
