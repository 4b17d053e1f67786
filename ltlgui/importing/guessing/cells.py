"""What the first cells of a column show about it: the evidence that confirms or refutes what its heading proposes."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from ltlgui.importing.dates import looks_like_date, period_named
from ltlgui.importing.numbers import Reading, read_angle, read_number
from ltlgui.importing.places.candidates import Address, candidates
from ltlgui.importing.places.gazetteer import gazetteer
from ltlgui.importing.sheets.sheet import Sheet
from ltlgui.importing.table import Table
from ltlgui.importing.text import is_null, is_total, number_key
from ltlgui.importing.units import measure_of, unit_named
from solver.model.arrays import Floats

Known = frozenset[str]
"""The `number_key` of each id and name of the terminals, as far as they are known."""

WIDEST = 400
_SAMPLE, _TOWNS_TRIED, _LEAST_PEOPLE = 60, 12, 3000
_CLOCK = re.compile(r"\d\d?[:h]\d\d(:\d\d)?( ?[ap]m)?", re.IGNORECASE)
_BETWEEN_ENDS = (r"\s*(?:-+>|=+>|→|⇒|>+)\s*", r"\s+(?i:to|nach|a|à)\s+", r"\s+[-–—/]\s+", r"\s*[–—~〜～|]\s*", "-", "/")
_COLUMNS: WeakKeyDictionary[Sheet, dict[int, list["ColumnCells"]]] = WeakKeyDictionary()


def is_number(text: str) -> bool:
    return read_number(text) is not None or read_angle(text) is not None


def columns_of(sheet: Sheet, first_row: int) -> list["ColumnCells"]:
    """The columns from this row on. They are kept, since every reading of a sheet looks at the same cells."""
    kept = _COLUMNS.setdefault(sheet, {})
    if first_row not in kept:
        rows = sheet.head[first_row:]
        kept[first_row] = [ColumnCells([row[at] for row in rows], at) for at in range(sheet.width)]
    return kept[first_row]


def table_column(table: Table, *fields: str) -> "ColumnCells | None":
    """The cells of the first of these fields that the table has."""
    places = (table.columns[name] for name in fields if name in table.columns)
    return next((columns_of(table.sheet, table.first_row)[at] for at in places), None)


def unused_columns(table: Table) -> list["ColumnCells"]:
    used = {*table.columns.values(), *table.wide_columns, *(each.column for each in table.filters)}
    return [each for each in columns_of(table.sheet, table.first_row)[:WIDEST] if each.cells and each.at not in used]


class ColumnCells:
    def __init__(self, by_row: list[str], at: int) -> None:
        self.by_row, self.at = by_row, at
        self.cells = list(filter(None, by_row))
        self._sample = [cell for cell in self.cells[:_SAMPLE] if not is_null(cell)]

    def mostly(self, test: Callable[[str], object]) -> bool:
        return sum(bool(test(cell)) for cell in self._sample) > len(self._sample) / 2

    @cached_property
    def numeric(self) -> bool:
        return self.mostly(is_number)

    @cached_property
    def dates(self) -> bool:
        # Serial numbers pass through some dates too.
        return self.mostly(looks_like_date) and not (
            self.whole and sum(map(looks_like_date, self._sample)) < 0.9 * len(self._sample)
        )

    @cached_property
    def clock_times(self) -> bool:
        return self.mostly(_CLOCK.fullmatch)

    @cached_property
    def money(self) -> bool:
        return any(measure_of(each.unit) == "money" for each in map(read_number, self._sample[:10]) if each)

    @cached_property
    def textual(self) -> bool:
        return bool(self._sample) and not (self.numeric or self.dates or self.clock_times)

    @cached_property
    def whole(self) -> bool:
        return self.numeric and all(cell.isdigit() for cell in self._sample)

    @cached_property
    def distinct(self) -> bool:
        return len(set(self.cells)) == len(self.cells)

    @cached_property
    def serial(self) -> bool:
        """Whether it counts the rows or numbers the orders."""
        if not self.whole or len(self._sample) < 3:
            return False
        lengths = set(map(len, self._sample))
        counting = self._sample == [str(number + 1) for number in range(len(self._sample))]
        return counting or (len(self._sample) > 8 and len(lengths) == 1 and min(lengths) > 5)

    @property
    def amounts(self) -> bool:
        return self.numeric and not (self.serial or self.money or self.dates or self.clock_times)

    @cached_property
    def values(self) -> Floats:
        """Its numbers by row, with NaN for any other cell. Beside a plain 850, the mark in 1.250 groups thousands."""
        readings = [read_number(cell) or Reading(read_angle(cell), read_angle(cell)) for cell in self.by_row]
        both = np.array([each[:2] for each in readings], float).reshape(-1, 2)
        point, comma = np.count_nonzero(~np.isnan(both), axis=0)
        if point != comma:
            return both[:, int(comma > point)]
        size = np.nan_to_num(np.abs(both))
        grouped = ((size[:, 0] == size[:, 1]) & (size[:, 0] > 0)).any()
        return np.where((size[:, 0] > size[:, 1]) == grouped, both[:, 0], both[:, 1])

    @cached_property
    def periods(self) -> str:
        """What its cells are the names of, as `period_named` gives it."""
        named = {period_named(cell) for cell in set(self._sample) if not is_total(cell)}
        return named.pop() if len(named) == 1 else ""

    @cached_property
    def units(self) -> set[str]:
        """The units of measure in it, if it holds little else."""
        units = {unit_named(cell) for cell in self._sample} if self.mostly(unit_named) else set()
        return {unit for unit in units if unit and measure_of(unit) != "money"}

    @cached_property
    def keys(self) -> set[str]:
        return set(map(number_key, set(self.cells)))

    def share_of(self, keys: Known | set[str]) -> float:
        return len(self.keys & keys) / max(len(self.keys), 1)

    @cached_property
    def towns(self) -> float:
        """The share of its first different cells that are towns. A code of two letters is no evidence of one."""
        tried = list(dict.fromkeys(self._sample))[:_TOWNS_TRIED] if self.textual else []
        found = (candidates(Address(cell)) for cell in tried if len(cell) > 2 or not cell.isascii())
        sure = sum(any(not each.doubt and each.weight >= _LEAST_PEOPLE for each in towns) for towns in found)
        return sure / max(len(tried), 1)

    def resolves(self, known: Known) -> float:
        """How surely it holds terminals or towns."""
        return max(1.5 * self.share_of(known), self.towns)

    @cached_property
    def regions(self) -> bool:
        return self.textual and all(map(gazetteer().regions_named, set(self._sample)))

    def follows(self, other: "ColumnCells") -> bool:
        """Whether the other's cell tells its own, as a town tells its state."""
        return len({*zip(self.by_row, other.by_row, strict=True)}) <= 1.1 * len({*other.by_row})

    def ratios_to(self, other: "ColumnCells") -> Floats:
        both = (self.values > 0) & (other.values > 0)
        return self.values[both] / other.values[both]

    def is_in_step_with(self, other: "ColumnCells") -> bool:
        """Whether it is the same amount, perhaps in another unit."""
        ratios = self.ratios_to(other)
        return self.cells == other.cells or bool(len(ratios) > 2 and np.ptp(ratios) <= 0.02 * ratios.mean())

    @cached_property
    def halves(self) -> tuple["ColumnCells", "ColumnCells"] | None:
        """The two ends, if nearly every cell holds both."""
        if not self.textual or not (between := between_ends(self._sample)):
            return None
        parts = [[*between.split(cell, 1), ""] for cell in self.by_row]
        return ColumnCells([each[0] for each in parts], self.at), ColumnCells([each[1] for each in parts], self.at)


