"""The report's bar charts of a replay: the cost by night, and the saving by week."""

import datetime
import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from ltlgui.analysis.formatting import format_day, format_measure
from ltlgui.analysis.saving import Weeks
from ltlgui.printing.pages import LEFT, RIGHT, WIDTH, Pages, text_width
from ltlgui.theme import LIGHT
from solver.model.arrays import Floats

# The bars are light, so that a mark shows on them too.
_OURS, _TODAYS = LIGHT.series[5], LIGHT.danger
_HEAD, _FOOT, _AXIS, _BETWEEN_DATES = 32.0, 18.0, 70.0, 52.0
_BAR, _WIDEST_BAR, _MARK = 0.72, 48.0, 2.0


def print_nights(
    pages: Pages, frame: QRectF, dates: Sequence[datetime.date], costs: Floats, todays: Floats | None, money: str
) -> None:
    """A bar for each night, and a mark where today's plan's would end."""
    chart = _Chart(pages, frame, "Cost by night", dates, costs if todays is None else np.append(costs, todays), money)
    for place, cost in enumerate(costs.tolist()):
        chart.bar(place, cost, _OURS)
    if todays is not None:
        for place, cost in enumerate(todays.tolist()):
            chart.mark(place, cost, _TODAYS)
        chart.legend(("This plan", _OURS, 9.0), ("Today's plan", _TODAYS, _MARK))


def print_weeks(pages: Pages, frame: QRectF, weeks: Weeks, money: str) -> None:
    saved, whole = weeks.todays_cost - weeks.cost, weeks.whole
    chart = _Chart(pages, frame, "Saving by week", weeks.mondays, saved, money)
    for place, amount in enumerate(saved.tolist()):
        chart.bar(place, amount, LIGHT.border if not whole[place] else LIGHT.good if amount >= 0 else LIGHT.danger)
    if not whole.all():
        chart.legend(("A week with fewer nights", LIGHT.border, 9.0))


class _Chart:
    """Prints its title and its axes when it is made. The axis of amounts always includes 0."""

    def __init__(
        self, pages: Pages, frame: QRectF, title: str, dates: Sequence[datetime.date], amounts: Floats, money: str
    ) -> None:
        self._pages, self._title_line = pages, frame.top() + 16
        self._ticks = _ticks(amounts, max(2, int((frame.height() - _HEAD - _FOOT) // 36)))
        axis = max(_AXIS, *(text_width(format_measure(tick, money), 9) + 6 for tick in self._ticks))
        self._plot = plot = frame.adjusted(axis, _HEAD, 0, -_FOOT)
        self._slot = plot.width() / len(dates)
        pages.text(title, LEFT, self._title_line, 14, bold=True)
        for tick in self._ticks:
            y = self._y(tick)
            pages.rule(y, plot.left(), plot.right())
            pages.text(format_measure(tick, money), plot.left() - 6, y + 3, 9, LIGHT.muted, ends_there=True)
        weeks, last = [(date.toordinal() - 1) // 7 for date in dates], -math.inf
        for place, date in enumerate(dates):
            starts_week = len(dates) <= 10 or not place or weeks[place] != weeks[place - 1]
            label, x = format_day(date), plot.left() + (place + 0.5) * self._slot
            half = text_width(label, 9) / 2
            if starts_week and x - last >= _BETWEEN_DATES and x + half <= RIGHT:
                pages.text(label, x - half, plot.bottom() + 13, 9, LIGHT.muted)
                last = x

    def bar(self, place: int, amount: float, colour: str) -> None:
        self._fill(place, self._y(max(amount, 0)), self._y(min(amount, 0)), colour)

    def mark(self, place: int, amount: float, colour: str) -> None:
        self._fill(place, self._y(amount) - _MARK / 2, self._y(amount) + _MARK / 2, colour)

    def legend(self, *entries: tuple[str, str, float]) -> None:
        """Each entry is a name, and the colour and the height of its sample."""
        x, y = LEFT + WIDTH, self._title_line
        for name, colour, height in reversed(entries):
            self._pages.text(name, x, y, 10, LIGHT.muted, ends_there=True)
            x -= text_width(name, 10) + 17
            self._pages.painter.fillRect(QRectF(x, y - 3.5 - height / 2, 12, height), QColor(colour))
            x -= 14

    def _fill(self, place: int, top: float, bottom: float, colour: str) -> None:
        # Gaps between very thin bars would print as stripes.
        width = min(self._slot * _BAR, _WIDEST_BAR) if self._slot > 4 else self._slot + 0.3
        left = self._plot.left() + (place + 0.5) * self._slot - width / 2
        self._pages.painter.fillRect(QRectF(left, top, width, bottom - top), QColor(colour))

    def _y(self, amount: float) -> float:
        low, high = self._ticks[0], self._ticks[-1]
        return self._plot.bottom() - (amount - low) / (high - low) * self._plot.height()


def _ticks(amounts: Floats, most_steps: int) -> list[float]:
    """Round amounts that span these and 0."""
    low, high = min(float(amounts.min()), 0.0), max(float(amounts.max()), 0.0)
    high = high if high > low else 1.0
    least = (high - low) / most_steps
    power = 10.0 ** math.floor(math.log10(least))
    step = next(factor * power for factor in (1, 2, 2.5, 5, 10) if factor * power >= least)
    return [step * count for count in range(math.floor(low / step), math.ceil(high / step) + 1)]
