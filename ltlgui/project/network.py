"""A network as the user gave it, with blanks where the settings decide."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from ltlgui.project.errors import InputError
from ltlgui.project.fingerprint import fingerprint_of
from ltlgui.project.history import History
from ltlgui.project.matrices import DemandMatrices, LaneMatrices, new_places
from ltlgui.project.settings import Settings
from ltlgui.project.times import hours_of
from ltlgui.project.units import Units
from ltlgui.project.vehicles import EVERY_VEHICLE, Vehicle, ids_in, set_of, vehicle_findings
from solver.model.arrays import Floats, Ints
from solver.model.problem import MAX_TERMINALS, NONE


def check_terminal_count(source: str, count: int) -> None:
    if count > MAX_TERMINALS:
        raise InputError(f"{source} has {count:,} terminals; the most supported is {MAX_TERMINALS}.")


@dataclass(frozen=True)
class Terminal:
    """A terminal. On a map, x is the longitude and y the latitude. None takes the value from the settings."""

    id: str
    x: float
    y: float
    name: str = ""
    type: Literal["breakbulk", "end_of_line"] = "breakbulk"
    handling_cost: float | None = None
    handling_hours: float | None = None
    transfer_capacity: float | None = None
    ready_time: str | None = None
    due_time: str | None = None
    utc_offset: float | None = None

    @property
    def label(self) -> str:
        return self.name or self.id


@dataclass(frozen=True)
class Network:
    """Terminals, demand, lanes and settings. Start from `Network().with_terminals(...)`, then use `replace`."""

    terminals: tuple[Terminal, ...] = ()
    geographic: bool = False
    settings: Settings = field(default_factory=Settings)
    demand: DemandMatrices = field(default_factory=lambda: DemandMatrices.blank(0))
    lanes: LaneMatrices = field(default_factory=lambda: LaneMatrices.blank(0))
    listed_lanes_only: bool = False
    """Whether only the listed lanes are candidates, and not every ordered pair."""
    locked_next: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """(terminal, destination) gives the next terminal, by id."""
    vehicles: tuple[Vehicle, ...] = ()
    """Without any, every service runs standard trailers. Change them with `with_vehicles`."""
    history: History | None = None
    assumed: frozenset[str] = frozenset()
    """The keys of the settings that hold typical values, which the user has neither changed nor accepted."""

    @cached_property
    def ids(self) -> tuple[str, ...]:
        return tuple(terminal.id for terminal in self.terminals)

    @cached_property
    def index(self) -> Mapping[str, int]:
        return {id: place for place, id in enumerate(self.ids)}

    @cached_property
    def labels(self) -> tuple[str, ...]:
        return tuple(terminal.label for terminal in self.terminals)

    @cached_property
    def distinct_labels(self) -> tuple[str, ...]:
        """The labels, with the id beside those that several terminals share."""
        uses = Counter(self.labels)
        return tuple(each.label + f" ({each.id})" * (uses[each.label] > 1) for each in self.terminals)

    @cached_property
    def units(self) -> Units:
        return Units.of(self.settings)

    def pair_name(self, first: int, second: int) -> str:
        return f"{self.labels[first]} to {self.labels[second]}"

    def terminal_values(self, key: str) -> Floats:
        """One number of every terminal, with NaN where it is blank. A time of day is given in hours."""
        values = (getattr(terminal, key) for terminal in self.terminals)
        return np.array([hours_of(each) if isinstance(each, str) else each for each in values], float)

    @cached_property
    def has_service_days(self) -> bool:
        """Whether the clock limits any freight. Without that, times of day and offsets change nothing."""
        return self.settings.service_days is not None or bool(self.demand.given("service_days").any())

    @cached_property
    def limits_volume(self) -> bool:
        """Whether some trailers hold only so much volume. Without that, the freight's volumes change nothing."""
        return self.settings.trailer_volume is not None or bool(self.lanes.given("volume").any())

    @cached_property
    def uses_volume(self) -> bool:
        return self.limits_volume or bool(self.demand.given("volume").any())

    def places(self, ids: Iterable[str]) -> Ints:
        """The number of each terminal, or -1 for one that is not here."""
        return np.array([self.index.get(id, NONE) for id in ids], np.int32)

    def with_terminals(self, terminals: Iterable[Terminal], renamed: Mapping[str, str] | None = None) -> "Network":
        """Adds, removes, reorders or changes terminals; the rest follows by id. `renamed` maps old ids to new."""
        changed = replace(self, terminals=tuple(terminals))
        if changed.ids == self.ids:
            return changed
        check_terminal_count("The network", len(changed.ids))
        for place, id in enumerate(changed.ids):
            if changed.index[id] != place:
                raise InputError(f"Two terminals have the id {id}.")
        old_places = self.old_places(changed, renamed)
        new_id = {self.ids[old]: id for id, old in zip(changed.ids, old_places, strict=True) if old != NONE}
        locks = {
            (new_id[terminal], new_id[destination]): new_id[following]
            for (terminal, destination), following in self.locked_next.items()
            if {terminal, destination, following} <= new_id.keys()
        }
        demand, lanes = self.demand.reordered(old_places), self.lanes.reordered(old_places)
        history = self.history and replace(
            self.history, freight=self.history.freight.renumbered(new_places(old_places, len(self.ids)))
        )
        return replace(changed, demand=demand, lanes=lanes, locked_next=locks, history=history)

    def with_vehicles(self, vehicles: Iterable[Vehicle], renamed: Mapping[str, str] | None = None) -> "Network":
        """Adds, removes, reorders or changes vehicles; the lanes follow by id. `renamed` maps old ids to new.

        Refuses to take a lane's last vehicle, which would let it run every kind, unless none is left at all.
        """
        changed = replace(self, vehicles=tuple(vehicles))
        if findings := list(vehicle_findings(changed.vehicles)):
            raise InputError("\n".join(findings))
        if not self.lanes.vehicles.any():
            return changed
        kinds = {each.id: kind for kind, each in enumerate(changed.vehicles)}
        kinds |= {old: kinds[new] for old, new in (renamed or {}).items()}
        old_sets = (ids_in(allowed, self.vehicles) for allowed in range(2 ** len(self.vehicles)))
        sets = np.array([set_of(kinds[id] for id in ids if id in kinds) for ids in old_sets], np.int8)
        bare = np.argwhere(self.lanes.given("vehicles") & (sets[self.lanes.vehicles] == EVERY_VEHICLE))
        if len(bare) and changed.vehicles:
            gone = " and ".join(ids_in(self.lanes.vehicles[*bare[0]], self.vehicles))
            others = f", and so would {len(bare) - 1:,} more" * (len(bare) > 1)
            raise InputError(
                f"Without {gone}, the lane {self.pair_name(*bare[0])} would have no vehicle{others}. "
                "Allow other vehicles there first, in the table of lanes."
            )
        return replace(changed, lanes=replace(self.lanes, vehicles=sets[self.lanes.vehicles]))

    def old_places(self, changed: "Network", renamed: Mapping[str, str] | None = None) -> Ints:
        """Where each terminal of `changed` stands in this network."""
        old_id = {new: old for old, new in (renamed or {}).items()}
        return self.places(old_id.get(id, id) for id in changed.ids)

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint_of(self)
