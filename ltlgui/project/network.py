"""A network as the user gave it, with blanks where the settings decide."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import astuple, dataclass, field, replace
from functools import cached_property
from typing import Literal, get_args

import numpy as np

from ltlgui.project.errors import InputError
from ltlgui.project.matrices import DemandMatrices, LaneMatrices
from ltlgui.project.settings import Settings
from solver.model.arrays import Ints
from solver.model.problem import MAX_TERMINALS, NONE

TerminalType = Literal["breakbulk", "end_of_line"]
TERMINAL_TYPES: tuple[str, ...] = get_args(TerminalType)


def check_terminal_count(source: str, count: int) -> None:
    if count > MAX_TERMINALS:
        raise InputError(f"{source} has {count:,} terminals; the most supported is {MAX_TERMINALS}.")


@dataclass(frozen=True)
class Terminal:
    """In a geographic network x is the longitude and y the latitude. None takes the value from the settings."""

    id: str
    x: float
    y: float
    name: str = ""
    type: TerminalType = "breakbulk"
    handling_cost: float | None = None
    handling_hours: float | None = None
    transfer_capacity: float | None = None

    @property
    def label(self) -> str:
        return self.name or self.id


@dataclass(frozen=True)
class Network:
    """Start from `Network().with_terminals(...)`, and change the rest with `dataclasses.replace`."""

    terminals: tuple[Terminal, ...] = ()
    geographic: bool = False
    settings: Settings = field(default_factory=Settings)
    demand: DemandMatrices = field(default_factory=lambda: DemandMatrices.blank(0))
    lanes: LaneMatrices = field(default_factory=lambda: LaneMatrices.blank(0))
    listed_lanes_only: bool = False
    """Otherwise every ordered pair is a candidate."""
    locked_next: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """(terminal, destination) gives the next terminal, by id."""

    @cached_property
    def ids(self) -> tuple[str, ...]:
        return tuple(terminal.id for terminal in self.terminals)

    @cached_property
    def index(self) -> Mapping[str, int]:
        return {id: place for place, id in enumerate(self.ids)}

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
        return replace(changed, demand=demand, lanes=lanes, locked_next=locks)

    def old_places(self, changed: "Network", renamed: Mapping[str, str] | None = None) -> Ints:
        """Where each terminal of `changed` stands in this network."""
        old_id = {new: old for old, new in (renamed or {}).items()}
        return self.places(old_id.get(id, id) for id in changed.ids)

    @cached_property
    def fingerprint(self) -> str:
        """Changes with every input that can change a cost; names cannot. Project files store it, so it is fixed."""

        def plain(values: Iterable[object]) -> list[object]:
            return [float(each) + 0.0 if isinstance(each, int | float | np.number) else each for each in values]

        facts = [
            [
                plain((t.id, t.x, t.y, t.type, t.handling_cost, t.handling_hours, t.transfer_capacity))
                for t in self.terminals
            ],
            plain((self.geographic, self.listed_lanes_only, *astuple(self.settings))),
            sorted(self.locked_next.items()),
        ]
        digest = hashlib.sha256(ascii(facts).encode())
        for matrix in (*self.demand.matrices().values(), *self.lanes.matrices().values()):
            digest.update(np.where(matrix == matrix, matrix + 0.0, -1.0).astype("<f8").tobytes())
        return digest.hexdigest()[:32]
