"""Looks for signs of a misread in the numbers of a whole network. Each kind of sign gives one warning."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from ltlgui.analysis.formatting import format_amount, format_count
from ltlgui.importing.findings import listed
from ltlgui.importing.places.gazetteer import gazetteer
from ltlgui.importing.units import UNITS
from ltlgui.project.matrices import Lock
from ltlgui.project.network import Network
from ltlgui.project.posing import candidate_lanes, straight_distances
from ltlgui.project.times import format_time, hours_of, zone_offsets
from solver.model.arrays import Bools, Floats

NOTHING_FOUND = "Nothing looks amiss in the places, distances, speeds, costs and demand."
_FAR_KM, _FAR_FACTOR = 1500, 4
"""A terminal is astray if its nearest neighbour is this far, and this many times the others' usual spread."""
NEAR_KM = 30
"""Within this, a lane may be free, and may well be several times the straight line."""
_SHORTEST_ROAD, _LONGEST_ROAD = 0.8, 4.0
_SLOWEST_KMH, _FASTEST_KMH = 5, 140
_EARLIEST_CUT_OFF = "06:00"
_HIGHEST_RATE = 0.03
"""A cost that is less than this for each km, and does not grow with the distance, is itself a cost per distance."""


def check_result(network: Network) -> list[str]:
    if not network.terminals:
        return []
    straight = straight_distances(network)
    lanes = candidate_lanes(network) & (network.lanes.lock != Lock.CLOSED)
    distance = np.where(np.isnan(network.lanes.distance), network.settings.circuity * straight, network.lanes.distance)
    return [
        *_stray_terminals(network, straight),
        *_odd_distances(network, lanes, straight),
        *_free_lanes(network, lanes, straight),
        *_odd_speeds(network, lanes, distance),
        *_rates_as_costs(network, lanes, distance),
        *_odd_demand(network, distance),
        *_early_cut_offs(network),
    ]


def _km(network: Network) -> float:
    """One kilometre in the network's unit."""
    return 1 / UNITS[network.settings.distance_unit].size


def _length(network: Network, distance: float) -> str:
    return f"{format_amount(round(distance) if distance >= 10 else distance)} {network.settings.distance_unit}"


def _worst(network: Network, which: Bools, badness: Floats) -> tuple[tuple[int, int], str]:
    """The worst of some lanes, and the start of a sentence about them all."""
    first, second = divmod(int(np.argmax(np.where(which, badness, -np.inf))), len(which))
    count = int(which.sum())
    return (first, second), f"{format_count(count, 'lane')} {'has' if count == 1 else 'have'}"


def _stray_terminals(network: Network, straight: Floats) -> Iterator[str]:
    x, y = map(network.terminal_values, "xy")
    at_zero = (x == 0) & (y == 0) & network.geographic
    if at_zero.any():
        names = listed(network.labels[place] for place in np.flatnonzero(at_zero))
        yield f"At 0,0, in the sea off Africa, where a failed search for an address ends: {names}."
    places = np.flatnonzero(~at_zero)
    if len(places) < 3:
        return
    apart = straight[np.ix_(places, places)] + np.diag(np.full(len(places), np.nan))
    # Two terminals may share a mistake, so in a large network the second nearest neighbour counts.
    nearest = np.sort(apart, axis=1)[:, int(len(places) >= 10)]
    spread = np.median(np.nanmedian(apart, axis=1)) if len(places) > 3 else np.nanmin(apart)
    least = _FAR_KM * _km(network) if network.geographic else 5 * _FAR_FACTOR * spread
    if (far := nearest > max(least, _FAR_FACTOR * spread)).any() and spread > 0:
        names = listed(
            f"{network.labels[place]} ({_length(network, gap)} away)"
            for place, gap in zip(places[far], nearest[far], strict=True)
        )
        yield f"Far from all the other terminals: {names}. Check the coordinates, and their signs."


