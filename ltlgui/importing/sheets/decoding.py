"""Finds the encoding of a text file, or says that it cannot."""

import codecs
import re
from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from ltlgui.importing.findings import TableError, quoted
from ltlgui.importing.sheets.code_pages import CODE_PAGES, guess_code_page, is_japanese

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE_LINES = 2000


class Decoded(NamedTuple):
    text: str
    code_page: str = ""
    """If one had to be guessed."""
    readings: Mapping[str, str] = MappingProxyType({})
    """If nothing confirms the guess: how one cell reads in each likely code page."""


def decode(data: bytes, file: str, encoding: str | None = None) -> Decoded:
    """A byte-order mark or valid UTF-8 needs no guess."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if known := marked or encoding or _unmarked_utf16(data):
        return Decoded(_decode(data, file, known).lstrip("\ufeff"))
    try:
        return Decoded(data.decode())
    except UnicodeDecodeError:
        return _by_code_page(data, file)


def _decode(data: bytes, file: str, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise TableError(
            f"{file}, row {line}: the byte {data[error.start]:#04x} is not valid in the encoding {encoding}. "
            "Save the file again as UTF-8, or choose its encoding.",
            "encoding",
        ) from None
    except (LookupError, UnicodeError):
        raise TableError(f"{file}: there is no encoding {quoted(encoding)}.", "encoding") from None


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) > max(len(data[:4000]) / 10, 5 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _by_code_page(data: bytes, file: str) -> Decoded:
    lines = list(dict.fromkeys(line[:2000] for line in data.splitlines() if not line.isascii()))[:_SAMPLE_LINES]
    sample = b"\n".join(lines)
    as_utf8 = re.sub(r"[\x00-\x7f]", "", sample.decode(errors="replace"))
    guess = guess_code_page(sample)
    # Pairs of Chinese or Korean bytes are often valid UTF-8 by chance, but UTF-8 never holds their known words.
    mostly_utf8 = as_utf8.count("\ufffd") <= len(as_utf8) / 2 and not is_japanese(sample)
    if mostly_utf8 and not (guess.sure and guess.page in ("gbk", "cp949", "cp950", "cp1251", "euc_jp")):
        return Decoded(_decode(data, file, "utf-8"))
    if guess.page is None:
        example = in_words(_readings(sample, guess.rivals or _likely_pages(sample)))
        advice = "Save the file again as UTF-8, or choose its encoding."
        raise TableError(f"{file} is not UTF-8, and its encoding is not clear. {example} {advice}", "encoding")
    readings = {} if guess.sure else _readings(sample, [guess.page, *guess.rivals])
    return Decoded(_decode(data, file, guess.page), guess.page, readings)


def _likely_pages(sample: bytes) -> list[str]:
    from charset_normalizer import from_bytes  # Slow to import, and seldom needed.

    return [match.encoding for match in from_bytes(sample, cp_isolation=list(CODE_PAGES))] or ["cp1252"]


def _readings(sample: bytes, pages: list[str]) -> dict[str, str]:
    """Of the cell that differs most from page to page."""
    cells = re.findall(rb"[^,;\t\n\"]*[\x80-\xff][^,;\t\n\"]*", sample[:5000])
    cell = max(cells, key=lambda cell: len({cell.decode(page, "replace") for page in pages[:4]}), default=b"")
    return {page: cell.decode(page, "replace") for page in pages[:4]}


def in_words(readings: Mapping[str, str]) -> str:
    return f"It may read {' or '.join(f'{quoted(text)} in {page}' for page, text in readings.items())}."
