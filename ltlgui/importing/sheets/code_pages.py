"""Tells the code page of text that is not Unicode.

A page is plausible if the text looks like writing in it. Known words, which are headings and towns, decide among those.
"""

import re
from typing import NamedTuple

from ltlgui.importing.places.gazetteer import gazetteer
from ltlgui.importing.vocabulary import words_of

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
    """`sample` holds lines that are not ASCII."""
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
    """Nearly any bytes decode in these pages, so the characters must also be the everyday ones."""
    text = sample.decode(page, "replace")
    letters = re.sub(r"[\x00-\x7f]", "", text)
    if "\ufffd" in letters or len(_ASIAN_IN_A_WORD.findall(text)) > len(letters) / 4:
        return False
    codes = [letter.encode(page, "replace") for letter in letters[:5000]]
    everyday = sum(any(first <= code <= last for first, last in _EVERYDAY[page]) for code in codes)
    rare = len(codes) - everyday - len(re.findall("[\uff61-\uff9f]", letters[:5000]))
    return rare <= len(codes) / (7 if page == "cp932" else 3) and everyday >= len(codes) / 2


def _known_words(text: str) -> int:
    """A town counts more where even its accents are right."""
    places, score = gazetteer(), 0
    cells = [cell.strip() for cell in re.split(r'[,;|\t\n"]', text) if not cell.isascii()]
    for cell in list(dict.fromkeys(cells))[:_MOST_WORDS]:
        names = [places.names[town].casefold() for town, _ in places.named(cell)]
        heading = len(cell) > 1 and words_of(cell).meanings and not words_of(cell).unknown
        score += 3 if cell.casefold() in names else bool(names or heading)
    return score


def _by_alphabet(texts: dict[str, str], known: dict[str, int]) -> PageGuess:
    """Between the Western or Turkish page, which comes first, and the Central European one."""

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
