"""Gives a network the vehicles of an import, and the settings that volumes and vehicles bring with them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ltlgui.importing.findings import MOST_ERRORS, TableError, listed
from ltlgui.importing.numbers import KILOGRAMS, UNITS
from ltlgui.importing.reading.columns import Records, size
from ltlgui.importing.reading.context import Context
from ltlgui.importing.reading.settings import Assignment
from ltlgui.importing.reading.units import common_unit
from ltlgui.importing.reading.vehicles import read_vehicles
from ltlgui.importing.reading.volumes import stated_volume_unit
from ltlgui.importing.table import Kind
from ltlgui.project.network import Network
from ltlgui.project.settings import Settings
from ltlgui.project.vehicles import NEEDS_WHOLE_TRAILERS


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
    if any(map(size, records["vehicles"])) and settings.trailers != "whole" and not context.options.strict:
        if "trailers" in chosen_by:
            findings.error(f"{chosen_by['trailers']}: {NEEDS_WHOLE_TRAILERS.format(trailers=settings.trailers)}")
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
