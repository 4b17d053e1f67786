"""Reads the table of vehicles, and the vehicles that each lane allows.

A carrier's own table gives payloads and rates. They become shares of a standard trailer, which is that of the settings
or else one of the vehicles.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ltlgui.analysis.formatting import format_amount
from ltlgui.importing.context import Context
from ltlgui.importing.findings import MOST_ERRORS, Findings, TableError, listed
from ltlgui.importing.numbers import KILOGRAMS, UNITS, read_number
from ltlgui.importing.reading.amounts import read_amounts
from ltlgui.importing.reading.columns import RawColumn, Records, size
from ltlgui.importing.reading.settings import Assignment
from ltlgui.importing.reading.units import common_unit, weight_unit
from ltlgui.importing.reading.volumes import stated_volume_unit, volume_unit_of
from ltlgui.importing.table import Kind
from ltlgui.importing.text import is_null, plain
from ltlgui.project.fields import SETTING_FIELDS
from ltlgui.project.network import Network
from ltlgui.project.ranges import POSITIVE
from ltlgui.project.settings import Settings
from ltlgui.project.validation import with_setting
from ltlgui.project.vehicles import NEEDS_WHOLE_TRAILERS, RANGES, Vehicle, id_fault, read_set, too_many
from solver.model.arrays import Floats
from solver.model.problem import MAX_VEHICLES

_RULES = RANGES | dict.fromkeys(("capacity", "volume", "cost", "cost_per_distance"), POSITIVE)
_SETTINGS = {"capacity": "trailer_capacity", "volume": "trailer_volume"}
_ALIKE = 0.02
"""A vehicle's sizes by weight and by volume may differ by this share without a warning."""


def read_vehicles(
    records: Records, settings: Settings, quantity_unit: str, context: Context
) -> tuple[list[Vehicle], Settings]:
    """Also gives the settings, with what the table says of the standard trailer. After an error only ids are sound."""
    findings, errors = context.findings, len(context.findings.errors)
    ids, title = _ids(records["id"], findings), records["id"].table.sheet.title
    if len(ids) > MAX_VEHICLES:
        findings.error(f"{title}: {too_many(len(ids))}")
    amounts = read_amounts(records, _RULES, context, settings.distance_unit, volume_unit_of(settings))
    sizing = ["size"] if "size" in amounts else [name for name in _SETTINGS if name in amounts]
    pricing = next(name for name in ("cost_factor", "cost_per_distance", "cost") if name in amounts)
    for name in sizing[0], pricing:
        blank = [code for code, text in enumerate(records[name].texts) if is_null(text)]
        records[name].report(findings, dict.fromkeys(blank, f"{name} is missing; it must be {_RULES[name].wording}."))
    if len(findings.errors) > errors or not size(records):
        return [Vehicle(id) for id in ids], settings
    if "capacity" in amounts:
        amounts["capacity"] *= _payload_scale(records, quantity_unit, findings)
    before, (sizes, settings) = settings, _sizes(amounts, sizing, settings)
    factors, settings = _factors(amounts[pricing], pricing, sizes, settings)
    if len(sizing) == 2:
        _tell_of_shapes(ids, amounts, settings, title, findings)
    taken = [
        key for key in (*_SETTINGS.values(), "cost_per_distance") if getattr(settings, key) != getattr(before, key)
    ]
    if taken:
        values = listed(f"{SETTING_FIELDS[key].label.lower()} {format_amount(getattr(settings, key))}" for key in taken)
        findings.note(f"{title} gives the standard trailer, of size 1: {values}.")
    return [Vehicle(*each) for each in zip(ids, sizes.tolist(), factors.tolist(), strict=True)], settings


def read_allowed(column: RawColumn, vehicles: Sequence[Vehicle], findings: Findings) -> Floats:
    """Each record's set of vehicles, or NaN where it allows them all."""
    sets, causes, table = np.zeros(len(column.texts)), dict[int, str](), column.table
    if not vehicles and plain(table.heading(table.columns["vehicles"])) != "vehicles":
        name = table.column_name(table.columns["vehicles"])
        findings.note(f"{table.sheet.title}: column {name} is not used, as there is no table of vehicles.")
        return np.full(len(column.codes), np.nan)
    for code, text in enumerate(column.texts):
        try:
            sets[code] = read_set(text, vehicles)
        except ValueError as refusal:
            causes |= {} if is_null(text) else {code: f"{refusal}."}
    column.report(findings, causes)
    return np.where(sets > 0, sets, np.nan)[column.codes]


def _ids(column: RawColumn, findings: Findings) -> list[str]:
    ids, seen = [column.text(record) for record in range(len(column.codes))], set()
    for record, id in enumerate(ids[: MAX_VEHICLES + 1]):
        if fault := id_fault(id):
            findings.error(f"{column.place(record)}: the id {fault}.")
        elif id.casefold() in seen:
            findings.error(f"{column.place(record)}: {id} is repeated. List each kind of vehicle once.")
        seen.add(id.casefold())
    return ids


def _payload_scale(records: Records, unit: str, findings: Findings) -> float:
    """What turns the payloads into the unit of the demand."""
    column = records["capacity"]
    beside = (reading.unit for text in column.texts if (reading := read_number(text)))
    own, title = weight_unit(records, "capacity") or next(filter(None, beside), ""), column.table.sheet.title
    if own in ("", unit):
        return 1.0
    if own not in KILOGRAMS or unit not in KILOGRAMS:
        findings.warn(f"{title}: the capacities are in {own}, and the demand was taken to be in {own} too.")
        return 1.0
    metric = " A ton was taken for 1,000 kg." * ((own, unit) == ("t", "lb"))
    (findings.warn if metric else findings.note)(f"{title}: {own} were converted to {unit}.{metric}")
    return KILOGRAMS[own] / KILOGRAMS[unit]


