"""Rows of cells from any kind of file, and the sizes beyond which a file is refused before it is loaded."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import islice
from types import MappingProxyType

from ltlgui.importing.text import Cell, text_of
from solver.model.problem import MAX_TERMINALS

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 300 * MEGABYTE
MAX_UNPACKED_BYTES = 1000 * MEGABYTE
"""All the parts of an XLSX or ODS workbook together."""
MAX_SETTINGS_BYTES = MEGABYTE // 10
MAX_SHEETS = 200
MAX_ROWS = 5_000_000
MAX_COLUMNS = 2_000
MAX_SHEET_CELLS = 20_000_000
"""Rows times columns, blank or not: a sheet is loaded as a full rectangle."""


# Enough for the largest matrix with its titles, so that its labels can be compared.
HEAD_ROWS = MAX_TERMINALS + 50


class Sheet(ABC):
    """Rows and columns count from 0 here, and as in a spreadsheet in messages. Reading may raise a `TableError`."""

    file: str
    name: str = ""
    """Empty for a text file."""
    hidden: bool = False
    separator: str = ""
    """Empty for a workbook."""
    assumed_encoding: str = ""
    """The code page, if it had to be guessed."""
    readings: Mapping[str, str] = MappingProxyType({})
    """If nothing confirms that guess: how one cell reads in each likely code page."""

    @abstractmethod
    def rows(self) -> Iterator[list[Cell]]:
        """From the very first row. They may differ in length."""

    @property
    @abstractmethod
    def row_count(self) -> int:
        """Near enough for a progress bar."""

    @property
    def hidden_rows(self) -> list[range]:
        """By a filter or by hand."""
        return []

    @cached_property
    def head(self) -> list[list[str]]:
        """The first rows as text, all of one length: what guesses and previews go by."""
        rows = [[text_of(cell) for cell in row] for row in islice(self.rows(), HEAD_ROWS)]
        width = max(map(len, rows), default=0)
        return [row + [""] * (width - len(row)) for row in rows]

    @property
    def width(self) -> int:
        return len(self.head[0]) if self.head else 0

    @property
    def title(self) -> str:
        return f"{self.file}, sheet {self.name}" if self.name else self.file


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters))) - 1
