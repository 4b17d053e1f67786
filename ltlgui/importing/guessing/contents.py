"""What the cells of a column show about it, for tables whose headings say nothing."""

from functools import cached_property
from itertools import combinations

import numpy as np

from ltlgui.importing.checks import on_land
from ltlgui.importing.dates import looks_like_date
from ltlgui.importing.numbers import CURRENCIES, UNITS, Reading, read_angle, read_number
from ltlgui.importing.table import REQUIRED, Kind
from ltlgui.importing.text import is_null, number_key, plain
from solver.model.arrays import Floats

_SAMPLE = 60


def is_number(text: str) -> bool:
    return read_number(text) is not None or read_angle(text) is not None


class Contents:
    def __init__(self, rows: list[list[str]], column: int) -> None:
        self.column = column
        self.cells = [row[column] for row in rows if row[column]]
        self._sample = [cell for cell in self.cells[:_SAMPLE] if not is_null(cell)]

    @cached_property
    def numeric(self) -> bool:
        return sum(map(is_number, self._sample)) > len(self._sample) / 2

    @cached_property
    def dates(self) -> bool:
        return sum(map(looks_like_date, self._sample)) > len(self._sample) / 2

    @property
    def textual(self) -> bool:
        return bool(self._sample) and not self.numeric and not self.dates

    @property
    def whole(self) -> bool:
        return self.numeric and all(cell.isdigit() for cell in self._sample)

    @property
    def amounts(self) -> bool:
        """Numbers that neither count the rows, number the orders nor are money."""
        if not self.whole or len(self._sample) < 3:
            return self.numeric and not self.money
        serial = self._sample == [str(number + 1) for number in range(len(self._sample))]
        lengths = set(map(len, self._sample))
        return not serial and not (len(self._sample) > 8 and self.distinct and len(lengths) == 1 and min(lengths) > 5)

    @property
    def money(self) -> bool:
        return any(reading.unit in CURRENCIES for reading in map(read_number, self._sample[:10]) if reading)

    @cached_property
    def units(self) -> set[str]:
        """The units of measure in it, if it holds little else."""
        units = [UNITS.get(plain(cell).rstrip(".")) for cell in self._sample]
        known = [unit for unit in units if unit and unit not in CURRENCIES]
        return set(known) if len(known) > len(units) / 2 else set()

    @cached_property
    def keys(self) -> set[str]:
        return set(map(number_key, set(self.cells)))

    @property
    def distinct(self) -> bool:
        return len(set(self.cells)) == len(self.cells)

    @cached_property
    def degrees(self) -> Floats:
        """Taking any mark for a decimal one."""
        readings = [read_number(cell) or Reading(read_angle(cell), None) for cell in self.cells]
        return np.array([min(filter(None, each[:2]), key=abs, default=0.0) for each in readings], float)


def fields_by_content(kind: Kind, columns: list[Contents]) -> dict[str, int]:
    columns = [each for each in columns if each.cells]
    if kind == "terminals":
        return _terminal_fields(columns)
    if kind not in ("demand", "lanes"):
        return {name: each.column for name, each in zip(REQUIRED[kind], columns, strict=False)}
    ends = _ends(columns)
    if not ends:
        return {}
    fields = {name: each.column for name, each in zip(REQUIRED[kind], ends, strict=False)}
    first, second = fields.values()
    # A code before each name: 1, Adana, 2, Bolu.
    codes = [each for each in columns if each.column in (first - 1, second - 1) and each.whole and each not in ends]
    amounts = [each for each in columns if each.numeric and each not in ends and (len(codes) < 2 or each not in codes)]
    if amounts:
        after = [each for each in amounts if each.column > second]
        fields["quantity" if kind == "demand" else "distance"] = min(
            after or amounts, key=lambda each: not each.amounts
        ).column
    if kind == "demand" and (dated := [each for each in columns if each.dates]):
        fields["date"] = dated[0].column
    return fields


def _likeness_to_ends(pair: tuple[Contents, Contents]) -> tuple[float, int, int]:
    """Cities are more varied than their states, and unlike shipment numbers they recur."""
    common = len(pair[0].keys & pair[1].keys)
    return min(len(each.keys) for each in pair) * (2 if common else 1), common, sum(not each.distinct for each in pair)


def _ends(columns: list[Contents]) -> tuple[Contents, ...]:
    names = [each for each in columns if each.textual]
    if len(names) >= 2:
        return max(combinations(names[:10], 2), key=_likeness_to_ends)
    pairs = list(combinations([each for each in columns if each.whole or each.textual][:10], 2))
    shared = [len(one.keys & other.keys) / len(one.keys | other.keys) for one, other in pairs]
    return next((pair for pair, share in zip(pairs, shared, strict=True) if share >= max(shared) / 2), ())


def _terminal_fields(columns: list[Contents]) -> dict[str, int]:
    numbers = [each for each in columns if each.numeric]
    names = [each for each in columns if each.textual]
    names = [each for each in names if each.distinct] or names
    fields = {}
    if numbers and numbers[0].whole and (len(numbers) != 2 or not names):
        fields["id"] = numbers.pop(0).column
    elif len(names) >= 2:
        shorter = min(names[:2], key=lambda each: sum(map(len, each.cells)))
        fields["id"] = shorter.column
        names.remove(shorter)
    if names:
        fields["name"] = names[0].column
    fractions = [each for each in numbers if not each.whole]
    if len(numbers) >= 2:
        first, second = (fractions if len(fractions) >= 2 else numbers)[:2]
        axes = ("x", "y")
        one, other = (each.degrees[: min(len(first.cells), len(second.cells))] for each in (first, second))
        if fractions and np.abs([one, other]).max() <= 180 and min(np.abs(one).max(), np.abs(other).max()) <= 90:
            swapped = np.abs(one).max() > 90 or on_land(other, one).sum() > on_land(one, other).sum()
            axes = ("lon", "lat") if swapped and np.abs(other).max() <= 90 else ("lat", "lon")
        fields |= {axes[0]: first.column, axes[1]: second.column}
    return fields
