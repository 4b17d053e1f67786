"""The kinds of vehicle that a network runs, and the set of them that a lane allows.

A lane's set is a whole number with a bit for each kind, in the network's order. 0 allows every kind, as a blank does.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ltlgui.project.ranges import Range, name_fault
from solver.model.arrays import Bools
from solver.model.problem import MAX_VEHICLES

EVERY_VEHICLE = 0
ANY_VEHICLE = "Any vehicle"
"""What the window shows for that."""
SEPARATOR = "|"
"""Parts the ids in a file."""
NEEDS_WHOLE_TRAILERS = (
    "Vehicles run whole, but trailers are counted as fractional. "
    'Set trailers to "whole" or "expected" (in the window: Counted as), or remove the vehicles.'
)
RANGES = {
    "size": Range("from 0.001 to 1,000: the standard trailers that it holds, such as 2 for doubles", 0.001, 1000),
    "cost_factor": Range("from 0.001 to 1,000: its cost against a standard trailer's, such as 1.3", 0.001, 1000),
}
_ALL_WORDS = ("", "all", "any", ANY_VEHICLE.casefold())


@dataclass(frozen=True)
class Vehicle:
    id: str
    size: float = 1.0
    cost_factor: float = 1.0


def too_many(count: int) -> str:
    return (
        f"That makes {count:,} kinds of vehicle; the most supported is {MAX_VEHICLES}. "
        "Leave out the rarest, or merge those of about one size."
    )


def id_fault(id: object) -> str | None:
    """What is wrong with a vehicle's id, as the end of a sentence. None if nothing is."""
    if not isinstance(id, str) or name_fault(id):
        return name_fault(id)
    if not id.strip():
        return "is empty; give the vehicle a name"
    return f"holds a bar ({SEPARATOR}), which parts a lane's vehicles; choose another" if SEPARATOR in id else None


def vehicle_findings(vehicles: Sequence[Vehicle]) -> Iterator[str]:
    if len(vehicles) > MAX_VEHICLES:
        yield too_many(len(vehicles))
    seen = set()
    for number, vehicle in enumerate(vehicles, 1):
        if fault := id_fault(vehicle.id):
            yield f"Vehicle number {number}: the id {fault}."
            continue
        if vehicle.id.casefold() in seen:
            yield f"Two vehicles are called {vehicle.id}. Give each a name of its own."
        seen.add(vehicle.id.casefold())
        for key, rule in RANGES.items():
            if fault := rule.fault(getattr(vehicle, key)):
                yield f"Vehicle {vehicle.id}: {key} {fault}."


def set_of(kinds: Iterable[int]) -> int:
    return sum({1 << kind for kind in kinds})


def ids_in(allowed: int, vehicles: Sequence[Vehicle]) -> list[str]:
    """The ids of the vehicles in a set. Empty for `EVERY_VEHICLE`."""
    return [each.id for kind, each in enumerate(vehicles) if allowed >> kind & 1]


def allowed_kinds(sets: NDArray[np.int8], count: int) -> Bools:
    """Marks the vehicles that these lanes' sets allow, as [lane, kind]."""
    return (sets[:, None] >> np.arange(count) & 1).astype(bool) | (sets[:, None] == EVERY_VEHICLE)


def read_set(text: str, vehicles: Sequence[Vehicle]) -> int:
    """Reads ids with bars or commas between them, in any letter case. A `ValueError` names the cause."""
    kinds = {each.id.casefold(): kind for kind, each in enumerate(vehicles)}
    if (whole := text.strip().casefold()) in _ALL_WORDS and whole not in kinds:
        return EVERY_VEHICLE
    # An id may itself hold a comma, so the known ones are tried first.
    known = "".join(f"{re.escape(id)}|" for id in sorted((each.id for each in vehicles), key=len, reverse=True))
    names = [name.strip() for name in re.findall(rf"\s*({known}[^|,;]+)\s*(?:[|,;]|$)", text, re.IGNORECASE)]
    for name in filter(None, names):
        if name.casefold() not in kinds:
            choices = f"use one of {', '.join(each.id for each in vehicles)}" if vehicles else "leave the cell empty"
            raise ValueError(f"there is no vehicle “{name[:60]}”. Add it to the table of vehicles, or {choices}")
    return set_of(kinds[name.casefold()] for name in names if name)


UNITED_STATES = Vehicle("straight", 0.45, 0.7), Vehicle("pup"), Vehicle("doubles", 2.0, 1.3)
PRESETS = {
    "United States: straight, pup, doubles": UNITED_STATES,
    "Europe: van, rigid, semi, road train": (
        Vehicle("van", 0.08, 0.45),
        Vehicle("rigid", 0.5, 0.75),
        Vehicle("semi"),
        Vehicle("road train", 1.5, 1.2),
    ),
    "Japan: 4 t, 10 t, double": (Vehicle("4 t", 0.4, 0.7), Vehicle("10 t"), Vehicle("double", 2.0, 1.4)),
}
"""Made-up proportions for a user to start from. The vehicle of size 1 is the standard trailer."""