def between_ends(cells: Sequence[str]) -> re.Pattern[str] | None:
    """What parts the origin from the destination in cells such as "Tulsa -> Omaha" or "TUL-OMA"."""
    patterns = map(re.compile, _BETWEEN_ENDS)
    return next((each for each in patterns if sum(len(each.split(c)) == 2 for c in cells) > 0.7 * len(cells)), None)


def are_weight_breaks(low: ColumnCells, high: ColumnCells) -> bool:
    """Whether the two are the bounds of a tariff's bands, each of which starts where another ends."""
    if not (low.numeric and high.numeric) or len(low.keys) > len(low.cells) / 1.5:
        return False
    known = ~np.isnan(low.values + high.values)
    starts, ends = np.unique(low.values[known]), np.unique(high.values[known])
    if len(starts) < 2 or len(starts) != len(ends) or (low.values >= high.values).any():
        return False
    return bool(ends[-1] > 50 and np.isin(np.ceil(starts[1:] - ends[:-1]), (0, 1)).all())


def likeness_to_ends(one: ColumnCells, other: ColumnCells, known: Known) -> float:
    """How like two ends they are: terminals or towns that recur at the other end, and more varied than states."""
    rows = [(first, second) for first, second in zip(one.by_row, other.by_row, strict=True) if first and second]
    if not rows or sum(first == second for first, second in rows) > 0.6 * len(rows):
        return 0
    if one.distinct and other.distinct and len(rows) > 1 and not one.keys & other.keys:
        return 0.05  # Such as a list of terminals' codes and towns.
    places = min(one.resolves(known), other.resolves(known))
    shared = len(one.keys & other.keys) / min(len(one.keys), len(other.keys))
    variety = min(len(one.keys), len(other.keys), 30) / 300
    return (
        places + shared / (2 if one.textual and other.textual else 3) + variety + (one.textual and other.textual) / 10
    )
