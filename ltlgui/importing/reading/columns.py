"""The cells of a table, by field. Each distinct value is held, parsed and reported once, however many rows have it."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress, count

import numpy as np

from ltlgui.importing.cell_words import Meaning, by_key
from ltlgui.importing.fields import MEASURES
from ltlgui.importing.findings import MOST_ERRORS, Findings, Remedy, quoted
from ltlgui.importing.table import Table
from ltlgui.importing.text import Cell, is_null, name_key, text_of
from solver.model.arrays import Bools, Ints


@dataclass(frozen=True, eq=False)
class RawColumn:
    """One field's cells. Record k has `values[codes[k]]`, which stands in the sheet at `rows[k]` and `places[k]`."""

    table: Table
    values: list[Cell]
    codes: Ints
    rows: Ints
    places: Ints

    @cached_property
    def texts(self) -> list[str]:
        return [text_of(value) for value in self.values]

    @property
    def title(self) -> str:
        return self.table.sheet.title

    def text(self, record: int) -> str:
        return text_of(self.values[self.codes[record]])

    def place(self, record: int) -> str:
        return self.table.place(int(self.rows[record]), int(self.places[record]))

    def where(self, test: Callable[[str], object]) -> Bools:
        return np.array([bool(test(text)) for text in self.texts], bool)[self.codes]

    def taken(self, keep: Bools) -> "RawColumn":
        codes = self.codes[keep]
        used = np.bincount(codes, minlength=len(self.values)) > 0
        renumbered = (np.cumsum(used, dtype=np.int32) - 1)[codes]
        values = list(compress(self.values, used.tolist()))
        return replace(self, values=values, codes=renumbered, rows=self.rows[keep], places=self.places[keep])

    def report_where(self, findings: Findings, test: Callable[[str], object], cause: str) -> None:
        self.report(findings, {code: cause for code, text in enumerate(self.texts) if test(text)})

    def report(self, findings: Findings, causes: Mapping[int, str], *remedies: Remedy) -> None:
        """Tells one error for each of the values, at the first cell that holds it.

        Where there is no other remedy and the rows of freight or lanes are few, they can be left out.
        """
        if not causes:
            return
        if not remedies and self.table.layout == "list" and self.table.kind in MEASURES:
            bad = np.flatnonzero(np.isin(self.codes, list(causes)))
            if 0 < len(bad) <= max(len(self.codes) / 5, min(5, len(self.codes) / 2)):
                rows = zip(self.rows[bad].tolist(), map(causes.__getitem__, self.codes[bad].tolist()), strict=True)
                findings.bad_rows.setdefault(self.table.sheet.title, {}).update(rows)
                findings.remedies.add("bad_rows")
        codes, firsts, counts = np.unique(self.codes, return_index=True, return_counts=True)
        at_fault = np.flatnonzero(np.isin(codes, list(causes)))
        findings.untold_errors += max(len(at_fault) - MOST_ERRORS, 0)
        for each in at_fault[np.argsort(firsts[at_fault])][:MOST_ERRORS]:
            more = f" (and {counts[each] - 1:,} more)" if counts[each] > 1 and self.table.layout == "list" else ""
            findings.error(f"{self.place(firsts[each])}{more}: {causes[codes[each]]}", *remedies)


Records = dict[str, RawColumn]


def read_keywords(
    column: RawColumn, name: str, spellings: Mapping[Meaning, str], blank: Meaning, findings: Findings
) -> list[Meaning]:
    """The meaning of each of the column's distinct values."""
    known, choices = by_key(spellings), ", ".join(words.split()[0] for words in spellings.values())
    causes = {
        code: f"{name} is {quoted(text)}; it must be {choices} or empty."
        for code, text in enumerate(column.texts)
        if name_key(text) not in known and not is_null(text)
    }
    column.report(findings, causes, "column")
    return [known.get(name_key(text), blank) for text in column.texts]


def taken(records: Records, keep: Bools) -> Records:
    return records if keep.all() else {name: column.taken(keep) for name, column in records.items()}


def combinations(codes: Sequence[Ints]) -> tuple[Ints, Ints]:
    """Numbers the distinct rows of several columns. Gives the first record of each, and the number of each record."""
    combined, room = np.zeros(len(codes[0]), np.int64), 1
    for each in codes:
        count = int(each.max(initial=0)) + 1
        if room * count >= 2**62:
            combined, room = np.unique(combined, return_inverse=True)[1], len(combined)
        combined, room = combined * count + each, room * count
    _, firsts, numbers = np.unique(combined, return_index=True, return_inverse=True)
    return firsts.astype(np.int32), numbers.astype(np.int32)


def joined(columns: Sequence[RawColumn], join: Callable[..., str]) -> RawColumn:
    """One column that `join` makes from the texts of several."""
    firsts, numbers = combinations([each.codes for each in columns])
    return replace(
        columns[0], values=[join(*(each.text(first) for each in columns)) for first in firsts], codes=numbers
    )


def any_column(records: Records) -> RawColumn:
    return next(iter(records.values()))


def size(records: Records) -> int:
    return len(next(iter(records.values())).codes)


def left_out(column: RawColumn, which: Bools, reason: str) -> str:
    """The summary's line on records that were left out."""
    count, first = int(which.sum()), int(which.argmax())
    thing = ("row" if column.table.layout == "list" else "cell") + " was" * (count == 1) + "s were" * (count != 1)
    start = f" ({'the first is ' * (count > 1)}row {column.rows[first] + 1})" if column.table.layout == "list" else ""
    return f"{column.table.sheet.title}: {count:,} {thing} left out{start}: {reason}."


def without(records: Records, which: Bools, reason: str, tell: Callable[[str], None]) -> Records:
    """Leaves records out, and tells why."""
    if which.any():
        tell(left_out(any_column(records), which, reason))
    return taken(records, ~which)


_CHUNK = 50_000


class CellNumbering:
    def __init__(self) -> None:
        self._numbers: dict[Cell, int] = defaultdict(count().__next__)
        self._codes = array("i")

    def add(self, cells: Iterable[Cell]) -> None:
        self._codes.extend(map(self._numbers.__getitem__, cells))

    def finish(self) -> tuple[list[Cell], Ints]:
        """The distinct cells, and the number of each cell that was added."""
        return list(self._numbers), np.array(self._codes, np.int32)


class TextNumbering:
    """Numbers distinct texts by sorting their hashes, which is over twice as fast as a large dictionary.

    Two of a million different texts share their 64-bit hash in about one of thirty million files.
    """

    def __init__(self) -> None:
        self._values: list[Cell] = []
        self._known, self._numbers = np.array([np.iinfo(np.int64).max]), np.zeros(1, np.int32)
        """The hashes of the values in rising order, and the number of each. The last only marks the end."""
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
        new, numbers = self._known[places] != hashes, self._numbers[places]
        in_order = np.flatnonzero(new)[np.argsort(firsts[new])]
        numbers[in_order] = len(self._values) + np.arange(len(in_order))
        self._values += map(self._waiting.__getitem__, firsts[in_order].tolist())
        self._known = np.insert(self._known, places[new], hashes[new])
        self._numbers = np.insert(self._numbers, places[new], numbers[new])
        self._codes.append(numbers[which])
        self._waiting, self._hashes = [], [np.zeros(0, np.int64)]
