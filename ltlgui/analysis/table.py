"""A result table: one array for each column, turned into text only for the cells that are looked at."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ltlgui.analysis.formatting import format_percent, with_unit_in_brackets
from solver.model.arrays import Bools, Floats, Ints

Style = Literal["amount", "share", "time"]
"""An amount is rounded for reading. A share of 0.5 reads as 50%, and a time of 19.5 as 19:30."""
MOST_DECIMALS = 6


@dataclass(frozen=True, eq=False)
class Column:
    """Holds numbers, of which NaN and infinity are blank. With `labels` it holds places among them, and -1 is blank."""

    title: str
    values: NDArray[Any]
    labels: Sequence[str] | None = None
    _: KW_ONLY
    style: Style = "amount"
    show: Callable[[float], str] | None = None
    """Without it, every number gets the decimals that suit the column."""
    unit: str = ""
    tip: str = ""
    defaults: Floats | float | None = None
    """Shown faintly where the value is NaN."""
    alarm: Bools | None = None
    """The rows in which the value breaks a rule."""
    hidden: Bools | None = None
    """The rows whose value would mislead a reader, and is left blank on screen."""
    names_terminals: bool = False
    """Its values are the places of terminals, which a file gives by id."""
    editable: bool = False
    choices: bool = False
    """Whether it is edited by picking one of the labels."""
    to_the_right: bool = False
    """Aligns the labels like numbers, for those that spell figures."""
    widest: int = 260
    """The most pixels that it takes, before the spare room is shared out."""

    @classmethod
    def of_texts(cls, title: str, texts: Sequence[str], **options: Any) -> "Column":
        return cls(title, np.arange(len(texts)), texts, **options)

    @classmethod
    def of_shares(cls, title: str, values: Floats, **options: Any) -> "Column":
        return cls(title, values, style="share", show=lambda percent: format_percent(percent, 0), **options)

    @classmethod
    def of_terminals(cls, title: str, places: NDArray[Any], labels: Sequence[str], **options: Any) -> "Column":
        return cls(title, places, labels, names_terminals=True, **options)

    @cached_property
    def effective(self) -> NDArray[Any]:
        """What a reader sees, sorts and filters by: the defaults are filled in, and shares are in per cent."""
        values = self.values if self.defaults is None else np.where(np.isnan(self.values), self.defaults, self.values)
        values = values if self.hidden is None else np.where(self.hidden, np.nan, values)
        return (100 * values).round(6) if self.style == "share" else values

    @property
    def heading(self) -> str:
        return with_unit_in_brackets(self.title, self.unit)

    @cached_property
    def _show(self) -> Callable[[float], str]:
        return self.show or aligned_format(self.effective)

    def is_default(self, row: int) -> bool:
        return math.isnan(self.values[row]) and math.isfinite(self.effective[row])

    def breaks_rule(self, row: int) -> bool:
        return self.alarm is not None and bool(self.alarm[row])

    def text(self, row: int) -> str:
        value = self.effective[row]
        if self.labels is not None:
            return self.labels[value] if value >= 0 else ""
        return self._show(float(value)) if math.isfinite(value) else ""

    def exact_text(self, row: int) -> str:
        """A cell's text for editors and the clipboard, without separators or units, and to 15 digits."""
        if self.labels is not None or self.style == "time":
            return self.text(row)
        return exact_text(self.effective[row])

    def order(self, descending: bool) -> NDArray[np.intp]:
        """The rows, sorted. Blanks come last either way."""
        if self.labels is None:
            keys = self.effective.astype(float)
        else:
            labels = self.labels
            ranks = np.argsort(sorted(range(len(labels)), key=lambda k: natural_order(labels[k])))
            keys = np.append(ranks, np.nan)[self.values]
        keys[~np.isfinite(keys)] = np.nan
        return np.argsort(-keys if descending else keys, kind="stable")


ResultTable = dict[str, Column]
"""Code and files know a column by its key, which never changes. Its title is only for reading."""


def select_columns(table: ResultTable, *keys: str) -> ResultTable:
    """The columns with these keys, in that order, without those that the table lacks."""
    return {key: table[key] for key in keys if key in table}


def with_rows(table: ResultTable, rows: NDArray[Any]) -> ResultTable:
    """The table with only these rows, in this order."""

    def narrowed(column: Column) -> Column:
        by_row = {name: getattr(column, name) for name in ("values", "defaults", "alarm", "hidden")}
        arrays: dict[str, Any] = {name: each[rows] for name, each in by_row.items() if np.ndim(each)}
        return replace(column, **arrays)

    return {key: narrowed(column) for key, column in table.items()}


def aligned_format(values: Floats) -> Callable[[float], str]:
    """A format with the same decimals for all these values, so that their digits line up."""
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    typical = float(np.median(sizes[:: len(sizes) // 1000 + 1])) if len(sizes) else 1.0

    def needs_no_more_than(decimals: int) -> bool:
        return bool((np.abs(sizes - sizes.round(decimals)) <= 1e-12 * sizes).all())

    if typical >= 1000 or needs_no_more_than(0):
        decimals = 0
    else:
        most = 2 if typical >= 0.1 else min(2 - math.floor(math.log10(typical)), MOST_DECIMALS)
        decimals = next(filter(needs_no_more_than, range(2, most)), most)
    step = 10.0**-decimals
    # A small amount must not pass for none at all.
    return lambda value: f"<{step:.{decimals}f}" if 1e-9 * step < value <= step / 2 else f"{value:z,.{decimals}f}"


def signed_format(show: Callable[[float], str]) -> Callable[[float], str]:
    """The same format with a + or − in front, for changes."""
    return lambda value: ("+" if value > 0 else "−" if value < 0 else "") + show(abs(value))


def exact_text(value: float | None) -> str:
    return f"{value:.15g}" if value is not None and math.isfinite(value) else ""


def natural_order(text: str) -> list[str | int]:
    """A sort key that puts T2 before T10."""
    return [int(part) if place % 2 else part for place, part in enumerate(re.split(r"(\d{1,18})", text.casefold()))]


def largest_first(amounts: Floats, count: int | None = None) -> Ints:
    """The indices of up to `count` amounts above 0, the largest first. Every ranking uses it, so all agree on ties."""
    return np.argsort(-amounts, kind="stable")[: np.count_nonzero(amounts)][:count].astype(np.int32)
