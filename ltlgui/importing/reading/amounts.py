"""Reads the numeric fields of a table under one decimal mark, in the network's units."""

import math
import re
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from ltlgui.importing.context import Context
from ltlgui.importing.findings import TableError, listed, quoted
from ltlgui.importing.numbers import HOURS, KILOMETRES, Mark, Reading, read_angle, read_number
from ltlgui.importing.reading.columns import RawColumn, Records
from ltlgui.importing.table import FIELD_UNITS, Table
from ltlgui.importing.text import is_null, text_of
from ltlgui.importing.volume_units import convertible_to
from ltlgui.project.ranges import Range
from solver.model.arrays import Floats

_BATCH = 2000
_ALL_SIMPLE = re.compile(r"(?:\d{1,15}+(?:\.\d\d?+)?+(?:\||\Z))++", re.ASCII)
"""The spelling that fills most long files, and needs none of the care that others do."""
_MARK_NAMES = {".": "point", ",": "comma"}


def read_amounts(
    records: Records, rules: Mapping[str, Range], context: Context, unit: str = "km", volume_unit: str = ""
) -> dict[str, Floats]:
    """NaN where a cell is blank or at fault. `unit` is that of the network's distances."""
    cells = {name: _Amounts(name, records[name], context) for name in rules if name in records}
    evidence = sum((each.evidence for each in cells.values()), Counter[Mark]())
    return {
        name: each.numbers(evidence, rules[name], volume_unit if name == "volume" else unit)
        for name, each in cells.items()
    }


