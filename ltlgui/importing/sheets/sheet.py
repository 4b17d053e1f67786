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
    """Rows of cells. They count from 0 here, and from 1 in messages. Reading may raise a `TableError`."""

    file: str
    name: str = ""
    """Empty for a text file."""
    hidden: bool = False
    separator: str = ""
    """Empty for a workbook."""
    encoding: str = ""
    """The one that the user chose, if any."""
    assumed_encoding: str = ""
    """The code page, if it had to be guessed."""
    readings: Mapping[str, str] = MappingProxyType({})
    """If nothing confirms that guess: how one cell reads in each likely code page."""

    @abstractmethod
    def rows(self) -> Iterator[list[Cell]]:
        """Every row from the very first. They may differ in length."""

    @property
    @abstractmethod
    def row_count(self) -> int:
        """About how many rows it has, for a progress bar."""

    @property
    def hidden_rows(self) -> list[range]:
        """The rows that are hidden by a filter or by hand."""
        return []

    @cached_property
    def head(self) -> list[list[str]]:
        """The first rows as text, all of one length: what guesses and previews go by."""
        rows = [[text_of(cell) for cell in row] for row in islice(self.rows(), HEAD_ROWS)]
        width = max(map(len, rows), default=0)
        return [row + [""] * (width - len(row)) for row in rows]

    @cached_property
    def filled_rows(self) -> list[int]:
        """The rows of the head that are not empty."""
        return [number for number, row in enumerate(self.head) if any(row)]

    @property
    def width(self) -> int:
        return len(self.head[0]) if self.head else 0

    @property
    def title(self) -> str:
        return f"{self.file}, sheet {self.name}" if self.name else self.file


class SheetPart(Sheet):
    """One of several tables on a sheet. The cells around it are blank, so that its own keep their places."""

    def __init__(self, sheet: Sheet, rows: range, columns: range) -> None:
        self._sheet, self._rows, self._columns = sheet, rows, columns
        self.file, self.separator, self.hidden = sheet.file, sheet.separator, sheet.hidden
        self.encoding, self.assumed_encoding, self.readings = sheet.encoding, sheet.assumed_encoding, sheet.readings
        self.name = f"{sheet.name} at {column_letters(columns.start)}{rows.start + 1}".strip()

    @property
    def row_count(self) -> int:
        return self._sheet.row_count

    @property
    def hidden_rows(self) -> list[range]:
        return self._sheet.hidden_rows

    @property
    def title(self) -> str:
        return f"{self.file}, {'sheet' if self._sheet.name else 'the table'} {self.name}"

    def rows(self) -> Iterator[list[Cell]]:
        margin: list[Cell] = [""] * self._columns.start
        for number, row in enumerate(islice(self._sheet.rows(), self._rows.stop)):
            yield margin + row[self._columns.start : self._columns.stop] if number in self._rows else []


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters))) - 1
