"""Gives coordinates to the terminals that have none: from the gazetteer, or else laid out from the lanes."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ltlgui.importing.context import Context
from ltlgui.importing.findings import listed, quoted
from ltlgui.importing.place_finder import Place, PlaceFinder
from ltlgui.importing.places.candidates import Address
from ltlgui.importing.places.gazetteer import kilometres
from ltlgui.importing.places.lookup import Certainty, Location, countries_of
from ltlgui.importing.reading.road_distances import roads_fit
from ltlgui.importing.reading.terminals import TerminalList
from ltlgui.project.matrices import Lock
from ltlgui.project.network import Network, Terminal
from ltlgui.project.posing import candidate_lanes
from solver.model.arrays import Bools, Floats

_LEAST_FOUND = 0.8


def with_terminals_located(
    network: Network, given: TerminalList, finder: PlaceFinder, context: Context
) -> tuple[Network, list[Place]]:
    """Looks up the terminals without coordinates. Also gives those that need a place and have none."""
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
    """Gives every terminal an offset. A blank counts as Greenwich, so where one is looked up, all need one."""
    return network.with_terminals(
        replace(each, utc_offset=Location(each.y, each.x).utc_offset) if each.utc_offset is None else each
        for each in network.terminals
    )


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
    """Removes the terminals that have no place, no freight and no lane. The others without a place are asked about."""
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


_ROUNDS = 60
_GOLDEN_ANGLE = 2.39996


def _unmeasured_lanes(network: Network) -> Bools:
    lanes, loose = network.lanes, np.isnan(network.terminal_values("x"))
    return candidate_lanes(network) & (lanes.lock != Lock.CLOSED) & np.isnan(lanes.distance) & (loose | loose[:, None])


def unpriced_lanes(network: Network) -> Bools:
    """The lanes whose cost needs coordinates that one of their ends lacks."""
    return _unmeasured_lanes(network) & np.isnan(network.lanes.cost)


def with_every_terminal_placed(network: Network, source: str, context: Context) -> Network:
    """Lays out the terminals without coordinates. Their lanes need distances or costs, as a layout must set no cost."""
    points = np.array([(each.x, each.y) for each in network.terminals], float).reshape(-1, 2)
    loose = np.isnan(points).any(axis=1)
    if not loose.any():
        return network
    names = listed(each.label for each, missing in zip(network.terminals, loose, strict=True) if missing)
    if (unpriced := unpriced_lanes(network)).any():
        first, second = (network.terminals[place].label for place in np.argwhere(unpriced)[0])
        context.findings.error(
            f"{source}: there are no coordinates (lat and lon, or x and y) for {names}, and the lane from {first} to "
            f"{second} has no distance or cost. Give coordinates, or lanes with distances or costs.",
            "column",
        )
        return network
    squeeze = np.array(
        [np.cos(np.radians(points[~loose, 1].mean())) if network.geographic and not loose.all() else 1, 1]
    )
    points = _laid_out(points * squeeze, loose, _lengths(network, context), context) / squeeze
    if network.geographic:
        points = points.clip((-360, -90), (360, 90))
    tell = context.findings.note if loose.all() and not context.options.strict else context.findings.warn
    tell(f"{source}: there are no coordinates for {names}, so they were laid out from the lanes.")
    if (_unmeasured_lanes(network) & np.isnan(network.lanes.hours)).any():
        context.findings.warn(
            "Some lanes have neither a distance nor hours. Their hours come from the layout, and are rough."
        )
    terminals = tuple(
        replace(each, x=round(x, 4), y=round(y, 4)) if missing else each
        for each, missing, (x, y) in zip(network.terminals, loose, points.tolist(), strict=True)
    )
    return replace(network, terminals=terminals, geographic=network.geographic and not loose.all())


def _lengths(network: Network, context: Context) -> Floats:
    """The shortest way between every two terminals, in either direction."""
    distance, cost = network.lanes.distance, network.lanes.cost
    both = (distance > 0) & (cost > 0)
    rate = np.median(cost[both] / distance[both]) if both.any() else network.settings.cost_per_distance or 1.0
    lengths = np.where(np.isnan(distance), cost / rate, distance)
    lengths = np.nan_to_num(np.fmin(lengths, lengths.T), nan=np.inf)
    positive = lengths[(lengths > 0) & np.isfinite(lengths)]
    # A free lane must not put one terminal on top of another.
    lengths[lengths == 0] = positive.min() / 2 if len(positive) else 1.0
    np.fill_diagonal(lengths, 0)
    for via in range(len(lengths)):
        context.progress("Laying out the terminals", via / len(lengths) / 2)
        np.minimum(lengths, lengths[:, via, None] + lengths[via], out=lengths)
    return np.where(np.isfinite(lengths), lengths, 1.2 * lengths[np.isfinite(lengths)].max() or 1.0)


def _laid_out(points: Floats, loose: Bools, lengths: Floats, context: Context) -> Floats:
    """Stress majorisation, from classical scaling or, where some terminals have a place, from near those."""
    if loose.all():
        squares = lengths**2
        values, vectors = np.linalg.eigh((squares.mean(0) + squares.mean(1)[:, None] - squares - squares.mean()) / 2)
        points = np.zeros_like(points)
        points[:, : len(values)] = (vectors * np.sqrt(values.clip(0)))[:, :-3:-1]
    else:
        fixed = points[~loose]
        apart = np.linalg.norm(fixed[:, None] - fixed, axis=2).sum()
        lengths = lengths * (apart / lengths[np.ix_(~loose, ~loose)].sum() if apart else 1 / lengths.max())
        nearness = lengths[np.ix_(loose, ~loose)] ** -2.0
        points[loose] = nearness @ fixed / nearness.sum(axis=1, keepdims=True)
    if len(points) == 1:
        return points
    # Terminals that start at one spot or on one line would never part.
    turns = _GOLDEN_ANGLE * np.arange(loose.sum())
    points[loose] += 0.01 * lengths.mean() * np.column_stack([np.cos(turns), np.sin(turns)])
    wanted = lengths[loose]
    weights = np.divide(1, wanted, out=np.zeros_like(wanted), where=wanted > 0)
    for step in range(_ROUNDS):
        context.progress("Laying out the terminals", (1 + step / _ROUNDS) / 2)
        x, y = (axis[loose, None] - axis for axis in points.T)
        push = weights * wanted / np.maximum(np.hypot(x, y), 1e-12)
        goal = weights @ points + np.column_stack([(push * x).sum(axis=1), (push * y).sum(axis=1)])
        points[loose] += 0.8 * (goal / weights.sum(axis=1, keepdims=True) - points[loose])
    return points
