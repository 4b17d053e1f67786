"""Reads a history.csv that is written just as the format says, several times faster than the importer can."""

import datetime
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ltlgui.project.history import DatedFreight, Tell, added_up
from ltlgui.project.ranges import AMOUNT
from solver.model.arrays import Ints

_HEADER = re.compile(r"(?:\xef\xbb\xbf)?date,origin,destination,quantity(,volume)?\n")
_CHUNK_BYTES = 4_000_000


def read_plain_history(path: Path, ids: Sequence[str], warn: Tell) -> DatedFreight | None:
    """Gives None for any other file, and for any fault: the importer then reads it, and names the row."""
    known = np.array([id.encode() for id in ids], bytes)
    # A cell that is too long is cut to one byte more than any id, so it matches none.
    end = f"S{known.itemsize + 1}"
    try:
        # As Latin-1, each byte of the UTF-8 text comes through as it is.
        with path.open(encoding="latin-1") as file:
            if not ids or not (header := _HEADER.fullmatch(file.readline(100))):
                return None
            row = np.dtype(",".join(["S11", end, end, "f8", *["f8"] * bool(header[1])]))
            chunks = []
            while lines := [line for line in file.readlines(_CHUNK_BYTES) if line != "\n"]:
                rows = np.loadtxt(lines, row, comments=None, delimiter=",", quotechar='"', ndmin=1, encoding="latin-1")
                chunks.append(_columns(rows, known))
    except (OSError, ValueError):
        return None
    if not chunks:
        return None
    dates, origin, destination, quantity, *volume = map(np.concatenate, zip(*chunks, strict=True))
    return added_up(dates, origin, destination, quantity, volume[0] if volume else None, warn)


def _columns(rows: NDArray[Any], known: NDArray[np.bytes_]) -> list[NDArray[Any]]:
    dates, origins, destinations, *amounts = (rows[name] for name in rows.dtype.names or ())
    if any(AMOUNT.fault(float(extreme)) for each in amounts for extreme in (each.min(), each.max())):
        raise ValueError("An amount is out of range.")
    # Rows come date by date, so each run of them is parsed once.
    starts = np.flatnonzero(np.append(True, dates[1:] != dates[:-1]))
    texts, which = np.unique(dates[starts], return_inverse=True)
    days = np.array([datetime.date.fromisoformat(text.decode()) for text in texts], "datetime64[D]")
    days = np.repeat(days[which], np.diff(starts, append=len(dates)))
    return [days, _places(origins, known), _places(destinations, known), *(each.copy() for each in amounts)]


def _places(labels: NDArray[np.bytes_], known: NDArray[np.bytes_]) -> Ints:
    order = np.argsort(known).astype(np.int32)
    places: Ints = order[np.searchsorted(known[order], labels) % len(known)]
    if (known[places] != labels).any():
        raise ValueError("A label is no terminal's id.")
    return places