def _odd_distances(network: Network, lanes: Bools, straight: Floats) -> Iterator[str]:
    given = network.lanes.distance
    compared = lanes & (given > 0) & (straight > 0)
    if not compared.any():
        return
    if network.geographic:
        near = NEAR_KM * _km(network)
        odd = (given < _SHORTEST_ROAD * straight - near / 3) | (given > _LONGEST_ROAD * straight + 2 * near)
    else:
        # A plane has no unit, and may be only a sketch.
        straight = straight * np.median(given[compared] / straight[compared])
        odd = (np.fmax(given, straight) > 8 * np.fmin(given, straight)) & (
            abs(given - straight) > np.median(given[compared])
        )
    if (odd := odd & compared).any():
        pair, start = _worst(network, odd, np.abs(given - straight))
        unit = " The distances may be in another unit." * bool(odd.sum() > compared.sum() / 2)
        yield (
            f"{start} a distance far from the straight line. {network.pair_name(*pair)} is "
            f"{_length(network, given[pair])}, and {_length(network, straight[pair])} in a straight line.{unit}"
        )


def _free_lanes(network: Network, lanes: Bools, straight: Floats) -> Iterator[str]:
    given = network.lanes
    distant = straight > (NEAR_KM * _km(network) if network.geographic else straight.max() / 10)
    if (free := lanes & distant & ((given.cost == 0) | (np.isnan(given.cost) & (given.distance == 0)))).any():
        pair, start = _worst(network, free, straight)
        yield (
            f"{start} a distance or cost of 0, and so trailers run free, though the ends are far apart. "
            f"{network.pair_name(*pair)} is {_length(network, straight[pair])} in a straight line."
        )


def _odd_speeds(network: Network, lanes: Bools, distance: Floats) -> Iterator[str]:
    hours, km, unit = network.lanes.hours, _km(network), network.settings.distance_unit
    measured = lanes & (distance > NEAR_KM * km) & (network.geographic | ~np.isnan(network.lanes.distance))
    speed = distance / np.maximum(hours, 1e-9)
    if (odd := measured & ((speed > _FASTEST_KMH * km) | (speed < _SLOWEST_KMH * km))).any():
        pair, start = _worst(network, odd, np.abs(np.log(np.maximum(speed, 1e-9) / (60 * km))))
        yield (
            f"{start} an impossible speed. {network.pair_name(*pair)} takes {format_amount(hours[pair])} hours for "
            f"{_length(network, distance[pair])}. Check the units of time and distance."
        )
    if network.geographic and network.settings.speed > _FASTEST_KMH * km and (lanes & np.isnan(hours)).any():
        yield f"The speed of {format_amount(network.settings.speed)} {unit}/h is impossible for a truck."


def _rates_as_costs(network: Network, lanes: Bools, distance: Floats) -> Iterator[str]:
    cost, km = network.lanes.cost, _km(network)
    priced = lanes & (cost > 0) & (distance > NEAR_KM * km) & (network.geographic | ~np.isnan(network.lanes.distance))
    if not priced.any():
        return
    costs, lengths = cost[priced], distance[priced]
    grows = len(costs) > 3 and np.ptp(costs) > 0 and np.ptp(lengths) > 0 and np.corrcoef(costs, lengths)[0, 1] > 0.6
    if np.median(costs / lengths) * km < _HIGHEST_RATE and not grows:
        pair, _ = _worst(network, priced, distance)
        yield (
            f"The costs per trailer look like rates per distance or per unit: {network.pair_name(*pair)} costs "
            f"{format_amount(cost[pair])} for {_length(network, distance[pair])}."
        )


def _early_cut_offs(network: Network) -> Iterator[str]:
    times = [(each.label, each.ready_time or network.settings.ready_time) for each in network.terminals]
    if network.has_service_days and (early := [each for each in times if each[1] < _EARLIEST_CUT_OFF]):
        where, later = listed(f"{name} ({time})" for name, time in early), format_time(hours_of(early[0][1]) + 24)
        yield (
            f"Freight is ready in the early morning of day 0 at {where}, which gains it nearly a day. "
            f"For a cut-off after midnight, write {later}."
        )


