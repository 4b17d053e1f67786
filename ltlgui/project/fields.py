"""The one description of each value that a user can give.

Validation, import, the forms, the tables, the exports and the sweeps all read it. A key names the attribute that holds
the value, and its column or setting in a network folder.
"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, Literal

from ltlgui.project.matrices import Lock
from ltlgui.project.ranges import AMOUNT, COUNT, LATITUDE, LONGITUDE, PLANAR, POSITIVE, OneOf, Range

NO_LIMIT = "no limit"


@dataclass(frozen=True)
class Field:
    key: str
    label: str
    help: str = ""
    unit: str = ""
    """`{distance}` stands for the network's unit of distance."""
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

    @property
    def rule(self) -> Range | OneOf:
        words = tuple(each for each in self.choices if isinstance(each, str))
        return OneOf(words) if words else self.range

    def heading(self, distance_unit: str) -> str:
        """For a place that has no room for the unit beside the value."""
        return f"{self.label} ({self.unit.format(distance=distance_unit)})" if self.dimension else self.label


def _table(*fields: Field) -> dict[str, Field]:
    return {each.key: each for each in fields}


def ranges_of(fields: Mapping[str, Field]) -> dict[str, Range]:
    """The range of each of the fields that holds a number."""
    return {key: each.range for key, each in fields.items() if not each.choices}


SETTING_SECTIONS = {
    "trailers": _table(
        Field(
            "trailer_capacity", "Trailer capacity", "What one trailer holds, in the unit of the demand.", "units",
            range=POSITIVE, blank="not set", sweep=(),
        ),
        Field(
            "min_frequency", "Min. frequency",
            "The fewest trailers per period on a direct service, however little freight it has.", "trailers",
            sweep=(1, 2, 3, 4, 5),
        ),
        Field(
            "trailers", "Counted as",
            "Fractional: load ÷ capacity, as in the paper.\nWhole: rounded up.\n"
            "Expected: whole trailers, averaged over the demand's standard deviation.",
            choices={"fractional": "Fractional", "whole": "Whole", "expected": "Expected"},
        ),
        Field(
            "empty_cost_factor", "Empty trailer",
            "What an empty trailer costs, as a share of a loaded one (say 0.8).\n"
            "Above 0, every terminal must get back as many trailers as it sends. 0 ignores empties.", "× cost",
            sweep=(0, 0.25, 0.5, 0.75, 1),
        ),
    ),
    "lanes": _table(
        Field(
            "distance_unit", "Distances in",
            "The unit of distances: km or mi. Costs, speeds and distances that you typed are not converted.",
            choices={"km": "Kilometres", "mi": "Miles"},
        ),
        Field(
            "cost_per_distance", "Trailer cost",
            "The cost of moving one trailer one kilometre or mile, where the lane gives no cost.", "per {distance}",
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
    "transfers": _table(
        Field(
            "handling_cost", "Handling cost", "Paid for each unit of freight at each transfer.", "per unit",
            sweep=(0, 0.01, 0.02, 0.05, 0.1),
        ),
        Field("handling_hours", "Handling time", "The hours that each transfer takes.", "h", dimension="time"),
    ),
    "limits": _table(
        Field(
            "max_transfers", "Max. transfers",
            "The most terminals between an origin and its destination. 0 allows only direct freight.", "stops",
            range=COUNT, blank=NO_LIMIT, sweep=(0, 1, 2, 3),
        ),
        Field(
            "max_hours", "Max. time", "The most hours from origin to destination, with handling.", "h",
            blank=NO_LIMIT, dimension="time", sweep=(24, 36, 48, 72, 96),
        ),
    ),
}  # fmt: skip
SETTING_FIELDS = {key: each for section in SETTING_SECTIONS.values() for key, each in section.items()}


def _overriding(setting: str, key: str = "") -> Field:
    """The value of one terminal, lane or demand that takes the place of a setting."""
    return replace(SETTING_FIELDS[setting], key=key or setting, setting=setting)


def coordinate_fields(geographic: bool) -> dict[str, Field]:
    """By the attribute of `Terminal` that holds each."""
    if geographic:
        return {"y": Field("lat", "Latitude", range=LATITUDE), "x": Field("lon", "Longitude", range=LONGITUDE)}
    return _table(Field("x", "X", range=PLANAR), Field("y", "Y", range=PLANAR))


TERMINAL_FIELDS = _table(
    Field(
        "type", "Type", "A break-bulk may transfer freight. An end-of-line terminal may not.",
        choices={"breakbulk": "Break-bulk", "end_of_line": "End-of-line"},
    ),
    _overriding("handling_cost"),
    _overriding("handling_hours"),
    Field("transfer_capacity", "Transfer capacity", "The most that may be transferred here. Blank is no limit."),
)  # fmt: skip
DEMAND_FIELDS = _table(
    Field("quantity", "Quantity", "The freight per period."),
    Field("std_dev", "Standard deviation", "How much the quantity varies from period to period."),
    _overriding("max_hours"),
    _overriding("max_transfers"),
)
LANE_FIELDS = _table(
    Field("listed", "Listed", range=Range("0 or 1", 0, 1, whole=True), choices={False: "No", True: "Yes"}),
    Field("distance", "Distance", unit="{distance}", setting="circuity", dimension="distance"),
    Field("hours", "Travel time", "On the road, without handling.", "h", setting="speed", dimension="time"),
    Field("cost", "Cost per trailer", setting="cost_per_distance"),
    _overriding("trailer_capacity", "capacity"),
    _overriding("min_frequency"),
    Field(
        "lock", "Lock", "Open: runs at its minimum frequency even without freight.\nClosed: is never used.",
        range=Range("0 (free), 1 (open) or 2 (closed)", min(Lock), max(Lock), whole=True),
        choices={Lock.FREE: "Free", Lock.OPEN: "Open", Lock.CLOSED: "Closed"},
    ),
)  # fmt: skip
PAIR_FIELDS = {"demand": DEMAND_FIELDS, "lanes": LANE_FIELDS}
"""By the attribute of `Network` that holds their matrices."""

OPTION_FIELDS = _table(
    Field(
        "method", "Method",
        "The default method is the faster, and handles every rule. The paper's is Katayama and Yurimoto's, as "
        "published. Solve with one and then the other to compare them in the plot.",
        choices={"auto": "Default", "paper": "The paper's"},
    ),
    Field("time_limit", "Time", "Stops after this many seconds. Blank runs until you press Stop.", "s", blank=NO_LIMIT),
    Field("gap_percent", "Gap", "Stops once the cost is within this share of the lower bound.", "%", blank="optimal"),
    Field(
        "iterations", "Iterations",
        "Limits work instead of time. With no time limit, the same seed and threads give the same plan.",
        range=COUNT, blank=NO_LIMIT,
    ),
    Field("seed", "Seed", "Another seed takes the search another way.", range=COUNT),
    Field(
        "threads", "Threads", "How many of the processor's cores to use.",
        range=Range("a whole number from 1 to 1024", 1, 1024, whole=True), blank="all",
    ),
)  # fmt: skip
PAPER_FIELDS = _table(
    Field("initial_step", "Initial step", "The scalar p of the subgradient step (38) at the start: above 0, up to 2."),
    Field("step_factor", "Step factor", "p is multiplied by this when the bound stalls: above 0, up to 1.", "×"),
    Field(
        "step_interval", "Step interval", "How many iterations without a better bound count as a stall.", "iterations",
        range=COUNT,
    ),
)  # fmt: skip
