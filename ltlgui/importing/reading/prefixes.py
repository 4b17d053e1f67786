"""Reads a table that gives each range of postcodes to a terminal."""

import re
from collections import Counter
from collections.abc import Sequence

from ltlgui.importing.findings import quoted
from ltlgui.importing.places.spelling import compact_postcode
from ltlgui.importing.reading.columns import Records, size
from ltlgui.importing.reading.context import Context
from ltlgui.importing.reading.directory import Directory
from ltlgui.importing.reading.matching import Miss, match_column

_RANGE = re.compile(r"(\d+) ?(?:-|–|\.\.|to) ?(\d+)")
_LONGEST_RANGE = 100_000


def _bare(code: str) -> str:
    return re.sub(r"(?<=\d)[X*.]+$|\*+$", "", compact_postcode(code))


def read_prefixes(tables: Sequence[Records], directory: Directory, context: Context) -> dict[str, int]:
    """The terminal of each prefix."""
    terminals: dict[str, int] = {}
    for records in tables:
        column, places = records["prefix"], match_column(records["terminal"], directory, context)
        spans = [_span(records, record) for record in range(size(records))]
        width = _width_before_zeros_were_lost([code for span in spans for code in span])
        if width:
            context.findings.warn(
                f"{column.table.sheet.title}: short prefixes were given leading zeros, to {width} digits."
            )
        for record, (span, place) in enumerate(zip(spans, places.tolist(), strict=True)):
            prefixes = _expanded(*(code.zfill(width) for code in span))
            if not prefixes:
                context.findings.error(f"{column.place(record)}: {quoted(column.text(record))} is no prefix or range.")
            for prefix in prefixes if place >= 0 or place == Miss.SKIPPED else ():
                if (earlier := terminals.setdefault(prefix, place)) != place and earlier >= 0:
                    context.findings.error(
                        f"{column.place(record)}: {prefix} belongs to {directory.describe(earlier)} already."
                    )
                    break
    return terminals


def _span(records: Records, record: int) -> tuple[str, str]:
    first = records["prefix"].text(record)
    if "last_prefix" in records and (last := records["last_prefix"].text(record)):
        return _bare(first), _bare(last)
    if (ends := _RANGE.fullmatch(first)) and len(ends[1]) == len(ends[2]):
        return ends[1], ends[2]
    return _bare(first), _bare(first)


def _width_before_zeros_were_lost(codes: list[str]) -> int:
    """A spreadsheet turns 021 into 21. Gives 0 unless a few codes are shorter than the rest, and none kept a zero."""
    lengths = Counter(map(len, codes))
    if len(lengths) < 2 or not all(code.isdigit() and code[0] != "0" for code in codes):
        return 0
    return max(lengths) if lengths[max(lengths)] >= 0.6 * len(codes) else 0


def _expanded(first: str, last: str) -> list[str]:
    if first == last:
        return [first] if first.isalnum() else []
    if not (first + last).isdigit() or len(first) != len(last) or int(last) - int(first) > _LONGEST_RANGE:
        return []
    return [str(number).zfill(len(first)) for number in range(int(first), int(last) + 1)]


def terminals_by_prefix(postcodes: Sequence[str], prefixes: dict[str, int]) -> list[int]:
    """The longest prefix decides. `Miss.UNKNOWN` where none fits."""
    codes = [_bare(code) for code in postcodes]
    lengths = Counter(len(code) for code in codes if code.isdigit())
    usual = max(lengths, key=lambda length: (lengths[length] * (3 if length == 5 else 1), length), default=0)
    found = []
    for code in codes:
        if code.isdigit() and (usual - 2 <= len(code) < usual or len(code) == 8):
            code = code.zfill(usual if len(code) < usual else 9)
        starts = (code[:length] for length in range(len(code), 0, -1))
        found.append(next((prefixes[start] for start in starts if start in prefixes), Miss.UNKNOWN))
    return found