def summer_time_warning(network: Network, zones: Mapping[str, str]) -> str | None:
    """Tells where only some terminals' clocks change in summer. `zones` are those that a table names, by id."""
    groups: dict[float, list[str]] = defaultdict(list)
    for each in (terminal for terminal in network.terminals if terminal.utc_offset is not None):
        zone = zones.get(each.id, "")
        # A name such as MST is written for Denver and for Phoenix alike, so the map knows better.
        if "/" not in zone and network.geographic:
            zone = gazetteer().zone_at(each.y, each.x) or ""
        if offsets := zone_offsets(zone):
            groups[offsets[1] - offsets[0]].append(each.label)
    if len(groups) < 2:
        return None
    *fewer, _ = sorted(groups.values(), key=len)
    return (
        f"Summer time changes the difference between the clocks of {listed(name for each in fewer for name in each)} "
        "and those of the other terminals. The offsets are in standard time: for a summer plan, change them."
    )


def _odd_demand(network: Network, distance: Floats) -> Iterator[str]:
    quantity = network.demand.quantity
    if not quantity.any():
        yield "There is no demand at all, so there is nothing to plan."
        return
    compared = (quantity > 0) & (distance > 0)
    if compared.sum() < max(6, (quantity.size - len(quantity)) / 3):
        return
    amounts, lengths = np.log(quantity[compared]), np.log(distance[compared])
    both_ways = compared & compared.T
    symmetric = np.allclose(quantity[both_ways], quantity.T[both_ways], rtol=0.15)
    if symmetric and amounts.std() > 0 and (amounts - lengths).std() < min(0.2, lengths.std() / 2):
        yield "The demand rises in step with the distances. It may be a table of distances, times or costs."


# South, north, west, east: generous boxes around where trucks run.
_INHABITED = np.array(
    [
        (50, 72, -170, -55),
        (24, 52, -130, -52),
        (7, 33, -118, -59),
        (-20, 13, -82, -34),
        (-35, -20, -73, -40),
        (-56, -35, -76, -56),
        (18, 23, -161, -154),
        (63, 67, -25, -13),
        (14, 40, -32, -13),
        (35, 72, -11, 60),
        (4, 38, -18, 48),
        (-35, 5, 8, 42),
        (-26, -11, 42, 58),
        (12, 42, 42, 75),
        (5, 72, 68, 180),
        (42, 70, 60, 68),
        (-48, 8, 95, 180),
    ]
)


def on_land(lat: Floats, lon: Floats) -> Bools:
    south, north, west, east = _INHABITED.T[:, :, None]
    lon = (lon + 180) % 360 - 180
    return ((south <= lat) & (lat <= north) & (west <= lon) & (lon <= east)).any(axis=0)


def looks_geographic(network: Network) -> bool:
    """Whether x and y could be longitude and latitude, as map programs write them."""
    x, y = map(network.terminal_values, "xy")
    return bool(len(x) > 2 and np.abs(x).max() <= 180 and on_land(y, x).all() and (x.round(2) != x).any())


def swap_warning(network: Network) -> str | None:
    lon, lat = map(network.terminal_values, "xy")
    if not network.geographic or not len(lat):
        return None
    here, there = on_land(lat, lon), on_land(lon, lat)
    if there.sum() > here.sum() + len(lat) / 4:
        return "Latitude and longitude look swapped: as given, many terminals lie at sea or near a pole."
    if (astray := there & ~here).any() and here.mean() >= 0.6:
        names = listed(network.terminals[place].label for place in np.flatnonzero(astray))
        return f"Latitude and longitude look swapped for {names}."
    swapped = replace(network, terminals=tuple(replace(each, x=each.y, y=each.x) for each in network.terminals))
    if np.abs(lon).max() <= 90 and _misfit(swapped) < 0.7 * _misfit(network):
        return "Latitude and longitude look swapped: the lanes' distances fit better the other way round."
    return None


def road_ratios(roads: Floats, straight: Floats) -> Floats:
    """Road over straight distance. Between near terminals, it matters too much where in a town they lie."""
    compared = (roads > 0) & (straight > NEAR_KM)
    return roads[compared] / straight[compared]


def _misfit(network: Network) -> float:
    """How unevenly the given distances exceed the straight ones."""
    given, straight = network.lanes.distance, straight_distances(network)
    known = (given > 0) & (straight > 0)
    return float(np.log(given[known] / straight[known]).std()) + 0.01 if known.sum() >= 10 else 1.0
