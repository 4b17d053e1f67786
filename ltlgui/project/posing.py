"""Turns a network into the solver's problem, filling the blanks from the settings."""

import math

import numpy as np

from ltlgui.project.errors import InputError
from ltlgui.project.matrices import Lock
from ltlgui.project.network import Network
from solver import Demands, Lanes, Problem, Terminals
from solver.model.arrays import Bools, Floats

EARTH_RADIUS = {"km": 6371.0088, "mi": 3958.7613}


def straight_distances(network: Network) -> Floats:
    """Between all terminals, before circuity."""
    x, y = (np.array([getattr(each, axis) for each in network.terminals], float) for axis in "xy")
    if not network.geographic:
        return np.hypot(x[:, None] - x, y[:, None] - y)
    lon, lat = np.radians(x), np.radians(y)
    across = np.cos(lat)[:, None] * np.cos(lat) * np.sin((lon[:, None] - lon) / 2) ** 2
    haversine = np.minimum(np.sin((lat[:, None] - lat) / 2) ** 2 + across, 1.0)
    return 2 * EARTH_RADIUS[network.settings.distance_unit] * np.arcsin(np.sqrt(haversine))


def lane_distances(network: Network) -> Floats:
    return _filled(network.lanes.distance, network.settings.circuity * straight_distances(network))


def candidate_lanes(network: Network) -> Bools:
    """Lanes that are locked closed are among them."""
    distinct = ~np.eye(len(network.terminals), dtype=bool)
    return distinct & network.lanes.listed if network.listed_lanes_only else distinct


def pose(network: Network) -> Problem:
    """Terminals keep their order. Raises a `ProblemError` that names the cause."""
    index = network.index
    locks = {(index[at], index[goal]): index[then] for (at, goal), then in network.locked_next.items()}
    return Problem(
        _terminals(network),
        _lanes(network),
        _demands(network),
        trailers=network.settings.trailers,
        empty_cost_factor=network.settings.empty_cost_factor,
        locked_next=locks,
    )


def _filled(given: Floats, default: Floats | float | None) -> Floats:
    return np.where(np.isnan(given), math.inf if default is None else default, given)


def _terminals(network: Network) -> Terminals:
    def column(name: str, default: float | None) -> Floats:
        return _filled(np.array([getattr(each, name) for each in network.terminals], float), default)

    return Terminals(
        [each.label for each in network.terminals],
        may_transfer=[each.type == "breakbulk" for each in network.terminals],
        handling_cost=column("handling_cost", network.settings.handling_cost),
        handling_hours=column("handling_hours", network.settings.handling_hours),
        transfer_capacity=column("transfer_capacity", None),
    )


def _lanes(network: Network) -> Lanes:
    given, settings = network.lanes, network.settings
    pairs = np.nonzero(candidate_lanes(network) & (given.lock != Lock.CLOSED))
    if settings.trailer_capacity is None and np.isnan(given.capacity[pairs]).any():
        raise InputError("The trailer capacity is not set: give trailer_capacity, in the unit of the demand.")
    distance = lane_distances(network)[pairs]
    return Lanes(
        *pairs,
        cost=_filled(given.cost[pairs], distance * settings.cost_per_distance),
        capacity=_filled(given.capacity[pairs], settings.trailer_capacity),
        min_frequency=_filled(given.min_frequency[pairs], settings.min_frequency),
        hours=_filled(given.hours[pairs], distance / settings.speed),
        locked_open=given.lock[pairs] == Lock.OPEN,
    )


def _demands(network: Network) -> Demands:
    given, settings = network.demand, network.settings
    pairs = np.nonzero((given.quantity != 0) & ~np.eye(len(network.terminals), dtype=bool))
    return Demands(
        *pairs,
        quantity=given.quantity[pairs],
        std_dev=given.std_dev[pairs],
        max_hours=_filled(given.max_hours[pairs], settings.max_hours),
        max_transfers=_filled(given.max_transfers[pairs], settings.max_transfers),
    )
