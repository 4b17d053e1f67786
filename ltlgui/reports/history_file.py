"""A history's nights as history.csv. It can have millions of rows, so each id and each amount is formatted once."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ltlgui.analysis.formatting import format_exact
from ltlgui.project.history import DatedFreight
from ltlgui.reports.csv_files import plain_field
from solver.model.arrays import Floats

_CELLS_AT_ONCE = 500_000


def history_csv(nights: DatedFreight, ids: Sequence[str]) -> bytes | None:
    """A row for each night and pair with freight, or None if no pair is left. An empty night keeps one row, of 0."""
    if not nights.quantity.size:
        return None
    fields = _texts([f",{plain_field(id)}" for id in ids])
    dates, pairs = _texts([f"\r\n{date}" for date in nights.dates]), fields[nights.origin] + fields[nights.destination]
    amounts = {"quantity": nights.quantity} | ({} if nights.volume is None else {"volume": nights.volume})
    parts = [",".join(["date", "origin", "destination", *amounts]).encode()]
    step = max(1, _CELLS_AT_ONCE // len(pairs))
    for first in range(0, len(dates), step):
        written = nights.quantity[first : first + step] > 0
        written[:, 0] |= ~written.any(axis=1)
        night, pair = np.nonzero(written)
        night += first
        columns = dates[night], pairs[pair], *(_amount_texts(each[night, pair]) for each in amounts.values())
        parts.append(b"".join(np.column_stack(columns).ravel().tolist()))
    return b"".join([*parts, b"\r\n"])


def _texts(texts: Sequence[str]) -> NDArray[np.object_]:
    return np.array([text.encode() for text in texts], object)


def _amount_texts(amounts: Floats) -> NDArray[np.object_]:
    distinct, which = np.unique(amounts, return_inverse=True)
    return _texts([f",{format_exact(each)}" for each in distinct.tolist()])[which]
