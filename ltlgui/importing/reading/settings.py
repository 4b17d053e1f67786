"""Reads settings, from settings.toml or from a sheet."""

import re
import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ltlgui.importing.findings import Findings, TableError
from ltlgui.importing.numbers import read_number
from ltlgui.importing.reading.columns import Records, size
from ltlgui.importing.sheets.encodings import decode
from ltlgui.importing.sheets.files import read_bytes
from ltlgui.importing.sheets.sheet import MAX_SETTINGS_BYTES
from ltlgui.importing.text import is_null
from ltlgui.project.errors import InputError
from ltlgui.project.fields import SETTING_FIELDS
from ltlgui.project.settings import Settings
from ltlgui.project.validation import with_setting

LANES_KEY, ALL_PAIRS = "candidate_lanes", "all"
"""In a sheet of settings: every pair is a candidate, and the table of lanes only overrides values."""
_MOST_ROWS = 200


class Assignment(NamedTuple):
    key: str
    value: object
    place: str


def toml_assignments(path: Path) -> list[Assignment]:
    data = read_bytes(path, MAX_SETTINGS_BYTES)
    # Where only comments hold more than ASCII, the code page does not matter, and must not be asked about.
    plain_values = re.sub(rb"#.*", b"", data).isascii() and 0 not in data[:8]
    text = decode(data, path.name, "latin-1" if plain_values else None)[0]
    try:
        values = tomllib.loads(
            re.sub(r"\r\n?", "\n", re.sub(r"#.*", "", text) if not text.isascii() and plain_values else text)
        )
    except RecursionError:
        raise TableError(f"{path.name} is nested too deeply.") from None
    except ValueError as error:
        raise TableError(
            f'{path.name}: {error}. Each line must read like speed = 70.5 or trailers = "whole".'
        ) from None

    def place(key: str) -> str:
        found = re.search(rf"^\W*{re.escape(key)}\b", text.replace("\r", ""), re.MULTILINE)
        return f"{path.name}, line {found.string.count(chr(10), 0, found.end()) + 1}" if found else path.name

    return [Assignment(key, value, place(key)) for key, value in list(values.items())[:_MOST_ROWS]]


def sheet_assignments(records: Records, findings: Findings) -> list[Assignment]:
    keys, values = records["setting"], records["value"]
    assignments = []
    for record in range(min(size(records), _MOST_ROWS)):
        text, cell, mark = values.text(record), values.values[values.codes[record]], values.table.decimal
        value: object = cell if isinstance(cell, float) else text
        if is_null(text):
            continue
        key = re.sub(r"[\s-]+", "_", keys.text(record).lower())
        if key in SETTING_FIELDS and (SETTING_FIELDS[key].read or SETTING_FIELDS[key].names_unit):
            value = text
        elif isinstance(cell, str) and (reading := read_number(text)):
            if reading.ambiguous and not mark and (values.table.sheet.separator != "," or "," in text):
                findings.error(f"{values.place(record)}: {text} is ambiguous. Choose the decimal mark.", "decimal")
            value = reading.under(mark or ("," if reading.with_point is None else "."))
            value = text if value is None else value
        assignments.append(Assignment(key, value, values.place(record)))
    return assignments


def with_assignments(settings: Settings, assignments: Iterable[Assignment], findings: Findings) -> Settings:
    for key, value, place in assignments:
        try:
            settings = with_setting(settings, key, value)
        except InputError as error:
            findings.error(f"{place}: {error}")
    return settings
