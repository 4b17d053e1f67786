"""A mixed-integer program, put together a block of columns or rows at a time."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.model.arrays import Floats, Longs

Keys = Sequence[NDArray[np.integer]]


class _Block(NamedTuple):
    name: str
    keys: Keys
    lower: Floats
    upper: Floats


class Arrays(NamedTuple):
    """A whole program. The terms of column k are those from `starts[k]` to `starts[k + 1]` in `rows` and `factors`."""

    costs: Floats
    integer: Sequence[bool]
    lower: Floats
    upper: Floats
    row_lower: Floats
    row_upper: Floats
    starts: Longs
    rows: Longs
    factors: Floats


class Program:
    """A program under construction. A block has one member for each position in its `keys`, which also name it:
    `trailers_3_7`."""

    def __init__(self) -> None:
        self._columns: list[_Block] = []
        self._rows: list[_Block] = []
        self._costs: list[Floats] = []
        self._integer: list[bool] = []
        self._terms: list[list[NDArray]] = []

    def columns(
        self,
        name: str,
        keys: Keys,
        *,
        cost: ArrayLike = 0.0,
        lower: ArrayLike = 0.0,
        upper: ArrayLike = math.inf,
        integer: bool = False,
    ) -> Longs:
        numbers = _append(self._columns, name, keys, lower, upper)
        self._costs.append(np.full(len(numbers), cost, float))
        self._integer += [integer] * len(numbers)
        return numbers

    def rows(self, name: str, keys: Keys, *, lower: ArrayLike = -math.inf, upper: ArrayLike = math.inf) -> Longs:
        return _append(self._rows, name, keys, lower, upper)

    def add(self, rows: ArrayLike, columns: ArrayLike, factors: ArrayLike = 1.0) -> None:
        """Adds factor × column to each row. Row -1 stands for none. No row may get the same column twice."""
        terms = np.broadcast_arrays(rows, columns, np.asarray(factors, float))
        kept = (terms[0] >= 0) & (terms[2] != 0)
        self._terms.append([each[kept] for each in terms])

    @property
    def costs(self) -> Floats:
        return np.concatenate(self._costs)

    def column_names(self) -> list[str]:
        return _names(self._columns)

    def row_names(self) -> list[str]:
        return _names(self._rows)

    def arrays(self) -> Arrays:
        rows, columns, factors = (np.concatenate(each) for each in zip(*self._terms, strict=True))
        order = np.argsort(columns, kind="stable")
        starts = np.searchsorted(columns[order], np.arange(_count(self._columns) + 1))
        limits = *_bounds(self._columns), *_bounds(self._rows)
        return Arrays(self.costs, self._integer, *limits, starts, rows[order], factors[order])

    def load(self, *, cost_unit: float = 1.0) -> highspy.Highs:
        """A silent HiGHS that holds the program, with its costs divided by `cost_unit`."""
        arrays, model = self.arrays(), highspy.HighsLp()
        model.col_cost_ = arrays.costs / cost_unit
        model.col_lower_, model.col_upper_ = arrays.lower, arrays.upper
        model.row_lower_, model.row_upper_ = arrays.row_lower, arrays.row_upper
        model.num_col_, model.num_row_ = len(arrays.lower), len(arrays.row_lower)
        kinds = highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger
        model.integrality_ = [kinds[integer] for integer in arrays.integer]
        matrix = model.a_matrix_
        matrix.start_, matrix.index_, matrix.value_ = arrays.starts, arrays.rows, arrays.factors
        highs = highspy.Highs()
        # By default HiGHS drops small factors, refuses large ones and takes large costs for infinite.
        options = {"small_matrix_value": 1e-12, "large_matrix_value": math.inf, "infinite_cost": math.inf}
        for option, value in {"output_flag": False, **options}.items():
            highs.setOptionValue(option, value)
        if highs.passModel(model) == highspy.HighsStatus.kError:
            raise RuntimeError("HiGHS did not accept the program.")
        return highs


def _count(blocks: list[_Block]) -> int:
    return sum(len(block.lower) for block in blocks)


def _append(blocks: list[_Block], name: str, keys: Keys, lower: ArrayLike, upper: ArrayLike) -> Longs:
    first, count = _count(blocks), len(keys[0])
    blocks.append(_Block(name, keys, np.full(count, lower, float), np.full(count, upper, float)))
    return np.arange(first, first + count)


def _bounds(blocks: list[_Block]) -> tuple[Floats, Floats]:
    return np.concatenate([block.lower for block in blocks]), np.concatenate([block.upper for block in blocks])


def _names(blocks: list[_Block]) -> list[str]:
    names: list[str] = []
    for block in blocks:
        pattern = block.name + "_{}" * len(block.keys)
        names += map(pattern.format, *(key.tolist() for key in block.keys))
    return names
