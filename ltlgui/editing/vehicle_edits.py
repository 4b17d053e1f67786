"""Changes to a network's vehicles. Each gives the changed network, or raises an `InputError` that says why not."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import count

import numpy as np

from ltlgui.importing.numbers import parse_number
from ltlgui.project.errors import InputError
from ltlgui.project.network import Network
from ltlgui.project.vehicles import EVERY_VEHICLE, Vehicle


def with_fleet(network: Network, vehicles: Iterable[Vehicle]) -> Network:
    """Replaces the vehicles. They run whole, so fractional trailers are then counted whole."""
    changed = network.with_vehicles(vehicles)
    if changed.vehicles and changed.settings.trailers == "fractional":
        return replace(changed, settings=replace(changed.settings, trailers="whole"))
    return changed


def with_new_vehicle(network: Network) -> Network:
    """Adds a vehicle like the standard trailer, which changes no cost by being the first."""
    taken = {each.id.casefold() for each in network.vehicles}
    names = (f"new {number}" if number > 1 else "trailer" for number in count(len(taken) + 1))
    return with_fleet(network, (*network.vehicles, Vehicle(next(name for name in names if name not in taken))))


def with_vehicle_cells(network: Network, cells: Iterable[tuple[int, str, str]]) -> Network:
    """Applies cells (vehicle, field, text). A capacity sets the size."""
    vehicles = list(network.vehicles)
    for kind, key, text in cells:
        try:
            vehicles[kind] = _with_cell(vehicles[kind], key, text, network.settings.trailer_capacity)
        except ValueError as error:
            raise InputError(f"Vehicle {vehicles[kind].id}: {error}.") from None
    return network.with_vehicles(
        vehicles, {old.id: new.id for old, new in zip(network.vehicles, vehicles, strict=True)}
    )


def _with_cell(vehicle: Vehicle, key: str, text: str, trailer_capacity: float | None) -> Vehicle:
    if key == "id":
        return replace(vehicle, id=text)
    if not text:
        raise ValueError("this needs a number. To take the vehicle away, press Remove")
    if key == "cost_factor":
        return replace(vehicle, cost_factor=parse_number(text))
    if key == "size":
        return replace(vehicle, size=parse_number(text))
    if trailer_capacity is None:
        raise ValueError("its size is a share of the trailer capacity, which is not set yet")
    return replace(vehicle, size=parse_number(text) / trailer_capacity)


def only_where_named(network: Network, kind: int) -> Network:
    """Keeps a vehicle, such as rail, off the lanes that allowed any: they now list the others."""
    others, sets = 2 ** len(network.vehicles) - 1 - (1 << kind), network.lanes.vehicles
    if not others:
        raise InputError(f"{network.vehicles[kind].id} is the only vehicle, so every lane needs it. Add another first.")
    unrestricted = (sets == EVERY_VEHICLE) & ~np.eye(len(sets), dtype=bool)
    return replace(network, lanes=replace(network.lanes, vehicles=np.where(unrestricted, np.int8(others), sets)))


def allowed_everywhere(network: Network, kind: int) -> Network:
    sets = network.lanes.vehicles
    wider = sets | np.int8(1 << kind)
    unrestricted = (sets == EVERY_VEHICLE) | (wider == 2 ** len(network.vehicles) - 1)
    return replace(
        network, lanes=replace(network.lanes, vehicles=np.where(unrestricted, np.int8(EVERY_VEHICLE), wider))
    )
