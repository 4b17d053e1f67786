"""Reads terminals: from their own table, or else from the names in the lanes."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from ltlgui.importing.cell_words import HUB_FLAGS, TYPES, is_hub_flag
from ltlgui.importing.checks import on_land
from ltlgui.importing.context import Context
from ltlgui.importing.findings import Findings, listed, quoted
from ltlgui.importing.places.candidates import Address
from ltlgui.importing.reading.addresses import address_part
from ltlgui.importing.reading.amounts import read_amounts
from ltlgui.importing.reading.columns import (
    RawColumn,
    Records,
    combinations,
    read_keywords,
    size,
    taken,
    without,
)
from ltlgui.importing.reading.terminal_directory import Directory
from ltlgui.importing.reading.terminal_labels import match_column
from ltlgui.importing.text import is_null, is_total, name_key, unguarded
from ltlgui.project.fields import TERMINAL_FIELDS, Field, ranges_of
from ltlgui.project.network import Network, Terminal, check_terminal_count
from ltlgui.project.ranges import LATITUDE, LONGITUDE, PLANAR, name_fault
from solver.model.arrays import Floats
from solver.model.problem import MAX_TERMINALS

_RULES = dict.fromkeys(("lat", "lon", "x", "y"), PLANAR) | ranges_of(TERMINAL_FIELDS)
_PLACE_FIELDS = {"city", "region", "postcode"}


class TerminalList(NamedTuple):
    terminals: list[Terminal]
    """With NaN for missing coordinates."""
    geographic: bool
    addresses: dict[str, Address]
    cells: dict[str, str]
    """Where each id stands in its table."""
    zones: Mapping[str, str] = MappingProxyType({})
    """By id, where the table names a terminal's time zone."""


def merged_terminals(tables: Sequence[Records], before: Network, context: Context) -> TerminalList:
    """The terminals of all the tables. One that has only further columns, such as capacities, lists none."""
    given, network, has_list = TerminalList([], False, {}, {}), before, False
    for records in sorted(tables, key=lambda each: (not each.keys() & {"lat", "x"}, not each.keys() & _PLACE_FIELDS)):
        if further := _has_further_columns(records, network):
            records = _without_total(records, context)
            places = match_column(labels := records.get("id") or records["name"], Directory(network.terminals), context)
            ids = replace(labels, values=[*network.ids], codes=places)
            records = taken(
                {name: each for name, each in records.items() if name in TERMINAL_FIELDS} | {"id": ids}, places >= 0
            )
        read = read_terminals(records, network, context)
        if not further and has_list and read.geographic != given.geographic and records.keys() & {"lat", "x"}:
            context.findings.error("Some tables of terminals have latitudes and longitudes, and others do not.")
        terminals = {each.id: each for each in (*(network.terminals if further or has_list else ()), *read.terminals)}
        geographic = network.geographic if further else read.geographic or given.geographic
        addresses = {id: each for id, each in read.addresses.items() if any(each[1:]) or id not in given.addresses}
        addresses = given.addresses | ({} if further else addresses)
        zones = {**given.zones, **read.zones}
        given = TerminalList([*terminals.values()], geographic, addresses, read.cells | given.cells, zones)
        network = replace(before.with_terminals(given.terminals), geographic=geographic)
        has_list |= not further
    return given


def _has_further_columns(records: Records, network: Network) -> bool:
    """Whether it is about terminals that are there, and says nothing of their places or nothing that they have."""
    values, directory = records.keys() & TERMINAL_FIELDS.keys(), Directory(network.terminals)
    if not values or records.keys() & {"lat", "x"} or not size(records):
        return False
    new = all(getattr(each, name) is None for each in network.terminals for name in values)
    there = (records.get("id") or records["name"]).where(lambda text: directory.find(text) or is_total(text))
    return bool(there.all() and new) if records.keys() & _PLACE_FIELDS else bool(there.mean() >= 0.5)


