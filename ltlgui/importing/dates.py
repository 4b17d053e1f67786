"""Dates and the names of periods, as people and systems write them. The time of day is dropped."""

import datetime
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from operator import itemgetter
from typing import Any, Literal

from ltlgui.importing.heading_words import words_of
from ltlgui.importing.text import Cell, plain, text_of

DateOrder = Literal["dmy", "mdy", "ymd"]
Period = Literal["day", "week", "month"]

_MONTH_NAMES = (
    "jan january ene enero janeiro januar janvier janv ocak oca gennaio gen januari styczen",
    "feb february fev febrero fevereiro februar fevrier fevr subat sub febbraio februari luty",
    "mar march mrz marzo marco marz mars mart maart mrt marzec",
    "apr april abr abril avr avril nisan nis aprile kwiecien",
    "may mai mayo maio mayis maggio mag mei maj",
    "jun june junio junho juni juin haziran haz giugno giu czerwiec",
    "jul july julio julho juli juillet juil temmuz tem luglio lug lipiec",
    "aug august ago agosto aout aou agustos agu augustus sierpien",
    "sep sept september set septiembre setembro septembre eylul eyl settembre wrzesien",
    "oct october okt out octubre outubro oktober octobre ekim eki ottobre ott pazdziernik",
    "nov november noviembre novembro novembre kasim kas listopad",
    "dec december dez dic diciembre dezembro dezember decembre aralik ara dicembre grudzien",
)
MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_WEEKDAY = re.compile(
    r"(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?|mo|di|mi|do|fr|sa|so|mittwoch"
    r"|(?:mon|diens|donners|frei|sams|sonn)tag|(?:lun|mar|mercre|jeu|vendre|same)di|dimanche|lunes|martes|miercoles"
    r"|jueves|viernes|sabado|domingo|[月火水木金土日](?:曜日?)?|(?:星期|周)[一二三四五六日天]"
)
_YEAR, _MONTH_NUMBER = r"(?:19|20)\d\d", r"(?:0?[1-9]|1[0-2])"
_PERIOD_NAMES = {
    "month": rf"(?:{_YEAR} )?(?:\d\d? )?(?:{'|'.join(MONTHS)})(?: \d\d(?:\d\d)?)?|{_YEAR} (?:m )?{_MONTH_NUMBER}"
    rf"|{_MONTH_NUMBER} {_YEAR}|{_YEAR}(?:0[1-9]|1[0-2])|(?:{_YEAR} [年년] )?\d\d? [月월]|month \d\d?",
    "week": rf"(?:{_YEAR} )?(?:w|wk|cw|kw|week|woche|semana|semaine|sem|s|settimana|hafta|tydzien) \d\d?(?: {_YEAR})?"
    r"|(?:第 )?\d\d? [週周주]",
    "day": rf"{_WEEKDAY.pattern}|day \d\d?",
    "year": _YEAR,
    "other": rf"(?:{_YEAR} )?(?:q|quarter|p|period) \d\d?(?: {_YEAR})?",
}
_TIME_OF_DAY = re.compile(
    r"[T ,]+\d{1,2}[:h]\d\d.*|(?<=^\d{8})[T ]?\d{4}(?:\d\d)?Z?$"
    r"|(?<=\d{4})[ -]\d\d\.\d\d\.\d\d.*|(?<=\d[./-]\d\d) \d{4}$|(?<=[./-]\d{4}) \d{4}$"
)
_ISO_DAY = re.compile(r"\d{4}-\d\d-\d\d[T ]").match
_FILLER = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|\bde\b|(?<=\d)(?:st|nd|rd|th|er)\b")
_SPREADSHEET_EPOCH = datetime.date(1899, 12, 30)
_SERIALS = range(20_000, 80_000)


def day_text(cell: Cell) -> str:
    """A date without its time. Many timestamps share one, so each day is parsed once."""
    if isinstance(cell, str):
        return cell[:10] if _ISO_DAY(cell) else text_of(_TIME_OF_DAY.sub("", cell[:60]))
    return cell.isoformat()[:10] if isinstance(cell, datetime.date) else text_of(cell)


def day_texts(cells: Sequence[Cell]) -> Iterable[str]:
    """The `day_text` of each. A long file's timestamps are mostly in ISO form, and need only be cut."""
    texts: Any = cells
    if {*map(type, cells)} == {str} and all(map(_ISO_DAY, {*map(itemgetter(slice(11)), texts)})):
        return map(itemgetter(slice(10)), texts)
    return map(day_text, cells)


@lru_cache(maxsize=20_000)
def read_date(text: str, order: DateOrder) -> datetime.date | None:
    """Reads a date, or gives None. `order` matters only where the text leaves it open."""
    text = plain(text)
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):
        return _SPREADSHEET_EPOCH + datetime.timedelta(int(text[:5])) if int(text[:5]) in _SERIALS else None
    # IBM's systems write a 1 for this century before a year of two digits.
    if packed := re.fullmatch(
        r"((?:19|20|99)\d\d)([01]\d)(\d\d)|1(\d\d)(\d\d)(\d\d)|(\d\d)(\d\d)(\d\d(?:\d\d)?)", text
    ):
        text, order = " ".join(filter(None, packed.groups())), "ymd" if packed[4] else order
    parts = re.findall(r"\d+|[a-z]+", _FILLER.sub(" ", text))
    if len(parts) != 3:
        return None
    if len(parts[0]) == 4 and parts[0].isdigit():
        order = "ymd"
    elif parts[0].isalpha() or parts[1].isalpha():
        order = "mdy" if parts[0].isalpha() else "dmy"
    day, month, year = (parts[order.index(letter)] for letter in "dmy")
    try:
        number = int(month) if month.isdigit() else MONTHS.get(month) or MONTHS[month[:3]]
        return datetime.date(int(year) + {2: 2000, 4: 0}[len(year)], number, int(day))
    except (KeyError, ValueError, OverflowError):
        return None


def looks_like_date(cell: Cell) -> bool:
    """Whether a cell is surely a date. Of bare numbers only one such as 20250131 or 1250131 is."""
    text = day_text(cell)
    if re.fullmatch(r"\d{5}[.,]\d+|\d+", text) and not re.fullmatch(r"(20|1)[1-4]\d{5}", text):
        return False
    return bool(read_date(text, "dmy") or read_date(text, "mdy") or read_date(text, "ymd"))


def period_named(name: str) -> str:
    """What March, Week 9, Mon, 2025 or Q1 is the name of: a month, week, day, year or "other". Else it gives ""."""
    words = re.findall(r"\d+|[^\W\d_]+", plain(name[:60]))
    bare = " ".join(word for word in words if not words_of(word).meanings & {"quantity", "weight", "volume", "count"})
    found = (period for period, pattern in _PERIOD_NAMES.items() if re.fullmatch(pattern, bare))
    return "day" if looks_like_date(name) else next(found, "")
