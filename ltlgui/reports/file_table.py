"""A table of plain values, ready for any kind of file."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ltlgui.analysis.table import ResultTable, Style

Cell = str | float | None
CellStyle = Style | Literal["text", "number"]
"""A `number` shows as it was given, unrounded."""


@dataclass(frozen=True)
class FileColumn:
    key: str
    cells: Sequence[Cell]
    style: CellStyle = "text"
    spells_figures: bool = False
    """Its texts are figures as the window shows them, such as 12,345 and 0.50%."""
    unit: str = ""
    """A workbook shows it beside each number. It is no part of the heading."""

    @property
    def heading(self) -> str:
        """The heading in a file. Programs rely on it, so it comes from the key and not from the title on screen."""
        return self.key.replace("_", " ").capitalize()


@dataclass(frozen=True)
class FileTable:
    title: str
    columns: Sequence[FileColumn]

    def __len__(self) -> int:
        return len(self.columns[0].cells)

    def rows(self) -> list[tuple[Cell, ...]]:
        return list(zip(*(column.cells for column in self.columns), strict=True))


def file_table(title: str, table: ResultTable, ids: Sequence[str], names: Sequence[str] = ()) -> FileTable:
    """Converts a result table, with terminals by id. If `names` differ from the ids, a `..._name` column follows."""
    columns = []
    for key, column in table.items():
        if column.labels is None:
            cells = np.where(np.isfinite(column.values), column.values.astype(object), np.array(None))
            columns.append(FileColumn(key, cells.tolist(), column.style, unit=column.unit))
            continue
        texts = {key: ids if column.names_terminals else column.labels}
        if column.names_terminals and names and names != ids:
            texts[f"{key}_name"] = names
        columns += [FileColumn(k, np.array([*each, None], object)[column.values].tolist()) for k, each in texts.items()]
    return FileTable(title, columns)


def with_names(table: FileTable, keys: Collection[str], names: Mapping[str, str]) -> FileTable:
    """Adds a `..._name` column after each of these columns of ids, unless every name is the id itself."""
    if all(id == name for id, name in names.items()):
        return table
    columns = []
    for column in table.columns:
        columns.append(column)
        if column.key in keys:
            columns.append(FileColumn(f"{column.key}_name", [names[str(id)] for id in column.cells]))
    return FileTable(table.title, columns)
