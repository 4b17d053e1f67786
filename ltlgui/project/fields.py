"""The one description of each value that a user can give.

Validation, import, the forms, the tables, the exports and the sweeps all read it. A key names the attribute that holds
the value, and its column or setting in a network folder.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, Literal

from ltlgui.project.matrices import Lock
from ltlgui.project.ranges import (
    AMOUNT,
    COUNT,
    LATITUDE,
    LONGITUDE,
    PLANAR,
    POSITIVE,
    OneOf,
    Range,
    TimeOfDay,
    UnitName,
)
from ltlgui.project.times import read_offset, read_time
from ltlgui.project.units import MONEY, MONEY_PER_DISTANCE, MONEY_PER_QUANTITY, QUANTITY, VOLUME, Units
from ltlgui.project.vehicles import RANGES
from solver.model.problem import MAX_DAYS, MAX_VEHICLES

NO_LIMIT = "no limit"


@dataclass(frozen=True)
class Field:
    key: str
    label: str
    help: str = ""
    unit: str = ""
    """Its braces stand for the network's units, which `Units.fill` puts in."""
    _: KW_ONLY
    range: Range = AMOUNT
    choices: Mapping[Any, str] = field(default_factory=dict)
    """The values that it takes, with their labels, if it is no amount."""
    blank: str = ""
    """What an empty setting means, if it may be empty."""
    setting: str = ""
    """For a field of a terminal, lane or demand: the setting that decides where it is blank."""
    dimension: Literal["", "distance", "time"] = ""
    """An import converts these from other units."""
    sweep: tuple[float, ...] | None = None
    """For a setting that can be swept: the values to suggest where its present value gives no hint."""
    read: Callable[[str], Any] | None = None
    """Reads its text, where that is not an ordinary number."""
    default: float = math.inf
    """What a blank stands for where no setting decides."""
    rare: bool = False
    """Whether tables, forms and written folders leave it out until the network uses it."""
    names_unit: bool = False
    """Whether it is the name of a unit, which changes no cost."""

    @property
    def is_time_of_day(self) -> bool:
        return self.read is read_time

    @property
    def names_vehicles(self) -> bool:
        """Whether it is a set of the network's vehicles, which people and files give by their ids."""
        return self.key == "vehicles"

    @property
    def rule(self) -> Range | OneOf | TimeOfDay | UnitName:
        if self.names_unit:
            return UnitName()
        if self.is_time_of_day:
            return TimeOfDay()
        words = tuple(each for each in self.choices if isinstance(each, str))
        return OneOf(words) if words else self.range

    def heading(self, distance_unit: str) -> str:
        """The label with its unit, for a place that has no room for that beside the value."""
        return f"{self.label} ({self.unit.format(distance=distance_unit)})" if self.dimension else self.label

    def named_unit(self, units: Units) -> str:
        """The unit that the user has named for it, if any. One that `heading` shows is not repeated."""
        unit, unnamed = units.fill(self.unit), Units(distance=units.distance).fill(self.unit)
        return "" if unit == unnamed else unit


def by_key(*fields: Field) -> dict[str, Field]:
    return {each.key: each for each in fields}


def ranges_of(fields: Mapping[str, Field]) -> dict[str, Range]:
    """The range of each of the fields that holds an ordinary number."""
    numbers = (each for each in fields.items() if not (each[1].choices or each[1].read))
    return {key: each.range for key, each in numbers if not (each.names_unit or each.names_vehicles)}


