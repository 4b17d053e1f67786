"""The limits of a project file, checked before the work that they guard against."""

import numpy as np

from ltlgui.project import history
from ltlgui.project.errors import InputError

MAX_BYTES = 1_000_000_000
# Only packed histories may fill such a file: as plain numbers, it would take many times its size to parse.
MAX_VALUES = 100_000_000
MAX_DEPTH = 16
MAX_CONTAINERS = 2_000_000
# A sparse matrix is a few bytes in the file, and terminals² cells in memory.
MAX_CELLS = 150_000_000
# Three different histories of the largest size, with volumes.
MAX_HISTORY_AMOUNTS = 3 * 2 * history.MAX_CELLS

_NOT_STRUCTURE = bytes(set(range(256)) - set(b'[]{}"'))


def check_limit(count: int, most: int, what: str) -> None:
    if count > most:
        raise InputError(f"It has {count:,} {what}; the most in a project file is {most:,}.")


def check_structure(data: bytes) -> None:
    """Measures JSON without parsing it, since a parser recurses and allocates as deep as the text goes."""
    check_limit(len(data), MAX_BYTES, "bytes")
    check_limit(data.count(b","), MAX_VALUES, "values")
    unescaped = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(unescaped.translate(None, _NOT_STRUCTURE), np.uint8)
    quotes = marks == ord('"')
    brackets = marks[~(quotes | np.logical_xor.accumulate(quotes))]
    opening = (brackets == ord("[")) | (brackets == ord("{"))
    check_limit(int(np.count_nonzero(opening)), MAX_CONTAINERS, "lists and objects")
    steps = np.where(opening[: 2 * MAX_CONTAINERS], 1, -1)
    check_limit(int(steps.cumsum().max(initial=0)), MAX_DEPTH, "levels of nesting")
