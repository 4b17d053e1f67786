"""Numbers as people write them: 1,234.5, 1.234,5, 1 234,5, (12), 12-, $12, 12 km, 6:30, 41°52'N."""

import math
import re
import unicodedata
from typing import Literal, NamedTuple

from ltlgui.importing.findings import quoted
from ltlgui.importing.units import measure_of, unit_named

Mark = Literal[".", ","]

# Short cuts for the spellings that fill long files.
_SURELY_POINT, _SURELY_COMMA = (
    re.compile(
        rf"-?(?:\d+[{mark}](?:\d\d?|\d{{4,}})|(?:\d{{4,}}|[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+)[{mark}]\d+)", re.ASCII
    )
    for mark, group in (".,", ",.")
)
_PARTS = re.compile(r"([-+]?) ?([^\d .,+-]{0,3}) ?([-+]?)(\d[\d.,' ]*?|[.,]\d+)(e[-+]?\d+)?(-?) ?([^\d .,'+-]\S*)?")
_CLOCK = re.compile(r"(\d+)(?::| ?h ?)([0-5]?\d)(?::([0-5]\d)| ?min| ?m)?")
_ANGLE = re.compile(r"""(-?)([nsew]?) ?([\d.]+) ?[°o]? ?(?:([\d.]+) ?' ?)?(?:([\d.]+) ?(?:"|'') ?)?([nsewo]?)""")
_SIGNS = str.maketrans("−–‐‑’′", "----''")


def _spelling(decimal: str, groups: str) -> re.Pattern[str]:
    # Groups of two are Indian: 12,34,567.
    grouped = rf"[1-9]\d{{0,2}}(?:[{groups}]\d{{3}})+|[1-9]\d?(?:[{groups}]\d\d)+[{groups}]\d{{3}}"
    return re.compile(rf"(?:\d*|{grouped})(?:[{decimal}]\d*)?")


_WITH_POINT, _WITH_COMMA = _spelling(".", ",' "), _spelling(",", ".' ")


class Reading(NamedTuple):
    """A text's value under each decimal mark, or None where it cannot be read so."""

    with_point: float | None
    with_comma: float | None
    unit: str = ""

    def under(self, mark: Mark) -> float | None:
        return self.with_point if mark == "." else self.with_comma

    @property
    def only_mark(self) -> Mark | None:
        """The mark that it must have, if it can be read with just one."""
        return "," if self.with_point is None else "." if self.with_comma is None else None

    @property
    def ambiguous(self) -> bool:
        return self.with_point != self.with_comma and self.with_point is not None and self.with_comma is not None


def read_number(text: str) -> Reading | None:
    """Reads a number under both decimal marks. None if it is no finite number under either."""
    if len(text) > 100:
        return None
    if text.isascii() and text.isdigit():
        return Reading(float(text), float(text))
    if _SURELY_POINT.fullmatch(text):
        return Reading(float(text.replace(",", "")), None)
    if _SURELY_COMMA.fullmatch(text):
        return Reading(None, float(text.replace(".", "").replace(",", ".")))
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS).strip().lower()
    if clock := _CLOCK.fullmatch(text):
        hours = int(clock[1]) + int(clock[2]) / 60 + int(clock[3] or 0) / 3600
        return Reading(hours, hours, "h")
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1].strip()
    parts = _PARTS.fullmatch(text)
    if parts is None:
        return None
    before, prefix, after, digits, exponent, trailing, suffix = parts.groups("")
    unit = unit_named(prefix + suffix)
    if len(before + after + trailing) > 1 or (suffix and not unit) or (prefix and measure_of(unit) != "money"):
        return None
    sign = -1 if "-" in (before, after, trailing) else 1

    def value(spelling: re.Pattern[str], mark: str) -> float | None:
        # No one groups thousands before an exponent.
        if not spelling.fullmatch(digits) or (exponent and not digits.replace(mark, "").isdigit()):
            return None
        number = sign * float(re.sub(rf"[^\d{mark}]", "", digits).replace(mark, ".") + exponent)
        return number if math.isfinite(number) else None

    reading = Reading(value(_WITH_POINT, "."), value(_WITH_COMMA, ","), unit)
    return None if reading.with_point is None and reading.with_comma is None else reading


def read_angle(text: str) -> float | None:
    """Degrees from 41°52'30"N or 87.65 W."""
    tidy = unicodedata.normalize("NFKC", text[:100]).translate(_SIGNS).replace(",", ".").replace("”", '"')
    angle = _ANGLE.fullmatch(tidy.lower())
    if angle is None or not (angle[2] or angle[4] or angle[6]):
        return None
    try:
        degrees, minutes, seconds = (float(part or 0) for part in angle.group(3, 4, 5))
    except ValueError:
        return None
    # O is west in Spanish, Portuguese and French, but east in German.
    if "o" in (angle[6], tidy[-1:].lower()) or max(minutes, seconds) >= 60:
        return None
    return (-1 if angle[1] or angle[2] + angle[6] in ("s", "w") else 1) * (degrees + minutes / 60 + seconds / 3600)


def parse_number(text: str) -> float:
    """One typed number. 1,234 is a thousand and more, as the window shows it. A `ValueError` names the cause."""
    reading = read_number(text.strip())
    if reading is not None and (measure_of(reading.unit) not in ("distance", "time") or reading.unit == "h"):
        for value in reading.with_point, reading.with_comma:
            if value is not None:
                return value
    raise ValueError(f"{quoted(text)} is not a number")
