"""The sparse matrices of a project file, which its scenarios refer to by number."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ltlgui.project.fields import Field
from ltlgui.project.matrices import PairMatrices
from ltlgui.project.ranges import Range
from ltlgui.storage.file_limits import MAX_CELLS, check_limit
from ltlgui.storage.json_node import JsonNode, below
from solver.model.arrays import Bools, frozen

Matrices = TypeVar("Matrices", bound=PairMatrices)


class MatrixWriter:
    """Stores each distinct matrix once, however many scenarios have it."""

    def __init__(self) -> None:
        self.stored: list[dict[str, Any]] = []
        self._numbers: dict[tuple[str, bytes], int] = {}

    def add(self, name: str, matrix: NDArray[Any], given: Bools) -> int:
        key = name, hashlib.sha256(matrix.tobytes()).digest()
        if key not in self._numbers:
            self._numbers[key] = len(self.stored)
            cells = np.flatnonzero(given)
            values = matrix.ravel()[cells].astype(float)
            plain = values.astype(np.int64) if (values == np.floor(values)).all() else values
            self.stored.append({"size": len(matrix), "cells": cells.tolist(), "values": plain.tolist()})
        return self._numbers[key]

    def add_table(self, table: PairMatrices, names: Iterable[str]) -> dict[str, int]:
        given = {name: table.given(name) for name in names}
        return {name: self.add(name, getattr(table, name), cells) for name, cells in given.items() if cells.any()}


class MatrixReader:
    """Builds each matrix once, so that scenarios share in memory what they share in the file."""

    def __init__(self, node: JsonNode) -> None:
        node.of_kind(list)
        self._stored = node
        self._built: dict[tuple[str, str, int], NDArray[Any]] = {}
        self._cells = 0

    def table(
        self, kind: type[Matrices], given: dict[str, JsonNode], fields: Mapping[str, Field], size: int
    ) -> Matrices:
        blanks = kind.blanks()
        stored = {key: self.matrix(node, key, size, blanks[key], fields[key].range) for key, node in given.items()}
        return replace(kind.blank(size), **stored)

    def matrix(self, reference: JsonNode, name: str, size: int, blank: Any, rule: Range) -> NDArray[Any]:
        node = self._stored.entry(reference)
        key = node.place, name, size
        if key not in self._built:
            self._cells += size**2
            check_limit(self._cells, MAX_CELLS, "matrix cells")
            self._built[key] = _filled(np.full((size, size), blank), node, rule)
        return self._built[key]


def _filled(matrix: NDArray[Any], node: JsonNode, rule: Range) -> NDArray[Any]:
    given, size = node.members(("size", "cells", "values")), len(matrix)
    given["size"].within(Range(f"{size}, the number of terminals in its scenario", size, size))
    cells = given["cells"].numbers(below(size**2)).astype(np.intp)
    if (np.diff(cells) <= 0).any():
        given["cells"].refuse("must be in rising order, each cell once")
    matrix.ravel()[cells] = given["values"].numbers(rule, len(cells))
    return frozen(matrix)
