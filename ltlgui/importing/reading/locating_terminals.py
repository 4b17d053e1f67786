"""Looks up the terminals that have no coordinates, and leaves out an unused one that cannot be placed."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ltlgui.importing.findings import listed, quoted
from ltlgui.importing.numbers import KILOMETRES
from ltlgui.importing.places.addresses import Address
from ltlgui.importing.places.gazetteer import kilometres
from ltlgui.importing.places.locating import Certainty, Location
from ltlgui.importing.places.searching import countries_of
from ltlgui.importing.reading.context import Context
from ltlgui.importing.reading.place_finder import Place, PlaceFinder
from ltlgui.importing.reading.placing import unpriced_lanes
from ltlgui.importing.reading.road_distances import roads_fit
from ltlgui.importing.reading.terminals import TerminalList
from ltlgui.project.network import Network, Terminal
from ltlgui.project.settings import Settings

_LEAST_FOUND = 0.8


def with_terminals_located(
    network: Network, given: TerminalList, finder: PlaceFinder, context: Context
) -> tuple[Network, list[Place]]:
    """Also gives the terminals that need a place and have none."""
    loose = [each for each in network.terminals if math.isnan(each.x)]
    if not loose or context.options.strict or (len(loose) < len(network.terminals) and not network.geographic):
        return network, []
    addresses = [given.addresses.get(each.id, Address(each.label)) for each in loose]
    known = countries_of(network.terminals)
    labels = [
        each.label if each.label != address.name else address.label
        for each, address in zip(loose, addresses, strict=True)
    ]
    found = dict(zip((each.id for each in loose), finder.locate(labels, addresses, known), strict=True))
    places = [
        Place(label, address, found[each.id], given.cells.get(each.id, "Terminals"), terminal=each.id)
        for each, label, address in zip(loose, labels, addresses, strict=True)
    ]
    located = replace(
        network, terminals=tuple(_at(each, found.get(each.id)) for each in network.terminals), geographic=True
    )
    needed = bool(unpriced_lanes(network).any()) or context.options.nearest
    measured = not np.isnan(network.lanes.distance).all() and not network.geographic and not context.options.nearest
    # Names that do not fit the lanes' distances are no towns, whatever the gazetteer finds.
    if (measured or not needed) and not _is_convincing(located, list(found.values()), addresses):
        return network, []
    finder.places += [each for each in places if each.location.usable]
    return located, [each for each in places if not each.location.usable] if needed else []


def _at(terminal: Terminal, location: Location | None) -> Terminal:
    if not location or not location.usable:
        return terminal
    utc_offset = location.utc_offset if terminal.utc_offset is None else terminal.utc_offset
    return replace(terminal, x=location.lon, y=location.lat, utc_offset=utc_offset)


def with_time_zones(network: Network) -> Network:
    """A blank counts as Greenwich, so where one terminal has its offset from the gazetteer, all need one."""
    return network.with_terminals(
        replace(each, utc_offset=Location(each.y, each.x).utc_offset) if each.utc_offset is None else each
        for each in network.terminals
    )


def in_local_units(network: Network, context: Context) -> Network:
    countries = countries_of(network.terminals) if network.geographic else []
    # Volumes and vehicles bring some settings with them, which say nothing of distances.
    chosen = replace(network.settings, volume_unit=None)
    if network.vehicles:
        chosen = replace(chosen, trailers=Settings.trailers, trailer_capacity=None, trailer_volume=None)
    if chosen != Settings() or countries.count("US") <= len(countries) / 2:
        return network
    context.findings.note("The places are in the United States, so distances are in miles.")
    speed = round(network.settings.speed / KILOMETRES["mi"])
    return replace(network, settings=replace(network.settings, distance_unit="mi", speed=float(speed)))


def _is_convincing(network: Network, found: Sequence[Location], addresses: Sequence[Address]) -> bool:
    if not all(any(map(str.isalpha, each.name)) or each.postcode for each in addresses):
        return False
    lat, lon = map(network.terminal_values, "yx")
    if np.isnan(network.lanes.distance).all():
        return len(found) > 2 and all(each.certainty <= Certainty.LARGEST for each in found)
    straight = kilometres(lat[:, None], lon[:, None], lat, lon)
    return bool(np.mean(~np.isnan(lat)) >= _LEAST_FOUND) and roads_fit(network.lanes.distance, straight)


def without_idle_terminals(
    network: Network, unplaced: list[Place], may_leave_out: bool, finder: PlaceFinder, context: Context
) -> Network:
    """Of the terminals that have no place, those with no freight and no lane go. The others are asked about."""
    demand, lanes = network.demand.quantity > 0, network.lanes.listed
    used = np.count_nonzero(demand | demand.T | lanes | lanes.T, axis=0) > 0
    may_leave_out &= bool(demand.any()) and len(unplaced) < len(network.terminals) / 2
    gone = [
        each
        for each in unplaced
        if finder.is_left_out(each.label, each.location)
        or (may_leave_out and each.location.town is None and not used[network.index[each.terminal or ""]])
    ]
    finder.places += [each for each in unplaced if each not in gone or finder.is_answered(each.label)]
    if not gone:
        return network
    ids = {each.terminal for each in gone}
    freight = " with their freight" * any(used[network.index[id or ""]] for id in ids)
    names = listed(f"{quoted(each.label)} ({each.cell})" for each in gone)
    context.findings.warn(
        f"Terminals that have no coordinates and were not found were left out{freight}: {names}.", "place"
    )
    return network.with_terminals(each for each in network.terminals if each.id not in ids)
