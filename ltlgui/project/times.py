"""Times of day and offsets from Greenwich, as people write them and as spreadsheets store them.

A time of day is kept as text such as "08:00". The `ValueError` of a reader ends a sentence that starts with the field.
"""

import datetime
import re
import unicodedata
from functools import lru_cache
from importlib.resources import files
from zoneinfo import ZoneInfo

from ltlgui.project.ranges import shown

_DAY, _LATEST = 24 * 60, 36 * 60
_NAMED_TIMES = {"noon": "12:00", "midday": "12:00", "midnight": "24:00"}
# A workbook gives a time that has a date's format on one of the days that its calendar starts with.
_NO_DAY = re.compile(r"^(?:1899-12-3[01]|190[04]-01-01)[ t]")
_HALF_DAY = re.compile(r"(?P<am>a\.? ?m?\.?$|^(?:午前|上午|오전))|p\.? ?m?\.?$|^(?:午後|下午|오후)")
_CLOCK = re.compile(
    r"(\d\d?)(?:(?: ?[:.h時点时시] ?|)(\d\d)(?::([0-5]\d(?:\.\d+)?))?)? ?(?:h|hrs?|uhr|[時点时시分분])?"
)
_OFFSET = re.compile(r"(?:utc|gmt|z)? ?(?:([-+]?) ?(\d\d?)(?::?([0-5]\d)(?::00)?|([.,]\d+))? ?h?)?")
_NEXT_DAY = re.compile(r" ?\(?(?:\+ ?1 ?d?|next day)\)?$")
_NORTH_AMERICAN = {"eastern": "New_York", "central": "Chicago", "mountain": "Denver", "pacific": "Los_Angeles"}
_SHORT_ZONE_NAMES = {
    spelling: f"America/{city}"
    for name, city in (_NORTH_AMERICAN | {"atlantic": "Halifax"}).items()
    for spelling in (
        *(name + ending for ending in ("", " time", " standard time", " daylight time")),
        *(name[0] + ending for ending in ("t", "st", "dt")),
    )
} | {
    **dict.fromkeys(("cet", "cest", "mez", "mesz"), "Europe/Berlin"),
    **dict.fromkeys(("eet", "eest"), "Europe/Athens"),
    **dict.fromkeys(("wet", "west", "bst"), "Europe/London"),
    "jst": "Asia/Tokyo",
    "kst": "Asia/Seoul",
}


def hours_of(time: str) -> float:
    hours, minutes = time.split(":")
    return int(hours) + int(minutes) / 60


def format_time(hours: float) -> str:
    return "{:02}:{:02}".format(*divmod(round(60 * hours), 60))


def read_time(text: str) -> str:
    """Reads 19:30, 7:30 pm, 19h30, 1930, 19.30 or Excel's 0.8125. Seconds are rounded; 24:00 ends the day."""
    tidy, days_later = _NEXT_DAY.subn("", _NO_DAY.sub("", _tidy(text)))
    if (minutes := _share_of_day(tidy)) is None:
        minutes = _clock_minutes(_NAMED_TIMES.get(tidy, tidy))
    if minutes is None or minutes + days_later * _DAY > (_LATEST if ":" in tidy or days_later else _DAY):
        raise ValueError(
            f"is {shown(text)}; it must be a time of day, such as 19:00 or 7:30 pm, or 25:30 for one after midnight"
        )
    return format_time(minutes / 60 + 24 * days_later)


def read_offset(text: str) -> float:
    """The hours ahead of Greenwich, from -5, 5.5, +05:30, UTC-5, Eastern or America/Chicago."""
    tidy = _tidy(text)
    if tidy and (found := _OFFSET.fullmatch(tidy)):
        sign, hours, minutes, decimals = found.groups("")
        return float(f"{sign}1") * (float(f"0{hours}{decimals}".replace(",", ".")) + int(minutes or 0) / 60) + 0.0
    if offsets := zone_offsets(text):
        return min(offsets)  # Summer time is ahead of standard time, whichever half of the year has it.
    raise ValueError(f"is {shown(text)}; it must be the hours ahead of Greenwich, such as -5 or +5:30")


@lru_cache(maxsize=1000)
def zone_offsets(name: str) -> tuple[float, float] | None:
    """A named zone's hours ahead of Greenwich in the coming January and the coming July. None if there is no such zone.

    The rules are those of the `tzdata` package, since a system's own may be years old.
    """
    name = _SHORT_ZONE_NAMES.get(_tidy(name), name.strip())
    if not re.fullmatch(r"\w{1,30}(/[\w+-]{1,30}){1,2}", name, re.ASCII):
        return None
    try:
        with files("tzdata").joinpath("zoneinfo", *name.split("/")).open("rb") as rules:
            zone = ZoneInfo.from_file(rules)
    except (ValueError, OSError):
        return None
    today = datetime.date.today()
    days = (datetime.datetime(today.year + (today.month > month), month, 15, tzinfo=zone) for month in (1, 7))
    january, july = ((day.utcoffset() or datetime.timedelta()).total_seconds() / 3600 for day in days)
    return january, july


def _tidy(text: str) -> str:
    return unicodedata.normalize("NFKC", text[:60]).translate(str.maketrans("−–", "--")).strip().lower()


def _share_of_day(text: str) -> int | None:
    """The minutes in a number such as 0.75, which is how a spreadsheet stores 18:00. But 0.30 is half past midnight."""
    if re.fullmatch(r"0[.,](\d|[26-9]5|\d{3,})", text):
        return round(_DAY * float(text.replace(",", ".")))
    return None


def _clock_minutes(text: str) -> int | None:
    half = _HALF_DAY.search(text)
    clock = _CLOCK.fullmatch(_HALF_DAY.sub("", text).strip())
    # 19.25 and 19.50 might as well be decimal hours, and 0.45 a share of a day, so no reading is safe.
    if clock is None or re.fullmatch(r"\d+\.(25|50)|0\.\d5", text):
        return None
    hours, minutes, seconds = (float(part or 0) for part in clock.groups())
    if minutes >= 60 or (half and hours > 12):
        return None
    if half:
        hours = hours % 12 + (0 if half["am"] else 12)
    return round(60 * hours + minutes + seconds / 60)
