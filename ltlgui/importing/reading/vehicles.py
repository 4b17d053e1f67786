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
from ltlgui.importing.reading.amounts import read_amounts
from ltlgui.importing.reading.columns import RawColumn, Records, size, without
from ltlgui.importing.reading.network_units import stated_unit
from ltlgui.importing.text import is_null, is_total, plain
from ltlgui.importing.units import UNITS, conversion, label_of, measure_of
from ltlgui.project.fields import SETTING_FIELDS
from ltlgui.project.network import Network
from ltlgui.project.posing import lane_distances
from ltlgui.project.ranges import AMOUNT, POSITIVE
from ltlgui.project.settings import Settings
from ltlgui.project.validation import with_setting
from ltlgui.project.vehicles import NEEDS_WHOLE_TRAILERS, RANGES, Vehicle, id_fault, read_set, too_many
from solver.model.arrays import Floats
from solver.model.problem import MAX_VEHICLES

_COSTS = ("cost_per_distance", "cost_per_hour", "cost")
_RULES = RANGES | dict.fromkeys(("capacity", "volume"), POSITIVE) | dict.fromkeys(_COSTS, AMOUNT)
_SETTINGS = {"capacity": "trailer_capacity", "volume": "trailer_volume"}
_ALIKE = 0.02
"""A vehicle's sizes by weight and by volume may differ by this share without a warning."""


def read_vehicles(records: Records, network: Network, context: Context) -> tuple[list[Vehicle], Settings]:
    """Reads the vehicles, and what they say of the standard trailer. After an error only their ids are sound."""
    findings, errors, settings = context.findings, len(context.findings.errors), network.settings
    records = without(
        {**records}, records["id"].where(is_total) & (not context.options.strict), "totals", findings.note
    )
    freight, title = context.units.get("freight", ""), records["id"].title
    if "volume" in records and measure_of(freight) == "volume" and not network.demand.given("volume").any():
        # The freight is counted by its volume, so that is what a vehicle's capacity is.
        volume = records.pop("volume")
        table = replace(volume.table, units={"capacity": volume.table.units.get("volume", "")})
        records["capacity"] = replace(volume, table=table)
    own, theirs = stated_unit([records], "volume"), context.units.get("volume", "")
    if "capacity" in records and own in UNITS and theirs and not conversion(own, theirs):
        found = f"the vehicles' volumes in {label_of(own)} are not used, as the freight's are in {label_of(theirs)}."
        findings.warn(f"{title}: {found}")
        del records["volume"]
    ids = _ids(records["id"], findings)
    if len(ids) > MAX_VEHICLES:
        findings.error(f"{title}: {too_many(len(ids))}")
    amounts = read_amounts(records, _RULES, context)
    sizing = ["size"] if "size" in amounts else [name for name in _SETTINGS if name in amounts]
    if not amounts.keys() & {"cost_factor", *_COSTS}:
        findings.warn(
            f"{title} gives no costs, so a trip costs the same in each vehicle. Give them their cost factors."
        )
        amounts["cost"] = np.ones(len(ids))
    pricing = next(name for name in ("cost_factor", *_COSTS) if name in amounts)
    for name in (each for each in (sizing[0], pricing) if each in records):
        records[name].report_where(findings, is_null, f"{name} is missing; it must be {_RULES[name].wording}.")
    if len(findings.errors) > errors or not size(records):
        return [Vehicle(id) for id in ids], settings
    if not freight and (own := label_of(stated_unit([records], "capacity"))):
        findings.warn(f"{title}: the capacities are in {own}, and the demand was taken to be in {own} too.")
    costs = {name: np.nan_to_num(amounts[name]) for name in _COSTS if name in amounts}
    if pricing == "cost_factor" and costs:
        findings.warn(f"{title}: the cost factors hold, and the other costs are not used.")
    elif costs.keys() - {"cost"} and costs.keys() - {"cost_per_distance"}:
        pricing = "cost_per_distance"
        amounts[pricing] = _cost_per_distance(costs, network, title, findings)
    if not (amounts[pricing] > 0).all():
        raise TableError(f"{title}: {ids[int(amounts[pricing].argmin())]} costs nothing. Give each vehicle a cost.")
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


def _cost_per_distance(costs: Mapping[str, Floats], network: Network, title: str, findings: Findings) -> Floats:
    """One rate for each vehicle, with its fixed and hourly costs spread over the mean trip of the freight."""
    pairs, settings = np.nonzero(network.demand.quantity), network.settings
    distances = lane_distances(network, pairs)
    trip = float(np.average(distances, weights=network.demand.quantity[pairs])) if len(distances) else 0
    if not trip > 0:
        findings.warn(f"{title}: there is no freight to tell how long a trip is, so no fixed cost counts.")
    unit = settings.distance_unit
    rates = costs.get("cost_per_distance", 0) + costs.get("cost_per_hour", 0) / settings.speed
    parts = [f"the hourly cost at {format_amount(settings.speed)} {unit}/h"] * ("cost_per_hour" in costs)
    if trip > 0 and "cost" in costs:
        rates = rates + costs["cost"] / trip
        parts.append(f"the fixed cost over the freight's mean trip of {format_amount(round(trip))} {unit}")
    if parts:
        findings.warn(f"{title}: a vehicle has one cost per {unit}, which includes {listed(parts)}.")
    return np.asarray(rates)


def _sizes(amounts: dict[str, Floats], sizing: list[str], settings: Settings) -> tuple[Floats, Settings]:
    """The vehicles' sizes. Where payload and volume disagree the smaller holds, so that no plan overloads one."""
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


def with_imported_vehicles(network: Network, tables: Sequence[Records], new_lanes: bool, context: Context) -> Network:
    if len(tables) > 1:
        titles = listed(each["id"].title for each in tables)
        raise TableError(f"{titles} each hold vehicles. Put them in one table, or leave all but one out.")
    vehicles, settings = read_vehicles(tables[0], network, context)
    network = replace(network, settings=settings)
    if context.findings.errors:
        return replace(network, vehicles=tuple(vehicles[:MOST_ERRORS]))
    # New lanes take the place of the old, so what those allow must not stand in the way.
    return (network.with_vehicles(()) if new_lanes else network).with_vehicles(vehicles)


def with_whole_trailers(settings: Settings, chosen_by: Mapping[str, str], findings: Findings) -> Settings:
    if settings.trailers != "fractional":
        return settings
    if "trailers" in chosen_by:
        findings.error(f"{chosen_by['trailers']}: {NEEDS_WHOLE_TRAILERS}")
    nightly = " Unless the demand is one day's, set the operating days (days) too." * (settings.days == 1)
    findings.warn(f"Vehicles run whole, so trailers are now counted as whole.{nightly}")
    return replace(settings, trailers="whole")
