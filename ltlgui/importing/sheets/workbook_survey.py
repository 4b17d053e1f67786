"""Looks through a zipped workbook before it is loaded.

The workbook library makes a full rectangle of each sheet, and ends the process if that does not fit in memory. It
also reads a formula's error as a blank cell, and knows neither hidden rows nor the merged cells of ODS and XLSB.
"""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

from ltlgui.importing.findings import TableError
from ltlgui.importing.sheets.sheet import (
    MAX_COLUMNS,
    MAX_ROWS,
    MAX_SHEET_CELLS,
    MAX_UNPACKED_BYTES,
    MEGABYTE,
    column_number,
)

_CHUNK = MEGABYTE
_NARROW = MAX_SHEET_CELLS // 2**20
_FILLED_CELL = re.compile(rb"""\sr=["']([A-Za-z]{1,7})(\d{1,12})["'][^<>]*(?<!/)>""")
_ERROR_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"[^<>]* t="e"[^<>]*>(?:<f[^<]*(?:</f>)?)?<v>([^<]*)')
_UNCALCULATED_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"(?: s="\d+")?><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>()')
_HIDDEN_ROW = re.compile(rb"""<row(?=[^<>]* hidden=["'](?:1|true))[^<>]* r=["'](\d{1,7})""")
_PREFIXED_SHEET = re.compile(rb"<(\w+:)worksheet\b")


@dataclass
class Survey:
    rows: int = 0
    columns: int = 0
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    """By row and column."""
    hidden_rows: list[range] = field(default_factory=list)
    merged: list[tuple[tuple[int, int], tuple[int, int]]] = field(default_factory=list)
    """The row and column of the first and the last cell of each block."""


def check_extent(title: str, rows: int, columns: int) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS or rows * columns > MAX_SHEET_CELLS:
        raise TableError(
            f"{title} spans {rows:,} rows and {columns:,} columns; the most supported is {MAX_COLUMNS:,} columns and "
            f"{MAX_SHEET_CELLS:,} cells. Delete any stray cells far from the table, or save the table as CSV."
        )


def check_unpacked_size(file: str, archive: ZipFile) -> None:
    size = sum(part.file_size for part in archive.infolist())
    if size > MAX_UNPACKED_BYTES:
        raise TableError(
            f"{file} unpacks to {size // MEGABYTE:,} MB; the most supported is {MAX_UNPACKED_BYTES // MEGABYTE:,} MB."
        )
    # A part that is larger than it declares fails its checksum here, where reading stops at the declared size.
    for part in archive.infolist():
        if "worksheets/" not in part.filename:
            for _ in _chunks(archive, part.filename):
                pass


def xlsx_parts(archive: ZipFile) -> dict[str, str]:
    """The part of the archive that holds each sheet."""
    parts = related_parts(archive, "xl/_rels/workbook.xml.rels")
    return {
        sheet.get("name", ""): parts[next((value for key, value in sheet.items() if key.endswith("}id")), "")]
        for sheet in _elements(archive, "xl/workbook.xml")
        if sheet.tag.rpartition("}")[2] == "sheet"
    }


def related_parts(archive: ZipFile, relations: str) -> dict[str, str]:
    """The archive's parts, by the id under which the workbook refers to each."""
    names, parts = _part_names(archive), {}
    for each in _elements(archive, relations):
        path = posixpath.normpath(posixpath.join("/xl", unquote(each.get("Target", "")))).lstrip("/").lower()
        parts[each.get("Id", "")] = names.get(path, path)
    return parts


def _part_names(archive: ZipFile) -> dict[str, str]:
    return {name.lower().replace("\\", "/"): name for name in archive.namelist()}


def _elements(archive: ZipFile, name: str) -> Iterator[ElementTree.Element]:
    with archive.open(_part_names(archive)[name]) as part:
        return ElementTree.fromstring(part.read(10 * _CHUNK)).iter()


