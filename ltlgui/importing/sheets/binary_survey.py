"""Looks through XLSB and XLS workbooks, for the reasons that `workbook_survey` gives.

[MS-XLSB] and [MS-XLS] define their records.
"""

import io
import struct
from collections.abc import Iterator
from zipfile import ZipFile

from olefile import OleFileIO

from ltlgui.importing.sheets.workbook_survey import Survey, check_extent, related_parts

_ROW, _ERROR, _FORMULA_ERROR, _SHEET, _MERGED_BLOCK = 0, 3, 11, 156, 176
_FILLED_CELLS = range(2, 12)
_HIDDEN_FLAG = 0x10
ERROR_NAMES = {
    0x00: "#NULL!",
    0x07: "#DIV/0!",
    0x0F: "#VALUE!",
    0x17: "#REF!",
    0x1D: "#NAME?",
    0x24: "#NUM!",
    0x2A: "#N/A",
}


def _records(data: bytes) -> Iterator[tuple[int, int]]:
    """The type of each record, and where its contents start."""
    at = 0
    while at < len(data):
        kind, at = _number(data, at)
        size, at = _number(data, at)
        yield kind, at
        at += size


def _number(data: bytes, at: int) -> tuple[int, int]:
    """Reads a number of which each byte holds seven bits. The eighth says that another byte follows."""
    value = 0
    for shift in range(0, 28, 7):
        value |= (data[at] & 0x7F) << shift
        at += 1
        if data[at - 1] < 0x80:
            break
    return value, at


def _text(data: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * max(struct.unpack_from("<i", data, at)[0], 0)
    return data[at + 4 : end].decode("utf-16-le"), end


def xlsb_parts(archive: ZipFile) -> dict[str, str]:
    """The part of the archive that holds each sheet."""
    related, data = related_parts(archive, "xl/_rels/workbook.bin.rels"), archive.read("xl/workbook.bin")
    parts = {}
    for kind, at in _records(data):
        if kind == _SHEET:
            relation, at = _text(data, at + 8)
            parts[_text(data, at)[0]] = related.get(relation, "")
    return parts


def survey_xlsb_sheet(title: str, archive: ZipFile, part: str) -> Survey:
    survey, row, data = Survey(), 0, archive.read(part)
    for kind, at in _records(data):
        if kind in _FILLED_CELLS:
            (column,) = struct.unpack_from("<I", data, at)
            survey.rows, survey.columns = max(survey.rows, row + 1), max(survey.columns, column + 1)
            if kind in (_ERROR, _FORMULA_ERROR):
                survey.errors[row, column] = ERROR_NAMES.get(data[at + 8], "#ERROR")
        elif kind == _ROW:
            (row,) = struct.unpack_from("<I", data, at)
            if data[at + 11] & _HIDDEN_FLAG:
                survey.hidden_rows.append(range(row, row + 1))
        elif kind == _MERGED_BLOCK:
            top, bottom, left, right = struct.unpack_from("<4I", data, at)
            survey.merged.append(((top, left), (bottom, right)))
    check_extent(title, survey.rows, survey.columns)
    return survey


_XLS_FORMULA, _XLS_END, _XLS_SHEET, _XLS_FLAG_OR_ERROR, _XLS_ROW = 0x0006, 0x000A, 0x0085, 0x0205, 0x0208
_XLS_HIDDEN_FLAG = 0x20


def survey_xls(data: bytes) -> list[Survey]:
    """Surveys each sheet in order. Empty if the file is laid out in a way that only the workbook library follows."""
    try:
        stream = OleFileIO(io.BytesIO(data)).openstream("Workbook").read()
        starts = [struct.unpack_from("<I", stream, at)[0] for kind, at in _xls_records(stream, 0) if kind == _XLS_SHEET]
        return [_survey_xls_sheet(stream, start) for start in starts]
    except (OSError, struct.error, IndexError):
        return []


def _xls_records(stream: bytes, at: int) -> Iterator[tuple[int, int]]:
    """The type of each record up to the end of a part, and where its contents start."""
    while at < len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        if kind == _XLS_END:
            return
        yield kind, at + 4
        at += 4 + size


def _survey_xls_sheet(stream: bytes, start: int) -> Survey:
    survey = Survey()
    for kind, at in _xls_records(stream, start):
        if kind in (_XLS_ROW, _XLS_FLAG_OR_ERROR, _XLS_FORMULA):
            row, column = struct.unpack_from("<HH", stream, at)
            if kind == _XLS_ROW and stream[at + 12] & _XLS_HIDDEN_FLAG:
                survey.hidden_rows.append(range(row, row + 1))
            elif kind == _XLS_FLAG_OR_ERROR and stream[at + 7]:
                survey.errors[row, column] = ERROR_NAMES.get(stream[at + 6], "#ERROR")
            elif kind == _XLS_FORMULA and stream[at + 6] == 2 and stream[at + 12 : at + 14] == b"\xff\xff":
                survey.errors[row, column] = ERROR_NAMES.get(stream[at + 8], "#ERROR")
    return survey