def _sizes(amounts: dict[str, Floats], sizing: list[str], settings: Settings) -> tuple[Floats, Settings]:
    """A vehicle whose payload and volume disagree gets the smaller size, so that no plan overloads it."""
    known = [name for name in sizing if name in _SETTINGS and getattr(settings, _SETTINGS[name])]
    measure = amounts[(known or sizing)[0]]
    # Where nothing says which vehicle is the standard trailer, it is the one of cost factor 1, or else the largest.
    ones = np.flatnonzero(amounts.get("cost_factor", np.zeros(1)) == 1)
    standard = getattr(settings, _SETTINGS[known[0]]) if known else measure[ones[0] if len(ones) else measure.argmax()]
    sizes = amounts.get("size", measure / standard)
    for name, key in _SETTINGS.items():
        if name in amounts and getattr(settings, key) is None and not np.isnan(amounts[name]).all():
            nearest = np.nanargmin(np.abs(np.log(sizes)) + 0 * amounts[name])
            settings = with_setting(settings, key, float(amounts[name][nearest] / sizes[nearest]))
    for name in (each for each in sizing if each in _SETTINGS and getattr(settings, _SETTINGS[each])):
        sizes = np.fmin(sizes, amounts[name] / getattr(settings, _SETTINGS[name]))
    return sizes, settings


def _factors(costs: Floats, name: str, sizes: Floats, settings: Settings) -> tuple[Floats, Settings]:
    if name == "cost_factor":
        return costs, settings
    nearest = np.abs(np.log(sizes)).argmin()
    standard = float(costs[nearest] / sizes[nearest])
    if name == "cost":
        return costs / standard, settings
    if settings.cost_per_distance in (0, Settings.cost_per_distance):
        settings = replace(settings, cost_per_distance=standard)
    return costs / settings.cost_per_distance, settings


def _tell_of_shapes(
    ids: list[str], amounts: dict[str, Floats], settings: Settings, title: str, findings: Findings
) -> None:
    by_weight, by_volume = (amounts[name] / (getattr(settings, key) or np.nan) for name, key in _SETTINGS.items())
    odd = [
        f"{id} ({weight:.2f} by weight, {volume:.2f} by volume)"
        for id, weight, volume in zip(ids, by_weight, by_volume, strict=True)
        if abs(weight / volume - 1) > _ALIKE
    ]
    if odd:
        findings.warn(f"{title}: a vehicle has one size, so the smaller was taken for {listed(odd)}.")


def has_rates_per_mile(tables: Sequence[Records]) -> bool:
    return any(each["id"].table.units.get("cost_per_distance") == "mi" for each in tables)


def with_fleet_settings(
    settings: Settings, records: Mapping[Kind, list[Records]], assignments: Sequence[Assignment], context: Context
) -> Settings:
    """A network folder's way of counting trailers is left alone, since the command line may still mend it."""
    findings, chosen_by = context.findings, {each.key: each.place for each in assignments}
    if not settings.volume_unit:
        stated = (stated_volume_unit(records[kind]) for kind in ("demand", "vehicles", "lanes"))
        settings = replace(settings, volume_unit=next(filter(None, stated), None))
    units = {common_unit(records["demand"]), _quantity_unit(settings)} & KILOGRAMS.keys()
    has_payloads = any("capacity" in each for each in records["vehicles"])
    if len(units) == 2 and has_payloads and "trailer_capacity" not in chosen_by:
        # The old capacity is in another unit than the new demand, so the payloads must give the new one.
        settings = replace(settings, trailer_capacity=None)
    if any(map(size, records["vehicles"])) and settings.trailers == "fractional" and not context.options.strict:
        if "trailers" in chosen_by:
            findings.error(f"{chosen_by['trailers']}: {NEEDS_WHOLE_TRAILERS}")
        settings = replace(settings, trailers="whole")
        nightly = " Unless the demand is one day's, set the operating days (days) too." * (settings.days == 1)
        findings.warn(f"Vehicles run whole, so trailers are now counted as whole.{nightly}")
    return settings


def with_imported_vehicles(network: Network, records: Mapping[Kind, list[Records]], context: Context) -> Network:
    if not records["vehicles"]:
        return network
    if len(records["vehicles"]) > 1:
        titles = listed(each["id"].table.sheet.title for each in records["vehicles"])
        raise TableError(f"{titles} each hold vehicles. Put them in one table, or leave all but one out.")
    unit = common_unit(records["demand"]) or _quantity_unit(network.settings)
    vehicles, settings = read_vehicles(records["vehicles"][0], network.settings, unit, context)
    network = replace(network, settings=settings)
    if context.findings.errors:
        return replace(network, vehicles=tuple(vehicles[:MOST_ERRORS]))
    # New lanes take the place of the old, so what those allow must not stand in the way.
    return (network.with_vehicles(()) if records["lanes"] else network).with_vehicles(vehicles)


def _quantity_unit(settings: Settings) -> str:
    return UNITS.get((settings.quantity_unit or "").lower(), "")