SETTING_SECTIONS = {
    "trailers": by_key(
        Field(
            "trailer_capacity", "Trailer capacity", "What one trailer holds, in the unit of the demand.",
            "{any_quantity}", range=POSITIVE, blank="not set", sweep=(),
        ),
        Field(
            "min_frequency", "Min. frequency",
            "The fewest trailers or vehicles per period on a direct service, however little freight it has.\n"
            "With 5 operating days, 5 means one on each day.", "per {period}",
            sweep=(1, 2, 3, 4, 5),
        ),
        Field(
            "trailers", "Counted as",
            "Fractional: load ÷ capacity, as in the paper.\nWhole: rounded up.\n"
            "Mean of whole: the whole trailers that light and heavy days need, on average. Files call it expected.",
            choices={"fractional": "Fractional", "whole": "Whole", "expected": "Mean of whole"},
        ),
        Field(
            "days", "Operating days",
            "The days in a period on which trailers run: 5 for a week of five nights.\n"
            "Each day takes an equal share of the freight and of the minimum frequency, in whole trailers of its own.",
            "days", range=Range(f"a whole number from 1 to {MAX_DAYS}", 1, MAX_DAYS, whole=True),
            sweep=(1, 2, 3, 4, 5), rare=True,
        ),
        Field(
            "empty_cost_factor", "Empty trailer",
            "What an empty trailer costs, as a share of a loaded one (say 0.8).\n"
            "Above 0, every terminal must get back as many trailers as it sends. 0 ignores empties.", "× cost",
            sweep=(0, 0.25, 0.5, 0.75, 1),
        ),
    ),
    "volume": by_key(
        Field(
            "trailer_volume", "Trailer volume",
            "The volume that one trailer holds, in the unit of the demand's volumes.\n"
            "A trailer is then full by weight or by volume, whichever comes first.", VOLUME,
            range=POSITIVE, blank=NO_LIMIT, rare=True,
        ),
        Field("volume_unit", "Volume in", "The unit of all volumes, such as m³, ft³ or pallets. It is a label only.",
              blank="none", names_unit=True, rare=True),
    ),
    "lanes": by_key(
        Field(
            "distance_unit", "Distances in",
            "The unit of distances: km or mi.\nA change in the window converts them, so that costs and hours stay.",
            choices={"km": "Kilometres", "mi": "Miles"},
        ),
        Field(
            "cost_per_distance", "Trailer cost",
            "The cost of moving one trailer one kilometre or mile, where the lane gives no cost.", MONEY_PER_DISTANCE,
            sweep=(0.5, 1, 1.5, 2),
        ),
        Field(
            "circuity", "Circuity", "How much longer roads are than the straight line. 1.2 is typical.", "× direct",
            range=POSITIVE,
        ),
        Field(
            "speed", "Speed", "Gives the hours of a lane that has none of its own.", "{distance}/h",
            range=POSITIVE, sweep=(),
        ),
    ),
    "transfers": by_key(
        Field(
            "handling_cost", "Handling cost", "Paid for each unit of freight at each transfer.", MONEY_PER_QUANTITY,
            sweep=(0, 0.01, 0.02, 0.05, 0.1),
        ),
        Field("handling_hours", "Handling time", "The hours that each transfer takes.", "h", dimension="time"),
    ),
    "limits": by_key(
        Field(
            "max_transfers", "Max. transfers",
            "The most terminals between an origin and its destination. 0 allows only direct freight.", "stops",
            range=COUNT, blank=NO_LIMIT, sweep=(0, 1, 2, 3),
        ),
        Field(
            "max_hours", "Max. time", "The most hours from origin to destination, with handling.", "h",
            blank=NO_LIMIT, dimension="time", sweep=(24, 36, 48, 72, 96),
        ),
        Field(
            "service_days", "Service days",
            "The day on which freight is due: 1 is the day after it is ready.\n"
            "With the ready and due times, this limits the hours of its path.", "days",
            range=COUNT, blank=NO_LIMIT, sweep=(1, 2, 3, 4, 5), rare=True,
        ),
        Field(
            "ready_time", "Ready at", "The local time at which freight is ready to leave its origin, on day 0.",
            "local", read=read_time, rare=True,
        ),
        Field(
            "due_time", "Due at", "The local time at which freight is due at its destination, on its service day.",
            "local", read=read_time, rare=True,
        ),
    ),
    "units": by_key(
        Field("currency", "Money", "The currency of all costs, such as USD. It is a label only.",
              blank="none", names_unit=True),
        Field("quantity_unit", "Freight", "The unit of the demand, such as lb. It is a label only.",
              blank="none", names_unit=True),
        Field("period_name", "Period", "What all amounts are per, such as week. It is a label only.",
              blank="none", names_unit=True),
    ),
}  # fmt: skip
SETTING_FIELDS = {key: each for section in SETTING_SECTIONS.values() for key, each in section.items()}


