"""CSV, TSV and pasted text."""

import csv
import io
import re
from collections.abc import Iterator
from functools import partial

from ltlgui.importing.findings import TableError
from ltlgui.importing.sheets.sheet import MAX_COLUMNS, MAX_ROWS, Sheet
from ltlgui.importing.text import Cell

# Commas come last, because they also stand in names and numbers.
SEPARATORS = {"\t": "Tab", ";": "Semicolon", "|": "Bar", ",": "Comma", " ": "Space"}
_LONGEST_LINE = 1_000_000


class TextSheet(Sheet):
    def __init__(self, file: str, text: str, separator: str | None = None) -> None:
        self.file = file
        if declared := re.match(r'"?sep=(.)"?[^\w\r\n]*(?=[\r\n])', text, re.IGNORECASE):
            text = text[declared.end() :]
        self.separator = separator or (declared[1] if declared else _separator(text[:200_000]))
        if self.separator in '"\r\n\0' or len(self.separator) != 1:
            raise TableError(f"{file}: {self.separator!r} cannot separate columns.")
        if self.separator != " " and '" ' in text:
            text = re.sub(rf'(?<!")" +(?=[{re.escape(self.separator)}\r\n]|$)', '"', text)
        # As UTF-8, a large file takes a half or a quarter of the memory.
        self._data = text.rstrip("\x1a").encode(errors="replace")
        self._row_count = max(self._data.count(b"\n"), self._data.count(b"\r"), 1)
        if self._row_count > MAX_ROWS:
            raise TableError(f"{file} has {self._row_count:,} rows; the most supported is {MAX_ROWS:,}.")

    @property
    def row_count(self) -> int:
        return self._row_count

    def rows(self) -> Iterator[list[Cell]]:
        stream = io.TextIOWrapper(io.BytesIO(self._data), "utf-8", newline="")
        lines = iter(partial(stream.readline, _LONGEST_LINE), "")
        done = 0
        try:
            for row in csv.reader(lines, delimiter=self.separator, skipinitialspace=True, strict=True):
                done += 1
                if len(row) > MAX_COLUMNS:
                    raise TableError(
                        f"{self.file}, row {done} has more than {MAX_COLUMNS:,} columns, the most supported."
                    )
                yield row  # type: ignore[misc]
        except csv.Error as error:
            cause = "a cell is too long, or " * ("field limit" in str(error))
            raise TableError(
                f"{self.file}, row {done + 1}: {cause}a cell opens with a quotation mark and does not end with one."
            ) from None


def _separator(start: str) -> str:
    lines = [line for line in re.sub(r'"[^"]{0,500}"', "q", start).splitlines()[:200] if line.strip()]
    rows_with = {each: sum(each in line for line in lines) for each in "\t;|,"}
    most = max(rows_with.values())
    if most == 0:
        widths = {len(line.split()) for line in lines}
        return " " if len(widths) == 1 and min(widths) >= 3 else ","
    even_commas = len({line.count(",") for line in lines}) == 1 and "," in lines[0]
    return next(each for each, rows in rows_with.items() if rows >= (most if even_commas else 0.6 * most))
