"""Finds the encoding of a text file, or says that it cannot."""

import codecs
import re

from ltlgui.importing.findings import TableError, quoted

CODE_PAGES = {
    "cp1252": "Windows-1252 (Western)",
    "cp932": "Shift-JIS (Japanese)",
    "euc_jp": "EUC-JP (Japanese)",
    "cp1254": "Windows-1254 (Turkish)",
    "cp1250": "Windows-1250 (Central European)",
    "cp1251": "Windows-1251 (Cyrillic)",
    "gbk": "GBK (Chinese)",
    "cp949": "Windows-949 (Korean)",
    "mac_roman": "Mac Roman",
    "cp850": "DOS 850 (Western)",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE_LINES = 2000
_WESTERN = "A-Za-zÀ-ÖØ-öø-ÿŒœŠšŽžĞğİıŞş"
# What text read in the wrong code page shows: heaps of accents, signs inside words, capitals inside words.
_NOT_WESTERN = re.compile(
    rf"[^\x00-\x7f]{{4}}|(?<![A-Za-z\x80-\uffff])[^\x00-\x7f]{{2,}}(?![A-Za-z\x80-\uffff])|[ƒ†‡ˆ‰‹›˜¤¦¨¬¯¸‚]"
    rf"|(?<=[{_WESTERN}])[^\x00-\x7f{_WESTERN}’´–—\xa0](?=[{_WESTERN}])|(?<=[a-z])[À-ÞŒŠŽ]|£(?=[{_WESTERN}])"
)
_JAPANESE_IN_A_WORD = re.compile(r"(?<=[A-Za-z])[^\x00-\x7f](?![^\x00-\x7f])|(?<![^\x00-\x7f])[^\x00-\x7f](?=[a-z])")


def decode(data: bytes, file: str, encoding: str | None = None) -> tuple[str, str]:
    """The text, and the code page if one had to be guessed. A byte-order mark or valid UTF-8 needs no guess."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if known := marked or encoding or _unmarked_utf16(data):
        return _decode(data, file, known).lstrip("\ufeff"), ""
    try:
        return data.decode(), ""
    except UnicodeDecodeError:
        guess = _code_page(data, file)
        return _decode(data, file, guess), guess if guess in CODE_PAGES else ""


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


def _code_page(data: bytes, file: str) -> str:
    lines = list(dict.fromkeys(line[:2000] for line in data.splitlines() if not line.isascii()))[:_SAMPLE_LINES]
    sample = b"\n".join(lines)
    as_utf8 = re.sub(r"[\x00-\x7f]", "", sample.decode(errors="replace"))
    if as_utf8.count("\ufffd") <= len(as_utf8) / 2 and not _is_japanese(sample, "cp932"):
        return "utf-8"
    if _is_japanese(sample, "cp932"):
        return "cp932"
    # Ð, Ý and Þ are Icelandic in Windows-1252; the same bytes are Turkish Ğ, İ and Ş in Windows-1254.
    western = "cp1254" if re.search(rb"[\xd0\xdd\xde\xf0\xfd\xfe]", sample) else "cp1252"
    text = sample.decode(western, "replace")
    if "\ufffd" not in text and len(_NOT_WESTERN.findall(text)) <= len(lines) / 20:
        return western
    raise TableError(f"{file} is not UTF-8, and its encoding is not clear. {_readings(sample)}", "encoding")


def _is_japanese(sample: bytes, encoding: str) -> bool:
    """Nearly any bytes decode as Shift-JIS, so the characters must also be the everyday ones."""
    text = sample.decode(encoding, "replace")
    letters = re.sub(r"[\x00-\x7f]", "", text)
    everyday = sum(b"\x81\x40" <= letter.encode("cp932", "replace") <= b"\x98\x72" for letter in letters)
    half_width = len(re.findall("[\uff61-\uff9f]", letters))
    rare = len(letters) - everyday - half_width
    if "\ufffd" in letters or len(_JAPANESE_IN_A_WORD.findall(text)) > len(letters) / 4:
        return False
    return rare <= len(letters) / 7 and everyday >= len(letters) / 2


def _readings(sample: bytes) -> str:
    from charset_normalizer import from_bytes  # Slow to import, and seldom needed.

    likely = [match.encoding for match in from_bytes(sample, cp_isolation=list(CODE_PAGES))]
    word = max(re.findall(rb"[^,;\t\n\"]*[\x80-\xff][^,;\t\n\"]*", sample[:500]), key=len, default=b"")
    readings = [f"{quoted(word.decode(name, 'replace'))} in {name}" for name in likely[:4]]
    example = f"It may read {' or '.join(readings)}. " if readings and word else ""
    return f"{example}Save the file again as UTF-8, or choose its encoding."
