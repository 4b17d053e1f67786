"""The distinct places that the ends of a table's rows mention, each with all that its columns say about it."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ltlgui.importing.context import Context
from ltlgui.importing.fields import ADDRESS_PARTS
from ltlgui.importing.findings import TableError, listed, quoted
from ltlgui.importing.places.candidates import Address
from ltlgui.importing.reading.amounts import read_amounts
from ltlgui.importing.reading.columns import RawColumn, Records, combinations, size
from ltlgui.importing.reading.terminal_directory import Directory
from ltlgui.importing.text import Cell, is_null, name_key
from ltlgui.project.ranges import LATITUDE, LONGITUDE
from solver.model.arrays import Floats, Ints

MOST_PLACES = 200_000
_LEADING_DIGITS = 3
_WILDCARDS = re.compile(r"(?<=\d)[xX*#?]{1,4}$")


class Mention(NamedTuple):
    code: str
    """What the rows call the end, unless they give only its address."""
    address: Address
    lat: float = math.nan
    lon: float = math.nan

    @property
    def label(self) -> str:
        if self.code and self.code != self.address.name:
            return self.code
        return self.address.label or (f"{self.lat:.2f}, {self.lon:.2f}" if self.has_point else "")

    @property
    def has_point(self) -> bool:
        return not math.isnan(self.lat + self.lon)


@dataclass(frozen=True)
class MentionedEnd:
    """One end of one table: record k mentions `mentions[numbers[k]]`."""

    column: RawColumn
    mentions: list[Mention]
    numbers: Ints
    firsts: Ints

    def labelled(self, values: Sequence[Cell]) -> RawColumn:
        """A column with one of the values for each mention."""
        distinct: dict[Cell, int] = {}
        codes = np.array([distinct.setdefault(value, len(distinct)) for value in values], np.int32)
        return replace(self.column, values=list(distinct), codes=codes[self.numbers])


def address_part(column: RawColumn) -> str | None:
    """The part of an address that a column of labels holds, if its heading says."""
    if column.table.layout != "list" or not len(column.places):
        return None
    meanings = column.table.meanings(int(column.places[0]))
    if meanings >= {"city", "code"}:  # A town's number is not its name.
        return None
    return next((part for part in ("city", "postcode", "region", "country") if part in meanings), None)


def _parts(records: Records, end: str) -> dict[str, RawColumn]:
    """The columns of an end by what they hold: the parts of an address, a `code` and a `name`."""
    parts = {part: records[f"{end}_{part}"] for part in ADDRESS_PARTS if f"{end}_{part}" in records}
    labels = {kind: records[name] for kind, name in (("code", end), ("name", f"{end}_name")) if name in records}
    for kind, column in labels.items():
        part = address_part(column)
        parts[part if part and part not in parts else kind] = column
    # A customer's name says nothing about the place, and there may be very many of them.
    for kind in {"code", "name"} & parts.keys() if parts.keys() & {"city", "postcode"} else ():
        meanings = parts[kind].table.meanings(int(parts[kind].places[0]))
        if "party" in meanings and "terminal" not in meanings:
            del parts[kind]
    return parts


def mentioned(records: Records, end: str, context: Context) -> MentionedEnd:
    """The places that one end mentions. The records must not be empty."""
    parts = _parts(records, end)
    worded = {part: column for part, column in parts.items() if part not in ("lat", "lon")}
    lat, lon = _points(parts, context) if {"lat", "lon"} <= parts.keys() else np.full((2, size(records)), np.nan)
    # Coordinates often vary a little from row to row, and only those far apart make two places of one name.
    steps = 10 if worded else 50
    cells = [np.nan_to_num(np.floor((axis + 361) * steps)).astype(np.int32) for axis in (lat, lon)]
    firsts, numbers = combinations([*(column.codes for column in worded.values()), *cells])
    column = next(parts[part] for part in ("code", "city", "name", "postcode", "lat", *parts) if part in parts)
    if len(firsts) > MOST_PLACES:
        found = f"{len(firsts):,} different places; the most supported is {MOST_PLACES:,}"
        raise TableError(f"{column.place(0)}: the rows name {found}.", "column")
    texts = {
        part: _texts(worded.get(part), firsts) for part in ("code", "name", "city", "region", "postcode", "country")
    }
    texts["postcode"] = [_WILDCARDS.sub("*", code) for code in texts["postcode"]]
    if all(len(code) <= _LEADING_DIGITS and "*" not in code for code in texts["postcode"]):
        texts["postcode"] = [_as_leading(code, texts["postcode"]) for code in texts["postcode"]]
    # Three digits fit the postcodes of many countries, but only one calls them ZIP codes.
    zips = "postcode" in parts and "zip" in column.table.heading(int(parts["postcode"].places[0])).lower()
    if zips and not context.options.country and all(re.fullmatch(r"\d{3}\*|", code) for code in texts["postcode"]):
        texts["country"] = [
            each or "US" * bool(code) for each, code in zip(texts["country"], texts["postcode"], strict=True)
        ]
    points = ((np.bincount(numbers, axis) / np.bincount(numbers)).round(6).tolist() for axis in (lat, lon))
    mentions = [
        Mention(code or name, Address(city or name or code, *rest), north, east)
        for (code, name, city, *rest), north, east in zip(zip(*texts.values(), strict=True), *points, strict=True)
    ]
    return MentionedEnd(column, mentions, numbers, firsts)


def _texts(column: RawColumn | None, records: Ints) -> list[str]:
    if column is None:
        return [""] * len(records)
    texts = ["" if is_null(text) and text != "NA" else text for text in column.texts]
    return [texts[code] for code in column.codes[records].tolist()]


def _as_leading(code: str, codes: list[str]) -> str:
    """Where no code is long, they are the first digits of postcodes, which may have lost a zero."""
    return code.zfill(max(map(len, codes[:2000]))) + "*" if code.isdigit() else code


def _points(parts: dict[str, RawColumn], context: Context) -> tuple[Floats, Floats]:
    lat, lon = read_amounts(parts, {"lat": LATITUDE, "lon": LONGITUDE}, context).values()
    # A system that failed to find an address writes 0, 0.
    missing = np.isnan(lat + lon) | ((lat == 0) & (lon == 0))
    return np.where(missing, np.nan, lat), np.where(missing, np.nan, lon)


def with_regions_in_labels(records: Records, end: str, directory: Directory, context: Context) -> Records:
    """Adds the state to a town that lies in another than its namesake terminal, so "Portland, ME" stays unknown."""
    names = [name for name in (end, f"{end}_name") if name in records]
    if not names or not size(records):
        return records
    name = max(names, key=lambda each: address_part(records[each]) == "city")
    column, regions = records[name], records[f"{end}_region"]
    is_town = address_part(column) == "city"
    firsts, numbers = combinations([column.codes, regions.codes])
    labels: list[Cell] = []
    states: dict[str, dict[str, str]] = defaultdict(dict)
    for label, region in zip(_texts(column, firsts), _texts(regions, firsts), strict=True):
        full, found = Address(label, region).label, directory.find_in(label, region, is_town)
        if label in context.options.matches or not label:
            labels.append(label)
        elif full in context.options.matches or (not found and (is_town or directory.find(label))):
            labels.append(full)
        else:
            labels.append(
                directory.terminals[found[0]].id if len(found) == 1 and found != directory.find(label) else label
            )
            if is_town and region and found == directory.find(label) and not directory.knows_region(found[0]):
                states[label].setdefault(name_key(region), region)
    for label, written in states.items():
        if len(written) > 1:
            both = listed(map(quoted, written.values()))
            context.findings.warn(f"{column.title}: {quoted(label)} in {both} was taken for one terminal.", "match")
    return records | {name: MentionedEnd(column, [], numbers, firsts).labelled(labels)}
