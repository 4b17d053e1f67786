"""The validated, immutable statement of a load planning problem. Terminals are numbered from 0."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from types import MappingProxyType
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.model.arrays import Bools, Floats, Ints, frozen

MAX_TERMINALS = 750
# Sums of products of two inputs must stay far from overflow.
LARGEST_NUMBER = 1e15
NONE = -1

TrailerCounting = Literal["fractional", "whole", "expected"]


class ProblemError(ValueError):
    """The input cannot be used. The message is written for the person who supplied it."""


def _column(values: ArrayLike, size: int, dtype: type, what: str) -> NDArray[Any]:
    try:
        return frozen(np.broadcast_to(np.asarray(values), size), dtype)
    except (TypeError, ValueError):
        raise ProblemError(f"{what} must be one number or {size} numbers.") from None


def _indices(values: ArrayLike, size: int, what: str) -> Ints:
    indices = _column(values, size, np.int32, what)
    if not np.array_equal(indices, np.broadcast_to(np.asarray(values), size)):
        raise ProblemError(f"{what} must be terminal numbers.")
    return indices


class Terminals:
    """One entry for each terminal. A single value stands for all of them."""

    def __init__(
        self,
        names: Sequence[str],
        *,
        may_transfer: ArrayLike = True,
        handling_cost: ArrayLike = 0.0,
        handling_hours: ArrayLike = 0.0,
        transfer_capacity: ArrayLike = math.inf,
    ) -> None:
        self.names = tuple(names)
        size = len(self.names)
        self.may_transfer: Bools = _column(may_transfer, size, np.bool_, "may_transfer")
        self.handling_cost: Floats = _column(handling_cost, size, np.float64, "handling_cost")
        self.handling_hours: Floats = _column(handling_hours, size, np.float64, "handling_hours")
        self.transfer_capacity: Floats = _column(transfer_capacity, size, np.float64, "transfer_capacity")

    def __len__(self) -> int:
        return len(self.names)


class Lanes:
    """The directed candidate lanes. `cost` is per trailer. A lane that is locked closed is simply left out."""

    def __init__(
        self,
        source: ArrayLike,
        target: ArrayLike,
        *,
        cost: ArrayLike,
        capacity: ArrayLike,
        min_frequency: ArrayLike = 1.0,
        hours: ArrayLike = 0.0,
        locked_open: ArrayLike = False,
    ) -> None:
        size = np.size(source)
        self.source: Ints = _indices(source, size, "source")
        self.target: Ints = _indices(target, size, "target")
        self.cost: Floats = _column(cost, size, np.float64, "cost")
        self.capacity: Floats = _column(capacity, size, np.float64, "capacity")
        self.min_frequency: Floats = _column(min_frequency, size, np.float64, "min_frequency")
        self.hours: Floats = _column(hours, size, np.float64, "hours")
        self.locked_open: Bools = _column(locked_open, size, np.bool_, "locked_open")

    def __len__(self) -> int:
        return len(self.source)


class Demands:
    """The freight per period, at most one entry for each ordered pair of terminals."""

    def __init__(
        self,
        origin: ArrayLike,
        destination: ArrayLike,
        *,
        quantity: ArrayLike,
        std_dev: ArrayLike = 0.0,
        max_hours: ArrayLike = math.inf,
        max_transfers: ArrayLike = math.inf,
    ) -> None:
        size = np.size(origin)
        self.origin: Ints = _indices(origin, size, "origin")
        self.destination: Ints = _indices(destination, size, "destination")
        self.quantity: Floats = _column(quantity, size, np.float64, "quantity")
        self.std_dev: Floats = _column(std_dev, size, np.float64, "std_dev")
        self.max_hours: Floats = _column(max_hours, size, np.float64, "max_hours")
        self.max_transfers: Floats = _column(max_transfers, size, np.float64, "max_transfers")

    def __len__(self) -> int:
        return len(self.origin)


@dataclass(frozen=True, eq=False)
class Problem:
    """What `solve` and `evaluate` work on. `locked_next` maps (terminal, destination) to the next terminal."""

    terminals: Terminals
    lanes: Lanes
    demands: Demands
    trailers: TrailerCounting = field(default="fractional", kw_only=True)
    empty_cost_factor: float = field(default=0.0, kw_only=True)
    locked_next: Mapping[tuple[int, int], int] = field(default_factory=dict, kw_only=True)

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
        for (terminal, destination), next_terminal in self.locked_next.items():
            if not all(0 <= each < self.size for each in (terminal, destination, next_terminal)):
                raise ProblemError(f"The lock at {terminal} for {destination} names an unknown terminal.")
            if terminal in (destination, next_terminal):
                raise ProblemError(f"The lock for {self.pair_name(terminal, destination)} leads nowhere.")

    def _check_terminals(self) -> None:
        if self.size > MAX_TERMINALS:
            raise ProblemError(f"The network has {self.size:,} terminals; the most supported is {MAX_TERMINALS}.")
        for name in ("handling_cost", "handling_hours", "transfer_capacity"):
            if found := _bad_number(self.terminals, name):
                raise ProblemError(f"Terminal {self.terminals.names[found[0]]}: {found[1]}")

    def _check_lanes(self) -> None:
        lanes = self.lanes
        self._check_pairs("Lane", lanes, lanes.source, lanes.target, ("cost", "capacity", "min_frequency", "hours"))

    def _check_demands(self) -> None:
        columns = ("quantity", "std_dev", "max_hours", "max_transfers")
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
    positive = name in ("capacity", "quantity")
    largest = math.inf if name in ("transfer_capacity", "max_hours", "max_transfers") else LARGEST_NUMBER
    good = (values >= (1 / LARGEST_NUMBER if positive else 0)) & (values <= largest)
    if good.all():
        return None
    place = int(good.argmin())
    need = f"at most {largest:g}" if values[place] > largest else "above 0" if positive else "0 or more"
    return place, f"{name} is {values[place]:g}; it must be {need}."
