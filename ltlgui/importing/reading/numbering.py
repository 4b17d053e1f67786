"""Numbers the distinct cells of a long column in the order in which they first appear."""

from array import array
from collections import defaultdict
from collections.abc import Sequence
from itertools import count

import numpy as np

from ltlgui.importing.text import Cell
from solver.model.arrays import Ints

_CHUNK = 20_000


class CellNumbering:
    def __init__(self) -> None:
        self._numbers: dict[Cell, int] = defaultdict(count().__next__)
        self._codes = array("i")

    def add(self, cells: Sequence[Cell]) -> None:
        self._codes.extend(map(self._numbers.__getitem__, cells))

    def finish(self) -> tuple[list[Cell], Ints]:
        """The distinct cells, and the number of each cell that was added."""
        return list(self._numbers), np.array(self._codes, np.int32)


class TextNumbering:
    """Does the same for text alone, by sorting hashes, which is over twice as fast as a large dictionary.

    Two of a million different texts share their 64-bit hash in about one of thirty million files.
    """

    def __init__(self) -> None:
        self._values: list[Cell] = []
        self._known, self._numbers = np.zeros(0, np.int64), np.zeros(0, np.int32)
        """The hashes of the values in rising order, and the number of each."""
        self._waiting: list[Cell] = []
        self._hashes = [np.zeros(0, np.int64)]
        self._codes = [np.zeros(0, np.int32)]

    def add(self, cells: Sequence[Cell]) -> None:
        self._waiting += cells
        self._hashes.append(np.fromiter(map(hash, cells), np.int64, len(cells)))
        if len(self._waiting) >= _CHUNK:
            self._number_waiting()

    def finish(self) -> tuple[list[Cell], Ints]:
        self._number_waiting()
        return self._values, np.concatenate(self._codes)

    def _number_waiting(self) -> None:
        hashes, firsts, which = np.unique(np.concatenate(self._hashes), return_index=True, return_inverse=True)
        places = np.searchsorted(self._known, hashes)
        # No hash is -1, so that stands for "beyond the last".
        new = np.append(self._known, -1)[places] != hashes
        numbers = np.append(self._numbers, np.int32(0))[places]
        in_order = np.flatnonzero(new)[np.argsort(firsts[new])]
        numbers[in_order] = len(self._values) + np.arange(len(in_order))
        self._values += map(self._waiting.__getitem__, firsts[in_order].tolist())
        self._known = np.insert(self._known, places[new], hashes[new])
        self._numbers = np.insert(self._numbers, places[new], numbers[new])
        self._codes.append(numbers[which])
        self._waiting, self._hashes = [], [np.zeros(0, np.int64)]
