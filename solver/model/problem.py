"""The validated, immutable statement of a load planning problem. Terminals are numbered from 0."""

import copy
import hashlib
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from types import MappingProxyType
from typing import Any, Literal, get_args

import numpy as np

from solver.model.arrays import Bools, Floats, Ints, frozen
from solver.model.columns import Demands, Lanes, Terminals, Vehicles
from solver.model.columns import ProblemError as ProblemError
from solver.model.vehicles import STANDARD, Kinds, LaneMixes, mixes

MAX_TERMINALS = 750
# Sums of products of two inputs must stay far from overflow.
LARGEST_NUMBER = 1e15
MAX_DAYS = 366
MAX_VEHICLES = 6
MAX_DAILY_VEHICLES = 400
NONE = -1

# Every other column lies between 0 and the largest number.
_RANGES: dict[str, tuple[float, float]] = {
    **dict.fromkeys(("capacity", "quantity"), (1 / LARGEST_NUMBER, LARGEST_NUMBER)),
    **dict.fromkeys(("transfer_capacity", "max_hours", "max_transfers", "max_trailers", "service_days"), (0, math.inf)),
    **dict.fromkeys(("ready_time", "due_time"), (0, 36)),
    "utc_offset": (-24, 24),
    **dict.fromkeys(("size", "cost_factor"), (0.001, 1000)),
    "Lanes.volume": (1 / LARGEST_NUMBER, math.inf),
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
    vehicles: Vehicles | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "locked_next", MappingProxyType(dict(self.locked_next)))
        if self.vehicles is not None and not len(self.vehicles):
            object.__setattr__(self, "vehicles", None)
        self._check_rules()
        self._check_terminals()
        self._check_lanes()
        self._check_demands()
        if self.vehicles:
            self._check_vehicles(self.vehicles)

    def __getstate__(self) -> dict[str, Any]:
        """A copy works out the cached properties anew."""
        return {each.name: getattr(self, each.name) for each in fields(self)} | {"locked_next": dict(self.locked_next)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, locked_next=MappingProxyType(state["locked_next"]))

    @property
    def size(self) -> int:
        """The number of terminals."""
        return len(self.terminals)

    @property
    def is_hub(self) -> Bools:
        """For each terminal, whether it may transfer freight and has room for any."""
        return self.terminals.may_transfer & (self.terminals.transfer_capacity > 0)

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

    @cached_property
    def has_volume(self) -> bool:
        return bool(self.demands.volume.any() and np.isfinite(self.lanes.volume).any())

    @cached_property
    def allowed_vehicles(self) -> Bools:
        """[lane, kind]. Without vehicles there is one kind, the standard trailer."""
        allowed = self.lanes.vehicles if self.vehicles else True
        return np.broadcast_to(allowed, (len(self.lanes), len(self.vehicles or STANDARD)))

    @cached_property
    def full_cost(self) -> Floats:
        """For each lane, what the room of one standard trailer costs on its most economical vehicle."""
        if not self.vehicles:
            return self.lanes.cost
        rates = np.where(self.allowed_vehicles, self.vehicles.cost_factor / self.vehicles.size, np.inf)
        return frozen(self.lanes.cost * rates.min(axis=1))

    @property
    def full_rate(self) -> Floats:
        """For each lane, what a unit of freight costs at the least."""
        return self.full_cost / self.lanes.capacity + self.lanes.unit_cost

    @property
    def least_vehicles(self) -> Floats:
        """For each lane, how many vehicles a service runs on each day at the least."""
        return np.maximum(np.ceil(self.lanes.min_frequency / self.days - 1e-9), 0)

    def vehicle_choices(self, least: Floats, lanes: Ints | slice = slice(None)) -> tuple[list[tuple[Kinds, int]], Ints]:
        """The distinct pairs of allowed kinds and least number among these lanes, and which of them each has."""
        given = self.vehicles
        kinds = list(zip(given.size.tolist(), given.cost_factor.tolist(), strict=True) if given else STANDARD)
        codes = self.allowed_vehicles[lanes] @ (1 << np.arange(len(kinds))) + (least.astype(np.int64) << len(kinds))
        distinct, choice = np.unique(codes, return_inverse=True)
        return [
            (tuple((size * (code >> k & 1), cost) for k, (size, cost) in enumerate(kinds)), code >> len(kinds))
            for code in distinct.tolist()
        ], choice.reshape(codes.shape).astype(np.int32)

    def lane_mixes(self, least: Floats) -> LaneMixes:
        """The cheapest mixes of at least so many of each lane's vehicles."""
        choices, choice = self.vehicle_choices(least)
        return LaneMixes(tuple(mixes(*each) for each in choices), frozen(choice, np.int32))

    @cached_property
    def daily_mixes(self) -> LaneMixes:
        """The cheapest mixes for a day's fill of each service."""
        return self.lane_mixes(self.least_vehicles)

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
        lanes.volume = frozen(lanes.volume * days)
        demands.std_dev = frozen(demands.std_dev * math.sqrt(days))
        restated = copy.copy(self)
        vars(restated).update(lanes=lanes, demands=demands, days=1)
        return restated

    def lanes_of(self, following: Ints) -> Ints:
        """[terminal, destination] gives the lane to that entry's next terminal, or -1."""
        return np.where(following == NONE, NONE, self.lane_index[np.arange(self.size)[:, None], following])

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
        columns = ("cost", "capacity", "min_frequency", "hours", "unit_cost", "max_trailers", "volume")
        self._check_pairs("Lane", self.lanes, self.lanes.source, self.lanes.target, columns)

    def _check_demands(self) -> None:
        columns = ("quantity", "std_dev", "max_hours", "max_transfers", "service_days", "volume")
        self._check_pairs("Demand", self.demands, self.demands.origin, self.demands.destination, columns)

    def _check_vehicles(self, vehicles: Vehicles) -> None:
        if self.trailers == "fractional":
            raise ProblemError(
                'Vehicles are counted whole, but trailers is "fractional". Set it to "whole" or "expected".'
            )
        if len(vehicles) > MAX_VEHICLES:
            raise ProblemError(f"There are {len(vehicles)} kinds of vehicle; keep at most {MAX_VEHICLES}.")
        for name in ("size", "cost_factor"):
            if found := _bad_number(vehicles, name):
                raise ProblemError(f"Vehicle {vehicles.names[found[0]]}: {found[1]}")
        try:
            without = ~self.allowed_vehicles.any(axis=1)
        except ValueError:
            shape = f"{len(self.lanes)} lanes and {len(vehicles)} kinds"
            raise ProblemError(f"The lanes' vehicles must be true or false for each of {shape}.") from None
        for wrong, cause in (
            (without, "allows no vehicle. Allow one, or close the lane"),
            (
                self.least_vehicles > MAX_DAILY_VEHICLES,
                f"needs more than {MAX_DAILY_VEHICLES} vehicles a day. Lower its min_frequency, or set days",
            ),
        ):
            if wrong.any():
                raise ProblemError(
                    f"Lane {self.pair_name(self.lanes.source[wrong][0], self.lanes.target[wrong][0])} {cause}."
                )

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
    least, largest = _RANGES.get(f"{type(table).__name__}.{name}") or _RANGES.get(name, (0, LARGEST_NUMBER))
    good = (values >= least) & (values <= largest)
    if good.all():
        return None
    place = int(good.argmin())
    need = (
        f"at most {largest:g}"
        if values[place] > largest
        else "above 0"
        if least > 0 >= values[place]
        else f"{least:g} or more"
    )
    return place, f"{name} is {values[place]:g}; it must be {need}."


def digest_of(problem: Problem) -> str:
    """A hash of every number and rule of the problem, which is the same in any process. Names and units change no cost,
    and are left out."""
    rules = problem.trailers, float(problem.empty_cost_factor), int(problem.days)
    digest = hashlib.sha256(repr(rules).encode() + problem.locked_next_matrix.tobytes())
    for table in filter(None, (problem.terminals, problem.lanes, problem.demands, problem.vehicles)):
        for name, column in sorted(vars(table).items()):
            if isinstance(column, np.ndarray):
                digest.update(f"{name}{column.shape}".encode())
                digest.update(column.tobytes())
    return digest.hexdigest()[:32]
