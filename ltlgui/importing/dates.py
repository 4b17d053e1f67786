"""Dates as people and systems write them. The time of day is dropped."""

import datetime
import re
from functools import lru_cache
from typing import Literal

from ltlgui.importing.text import Cell, plain, text_of

DateOrder = Literal["dmy", "mdy", "ymd"]

_MONTH_STARTS = (
    "jan ene oca",
    "feb fev sub",
    "mar mrz",
    "apr abr avr nis",
    "may mai",
    "jun juin haz",
    "jul juil tem",
    "aug ago aou agu",
    "sep set eyl",
    "oct okt out eki",
    "nov kas",
    "dec dez dic ara",
)
_MONTHS = {start: month for month, starts in enumerate(_MONTH_STARTS, 1) for start in starts.split()}
_TIME_OF_DAY = re.compile(r"[T ,]+\d{1,2}:\d\d.*")
_FILLER = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|\bde\b|(?<=\d)(?:st|nd|rd|th|er)\b")
_SPREADSHEET_EPOCH = datetime.date(1899, 12, 30)
_SERIALS = range(20_000, 80_000)


def day_text(cell: Cell) -> str:
    """Many timestamps share one, so each day is parsed once."""
    if isinstance(cell, datetime.datetime):
        return cell.date().isoformat()
    return text_of(_TIME_OF_DAY.sub("", cell[:60]) if isinstance(cell, str) else cell)


@lru_cache(maxsize=20_000)
def read_date(text: str, order: DateOrder) -> datetime.date | None:
    """`order` matters only where the text leaves it open."""
    text = plain(text)
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):
        return _SPREADSHEET_EPOCH + datetime.timedelta(int(text[:5])) if int(text[:5]) in _SERIALS else None
    if re.fullmatch(r"\d{8}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    parts = re.findall(r"\d+|[a-z]+", _FILLER.sub(" ", text))
    if len(parts) != 3:
        return None
    if len(parts[0]) == 4 and parts[0].isdigit():
        order = "ymd"
    elif parts[0].isalpha():
        order = "mdy"
    elif parts[1].isalpha() or (order == "mdy" and "." in text):
        order = "dmy"
    day, month, year = (parts[order.index(letter)] for letter in "dmy")
    if len(year) not in (2, 4):
        return None
    try:
        number = int(month) if month.isdigit() else _MONTHS.get(month[:4]) or _MONTHS[month[:3]]
        return datetime.date(int(year) + 2000 * (len(year) == 2), number, int(day))
    except (KeyError, ValueError, OverflowError):
        return None


def looks_like_date(cell: Cell) -> bool:
    """Serial numbers do not: they could be anything."""
    text = day_text(cell)
    return not re.fullmatch(r"[\d.,]{5}[.,]\d+|\d+", text) and bool(read_date(text, "dmy") or read_date(text, "mdy"))
