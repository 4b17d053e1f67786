"""Finds the hidden rows and the errors of formulas in an XLS workbook. [MS-CFB] and [MS-XLS] define its parts."""

import struct
from collections.abc import Iterator
from itertools import islice

from ltlgui.importing.sheets.binary_survey import ERROR_NAMES
from ltlgui.importing.sheets.workbook_survey import Survey

_FORMULA, _END, _SHEET, _FLAG_OR_ERROR, _ROW = 0x0006, 0x000A, 0x0085, 0x0205, 0x0208
_HIDDEN_FLAG = 0x20
_LAST_SECTOR = 0xFFFFFFFA
_SMALLEST_STREAM = 4096
"""A smaller stream is stored in another way. Spreadsheet programs pad a workbook to this size."""


def survey_xls(data: bytes) -> list[Survey]:
    """In the order of the sheets. Empty if the file is laid out in a way that only the workbook library follows."""
    try:
        stream = _workbook_stream(data)
        starts = [struct.unpack_from("<I", stream, at)[0] for kind, at in _records(stream, 0) if kind == _SHEET]
        return [_survey_sheet(stream, start) for start in starts]
    except (struct.error, IndexError):
        return []


def _workbook_stream(data: bytes) -> bytes:
    size = 4096 if data[30] == 12 else 512
    most = len(data) // size

    def sector(number: int) -> bytes:
        return data[(number + 1) * size : (number + 2) * size]

    def numbers(block: bytes) -> list[int]:
        return [each for (each,) in struct.iter_unpack("<I", block)]

    tables, further = numbers(data[76:512]), numbers(data[68:72])[0]
    while further <= _LAST_SECTOR and len(tables) < most:
        *more, further = numbers(sector(further)) or [_LAST_SECTOR + 1]
        tables += more
    following = numbers(b"".join(sector(each) for each in tables[: most // (size // 4) + 2] if each <= _LAST_SECTOR))

    def chain(number: int) -> Iterator[bytes]:
        while number <= _LAST_SECTOR:
            yield sector(number)
            number = following[number]

    # A damaged file may chain its sectors in a circle.
    directory = b"".join(islice(chain(numbers(data[48:52])[0]), most))
    for at in range(0, len(directory), 128):
        start, length = struct.unpack_from("<II", directory, at + 116)
        if directory[at : at + 18] == "Workbook\0".encode("utf-16-le") and length >= _SMALLEST_STREAM:
            return b"".join(islice(chain(start), most))[:length]
    return b""


def _records(stream: bytes, at: int) -> Iterator[tuple[int, int]]:
    """The type of each record up to the end of a part, and where its contents start."""
    while at < len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        if kind == _END:
            return
        yield kind, at + 4
        at += 4 + size


def _survey_sheet(stream: bytes, start: int) -> Survey:
    survey = Survey()
    for kind, at in _records(stream, start):
        if kind in (_ROW, _FLAG_OR_ERROR, _FORMULA):
            row, column = struct.unpack_from("<HH", stream, at)
            if kind == _ROW and stream[at + 12] & _HIDDEN_FLAG:
                survey.hidden_rows.append(range(row, row + 1))
            elif kind == _FLAG_OR_ERROR and stream[at + 7]:
                survey.errors[row, column] = ERROR_NAMES.get(stream[at + 6], "#ERROR")
            elif kind == _FORMULA and stream[at + 6] == 2 and stream[at + 12 : at + 14] == b"\xff\xff":
                survey.errors[row, column] = ERROR_NAMES.get(stream[at + 8], "#ERROR")
    return survey
