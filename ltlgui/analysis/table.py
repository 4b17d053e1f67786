"""A table of plain values, ready for any kind of file."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from ltlgui.analysis.figures import format_amount, format_percent

Cell = str | float | None
Style = Literal["text", "number", "amount", "share"]
"""A `number` shows as it was given, an `amount` is rounded for reading, a `share` of 0.5 shows as 50%."""


@dataclass(frozen=True)
class Column:
    key: str
    cells: Sequence[Cell]
    style: Style = "text"

    @property
    def heading(self) -> str:
        return self.key.replace("_", " ").capitalize()

    def text(self, row: int) -> str:
        """A cell as a reader should see it."""
        cell = self.cells[row]
        if cell is None or isinstance(cell, str):
            return cell or ""
        if self.style == "share":
            return format_percent(100 * cell, 0)
        return format_amount(cell) if self.style == "amount" else f"{cell:.10g}"


@dataclass(frozen=True)
class ResultTable:
    title: str
    columns: Sequence[Column]

    def __len__(self) -> int:
        return len(self.columns[0].cells)

    def __getitem__(self, key: str) -> Column:
        return next(column for column in self.columns if column.key == key)

    def rows(self) -> list[tuple[Cell, ...]]:
        return list(zip(*(column.cells for column in self.columns), strict=True))
