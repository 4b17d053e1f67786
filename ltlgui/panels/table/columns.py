"""A table's data: one array for each column, turned into text only for the cells that are looked at."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ltlgui.analysis.figures import format_amount
from solver.model.arrays import Bools, Floats


class CellEdit(NamedTuple):
    """`row` counts in the order of the data, whatever the sorting and the filter."""

    row: int
    column: int
    text: str


@dataclass(frozen=True, eq=False)
class Series:
    """Numbers, where NaN and infinity are blank; or, with `labels`, the number of each row's label, where -1 is."""

    title: str
    values: NDArray[Any]
    labels: Sequence[str] | None = None
    _: KW_ONLY
    show: Callable[[float], str] = format_amount
    tip: str = ""
    defaults: Floats | float | None = None
    """Shown faintly where the value is NaN."""
    alarm: Bools | None = None
    """The rows in which the value breaks a rule."""
    editable: bool = False
    choices: bool = False
    """Edited by picking one of the labels."""
    to_the_right: bool = False
    """For labels that spell figures."""
    widest: int = 260
    """In pixels, before spare room is shared out."""

    @classmethod
    def of_texts(cls, title: str, texts: Sequence[str], **options: Any) -> "Series":
        return cls(title, np.arange(len(texts)), texts, **options)

    @classmethod
    def of_amounts(cls, title: str, values: Floats, tip: str = "") -> "Series":
        return cls(title, values, show=aligned(values), tip=tip)

    @cached_property
    def effective(self) -> NDArray[Any]:
        """The values with the defaults filled in."""
        return self.values if self.defaults is None else np.where(np.isnan(self.values), self.defaults, self.values)

    def is_default(self, row: int) -> bool:
        return self.defaults is not None and math.isnan(self.values[row])

    def text(self, row: int) -> str:
        value = self.effective[row]
        if self.labels is not None:
            return self.labels[value] if value >= 0 else ""
        return self.show(float(value)) if math.isfinite(value) else ""

    def exact_text(self, row: int) -> str:
        """For editors and the clipboard: no separators, units or rounding to speak of."""
        if self.labels is not None:
            return self.text(row)
        return exact(self.effective[row])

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


def aligned(values: Floats) -> Callable[[float], str]:
    """A format with the same decimals for all these values, so that their digits line up."""
    typical = np.median(values[values > 0]) if (values > 0).any() else 1
    if typical < 0.1:
        return format_amount
    return ("{:,.0f}" if typical >= 1000 or np.array_equal(values, values.round()) else "{:,.2f}").format


def exact(value: float | None) -> str:
    return f"{value:.15g}" if value is not None and math.isfinite(value) else ""


def natural_order(text: str) -> list[str | int]:
    """Puts T2 before T10."""
    return [int(part) if place % 2 else part for place, part in enumerate(re.split(r"(\d{1,18})", text.casefold()))]
