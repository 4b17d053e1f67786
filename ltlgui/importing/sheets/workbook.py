"""XLSX, XLSB, XLS and ODS workbooks. A sheet is loaded when it is first read."""

import io
import re
import threading
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from zipfile import ZipFile

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from ltlgui.importing.findings import TableError
from ltlgui.importing.sheets import workbook_survey as surveying
from ltlgui.importing.sheets.binary_survey import survey_xls, survey_xlsb_sheet, xlsb_parts
from ltlgui.importing.sheets.sheet import MAX_SHEETS, Sheet
from ltlgui.importing.text import Cell

ZIP_SIGNATURE, XLS_SIGNATURE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# A locked XLSX is a stream of this name in a file of the old format. A locked XLS starts with a FilePass record.
_LOCKED_STREAM = "EncryptedPackage".encode("utf-16-le")
_LOCKED_XLS = re.compile(rb"\x09\x08\x10\x00\x00\x06\x05\x00.{12}(?:\x86\x00\x00\x00)?\x2f\x00", re.DOTALL)


@contextmanager
def _refusing_damage(file: str) -> Iterator[None]:
    try:
        yield
    except (TableError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError:
        raise TableError(f"{file} is protected by a password. Save a copy without one.") from None
    except BaseException:  # A panic in the library's Rust code is not an Exception.
        raise TableError(f"{file} is damaged, or is not an XLSX, XLSB, XLS or ODS workbook.") from None


class Workbook:
    def __init__(self, file: str, data: bytes) -> None:
        self.file = file
        self._lock = threading.Lock()
        self._parts: dict[str, str] = {}
        self._surveys: dict[str, surveying.Survey] = {}
        with _refusing_damage(file):
            if data.startswith(ZIP_SIGNATURE):
                self._archive = ZipFile(io.BytesIO(data))
                surveying.check_unpacked_size(file, self._archive)
                if "content.xml" in self._archive.namelist():
                    if b"encryption-data" in self._archive.read("META-INF/manifest.xml"):
                        raise PasswordError
                    self._surveys = surveying.OdsSurveyor(file, self._archive).surveys
                elif "xl/workbook.bin" in self._archive.namelist():
                    self._parts = xlsb_parts(self._archive)
                else:
                    self._parts = surveying.xlsx_parts(self._archive)
            elif _LOCKED_STREAM in data or _LOCKED_XLS.search(data):
                raise PasswordError
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
            if data.startswith(XLS_SIGNATURE):
                self._surveys = dict(zip(self._book.sheet_names, survey_xls(data), strict=False))

    def sheets(self) -> list[Sheet]:
        described = [each for each in self._book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        if not 0 < len(described) <= MAX_SHEETS:
            raise TableError(f"{self.file} has {len(described):,} sheets; from 1 to {MAX_SHEETS} are supported.")
        return [_WorkbookSheet(self, each.name, each.visible != SheetVisibleEnum.Visible) for each in described]

    def load(self, sheet: Sheet) -> tuple[CalamineSheet, surveying.Survey]:
        with self._lock, _refusing_damage(self.file):
            survey = self._surveys.get(sheet.name, surveying.Survey())
            if self._parts:
                part = self._parts[sheet.name]
                look_through = survey_xlsb_sheet if part.endswith(".bin") else surveying.survey_xlsx_sheet
                survey = look_through(sheet.title, self._archive, part)
            cells = self._book.get_sheet_by_name(sheet.name)
            if cells.end is not None:
                surveying.check_extent(sheet.title, cells.end[0] + 1, cells.end[1] + 1)
            return cells, survey


class _WorkbookSheet(Sheet):
    def __init__(self, book: Workbook, name: str, hidden: bool) -> None:
        self._book, self.file, self.name, self.hidden = book, book.file, name, hidden

    @cached_property
    def _loaded(self) -> tuple[CalamineSheet, surveying.Survey]:
        return self._book.load(self)

    @property
    def row_count(self) -> int:
        return self._loaded[0].total_height + 1

    @property
    def hidden_rows(self) -> list[range]:
        return self._loaded[1].hidden_rows

    def rows(self) -> Iterator[list[Cell]]:
        cells, survey = self._loaded
        if cells.start is None:
            return
        margin: list[Cell] = [""] * cells.start[1]
        patches: dict[int, dict[int, Cell]] = defaultdict(dict)
        for (number, column), error in survey.errors.items():
            patches[number][column] = error
        merged_down = defaultdict(list)
        for (top, column), (bottom, _) in cells.merged_cell_ranges or survey.merged:
            merged_down[top].append((column, min(bottom, self.row_count)))
        for number, found in enumerate(cells.iter_rows()):
            row = [*margin, *found]
            for column, patch in patches.pop(number, {}).items():
                row[column : column + 1] = [patch]
            # A label merged down several rows belongs to each of them. A merged amount must not count twice.
            for column, bottom in merged_down.get(number, ()):
                if column < len(row) and isinstance(row[column], str):
                    for below in range(number + 1, bottom + 1):
                        patches[below][column] = row[column]
            yield row
