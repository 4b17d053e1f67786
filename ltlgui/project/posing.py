"""Turns a network into the solver's problem, filling the blanks from the settings."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ltlgui.project.errors import InputError
from ltlgui.project.fields import DEMAND_FIELDS, LANE_FIELDS, TERMINAL_FIELDS, Field, ranges_of
from ltlgui.project.matrices import Lock
from ltlgui.project.network import Network
from ltlgui.project.times import hours_of
from ltlgui.project.vehicles import NEEDS_WHOLE_TRAILERS, allowed_kinds
from solver import Demands, Lanes, Problem, Terminals, Vehicles
from solver.model.arrays import Bools, Floats

Pairs = tuple[NDArray[Any], ...]
"""The first terminals and the second ones, which together index a matrix."""
EARTH_RADIUS = {"km": 6371.0088, "mi": 3958.7613}


def straight_distances(network: Network, pairs: Pairs | None = None) -> Floats:
    """The distances before circuity. Without `pairs`, as a matrix between all terminals."""
    first, second = pairs or np.indices((len(network.terminals),) * 2, sparse=True)
    x, y = map(network.terminal_values, "xy")
    if not network.geographic:
        return np.hypot(x[first] - x[second], y[first] - y[second])
    return great_circles(y[first], x[first], y[second], x[second], network.settings.distance_unit)


def great_circles(lat: ArrayLike, lon: ArrayLike, other_lat: ArrayLike, other_lon: ArrayLike, unit: str) -> Floats:
    """The distances between places given in degrees."""
    north, east, other_north, other_east = map(np.radians, (lat, lon, other_lat, other_lon))
    across = np.cos(north) * np.cos(other_north) * np.sin((east - other_east) / 2) ** 2
    haversine = np.minimum(np.sin((north - other_north) / 2) ** 2 + across, 1.0)
    return 2 * EARTH_RADIUS[unit] * np.arcsin(np.sqrt(haversine))


def lane_distances(network: Network, pairs: Pairs) -> Floats:
    return _filled(network.lanes.distance[pairs], network.settings.circuity * straight_distances(network, pairs))


def candidate_lanes(network: Network) -> Bools:
    """Marks the pairs that are candidates, even if they are locked closed."""
    distinct = ~np.eye(len(network.terminals), dtype=bool)
    return distinct & network.lanes.listed if network.listed_lanes_only else distinct


def default_of(field: Field, network: Network) -> float:
    """What a blank stands for. Infinity is no limit, and a time of day is given in hours."""
    value = getattr(network.settings, field.setting) if field.setting else None
    return field.default if value is None else hours_of(value) if field.is_time_of_day else value


def lane_defaults(network: Network, pairs: Pairs) -> dict[str, Floats | float]:
    """What a blank stands for on these lanes, by field."""
    direct = network.settings.circuity * straight_distances(network, pairs)
    distance = _filled(network.lanes.distance[pairs], direct)
    return {key: default_of(LANE_FIELDS[key], network) for key in ranges_of(LANE_FIELDS)} | {
        "distance": direct,
        "hours": distance / network.settings.speed,
        "cost": distance * network.settings.cost_per_distance,
    }


def pose(network: Network) -> Problem:
    """The solver's problem, with the terminals in their order. Raises a `ProblemError` that names the cause."""
    return _problem(network, network.demand.quantity)


def pose_every_pair(network: Network) -> Problem:
    """The problem with one unit of demand between any two terminals, under that pair's limits."""
    return _problem(network, np.ones(network.demand.quantity.shape))


def _problem(network: Network, quantity: Floats) -> Problem:
    index = network.index
    locks = {(index[at], index[goal]): index[then] for (at, goal), then in network.locked_next.items()}
    return Problem(
        _terminals(network),
        _lanes(network),
        _demands(network, quantity),
        trailers=network.settings.trailers,
        days=network.settings.days,
        empty_cost_factor=network.settings.empty_cost_factor,
        locked_next=locks,
        vehicles=_vehicles(network),
    )


def check_counting(network: Network) -> None:
    if network.vehicles and network.settings.trailers == "fractional":
        raise InputError(NEEDS_WHOLE_TRAILERS)


def _vehicles(network: Network) -> Vehicles | None:
    check_counting(network)
    if not (kinds := network.vehicles):
        return None
    sizes, factors = [each.size for each in kinds], [each.cost_factor for each in kinds]
    return Vehicles([each.id for each in kinds], size=sizes, cost_factor=factors)


def _filled(given: Floats, default: Floats | float) -> Floats:
    return np.where(np.isnan(given), default, given)


# The solver's columns have the keys of the fields, so a new amount reaches it with no change below.
def _terminals(network: Network) -> Terminals:
    columns: dict[str, Any] = {
        key: _filled(network.terminal_values(key), default_of(field, network))
        for key, field in TERMINAL_FIELDS.items()
        if not field.choices
    }
    return Terminals(network.labels, may_transfer=[each.type == "breakbulk" for each in network.terminals], **columns)


def _lanes(network: Network) -> Lanes:
    given = network.lanes
    pairs = np.nonzero(candidate_lanes(network) & (given.lock != Lock.CLOSED))
    if network.settings.trailer_capacity is None and np.isnan(given.capacity[pairs]).any():
        raise InputError("The trailer capacity is not set: give trailer_capacity, in the unit of the demand.")
    defaults = lane_defaults(network, pairs)
    columns = {key: _filled(getattr(given, key)[pairs], defaults[key]) for key in defaults if key != "distance"}
    allowed = allowed_kinds(given.vehicles[pairs], len(network.vehicles)) if network.vehicles else True
    return Lanes(*pairs, locked_open=given.lock[pairs] == Lock.OPEN, vehicles=allowed, **columns)


def _demands(network: Network, quantity: Floats) -> Demands:
    given = replace(network.demand, quantity=quantity)
    pairs = np.nonzero((given.quantity != 0) & ~np.eye(len(network.terminals), dtype=bool))
    columns = {
        key: _filled(getattr(given, key)[pairs], default_of(DEMAND_FIELDS[key], network)) for key in DEMAND_FIELDS
    }
    return Demands(*pairs, **columns, quantity_unit=network.units.quantity, volume_unit=network.units.volume)
