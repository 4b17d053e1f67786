"""Demand and lanes as immutable square matrices in the order of the terminals.

An edit copies only the matrix that it touches, so the undo stack shares the rest.
"""

from dataclasses import dataclass, field, fields, replace
from enum import IntEnum
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ltlgui.project.vehicles import EVERY_VEHICLE
from solver.model.arrays import Bools, Floats, Ints, frozen
from solver.model.problem import NONE


class Lock(IntEnum):
    FREE = 0
    OPEN = 1
    CLOSED = 2


def blank_matrix(blank: Any, size: int) -> NDArray[Any]:
    """A view of one value, which takes no memory."""
    return np.broadcast_to(blank, (size, size))


def reordered(matrix: NDArray[Any], old_places: Ints, blank: object) -> NDArray[Any]:
    """The matrix with row and column k taken from `old_places[k]`, or blank where that is -1."""
    padded = np.full((len(matrix) + 1,) * 2, blank, matrix.dtype)
    padded[:-1, :-1] = matrix
    return frozen(padded[np.ix_(old_places, old_places)])


def new_places(old_places: Ints, old_size: int) -> Ints:
    """Where each old terminal now stands. It gives -1 for one that is gone, and for -1 itself."""
    places = np.full(old_size + 1, NONE, np.int32)
    places[old_places] = np.arange(len(old_places))
    places[NONE] = NONE
    return places


def renumbered(following: Ints, old_places: Ints) -> Ints:
    """Like `reordered`, for a matrix whose values are terminals too."""
    return frozen(new_places(old_places, len(following))[reordered(following, old_places, NONE)])


@dataclass(frozen=True, eq=False)
class PairMatrices:
    """Matrices by pair of terminals. Each has a blank, which stands wherever the user gave no value."""

    def __post_init__(self) -> None:
        for name in self.blanks():
            if (matrix := getattr(self, name)).flags.writeable:
                object.__setattr__(self, name, frozen(matrix))

    @classmethod
    def blanks(cls) -> dict[str, Any]:
        return {each.name: each.metadata["blank"] for each in fields(cls)}

    @classmethod
    def blank(cls, size: int) -> Self:
        return cls(**{name: blank_matrix(blank, size) for name, blank in cls.blanks().items()})

    def given(self, *names: str) -> Bools:
        """The pairs for which any of the named matrices holds something other than its blank."""
        pairs = ((getattr(self, name), self.blanks()[name]) for name in names)
        return np.any([matrix != blank if blank == blank else ~np.isnan(matrix) for matrix, blank in pairs], axis=0)

    def with_cells(self, rows: ArrayLike, columns: ArrayLike, **values: ArrayLike) -> Self:
        """A copy with cells changed, as in `demand.with_cells(0, 1, quantity=5)`. Arrays set many cells."""
        changed = {name: getattr(self, name).copy() for name in values}
        for name, value in values.items():
            changed[name][rows, columns] = value
        return replace(self, **changed)

    def reordered(self, old_places: Ints) -> Self:
        blanks = self.blanks().items()
        return type(self)(**{name: reordered(getattr(self, name), old_places, blank) for name, blank in blanks})

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        pairs = ((getattr(self, name), getattr(other, name)) for name in self.blanks())
        return all(mine is theirs or np.array_equal(mine, theirs, equal_nan=True) for mine, theirs in pairs)


@dataclass(frozen=True, eq=False)
class DemandMatrices(PairMatrices):
    """The demand, as [origin, destination]. A limit of NaN takes the value from the settings."""

    quantity: Floats = field(metadata={"blank": 0.0})
    std_dev: Floats = field(metadata={"blank": 0.0})
    max_hours: Floats = field(metadata={"blank": np.nan})
    max_transfers: Floats = field(metadata={"blank": np.nan})
    service_days: Floats = field(metadata={"blank": np.nan})
    volume: Floats = field(metadata={"blank": np.nan})


@dataclass(frozen=True, eq=False)
class LaneMatrices(PairMatrices):
    """The lanes, as [from, to]. NaN takes the value from the settings and the coordinates."""

    listed: Bools = field(metadata={"blank": False})
    """Whether the lane is a candidate. It is ignored unless the network has `listed_lanes_only`."""
    distance: Floats = field(metadata={"blank": np.nan})
    hours: Floats = field(metadata={"blank": np.nan})
    cost: Floats = field(metadata={"blank": np.nan})
    capacity: Floats = field(metadata={"blank": np.nan})
    min_frequency: Floats = field(metadata={"blank": np.nan})
    lock: NDArray[np.int8] = field(metadata={"blank": np.int8(Lock.FREE)})
    unit_cost: Floats = field(metadata={"blank": np.nan})
    max_trailers: Floats = field(metadata={"blank": np.nan})
    volume: Floats = field(metadata={"blank": np.nan})
    vehicles: NDArray[np.int8] = field(metadata={"blank": np.int8(EVERY_VEHICLE)})
    """The set of vehicles that the lane allows."""
