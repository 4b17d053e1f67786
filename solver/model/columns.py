"""A problem's terminals, lanes, demands and vehicles, as read-only columns. One value stands for a whole column."""

import math
from collections.abc import Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.model.arrays import Bools, Floats, Ints, frozen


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


class _Columns:
    def __setstate__(self, state: dict[str, Any]) -> None:
        """Keeps the arrays read-only through pickling and deep copying."""
        for value in state.values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False
        vars(self).update(state)

    def replaced(self, **columns: Any) -> Self:
        """A copy with other values in these columns."""
        return type(self)(**vars(self) | columns)


class Terminals(_Columns):
    """The terminals. `ready_time` and `due_time` are hours after local midnight, and `utc_offset` is hours ahead of
    Greenwich."""

    def __init__(
        self,
        names: Sequence[str],
        *,
        may_transfer: ArrayLike = True,
        handling_cost: ArrayLike = 0.0,
        handling_hours: ArrayLike = 0.0,
        transfer_capacity: ArrayLike = math.inf,
        ready_time: ArrayLike = 19.0,
        due_time: ArrayLike = 8.0,
        utc_offset: ArrayLike = 0.0,
    ) -> None:
        self.names = tuple(names)
        size = len(self.names)
        self.may_transfer: Bools = _column(may_transfer, size, np.bool_, "may_transfer")
        self.handling_cost: Floats = _column(handling_cost, size, np.float64, "handling_cost")
        self.handling_hours: Floats = _column(handling_hours, size, np.float64, "handling_hours")
        self.transfer_capacity: Floats = _column(transfer_capacity, size, np.float64, "transfer_capacity")
        self.ready_time: Floats = _column(ready_time, size, np.float64, "ready_time")
        self.due_time: Floats = _column(due_time, size, np.float64, "due_time")
        self.utc_offset: Floats = _column(utc_offset, size, np.float64, "utc_offset")

    def __len__(self) -> int:
        return len(self.names)


class Lanes(_Columns):
    """The directed candidate lanes. `cost` is per trailer. A lane that is locked closed is simply left out.

    `volume` is what a trailer holds. `vehicles` says which kinds may run: for all lanes, or by [lane, kind].
    """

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
        unit_cost: ArrayLike = 0.0,
        max_trailers: ArrayLike = math.inf,
        volume: ArrayLike = math.inf,
        vehicles: ArrayLike = True,
    ) -> None:
        size = np.size(source)
        self.source: Ints = _indices(source, size, "source")
        self.target: Ints = _indices(target, size, "target")
        self.cost: Floats = _column(cost, size, np.float64, "cost")
        self.capacity: Floats = _column(capacity, size, np.float64, "capacity")
        self.min_frequency: Floats = _column(min_frequency, size, np.float64, "min_frequency")
        self.hours: Floats = _column(hours, size, np.float64, "hours")
        self.locked_open: Bools = _column(locked_open, size, np.bool_, "locked_open")
        self.unit_cost: Floats = _column(unit_cost, size, np.float64, "unit_cost")
        self.max_trailers: Floats = _column(max_trailers, size, np.float64, "max_trailers")
        self.volume: Floats = _column(volume, size, np.float64, "volume")
        try:
            self.vehicles: Bools = frozen(vehicles, np.bool_)
        except (TypeError, ValueError):
            raise ProblemError("vehicles must be true or false for each lane and kind of vehicle.") from None

    @property
    def max_load(self) -> Floats:
        return self.max_trailers * self.capacity

    @property
    def max_volume(self) -> Floats:
        return np.multiply(self.max_trailers, self.volume, out=self.volume.copy(), where=np.isfinite(self.volume))

    def fill(self, load: Floats | float, volume: Floats | float) -> Floats:
        """How many trailers each lane's freight fills, by quantity or by volume, whichever is more."""
        return np.maximum(load / self.capacity, volume / self.volume)

    def __len__(self) -> int:
        return len(self.source)


class Demands(_Columns):
    """The freight per period, at most one entry for each ordered pair of terminals. The units are only for messages."""

    def __init__(
        self,
        origin: ArrayLike,
        destination: ArrayLike,
        *,
        quantity: ArrayLike,
        std_dev: ArrayLike = 0.0,
        max_hours: ArrayLike = math.inf,
        max_transfers: ArrayLike = math.inf,
        service_days: ArrayLike = math.inf,
        volume: ArrayLike = 0.0,
        quantity_unit: str = "",
        volume_unit: str = "",
    ) -> None:
        size = np.size(origin)
        self.quantity_unit, self.volume_unit = quantity_unit, volume_unit
        self.origin: Ints = _indices(origin, size, "origin")
        self.destination: Ints = _indices(destination, size, "destination")
        self.quantity: Floats = _column(quantity, size, np.float64, "quantity")
        self.std_dev: Floats = _column(std_dev, size, np.float64, "std_dev")
        self.max_hours: Floats = _column(max_hours, size, np.float64, "max_hours")
        self.max_transfers: Floats = _column(max_transfers, size, np.float64, "max_transfers")
        self.service_days: Floats = _column(service_days, size, np.float64, "service_days")
        self.volume: Floats = _column(volume, size, np.float64, "volume")

    def rows(self, chosen: Bools | Ints) -> Self:
        return self.replaced(**{key: each[chosen] for key, each in vars(self).items() if isinstance(each, np.ndarray)})

    @property
    def volume_variance(self) -> Floats:
        """The variance of each demand's volume, which varies in proportion to its quantity."""
        return (self.std_dev * self.volume / self.quantity) ** 2

    def __len__(self) -> int:
        return len(self.origin)


class Vehicles(_Columns):
    """The kinds of vehicle. A vehicle holds `size` standard trailers, and costs `cost_factor` times the lane's cost per
    trailer."""

    def __init__(self, names: Sequence[str], *, size: ArrayLike, cost_factor: ArrayLike) -> None:
        self.names = tuple(names)
        self.size: Floats = _column(size, len(self.names), np.float64, "size")
        self.cost_factor: Floats = _column(cost_factor, len(self.names), np.float64, "cost_factor")

    def __len__(self) -> int:
        return len(self.names)
