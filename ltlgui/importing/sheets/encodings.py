"""Finds the encoding of a text file, or says that it cannot.

A code page is plausible if the text looks like writing in it. Known headings and towns decide among those.
"""

import codecs
import re
from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from ltlgui.importing.findings import TableError, quoted
from ltlgui.importing.heading_words import words_of
from ltlgui.importing.places.gazetteer import gazetteer

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_ADVICE = "Save the file again as UTF-8, or choose its encoding."
_SAMPLE_LINES, _MOST_WORDS = 2000, 300
CODE_PAGES = {
    "cp1252": "Windows-1252 (Western)",
    "cp932": "Shift-JIS (Japanese)",
    "euc_jp": "EUC-JP (Japanese)",
    "cp1254": "Windows-1254 (Turkish)",
    "cp1250": "Windows-1250 (Central European)",
    "cp1251": "Windows-1251 (Cyrillic)",
    "gbk": "GBK (Chinese)",
    "cp950": "Big5 (traditional Chinese)",
    "cp949": "Windows-949 (Korean)",
    "mac_roman": "Mac Roman",
    "cp850": "DOS 850 (Western)",
}
_ALPHABETS = {
    "cp1252": ("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíñóúü", "áâãàçéêíóôõú", "àèéìòù", "åæøéü", "åäöé", "àçèéíïòóúü"),
    "cp1254": ("çğıi̇öşüâîû",),
    "cp1250": ("áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
}
"""The letters beyond ASCII of each language that a Latin page serves."""
_EVERYDAY = {
    "cp932": rb"[\x81-\x98].",
    "euc_jp": rb"[\xa1-\xcf].",
    "gbk": rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp950": rb"[\xa1-\xc6].",
    "cp949": rb"[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]",
}
"""The codes of the common characters in each East Asian page. Nearly any bytes merely decode in those."""
_LATIN = "A-Za-zÀ-ÖØ-öø-ž"
_GARBLED_LATIN = re.compile(
    rf"[^\x00-\x7f]{{5}}|(?<![A-Za-z\x80-\uffff])[^\x00-\x7f]{{2,}}(?![A-Za-z\x80-\uffff])|[Ÿƒ†‡ˆ‰‹›˜¤¦¨¬¯¸‚ˇ˘˛˙˝]"
    rf"|(?<=[{_LATIN}])[^\x00-\x7f{_LATIN}’´–—\xa0](?=[{_LATIN}])|(?<=[a-z])[À-ÞŒŠŽŚŤŹŁĄŻ]|£(?=[{_LATIN}])"
)
"""What text read in the wrong Latin page shows: heaps of accents, signs inside words, capitals inside words."""
_ASIAN_IN_A_WORD = re.compile(r"(?<=[A-Za-z])[^\x00-\x7f](?![^\x00-\x7f])|(?<![^\x00-\x7f])[^\x00-\x7f](?=[a-z])")


class Decoded(NamedTuple):
    text: str
    code_page: str = ""
    """If one had to be guessed."""
    readings: Mapping[str, str] = MappingProxyType({})
    """If nothing confirms the guess: how one cell reads in each likely code page."""


def decode(data: bytes, file: str, encoding: str | None = None, unless_utf8: bool = False) -> Decoded:
    """Decodes a file. A byte-order mark or valid UTF-8 needs no guess."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if known := marked or (not unless_utf8 and encoding) or _unmarked_utf16(data):
        return Decoded(_decode(data, file, known).lstrip("\ufeff"))
    try:
        return Decoded(data.decode())
    except UnicodeDecodeError:
        return Decoded(_decode(data, file, encoding)) if encoding else _by_code_page(data, file)


def _decode(data: bytes, file: str, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise TableError(
            f"{file}, row {line}: the byte {data[error.start]:#04x} is not valid in the encoding {encoding}. {_ADVICE}",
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
    sample, pages = b"\n".join(lines), dict[str, str]()
    for page in CODE_PAGES:
        if _is_writing(text := sample.decode(page, "replace"), page):
            pages.setdefault(text, page)
    known = {page: _known_words(text) if [*pages.values()] != ["cp1252"] else 0 for text, page in pages.items()}
    one_language = {page: _is_one_language(text, page) for text, page in pages.items()}
    ranked = sorted(known, key=lambda page: (page != "cp932", -known[page], not one_language[page]))
    page, *rivals = ranked or [""]
    confirmed = page == "cp932" or known.get(page, 0) > 2 * max((known[each] for each in rivals), default=0)
    # Pairs of Chinese or Korean bytes are often valid UTF-8 by chance, but UTF-8 never holds their known words.
    as_utf8 = re.sub(r"[\x00-\x7f]", "", sample.decode(errors="replace"))
    if as_utf8.count("\ufffd") <= len(as_utf8) / 2 and not (confirmed and page not in _ALPHABETS):
        return Decoded(_decode(data, file, "utf-8"))
    unlike_a_language = ranked == ["cp1250"] and not one_language[page]
    if not confirmed and (not page or unlike_a_language or (rivals and not {*ranked} <= _ALPHABETS.keys())):
        example = in_words(_readings(sample, ranked if rivals else ["cp1252", "cp1250", "mac_roman", "cp850"]))
        raise TableError(f"{file} is not UTF-8, and its encoding is not clear. {example} {_ADVICE}", "encoding")
    doubts = [each for each in rivals if one_language[each] and not confirmed and known[each] >= known[page]]
    usual = page == "cp1252" or (page == "cp1254" and one_language[page])
    doubts = doubts or ["cp1252"] * (not (confirmed or usual or known[page]))
    return Decoded(_decode(data, file, page), page, _readings(sample, [page, *doubts]) if doubts else {})


def _readings(sample: bytes, pages: list[str]) -> dict[str, str]:
    """How the cell that differs most from page to page reads in each."""
    cells = re.findall(rb"[^,;\t\n\"]*[\x80-\xff][^,;\t\n\"]*", sample[:5000])
    cell = max(cells, key=lambda cell: len({cell.decode(page, "replace") for page in pages[:4]}), default=b"")
    return {page: cell.decode(page, "replace") for page in pages[:4]}


def in_words(readings: Mapping[str, str]) -> str:
    return f"It may read {' or '.join(f'{quoted(text)} in {page}' for page, text in readings.items())}."


def _is_writing(text: str, page: str) -> bool:
    if "\ufffd" in text:
        return False
    if page in _ALPHABETS:
        # Ð, Ý and Þ are Icelandic in Windows-1252; the same bytes are Turkish Ğ, İ and Ş in Windows-1254.
        return len(_GARBLED_LATIN.findall(text)) <= (text.count("\n") + 1) / 20 and not re.search("(?i)[ðþ]", text)
    if page == "cp1251":
        words = re.findall(r"[A-Za-z]*[^\x00-\x7f«»№–—\xa0°€]+[A-Za-z]*", text)
        written = sum(bool(re.fullmatch(r"[А-ЯЁІЇЄ]?[а-яёіїєґ’]+|[А-ЯЁІЇЄ]+", word)) for word in words)
        return bool(words) and written >= 0.8 * len(words)
    letters = re.sub(r"[\x00-\x7f]", "", text)
    if page not in _EVERYDAY or len(_ASIAN_IN_A_WORD.findall(text)) > len(letters) / 4:
        return False
    letters = letters[:5000]
    everyday = sum(bool(re.fullmatch(_EVERYDAY[page], letter.encode(page, "replace"))) for letter in letters)
    rare = len(letters) - everyday - len(re.findall("[\uff61-\uff9f]", letters))
    return rare <= len(letters) / (7 if page == "cp932" else 3) and everyday >= len(letters) / 2


def _is_one_language(text: str, page: str) -> bool:
    letters = set(re.findall(r"[^\x00-\x7f\W\dªº²³]", text.lower()))
    czech_as_western = page == "cp1252" and re.search(r"È[a-zá-ú]|è[aeiouíá]|[Øø][eií]|[ìùò](?=[a-z])", text)
    return any(letters <= set(alphabet) for alphabet in _ALPHABETS.get(page, ())) and not czech_as_western


def _known_words(text: str) -> int:
    """Scores a text by its headings and towns. A town counts more where even its accents are right."""
    places, score = gazetteer(), 0
    cells = [cell.strip() for cell in re.split(r'[,;|\t\n"]', text) if not cell.isascii()]
    for cell in list(dict.fromkeys(cells))[:_MOST_WORDS]:
        names = [places.names[town].casefold() for town, _ in places.named(cell)]
        heading = len(cell) > 1 and words_of(cell).meanings and not words_of(cell).unknown
        score += 3 if cell.casefold() in names else bool(names or heading)
    return score