def survey_xlsx_sheet(title: str, archive: ZipFile, part: str) -> Survey:
    survey = Survey()
    for chunk in _chunks(archive, part):
        if _may_reach_further(chunk, survey.columns) and (cells := _FILLED_CELL.findall(chunk)):
            letters, numbers = map(set, zip(*cells, strict=True))
            survey.rows = max(survey.rows, *map(int, numbers))
            survey.columns = max(survey.columns, *(column_number(each.decode().upper()) + 1 for each in letters))
            check_extent(title, survey.rows, survey.columns)
        if b't="e"' in chunk or b"<f" in chunk:
            for column, row, error in _ERROR_CELL.findall(chunk) + _UNCALCULATED_CELL.findall(chunk):
                place = int(row) - 1, column_number(column.decode())
                survey.errors[place] = error.decode(errors="replace") or "#UNCALCULATED"
        if b"hidden=" in chunk:
            survey.hidden_rows += [range(int(row) - 1, int(row)) for row in _HIDDEN_ROW.findall(chunk)]
    return survey


def _may_reach_further(chunk: bytes, columns: int) -> bool:
    """Whether a chunk may widen the sheet. A narrow one fits in memory at any height, and needs no closer look."""
    if not 0 < columns <= _NARROW:
        return True
    return bool(re.search(rb"""r=["'](?![A-%c]?(?:\d{1,6}|10\d{5})["'])""" % (ord("A") + columns - 1), chunk))


def _chunks(archive: ZipFile, part: str) -> Iterator[bytes]:
    """A part in chunks that end between cells. A sheet that writes <x:c> for <c> loses that prefix."""
    with archive.open(part) as stream:
        prefixed = _PREFIXED_SHEET.search(stream.read(2000))
        prefix = prefixed[1] if prefixed else b""
        stream.seek(0)
        rest = b""
        while chunk := stream.read(_CHUNK):
            chunk = rest + chunk
            if prefix:
                chunk = chunk.replace(b"<" + prefix, b"<").replace(b"</" + prefix, b"</")
            whole, opening, tail = chunk.rpartition(b"<c ")
            whole, rest = (whole, opening + tail) if whole else (opening + tail, b"")
            yield whole
        yield rest


class OdsSurveyor:
    """Surveys an ODS file, in which one element can stand for a million rows, and all sheets are loaded together."""

    def __init__(self, file: str, archive: ZipFile) -> None:
        self.surveys: dict[str, Survey] = {}
        self._file, self._title, self._survey = file, file, Survey()
        self._row = self._next_row = self._column = self._earlier_cells = 0
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._element
        with archive.open("content.xml") as content:
            parser.ParseFile(content)

    def _element(self, tag: str, attributes: dict[str, str]) -> None:
        survey = self._survey
        if tag == "table:table":
            name = attributes.get("table:name", "")
            self._earlier_cells += survey.rows * survey.columns
            self._title, self._next_row = f"{self._file}, sheet {name}", 0
            self._survey = self.surveys[name] = Survey()
        elif tag == "table:table-row":
            self._row, self._column = self._next_row, 0
            self._next_row += int(attributes.get("table:number-rows-repeated", 1))
            if attributes.get("table:visibility") in ("filter", "collapse"):
                survey.hidden_rows.append(range(self._row, self._next_row))
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            if (height := int(attributes.get("table:number-rows-spanned", 1))) > 1:
                survey.merged.append(((self._row, self._column), (self._row + height - 1, self._column)))
            if attributes.get("calcext:value-type") == "error":
                survey.errors[self._row, self._column] = "#ERROR"
            self._column += int(attributes.get("table:number-columns-repeated", 1))
            if any(key.startswith("office:") or key == "table:formula" for key in attributes):
                survey.rows, survey.columns = self._next_row, max(survey.columns, self._column)
                check_extent(self._title, survey.rows, survey.columns)
                if self._earlier_cells + survey.rows * survey.columns > MAX_SHEET_CELLS:
                    raise TableError(f"{self._file} has more than {MAX_SHEET_CELLS:,} cells, the most supported.")