def read_terminals(records: Records, before: Network, context: Context) -> TerminalList:
    """Reads one table of terminals. One that `before` has keeps whatever the table has no column for."""
    records = _without_total(records, context)
    if not context.options.strict and size(records):
        records = _without_copies(records, context)
    ids = records.get("id") or records["name"]
    check_terminal_count(ids.title, size(records))
    amounts = read_amounts(records, _RULES, context)
    if "lat" in amounts:
        amounts["y"], amounts["x"] = _checked_angles(records, amounts.pop("lat"), amounts.pop("lon"), context)
    fields: dict[str, list[Any]] = {
        name: [None if math.isnan(each) and name not in ("x", "y") else each for each in values.tolist()]
        for name, values in amounts.items()
    }
    for key, field in TERMINAL_FIELDS.items():
        if field.read and key in records and (times := _clock_values(field, records[key], context.findings)):
            fields[key] = times
    if "type" in records:
        flag = is_hub_flag(ids.table.heading(ids.table.columns["type"]), records["type"].texts)
        words, blank = (HUB_FLAGS, "end_of_line") if flag else (TYPES, "breakbulk")
        types = read_keywords(records["type"], "type", words, blank, context.findings)
        fields["type"] = [types[code] for code in records["type"].codes]
    if "name" in records and "id" in records:
        fields["name"] = ["" if name in ("NULL", "null", "\\N") else name for name in _labels(records["name"], context)]
    _check_halves(records, context)
    terminals, firsts = [], dict[str, int]()
    addresses = [_address(records, record) for record in range(size(records))]
    for record, id in enumerate(_told_apart(_labels(ids, context), addresses, "name" in fields)):
        if not id:
            context.findings.error(f"{ids.place(record)}: the id is missing.")
        elif (first := firsts.setdefault(id, record)) != record:
            context.findings.error(
                f"{ids.place(record)}: the id {quoted(id)} is repeated; row {ids.rows[first] + 1} has it too."
            )
        else:
            old = before.terminals[before.index[id]] if id in before.index else Terminal(id, math.nan, math.nan)
            terminals.append(replace(old, **{name: values[record] for name, values in fields.items()}))
    kept_places = "x" not in amounts and any(each.id in before.index for each in terminals)
    return TerminalList(
        terminals,
        "lat" in records or (kept_places and before.geographic),
        {id: addresses[record] for id, record in firsts.items()},
        {id: ids.place(record) for id, record in firsts.items()},
        {id: records["utc_offset"].text(record) for id, record in firsts.items() if "utc_offset" in fields},
    )


def _address(records: Records, record: int) -> Address:
    parts = {}
    for name in ("id", "name", "city", "region", "postcode", "country"):
        if name in records and not is_null(text := records[name].text(record)):
            parts[(address_part(records[name]) or name) if name in ("id", "name") else name] = text
    town = parts.get("city") or parts.get("name") or parts.get("id", "")
    return Address(town, *(parts.get(part, "") for part in ("region", "postcode", "country")))


def _told_apart(ids: list[str], addresses: list[Address], has_names: bool) -> list[str]:
    """Tells two towns of one name apart by their states."""
    counts = Counter(ids)
    return [
        address.label if counts[id] > 1 and address.name == id and not has_names else id
        for id, address in zip(ids, addresses, strict=True)
    ]


def _labels(column: RawColumn, context: Context) -> list[str]:
    faults = {code: f"the text {fault}." for code, text in enumerate(column.texts) if (fault := name_fault(text))}
    column.report(context.findings, faults)
    guarded = column.table.sheet.separator and not context.options.strict
    return [unguarded(column.texts[code]) if guarded else column.texts[code] for code in column.codes]


def _without_copies(records: Records, context: Context) -> Records:
    first = np.zeros(size(records), bool)
    first[combinations([column.codes for column in records.values()])[0]] = True
    return without(records, ~first, "the same as an earlier row", context.findings.note)


def _without_total(records: Records, context: Context) -> Records:
    """Leaves out a last row called Total, unless it has a place of its own that is no sum of the others."""
    last = size(records) - 1
    labels = [text for name in ("id", "name") if name in records and last > 0 and (text := records[name].text(last))]
    if len(labels) != 1 or not is_total(labels[0]) or last > MAX_TERMINALS:
        return records
    axes = read_amounts(records, dict.fromkeys(("lat", "lon", "x", "y"), PLANAR), Context()).values()
    placed = any(not np.isnan(each[-1]) and (last < 2 or abs(each[-1] - np.nansum(each[:-1])) > 0.01) for each in axes)
    return without(records, (np.arange(last + 1) == last) & (not placed), "totals", context.findings.warn)


def _check_halves(records: Records, context: Context) -> None:
    for one, other in ("lat", "lon"), ("lon", "lat"), ("x", "y"), ("y", "x"):
        if one in records:
            for record in np.flatnonzero(records[one].where(is_null) & ~records[other].where(is_null)).tolist():
                context.findings.error(f"{records[one].place(record)}: {one} is missing, but {other} is given.")


