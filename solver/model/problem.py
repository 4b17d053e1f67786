"""The validated, immutable statement of a load planning problem. Terminals are numbered from 0."""

import copy
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from types import MappingProxyType
from typing import Literal, get_args

import numpy as np

from solver.model.arrays import Floats, Ints, frozen
from solver.model.columns import Demands, Lanes, Terminals
from solver.model.columns import ProblemError as ProblemError

MAX_TERMINALS = 750
# Sums of products of two inputs must stay far from overflow.
LARGEST_NUMBER = 1e15
MAX_DAYS = 366
NONE = -1

# Every other column lies between 0 and the largest number.
_RANGES: dict[str, tuple[float, float]] = {
    **dict.fromkeys(("capacity", "quantity"), (1 / LARGEST_NUMBER, LARGEST_NUMBER)),
    **dict.fromkeys(("transfer_capacity", "max_hours", "max_transfers", "max_trailers", "service_days"), (0, math.inf)),
    **dict.fromkeys(("ready_time", "due_time"), (0, 24)),
    "utc_offset": (-24, 24),
}

TrailerCounting = Literal["fractional", "whole", "expected"]


@dataclass(frozen=True, eq=False)
class Problem:
    """What `solve` and `evaluate` work on. `locked_next` maps (terminal, destination) to the next terminal."""

    terminals: Terminals
    lanes: Lanes
    demands: Demands
    trailers: TrailerCounting = field(default="fractional", kw_only=True)
    empty_cost_factor: float = field(default=0.0, kw_only=True)
    locked_next: Mapping[tuple[int, int], int] = field(default_factory=dict, kw_only=True)
    days: int = field(default=1, kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "locked_next", MappingProxyType(dict(self.locked_next)))
        self._check_rules()
        self._check_terminals()
        self._check_lanes()
        self._check_demands()

    @property
    def size(self) -> int:
        """The number of terminals."""
        return len(self.terminals)

    @cached_property
    def lane_index(self) -> Ints:
        """[source, target] gives the lane's number, or -1."""
        return self._index(self.lanes.source, self.lanes.target)

    @cached_property
    def demand_index(self) -> Ints:
        """[origin, destination] gives the demand's number, or -1."""
        return self._index(self.demands.origin, self.demands.destination)

    @cached_property
    def locked_next_matrix(self) -> Ints:
        """[terminal, destination] gives the locked next terminal, or -1."""
        matrix = np.full((self.size, self.size), NONE)
        for entry, next_terminal in self.locked_next.items():
            matrix[entry] = next_terminal
        return frozen(matrix, np.int32)

    @cached_property
    def clock_hours(self) -> Floats:
        """For each demand, the hours from its being ready to its being due. They may be negative."""
        terminals, demands = self.terminals, self.demands
        # The clock goes by whole minutes, so that a timetable can meet it exactly.
        ahead = np.rint(60 * terminals.utc_offset)
        ready, due = np.rint(60 * terminals.ready_time) - ahead, np.rint(60 * terminals.due_time) - ahead
        return frozen(24 * demands.service_days + (due[demands.destination] - ready[demands.origin]) / 60)

    @cached_property
    def hour_limits(self) -> Floats:
        """For each demand, the tighter of `max_hours` and the clock."""
        return frozen(np.minimum(self.demands.max_hours, self.clock_hours))

    @property
    def by_day(self) -> "Problem":
        """The same problem with `days` at 1, which is all that the methods need to know.

        Every plan costs the same in it. One of its trailers stands for one on each day, so it holds and costs `days`
        times as much. The days' loads vary independently, which makes their sum vary as the period's load does; the
        one load that stands for them all must vary more.
        """
        if self.days == 1:
            return self
        days, lanes, demands = self.days, copy.copy(self.lanes), copy.copy(self.demands)
        lanes.cost, lanes.capacity = frozen(lanes.cost * days), frozen(lanes.capacity * days)
        lanes.min_frequency, lanes.max_trailers = frozen(lanes.min_frequency / days), frozen(lanes.max_trailers / days)
        demands.std_dev = frozen(demands.std_dev * math.sqrt(days))
        restated = copy.copy(self)
        vars(restated).update(lanes=lanes, demands=demands, days=1)
        return restated

    def pair_name(self, first: int, second: int) -> str:
        return f"{self.terminals.names[first]} to {self.terminals.names[second]}"

    def _index(self, first: Ints, second: Ints) -> Ints:
        index = np.full((self.size, self.size), NONE)
        index[first, second] = np.arange(len(first))
        return frozen(index, np.int32)

    def _check_rules(self) -> None:
        if self.trailers not in get_args(TrailerCounting):
            raise ProblemError(f"trailers is {self.trailers!r}; it must be fractional, whole or expected.")
        if not 0 <= self.empty_cost_factor <= LARGEST_NUMBER:
            raise ProblemError(f"empty_cost_factor is {self.empty_cost_factor}; it must be finite and not negative.")
        if self.days not in range(1, MAX_DAYS + 1):
            raise ProblemError(f"days is {self.days}; it must be a whole number from 1 to {MAX_DAYS}.")
        for (terminal, destination), next_terminal in self.locked_next.items():
            if not all(0 <= each < self.size for each in (terminal, destination, next_terminal)):
                raise ProblemError(f"The lock at {terminal} for {destination} names an unknown terminal.")
            if terminal in (destination, next_terminal):
                raise ProblemError(f"The lock for {self.pair_name(terminal, destination)} leads nowhere.")

    def _check_terminals(self) -> None:
        if self.size > MAX_TERMINALS:
            raise ProblemError(f"The network has {self.size:,} terminals; the most supported is {MAX_TERMINALS}.")
        for name in ("handling_cost", "handling_hours", "transfer_capacity", "ready_time", "due_time", "utc_offset"):
            if found := _bad_number(self.terminals, name):
                raise ProblemError(f"Terminal {self.terminals.names[found[0]]}: {found[1]}")

    def _check_lanes(self) -> None:
        columns = ("cost", "capacity", "min_frequency", "hours", "unit_cost", "max_trailers")
        self._check_pairs("Lane", self.lanes, self.lanes.source, self.lanes.target, columns)

    def _check_demands(self) -> None:
        columns = ("quantity", "std_dev", "max_hours", "max_transfers", "service_days")
        self._check_pairs("Demand", self.demands, self.demands.origin, self.demands.destination, columns)

    def _check_pairs(self, what: str, table: object, first: Ints, second: Ints, columns: Sequence[str]) -> None:
        unknown = (np.minimum(first, second) < 0) | (np.maximum(first, second) >= self.size)
        if unknown.any():
            raise ProblemError(f"{what} {unknown.argmax()} names an unknown terminal.")
        repeated = self._index(first, second)[first, second] != np.arange(len(first))
        for wrong, cause in ((first == second, "starts where it ends"), (repeated, "is given twice")):
            if wrong.any():
                raise ProblemError(f"{what} {self.pair_name(first[wrong][0], second[wrong][0])} {cause}.")
        for name in columns:
            if found := _bad_number(table, name):
                raise ProblemError(f"{what} {self.pair_name(first[found[0]], second[found[0]])}: {found[1]}")


def _bad_number(table: object, name: str) -> tuple[int, str] | None:
    values = getattr(table, name)
    least, largest = _RANGES.get(name, (0, LARGEST_NUMBER))
    good = (values >= least) & (values <= largest)
    if good.all():
        return None
    place = int(good.argmin())
    need = f"at most {largest:g}" if values[place] > largest else "above 0" if least > 0 else f"{least:g} or more"
    return place, f"{name} is {values[place]:g}; it must be {need}."
