"""Settles the units that the network counts in, from those that its tables are in."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ltlgui.importing.checks import road_ratios
from ltlgui.importing.context import Context
from ltlgui.importing.fields import Kind
from ltlgui.importing.numbers import read_number
from ltlgui.importing.places.lookup import countries_of
from ltlgui.importing.reading.amounts import unit_column
from ltlgui.importing.reading.columns import RawColumn, Records, size
from ltlgui.importing.text import plain
from ltlgui.importing.units import UNITS, conversion, label_of, measure_of, unit_key, unit_named
from ltlgui.project.network import Network
from ltlgui.project.posing import straight_distances
from ltlgui.project.ranges import UnitName
from ltlgui.project.settings import Settings

_CURRENCY = re.compile(r"(?i)(?<![a-z])(?:[a-z]{3})(?![a-z])|R\$|[$€£¥₺₩₹円]")
_COST_FIELDS = "cost", "cost_per_distance", "unit_cost", "handling_cost"
_PERIOD_WORDS = {
    "week": r"weekly|(per |/ ?)(week|wk)\b",
    "day": r"daily|(per |/ ?)day\b",
    "month": r"monthly|(per |/ ?)month\b",
    "year": r"annual|yearly|(per |/ ?)(year|yr)\b",
}
_CELLS_READ = 20


def stated_unit(tables: Iterable[Records], field: str) -> str:
    """The unit of a field: kilograms or pounds if any row is in those, else that of most rows, or "" if none says."""
    rows = Counter[str]()
    for records in (each for each in tables if field in each):
        column = records[field]
        beside = (each.unit for cell in column.values[:_CELLS_READ] if (each := read_number(str(cell))))
        if units := unit_column(records, field):
            for text, count in zip(units.texts, np.bincount(units.codes).tolist(), strict=False):
                rows[unit_key(text)] += count
        else:
            own = column.table.units.get(field)
            rows.update(dict.fromkeys([own] if own else beside, size(records)))
    return max(
        filter(None, rows),
        key=lambda unit: (unit in ("kg", "lb"), unit in UNITS, rows[unit], unit in ("kg", "km"), unit),
        default="",
    )


def with_units(
    network: Network, records: Mapping[Kind, list[Records]], chosen: Collection[str], context: Context
) -> Settings:
    """Chooses the network's units, and tells the context to convert to them. The settings in `chosen` stay."""
    settings, findings = network.settings, context.findings
    measured = records["lanes"] or ([] if records["terminals"] else records["demand"])
    distances = {stated_unit([each], "distance") for each in measured if "distance" in each}
    if not network.terminals and "distance_unit" not in chosen:
        if distances == {"mi"}:
            settings = replace(settings, distance_unit="mi")
            findings.note(
                "The lanes are in miles, so the network is too. Its speed and its cost per distance are by the mile."
            )
        elif not distances and any(
            each["id"].table.units.get("cost_per_distance") == "mi" for each in records["vehicles"]
        ):
            settings = in_miles(settings)
            findings.note("The vehicles' rates are per mile, so distances are in miles.")
    volumes = (stated_unit(records[kind], "volume") for kind in ("demand", "vehicles", "lanes"))
    volume, freight = next(filter(None, volumes), ""), stated_unit(records["demand"], "quantity")
    if not settings.volume_unit and volume in UNITS:
        settings = replace(settings, volume_unit=label_of(volume))
    context.count_in(settings)
    context.units["volume"] = context.units["volume"] or volume * (not settings.volume_unit)
    own = context.units["freight"]
    # A capacity that comes with the new demand is in that demand's unit.
    new_capacity = "trailer_capacity" in chosen or any("capacity" in each for each in records["vehicles"])
    keeps_own = not context.options.strict and ("quantity_unit" in chosen or not new_capacity)
    if freight and not (keeps_own and own and (conversion(freight, own) or freight not in UNITS)):
        context.units["freight"] = freight
        if conversion(freight, own) not in (None, 1) and new_capacity and "trailer_capacity" not in chosen:
            settings = replace(settings, trailer_capacity=None)
    return settings


def in_miles(settings: Settings) -> Settings:
    return replace(settings, distance_unit="mi", speed=float(round(settings.speed / UNITS["mi"].size)))


def in_local_units(network: Network, context: Context) -> Network:
    countries = countries_of(network.terminals) if network.geographic else []
    # Volumes and vehicles bring some settings with them, which say nothing of distances.
    chosen = replace(
        network.settings, volume_unit=None, trailers=Settings.trailers, trailer_capacity=None, trailer_volume=None
    )
    if chosen != Settings() or countries.count("US") <= len(countries) / 2:
        return network
    context.findings.note("The places are in the United States, so distances are in miles.")
    return replace(network, settings=in_miles(network.settings))


def with_unnamed_miles(network: Network, context: Context) -> Network:
    """Counts in miles if distances without a unit, read as kilometres, are shorter than the straight line."""
    ratios = road_ratios(network.lanes.distance, straight_distances(network))
    if not network.geographic or len(ratios) < 3 or not 0.9 / UNITS["mi"].size < np.median(ratios) < 0.95:
        return network
    context.findings.warn(
        "The distances have no unit, and as kilometres they are shorter than the straight line. "
        "The network counts in miles."
    )
    return replace(network, settings=replace(network.settings, distance_unit="mi"))


def with_unit_names(
    settings: Settings, records: Mapping[Kind, list[Records]], chosen: Collection[str], context: Context
) -> Settings:
    """Names the currency, the unit of the demand and the period, where the tables tell them."""
    demand = [each["quantity"] for each in records["demand"] if "quantity" in each]
    costs = [each[key] for each in (*records["lanes"], *records["terminals"]) for key in _COST_FIELDS if key in each]
    words = (
        word
        for each in costs
        for word in _CURRENCY.findall(" ".join(map(str, [_heading(each), *each.values[:_CELLS_READ]])))
    )
    headings, freight = [plain(_heading(each)).replace("_", " ") for each in demand], context.units["freight"]
    counted = "shipments" * all(each.table.count_rows for each in demand)
    found = {
        "currency": _only(word.upper() for word in words if measure_of(unit_named(word)) == "money"),
        "quantity_unit": (counted or label_of(freight).replace("tons", "t") * (freight in UNITS)) * bool(demand),
        "period_name": context.units.get("period")
        or _only(period for period, words in _PERIOD_WORDS.items() for each in headings if re.search(words, each)),
    }
    named: dict[str, Any] = {
        key: name for key, name in found.items() if name and not UnitName().fault(name) and key not in chosen
    }
    for key, name in [*named.items()]:
        before = getattr(settings, key)
        if before and (unit_named(before) or plain(before)) == (unit_named(name) or plain(name)):
            del named[key]
        elif before:
            context.findings.warn(
                f"The tables count in “{name}” where the network counted in “{before}”. Nothing was converted: "
                "check the trailer capacity, the minimum frequency and the costs."
            )
    return settings if context.options.add else replace(settings, **named)


def _only(names: Iterable[str]) -> str:
    different = set(names)
    return different.pop() if len(different) == 1 else ""


def _heading(column: RawColumn) -> str:
    """A column's heading. That of a matrix is its corner cell."""
    places = column.places[:1].tolist() if column.table.layout == "list" else column.table.label_columns[:1]
    return "".join(map(column.table.heading, places))
