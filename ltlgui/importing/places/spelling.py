"""The form in which the names of towns, and postcodes, are compared. The gazetteer is built with the same rules."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ltlgui.importing.text import plain

_LONG_FORMS = {
    "fort": "ft",
    "saint": "st ste sainte sankt sint",
    "mount": "mt",
    "mountain": "mtn",
    "port": "pt",
    "north": "n",
    "south": "s",
    "east": "e",
    "west": "w",
    "heights": "hts hgts",
    "springs": "spgs sprgs",
    "beach": "bch",
    "junction": "jct",
    "lake": "lk",
    "city": "cty",
    "village": "vlg",
    "park": "pk",
    "grove": "grv",
    "valley": "vly",
    "center": "ctr centre",
    "township": "twp",
}
_LONG_FORM = {short: long for long, shorts in _LONG_FORMS.items() for short in shorts.split()}
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "å": "aa", "ø": "oe"})


def place_key(name: str) -> str:
    """The key of a name: one for FT. WORTH and Fort Worth. A single word is no abbreviation, since MT is a state."""
    words = re.findall(r"[^\W_]+", plain(name).replace("'", ""))
    return "".join(_LONG_FORM.get(word, word) for word in words) if len(words) > 1 else "".join(words)


def place_keys(name: str) -> set[str]:
    """The keys of a name's spellings: Köln is also written Koeln."""
    return {place_key(name), place_key(name.lower().translate(_UMLAUTS))} - {""}


class PostcodeForm(NamedTuple):
    pattern: str
    """Of a whole code without its spaces and hyphens. Its group is the part that the gazetteer keeps."""
    digits: int = 0
    """The length of a code of digits alone, whose leading zeros a spreadsheet may drop."""


_FOUR, _FIVE = PostcodeForm(r"(\d{4})", 4), PostcodeForm(r"(\d{5})", 5)
POSTCODE_FORMS = {
    "US": PostcodeForm(r"(\d{5})(?:\d{4})?", 5),
    "CA": PostcodeForm(r"([A-Z]\d[A-Z])(?:\d[A-Z]\d)?"),
    "JP": PostcodeForm(r"(\d{5})\d\d", 7),
    "GB": PostcodeForm(r"([A-Z]{1,2}\d[A-Z\d]??)(?:\d[A-Z]{2})?"),
    "IE": PostcodeForm(r"([A-Z]\d[\dW])(?:[A-Z\d]{4})?"),
    "NL": PostcodeForm(r"(\d{4})(?:[A-Z]{2})?"),
    "PT": PostcodeForm(r"(\d{4})(?:\d{3})?"),
    **dict.fromkeys(("RO", "RU"), PostcodeForm(r"(\d{4})\d\d", 6)),
    **dict.fromkeys(("DE", "FR", "IT", "ES", "PL", "CZ", "SE", "FI", "TR", "UA"), _FIVE),
    **dict.fromkeys(("AT", "BE", "CH", "DK", "HU", "NO", "AU"), _FOUR),
}
TELLING_POSTCODES = {r"\d\d-\d{3}": {"PL"}, r"〒?\d{3}-\d{4}": {"JP"}, r"\d{3} \d\d": {"CZ", "SE"}}
"""Ways of writing a code that tell its country."""
_PATTERNS = {country: re.compile(form.pattern) for country, form in POSTCODE_FORMS.items()}


def compact_postcode(text: str) -> str:
    """A postcode without spaces. A ZIP code loses its further digits, which would hide that 2108-1234 lacks a zero."""
    text = re.sub(r"^(\d{3,5})-\d{4}$", lambda code: code[0] if len(code[1]) == 3 else code[1], plain(text).strip())
    return re.sub(r"[\s〒-]|\.0$", "", text).upper()


def postcode_keys(code: str, countries: Iterable[str] = POSTCODE_FORMS) -> Iterator[tuple[str, str, bool]]:
    """Each of the countries whose form a compact code has, its key there, and whether zeros had to be put back."""
    for country in filter(POSTCODE_FORMS.__contains__, countries):
        form, lost = POSTCODE_FORMS[country], 0
        if code.isdigit() and code[0] != "0" and form.digits:
            lost = (9 if country == "US" and len(code) == 8 else form.digits) - len(code)
        if found := _PATTERNS[country].fullmatch("0" * lost + code if lost <= 2 else code):
            yield country, found[1], lost > 0
