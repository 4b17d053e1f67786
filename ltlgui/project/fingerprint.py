"""Tells whether a plan was made for a network. It changes with every input that can change a cost; names cannot.

Project files store it, so what it gives for a network must never change. The keys are therefore listed here, and not
taken from the dataclasses.
"""

import hashlib
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from ltlgui.project.network import Network

_TERMINAL = "id x y type handling_cost handling_hours transfer_capacity"
_SETTINGS = (
    "trailer_capacity min_frequency cost_per_distance distance_unit circuity speed trailers handling_cost "
    "handling_hours empty_cost_factor max_transfers max_hours"
)
_DEMAND = "quantity std_dev max_hours max_transfers"
_LANES = "listed distance hours cost capacity min_frequency lock"
# Later releases added these. Each counts only once it is given, so that older fingerprints stay valid.
_LATER_SETTINGS = {"days": 1, "service_days": None, "ready_time": "19:00", "due_time": "08:00", "trailer_volume": None}
_LATER_TERMINAL = "ready_time", "due_time", "utc_offset"
_LATER_PAIRS = {"demand": ("service_days", "volume"), "lanes": ("unit_cost", "max_trailers", "volume", "vehicles")}


def fingerprint_of(network: "Network") -> str:
    facts = [
        [_plain(_values(each, _TERMINAL)) for each in network.terminals],
        _plain((network.geographic, network.listed_lanes_only, *_values(network.settings, _SETTINGS))),
        sorted(network.locked_next.items()),
    ]
    digest = hashlib.sha256(ascii(facts).encode())
    for matrix in (*_values(network.demand, _DEMAND), *_values(network.lanes, _LANES)):
        digest.update(_cells(matrix))
    for name, value in _later_inputs(network):
        digest.update(name.encode() + value)
    return digest.hexdigest()[:32]


def _later_inputs(network: "Network") -> Iterator[tuple[str, bytes]]:
    for key, off in _LATER_SETTINGS.items():
        if (value := getattr(network.settings, key)) != off:
            yield f"settings.{key}", ascii(_plain([value])).encode()
    for key in _LATER_TERMINAL:
        values = [getattr(each, key) for each in network.terminals]
        if any(each is not None for each in values):
            yield f"terminals.{key}", ascii(_plain(values)).encode()
    for name, keys in _LATER_PAIRS.items():
        table = getattr(network, name)
        yield from ((f"{name}.{key}", _cells(getattr(table, key))) for key in keys if table.given(key).any())
    if network.vehicles:
        yield "vehicles", ascii([_plain(_values(each, "size cost_factor")) for each in network.vehicles]).encode()


def _cells(matrix: NDArray[Any]) -> bytes:
    return np.where(matrix == matrix, matrix + 0.0, -1.0).astype("<f8").tobytes()


def _values(record: object, keys: str) -> list[Any]:
    return [getattr(record, key) for key in keys.split()]


def _plain(values: Iterable[object]) -> list[object]:
    """Turns numbers into floats that print alike if they are equal: 1 as 1.0, and -0.0 as 0.0."""
    return [float(each) + 0.0 if isinstance(each, int | float | np.number) else each for each in values]
