"""Array types, and the read-only copies that keep problems and plans immutable."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Bools = NDArray[np.bool_]
Records = NDArray[np.void]
Record = Any
Amount = TypeVar("Amount", float, Floats)

wide: Any = np.int64
"""Widens a stored number, so that a kernel is compiled for one integer type only."""
unsigned: Any = np.uint32
"""For an index, which spares a kernel the test for negative ones."""


def frozen(values: ArrayLike, dtype: DTypeLike | None = None) -> NDArray[Any]:
    array = np.array(values, dtype=dtype, order="C")
    array.flags.writeable = False
    return array


def aligned_zeros(shape: int | tuple[int, ...], dtype: DTypeLike) -> NDArray[Any]:
    """An array that starts on a cache line, so that no vector load straddles two."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    raw = np.zeros(size + 64, np.uint8)
    skip = -raw.ctypes.data % 64
    return raw[skip : skip + size].view(dtype).reshape(shape)


def record_type(**fields: DTypeLike) -> np.dtype:
    return np.dtype(list(fields.items()), align=True)


def set_fields(records: Records, where: Any = ..., **values: Any) -> Records:
    """Writes each value to the field of its name, in the records that `where` picks."""
    for name, value in values.items():
        records[name][where] = value
    return records