def _checked_angles(records: Records, lat: Floats, lon: Floats, context: Context) -> tuple[Floats, Floats]:
    fits_swapped = LATITUDE.holds(lon) & LONGITUDE.holds(lat)
    impossible = ~LATITUDE.holds(lat) & ~np.isnan(lat)
    placed = ~np.isnan(lat + lon)
    clearly = impossible.any() and fits_swapped[placed].all() and on_land(lon, lat).sum() > on_land(lat, lon).sum() + 1
    if clearly and not context.options.strict:
        context.findings.warn(
            f"{records['lat'].place(int(impossible.argmax()))}: {lat[impossible][0]:g} cannot be a latitude. Latitude "
            "and longitude look swapped, so the two columns were read the other way round."
        )
        return lon, lat
    for name, values, rule in ("lat", lat, LATITUDE), ("lon", lon, LONGITUDE):
        for record in np.flatnonzero(~rule.holds(values) & ~np.isnan(values)).tolist():
            hint = " Latitude and longitude look swapped." * bool(fits_swapped[record])
            context.findings.error(f"{records[name].place(record)}: {name} {rule.fault(float(values[record]))}.{hint}")
    return lat, lon


def terminals_in_lanes(lanes: Sequence[Records], context: Context) -> TerminalList:
    terminals: list[Terminal] = []
    towns = _towns_in_lanes(lanes)
    namesakes = Counter(name_key(each.name) for each in towns)
    addresses = {each.label if namesakes[name_key(each.name)] > 1 else each.name: each for each in towns}
    terminals += [Terminal(id, math.nan, math.nan) for id in addresses if namesakes[name_key(addresses[id].name)] > 1]
    for records in lanes:
        for end in "from", "to":
            if ids := records.get(end) or records.get(f"{end}_name"):
                check_terminal_count(ids.title, len({name_key(text) for text in ids.texts[: 20 * MAX_TERMINALS]}) - 1)
                known = Directory(terminals, addresses)
                terminals += _new_terminals(ids, records.get(f"{end}_name", ids), known, context)
                check_terminal_count(ids.title, len(terminals))
    return TerminalList(
        terminals, False, {each.id: addresses.get(each.id, Address(each.label)) for each in terminals}, {}
    )


def _towns_in_lanes(lanes: Sequence[Records]) -> list[Address]:
    """The ends that stand beside a state."""
    towns: dict[str, Address] = {}
    for records, end in product(lanes, ("from", "to")):
        if end in records and (regions := records.get(f"{end}_region")):
            for record in np.sort(combinations([records[end].codes, regions.codes])[0])[: 20 * MAX_TERMINALS]:
                town = Address(records[end].text(record), regions.text(record))
                if not is_null(town.name) and not is_null(town.region):
                    towns.setdefault(name_key(town.label), town)
    return list(towns.values())


def _new_terminals(ids: RawColumn, names: RawColumn, known: Directory, context: Context) -> list[Terminal]:
    found: dict[str, Terminal] = {}
    for record in np.sort(np.unique(ids.codes, return_index=True)[1]):
        id, name = ids.text(record), names.text(record)
        if (is_null(id) and id != "NA") or is_total(id) or id in context.options.matches:
            continue
        same = next((known.terminals[place] for place in known.find(id)), found.get(name_key(id)))
        if same is None:
            found[name_key(id)] = Terminal(id, math.nan, math.nan, name * (name != id))
        elif same.id != id and id != same.name and not same.id.startswith(f"{id}, "):
            spellings = listed(map(quoted, (same.id, id)))
            context.findings.warn(f"{ids.title}: {spellings} were taken for one terminal.")
    return list(found.values())


def _clock_values(field: Field, column: RawColumn, findings: Findings) -> list[Any] | None:
    """Reads times or offsets. None if a column headed "Ready", say, turns out to hold something else."""
    assert field.read is not None
    values: dict[int, Any] = {}
    causes: dict[int, str] = {}
    for code, text in enumerate(column.texts):
        if not is_null(text):
            try:
                values[code] = field.read(text)
                fault = field.rule.fault(values[code])
            except ValueError as error:
                fault = str(error)
            if fault:
                causes[code] = f"{field.key} {fault}."
    table = column.table
    at = table.columns[field.key]
    if causes and table.heading(at).lower().replace(" ", "_") != field.key:
        first = min(causes)
        findings.warn(f"{table.sheet.title}: column {table.column_name(at)} was not used, as {causes[first]}")
        return None
    column.report(findings, causes)
    for code, value in values.items():
        # No place on Earth has such an offset, so 5.3 most likely stands for 5:30.
        if isinstance(value, float) and value % 0.25 and code not in causes:
            findings.warn(f"{table.sheet.title}: the offset {quoted(column.texts[code])} was read as {value:g} hours.")
    return [None if code in causes else values.get(code) for code in column.codes.tolist()]
