"""Finds the encoding of a text file, or says that it cannot.

A code page is plausible if the text looks like writing in it. Known headings and towns decide among those.
"""

import codecs
import re
from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from ltlgui.importing.findings import TableError, quoted
from ltlgui.importing.places.gazetteer import gazetteer
from ltlgui.importing.words import words_of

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
    """How the cell that differs most from page to page reads in each."""
    cells = re.findall(rb"[^,;\t\n\"]*[\x80-\xff][^,;\t\n\"]*", sample[:5000])
    cell = max(cells, key=lambda cell: len({cell.decode(page, "replace") for page in pages[:4]}), default=b"")
    return {page: cell.decode(page, "replace") for page in pages[:4]}


def in_words(readings: Mapping[str, str]) -> str:
    return f"It may read {' or '.join(f'{quoted(text)} in {page}' for page, text in readings.items())}."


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
_LATIN = "A-Za-zÀ-ÖØ-öø-ž"
# What text read in the wrong Latin page shows: heaps of accents, signs inside words, capitals inside words.
_GARBLED = re.compile(
    rf"[^\x00-\x7f]{{5}}|(?<![A-Za-z\x80-\uffff])[^\x00-\x7f]{{2,}}(?![A-Za-z\x80-\uffff])|[Ÿƒ†‡ˆ‰‹›˜¤¦¨¬¯¸‚ˇ˘˛˙˝]"
    rf"|(?<=[{_LATIN}])[^\x00-\x7f{_LATIN}’´–—\xa0](?=[{_LATIN}])|(?<=[a-z])[À-ÞŒŠŽŚŤŹŁĄŻ]|£(?=[{_LATIN}])"
)
_CZECH_AS_WESTERN = re.compile(r"È[a-zá-ú]|è[aeiouíá]|[Øø][eií]|[ìùò](?=[a-z])")
_ASIAN_IN_A_WORD = re.compile(r"(?<=[A-Za-z])[^\x00-\x7f](?![^\x00-\x7f])|(?<![^\x00-\x7f])[^\x00-\x7f](?=[a-z])")
_EVERYDAY = {
    "cp932": ((b"\x81\x40", b"\x98\x72"),),
    "euc_jp": ((b"\xa1\xa1", b"\xcf\xd3"),),
    "gbk": ((b"\xa1\xa1", b"\xa3\xfe"), (b"\xb0\xa1", b"\xd7\xf9")),
    "cp950": ((b"\xa1\x40", b"\xc6\x7e"),),
    "cp949": ((b"\xa1\xa1", b"\xa3\xfe"), (b"\xb0\xa1", b"\xc8\xfe")),
}
"""The codes of the common characters in each East Asian page."""
_MOST_WORDS = 300


class PageGuess(NamedTuple):
    page: str | None
    """None if the user must choose."""
    sure: bool
    rivals: list[str]


def guess_code_page(sample: bytes) -> PageGuess:
    """Guesses the code page from a sample of lines that are not ASCII."""
    if is_japanese(sample):
        return PageGuess("cp932", True, [])
    texts: dict[str, str] = {}
    for page in _plausible_pages(sample):
        if (text := sample.decode(page)) not in texts.values():
            texts[page] = text
    if len(texts) == 1 and next(iter(texts)) in ("cp1252", "cp1254"):
        return PageGuess(next(iter(texts)), True, [])
    known = {page: _known_words(text) for page, text in texts.items()}
    ranked = sorted(texts, key=lambda page: -known[page])
    if ranked and known[ranked[0]] > 2 * max((known[page] for page in ranked[1:]), default=0):
        return PageGuess(ranked[0], True, [])
    if ranked and texts.keys() <= _ALPHABETS.keys():
        return _by_alphabet(texts, known)
    return PageGuess(ranked[0], False, ["cp1252"]) if len(ranked) == 1 else PageGuess(None, False, ranked)


def _plausible_pages(sample: bytes) -> list[str]:
    # Ð, Ý and Þ are Icelandic in Windows-1252; the same bytes are Turkish Ğ, İ and Ş in Windows-1254.
    western = "cp1254" if re.search(rb"[\xd0\xdd\xde\xf0\xfd\xfe]", sample) else "cp1252"
    latin = [page for page in (western, "cp1250") if _is_latin(sample, page)]
    return latin + ["cp1251"] * _is_cyrillic(sample) + [page for page in _EVERYDAY if _is_asian(sample, page)]


def _is_latin(sample: bytes, page: str) -> bool:
    text = sample.decode(page, "replace")
    return "\ufffd" not in text and len(_GARBLED.findall(text)) <= (sample.count(b"\n") + 1) / 20


def _is_cyrillic(sample: bytes) -> bool:
    text = sample.decode("cp1251", "replace")
    words = re.findall(r"[A-Za-z]*[^\x00-\x7f«»№–—\xa0°€]+[A-Za-z]*", text)
    written = sum(bool(re.fullmatch(r"[А-ЯЁІЇЄ]?[а-яёіїєґ’]+|[А-ЯЁІЇЄ]+", word)) for word in words)
    return "\ufffd" not in text and bool(words) and written >= 0.8 * len(words)


def is_japanese(sample: bytes) -> bool:
    return _is_asian(sample, "cp932")


def _is_asian(sample: bytes, page: str) -> bool:
    """Whether it is everyday writing in an East Asian page. Nearly any bytes merely decode in those."""
    text = sample.decode(page, "replace")
    letters = re.sub(r"[\x00-\x7f]", "", text)
    if "\ufffd" in letters or len(_ASIAN_IN_A_WORD.findall(text)) > len(letters) / 4:
        return False
    codes = [letter.encode(page, "replace") for letter in letters[:5000]]
    everyday = sum(any(first <= code <= last for first, last in _EVERYDAY[page]) for code in codes)
    rare = len(codes) - everyday - len(re.findall("[\uff61-\uff9f]", letters[:5000]))
    return rare <= len(codes) / (7 if page == "cp932" else 3) and everyday >= len(codes) / 2


def _known_words(text: str) -> int:
    """Scores a text by its headings and towns. A town counts more where even its accents are right."""
    places, score = gazetteer(), 0
    cells = [cell.strip() for cell in re.split(r'[,;|\t\n"]', text) if not cell.isascii()]
    for cell in list(dict.fromkeys(cells))[:_MOST_WORDS]:
        names = [places.names[town].casefold() for town, _ in places.named(cell)]
        heading = len(cell) > 1 and words_of(cell).meanings and not words_of(cell).unknown
        score += 3 if cell.casefold() in names else bool(names or heading)
    return score


def _by_alphabet(texts: dict[str, str], known: dict[str, int]) -> PageGuess:
    """Chooses between the Western or Turkish page, which comes first, and the Central European one."""

    def is_one_language(page: str) -> bool:
        letters = set(re.findall(r"[^\x00-\x7f\W\dªº²³]", texts[page].lower()))
        return any(letters <= set(alphabet) for alphabet in _ALPHABETS[page])

    first, *others = texts
    if not others:
        return PageGuess(first, False, ["cp1252"]) if is_one_language(first) else PageGuess(None, False, [])
    odd = not is_one_language(first) and (first == "cp1254" or _CZECH_AS_WESTERN.search(texts[first]))
    if is_one_language("cp1250") and (known["cp1250"] > known[first] or (odd and known["cp1250"] == known[first])):
        return PageGuess("cp1250", known["cp1250"] > known[first], [first])
    return PageGuess(first, known[first] > known["cp1250"] or not is_one_language("cp1250"), others)
