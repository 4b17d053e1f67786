"""Cells as text, and the forgiving form in which names are compared."""

import datetime
import re
import unicodedata
from functools import lru_cache

Cell = str | float | datetime.date | datetime.time | datetime.timedelta

# Colour codes from a terminal, control characters, and the marks of no width that come with copied text.
_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\u200b\u200e\u200f\ufeff]")
_ODD_SPACE = re.compile(r"\r\n|[\t\n\v\f\r\xa0\u202f]")
# What keeps a text from being taken for a formula or a number in Excel.
_EXCEL_GUARD = re.compile(r"""'('*[=+\-@].*)|="(.*)\"""")
_ACCENTS = dict.fromkeys(range(0x300, 0x370)) | str.maketrans(
    {"ı": "i", "ø": "o", "ł": "l", "đ": "d", "æ": "ae", "œ": "oe", "’": "'", "–": "-"}
)
_ODS_DURATION = re.compile(r"(-?)PT(\d+)H(\d\d)M(\d\d)(?:\.\d+)?S")
_FIRST_DAYS = {1900: datetime.datetime(1899, 12, 31), 1904: datetime.datetime(1904, 1, 1)}
_NULLS = frozenset(
    {"", "(blank)", "null", "(null)", "<null>", "\\n", "none", "nil", "n/a", "n.a.", "na", "-", "--", "–", "—"}
)
_TOTAL_WORD = (
    r"(?:grand |sub-?)?totals?|totales|totaux|totais|total (?:general|geral)|sum|summe|suma|soma|somme"
    r"|(?:ins)?gesamt(?:ergebnis|summe)?|(?:genel )?toplam"
    r"|totale(?: complessivo)?|(?:eind)?totaal|razem|ogolem|итого|всего|zwischensumme|sous[- ]total|subtotaal|subtotale"
    r"|ara toplam|summa|totalt|yhteensa|celkem|osszesen|jumlah"
)
_TOTAL = re.compile(
    rf"(?:.+ )?(?:{_TOTAL_WORD})(?:[ :].*)?|.*(?:合計|総計|小計|集計|合计|总计|小计|汇总|합계|총계|소계)|計"
)


def text_of(cell: Cell) -> str:
    """A cell as tidy text. A workbook's 7.0 is "7"."""
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e16 else repr(cell)
    if isinstance(cell, datetime.date) and cell.year in _FIRST_DAYS and cell.month == 1:
        # A cell formatted h:mm holds a time of a day or more as a date at the start of the workbook's calendar.
        moment = cell if isinstance(cell, datetime.datetime) else datetime.datetime(cell.year, 1, cell.day)
        cell = moment - _FIRST_DAYS[cell.year]
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(round(abs(cell.total_seconds())), 60)
        return f"{'-' * (cell.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    text = str(cell)
    if "PT" in text and (duration := _ODS_DURATION.fullmatch(text)):
        return "{}:{}:{}".format(duration[1] + duration[2], *duration.group(3, 4))
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _ODD_SPACE.sub(" ", _INVISIBLE.sub("", text)))
    return text.strip()


def unguarded(text: str) -> str:
    guard = _EXCEL_GUARD.fullmatch(text)
    return guard[guard.lastindex or 0] if guard else text


def plain(text: str) -> str:
    """Without case, accents or full-width forms. The voicing marks of Japanese are no accents, and stay."""
    if text.isascii():
        return text.lower()
    return unicodedata.normalize("NFC", unicodedata.normalize("NFKD", text).casefold().translate(_ACCENTS))


def name_key(text: str) -> str:
    """A name without case, accents, spaces and punctuation, except between numbers: 1-11 is not 11-1."""
    spaced = re.sub(r"[\s_]+", " ", plain(text)).strip()
    return re.sub(r"(?<=\D)[ .,'/-]+|[ .,'/-]+(?![ .,'/-]*\d)", "", spaced) or spaced


@lru_cache(maxsize=10_000)
def number_key(text: str) -> str:
    """The `name_key` without the zeros that a spreadsheet adds or drops: 01 is 1, and so is 1.0."""
    return re.sub(r"(?<![\d.,])0+(?=\d)", "", re.sub(r"^(\d+)[.,]0{1,2}$", r"\1", name_key(text)))


def is_null(text: str) -> bool:
    """Whether a value is missing. Ask only once the text is known not to be a terminal, such as NA."""
    return text.lower() in _NULLS


def is_total(text: str, alone: bool = False) -> bool:
    """Whether it is the label of a total. With `alone`, no other word may stand in it."""
    return bool(
        re.fullmatch(f"(?:{_TOTAL_WORD}|[合総小总]計|[合总小]计):?", plain(text))
        if alone
        else _TOTAL.fullmatch(plain(text))
    )