def _overriding(setting: str, key: str = "") -> Field:
    """The value of one terminal, lane or demand that takes the place of a setting."""
    return replace(SETTING_FIELDS[setting], key=key or setting, setting=setting)


def coordinate_fields(geographic: bool) -> dict[str, Field]:
    """The two coordinates, by the attribute of `Terminal` that holds each."""
    if geographic:
        return {"y": Field("lat", "Latitude", range=LATITUDE), "x": Field("lon", "Longitude", range=LONGITUDE)}
    return by_key(Field("x", "X", range=PLANAR), Field("y", "Y", range=PLANAR))


TERMINAL_FIELDS = by_key(
    Field(
        "type", "Type", "A break-bulk may transfer freight. An end-of-line terminal may not.",
        choices={"breakbulk": "Break-bulk", "end_of_line": "End-of-line"},
    ),
    _overriding("handling_cost"),
    _overriding("handling_hours"),
    Field("transfer_capacity", "Transfer capacity", "The most that may be transferred here. Blank is no limit.",
          QUANTITY),
    _overriding("ready_time"),
    _overriding("due_time"),
    Field(
        "utc_offset", "UTC offset", "The hours by which local time is ahead of Greenwich: -5 in New York, 9 in Tokyo.",
        range=Range("between -14 and 14", -14, 14), read=read_offset, default=0.0, rare=True,
    ),
)  # fmt: skip
DEMAND_FIELDS = by_key(
    Field("quantity", "Quantity", "The freight per period.", QUANTITY),
    Field("std_dev", "Standard deviation", "How much the quantity varies from period to period.", QUANTITY),
    _overriding("max_hours"),
    _overriding("max_transfers"),
    _overriding("service_days"),
    Field(
        "volume", "Volume", "The room that the freight takes per period. Blank is none.", VOLUME, default=0.0, rare=True
    ),
)
LANE_FIELDS = by_key(
    Field("listed", "Listed", range=Range("0 or 1", 0, 1, whole=True), choices={False: "No", True: "Yes"}),
    Field("distance", "Distance", unit="{distance}", setting="circuity", dimension="distance"),
    Field("hours", "Travel time", "On the road, without handling.", "h", setting="speed", dimension="time"),
    Field("cost", "Cost per trailer", unit=MONEY, setting="cost_per_distance"),
    _overriding("trailer_capacity", "capacity"),
    _overriding("min_frequency"),
    Field(
        "lock", "Lock", "Open: runs at its minimum frequency even without freight.\nClosed: is never used.",
        range=Range("0 (free), 1 (open) or 2 (closed)", min(Lock), max(Lock), whole=True),
        choices={Lock.FREE: "Free", Lock.OPEN: "Open", Lock.CLOSED: "Closed"},
    ),
    Field(
        "unit_cost", "Cost per unit", "Paid for each unit that the lane carries, beside the cost of its trailers.",
        MONEY, default=0.0, rare=True,
    ),
    Field("max_trailers", "Max. trailers", "The most full trailer loads per period. Empties do not count.", rare=True),
    _overriding("trailer_volume", "volume"),
    Field(
        "vehicles", "Vehicles", "The vehicles that may run on the lane.",
        range=Range(f"a whole number from 0 to {2**MAX_VEHICLES - 1}", 0, 2**MAX_VEHICLES - 1, whole=True), rare=True,
    ),
)  # fmt: skip
VEHICLE_FIELDS = by_key(
    Field("size", "Size", "What it holds, in standard trailers, by weight and by volume alike.", range=RANGES["size"]),
    Field(
        "cost_factor",
        "Cost factor",
        "What a trip costs, against that of a standard trailer.",
        range=RANGES["cost_factor"],
    ),
)
PAIR_FIELDS = {"demand": DEMAND_FIELDS, "lanes": LANE_FIELDS}
"""By the attribute of `Network` that holds their matrices."""
