"""Keeps track of the room that is left on the map for lettering."""

from functools import reduce
from operator import or_

from ltlgui.canvas.scene.viewport import Viewport
from solver.model.arrays import Floats

_CELL = 2.0


class Room:
    """Which cells of the frame are taken: a row is the bits of one integer, which makes a test a few operations."""

    def __init__(self, viewport: Viewport, anchor: tuple[float, float]) -> None:
        # The cells move with the map, so that labels keep their sides while it is panned.
        self._left, self._top = (each % _CELL - 40 * _CELL for each in anchor)
        self._rows, self._columns = [0] * int(viewport.height / _CELL + 80), int(viewport.width / _CELL + 80)

    def _cells(self, x: float, y: float, width: float, height: float) -> tuple[range, int]:
        column, row = int((x - self._left) / _CELL), int((y - self._top) / _CELL)
        return range(row, row + int(height / _CELL) + 2), ((4 << int(width / _CELL)) - 1) << column

    def is_free(self, x: float, y: float, width: float, height: float) -> bool:
        rows, bits = self._cells(x, y, width, height)
        return not reduce(or_, self._rows[rows.start : rows.stop], 0) & bits

    def take_points(self, points: Floats) -> None:
        cells = ((points - (self._left, self._top)) / _CELL).astype(int)
        for column, row in cells[((cells >= 0) & (cells < (self._columns, len(self._rows)))).all(axis=1)].tolist():
            self._rows[row] |= 1 << column

    def take(self, x: float, y: float, width: float, height: float) -> None:
        rows, bits = self._cells(x, y, width, height)
        for row in rows:
            self._rows[row] |= bits
