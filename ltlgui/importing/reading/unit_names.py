"""Names the currency, the unit of the demand and the period, where the tables tell them."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ltlgui.importing.context import Context
from ltlgui.importing.guessing.period_names import is_month_name, is_week_name
from ltlgui.importing.numbers import KILOGRAMS, UNITS, read_number
from ltlgui.importing.reading.columns import RawColumn, Records
from ltlgui.importing.reading.units import common_unit
from ltlgui.importing.table import Kind
from ltlgui.importing.text import plain
from ltlgui.project.ranges import UnitName
from ltlgui.project.settings import Settings

_CODES = "USD EUR GBP JPY CAD MXN BRL COP CHF PLN CZK SEK NOK DKK CNY RMB KRW INR AUD NZD ZAR"
_CURRENCY = re.compile(rf"(?i)(?<![a-z])(?:{_CODES.replace(' ', '|')})(?![a-z])|R\$|[$€£¥₺₩₹円]")
_COST_FIELDS = "cost", "cost_per_distance", "unit_cost", "handling_cost"
_FREIGHT_UNITS = {*KILOGRAMS, "m3", "pallets"}
_PERIOD_WORDS = {
    "week": r"weekly|(per |/ ?)(week|wk)\b",
    "day": r"daily|(per |/ ?)day\b",
    "month": r"monthly|(per |/ ?)month\b",
    "year": r"annual|yearly|(per |/ ?)(year|yr)\b",
}
_CELLS_READ = 20


def with_unit_names(
    settings: Settings, records: Mapping[Kind, list[Records]], chosen: Collection[str], context: Context
) -> Settings:
    """The settings in `chosen` stay as the user set them. So does one about which the tables say nothing."""
    demand = [each for each in records["demand"] if "quantity" in each]
    costs = [each[key] for each in (*records["lanes"], *records["terminals"]) for key in _COST_FIELDS if key in each]
    found = {
        "currency": _only(each.upper() for column in costs for each in _CURRENCY.findall(_words_around(column))),
        "quantity_unit": common_unit(demand) or _only(_quantity_unit(each["quantity"]) for each in demand),
        "period_name": _only(_period(each, context) for each in demand),
    }
    named: dict[str, Any] = {
        key: name for key, name in found.items() if name and not UnitName().fault(name) and key not in chosen
    }
    for key, name in [*named.items()]:
        before = getattr(settings, key)
        if before and _meaning(before) == _meaning(name):
            del named[key]
        elif before:
            context.findings.warn(
                f"The tables count in “{name}” where the network counted in “{before}”. Nothing was converted: "
                "check the trailer capacity, the minimum frequency and the costs."
            )
    return replace(settings, **named)


def _meaning(name: str) -> str:
    """The same for lb and pounds."""
    return UNITS.get(plain(name), plain(name))


def _only(names: Iterable[str]) -> str:
    different = set(names) - {""}
    return different.pop() if len(different) == 1 else ""


def _heading(column: RawColumn) -> str:
    """That of a matrix is its corner cell."""
    table = column.table
    if table.layout != "list":
        return table.heading(table.label_columns[0]) if table.label_columns else ""
    return table.heading(int(column.places[0])) if len(column.places) else ""


def _first_texts(column: RawColumn) -> Sequence[str]:
    return [cell for cell in column.values[:_CELLS_READ] if isinstance(cell, str)]


def _words_around(column: RawColumn) -> str:
    return " ".join([_heading(column), *_first_texts(column)])


def _quantity_unit(column: RawColumn) -> str:
    if column.table.count_rows:
        return "shipments"
    beside = [reading.unit for reading in map(read_number, _first_texts(column)) if reading]
    above = [UNITS.get(word, "") for word in re.findall(r"[^\W_]+", plain(_heading(column)))]
    return _only(unit for unit in (*beside, *above) if unit in _FREIGHT_UNITS)


def _period(records: Records, context: Context) -> str:
    if "date" in records:
        return context.options.period or ""
    if "period" in records:
        names = records["period"].texts if context.options.period else ()
        kinds = ("month", is_month_name), ("week", is_week_name)
        return next((period for period, is_one in kinds if names and all(map(is_one, names))), "")
    heading = plain(_heading(records["quantity"])).replace("_", " ")
    return _only(period for period, words in _PERIOD_WORDS.items() if re.search(words, heading))