class _Amounts:
    def __init__(self, name: str, column: RawColumn, context: Context) -> None:
        self._name, self._column, self._findings = name, column, context.findings
        self._table: Table = column.table
        self._is_angle = name.rpartition("_")[2] in ("lat", "lon")
        self._units: dict[int, str] = {}
        self._causes: dict[int, str] = {}
        batches = [np.zeros((0, 2))]
        for start in range(0, len(column.values), _BATCH):
            context.progress(f"Reading the numbers of {self._table.sheet.title}", start / len(column.values))
            batches.append(self._read_batch(start, column.values[start : start + _BATCH]))
        self._values = np.concatenate(batches)
        """Under a decimal point and under a decimal comma."""
        point, comma = ~np.isnan(self._values.T)
        self._ambiguous = np.flatnonzero(point & comma & (self._values[:, 0] != self._values[:, 1]))
        self.evidence = +Counter[Mark]({".": int((point & ~comma).sum()), ",": int((comma & ~point).sum())})

    def _read_batch(self, start: int, cells: list[Any]) -> Floats:
        # A workbook's cells may be no text, and a text may be empty or hold a bar.
        with suppress(TypeError, ValueError):
            if _ALL_SIMPLE.fullmatch("|".join(cells)):
                values = np.array(list(map(float, cells)))
                return np.column_stack([values, np.where(["." in cell for cell in cells], np.nan, values)])
        both: list[float | None] = []
        for code, cell in enumerate(cells, start):
            if isinstance(cell, float) and math.isfinite(cell):
                both += cell, cell
            else:
                with_point, with_comma, unit = self._read(code, text_of(cell))
                both += with_point, with_comma
                if unit:
                    self._units[code] = unit
        return np.array(both, float).reshape(-1, 2)

    def _read(self, code: int, text: str) -> Reading:
        if reading := read_number(text):
            return reading
        if self._is_angle and (degrees := read_angle(text)) is not None:
            return Reading(degrees, degrees)
        if text.startswith("#"):
            self._causes[code] = f"{quoted(text)} is the error of a formula, not a number."
        elif not is_null(text):
            finite = "finite " * bool(re.fullmatch(r"(?i)[-+]?(inf|infinity|nan|∞|[\d.]+e\+?\d+)", text))
            self._causes[code] = f"{self._name} is {quoted(text)}; it must be a {finite}number."
        return Reading(None, None)

    def numbers(self, table_evidence: Counter[Mark], rule: Range, unit: str) -> Floats:
        mark = self._mark(table_evidence)
        values = self._values[:, int(mark == ",")].copy()
        if mark is None:
            values[self._ambiguous] = math.nan
        for code in np.flatnonzero(np.isnan(values) & ~np.isnan(self._values).all(axis=1)).tolist() if mark else ():
            others = "the choice is" if self._table.decimal else "other numbers here have"
            self._causes[code] = (
                f"{self._shown(code)} cannot be read with a decimal {_MARK_NAMES[mark or '.']}, which {others}."
            )
        values *= self._scales(unit)
        for code in np.flatnonzero(~rule.holds(values) & ~np.isnan(values)).tolist():
            self._causes[code] = f"{self._name} {rule.fault(float(values[code]))}."
            values[code] = math.nan
        self._column.report(self._findings, self._causes)
        return values[self._column.codes]

    def _shown(self, code: int) -> str:
        return quoted(text_of(self._column.values[code]))

    def _mark(self, table_evidence: Counter[Mark]) -> Mark | None:
        """None if nothing settles whether 1.234 is about one or about a thousand."""
        if self._table.decimal:
            return self._table.decimal
        if self.evidence or not len(self._ambiguous):
            return max(self.evidence, key=self.evidence.__getitem__, default=".")
        texts = [text_of(self._column.values[code]) for code in self._ambiguous]
        written: set[Mark] = {"," if "," in text else "." for text in texts}
        separator, title = self._table.sheet.separator, self._table.sheet.title
        planar = self._name in ("x", "y") and ("." in written or separator == ";")
        if len(written) == 1 and (self._is_angle or planar):
            return written.pop()
        # A format that pads 1.200 with zeros would pad 850 too, so beside a plain 850 it groups thousands.
        plain = self._values[self._values[:, 0] == self._values[:, 1], 0]
        grouped = len(written) == 1 and plain.any() and any(text.endswith("0") for text in texts)
        first = int(np.argmax(self._column.codes == self._ambiguous[0]))
        start = f"{self._column.place(first)}: {quoted(texts[0])}"
        with_point, with_comma = self._values[self._ambiguous[0]]
        # With commas between its cells, a file is in the format of a network folder, which has decimal points.
        if separator == "," and written == {"."} and table_evidence.keys() <= {"."}:
            if plain.any() and not table_evidence and len(texts) > 1:
                self._findings.warn(f"{start} was read as {with_point:g}, not {with_comma:g}.", "decimal")
            return "."
        if len(table_evidence) == 1:
            return next(iter(table_evidence))
        if grouped or (separator == "," and written == {","} and plain.any() and len(texts) > 2):
            small, large = sorted((with_point, with_comma), key=abs)
            self._findings.warn(f"{start} was read as {large:g}, not {small:g}.", "decimal")
            return "," if "." in written else "."
        both = f"{with_point:g} (with a decimal point) or {with_comma:g} (with a decimal comma)"
        self._findings.ask(
            title, f"{start} is ambiguous: it could be {both}. Choose the decimal mark.", "decimal", True
        )
        return None

    def _scales(self, target: str) -> Floats:
        scales = np.ones(len(self._values))
        if self._name == "cost_per_distance":
            return scales * KILOMETRES[target] / KILOMETRES[self._table.units.get(self._name, target)]
        if self._name not in FIELD_UNITS or not target:
            if len(units := sorted(set(self._units.values()))) > 1:
                code = next(code for code, unit in self._units.items() if unit == units[-1])
                self._causes[code] = f"the column mixes the units {listed(units)}. Give every {self._name} in one unit."
            return scales
        measures = {"distance": (KILOMETRES, target), "volume": (convertible_to(target), target)}
        sizes, own = measures.get(self._name, (HOURS, "h"))
        given, names = self._table.units.get(self._name, own), FIELD_UNITS[self._name]
        if given not in sizes:
            raise TableError(
                f"{self._table.sheet.title}: {names[given]} cannot be converted to {names[own]}, the unit of the "
                "network's volumes. Give all volumes in one of them, or leave this column out.",
                "column",
            )
        scales[:] = sizes[given] / sizes[own]
        converted = {given}
        for code, unit in self._units.items():
            if unit in sizes:
                scales[code] = sizes[unit] / sizes[own]
                converted.add(unit)
            else:
                self._causes[code] = f"{self._shown(code)} is not in {listed(names[each] for each in sizes)}."
        for unit in sorted(converted - {own}):
            self._findings.note(f"{self._table.sheet.title}: {names[unit]} were converted to {names[own]}.")
        return scales
