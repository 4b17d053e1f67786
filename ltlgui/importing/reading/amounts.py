"""Reads the numeric fields of a table under one decimal mark, in the network's units."""

import math
import re
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ltlgui.importing.context import Context
from ltlgui.importing.fields import FIELD_MEASURES, FIELD_UNITS, FIELDS, UNIT_COLUMNS
from ltlgui.importing.findings import TableError, listed, quoted
from ltlgui.importing.numbers import Mark, Reading, read_angle, read_number
from ltlgui.importing.reading.columns import RawColumn, Records, size
from ltlgui.importing.table import Doubt, Reply, Table
from ltlgui.importing.text import is_null, text_of
from ltlgui.importing.units import UNITS, conversion, label_of, unit_key
from ltlgui.project.ranges import AMOUNT, Range
from solver.model.arrays import Floats

_BATCH = 2000
_ALL_SIMPLE = re.compile(r"(?:(?:[1-9]\d{0,2}(?:,\d{3}){1,4}(?=\.)|\d{1,15}+)(?:\.\d\d?+)?+(?:\||\Z))++", re.ASCII)
"""The spelling that fills most long files, and needs none of the care that others do."""
_MARK_NAMES = {".": "point", ",": "comma"}


def read_amounts(records: Records, rules: Mapping[str, Range], context: Context) -> dict[str, Floats]:
    """Reads each numeric field in the network's units, with NaN where a cell is blank or at fault."""
    cells = {name: _Amounts(name, records[name], context) for name in rules if name in records}
    evidence = sum((each.evidence for each in cells.values()), Counter[Mark]())
    return {name: each.numbers(evidence, rules[name], unit_column(records, name)) for name, each in cells.items()}


def unit_column(records: Records, name: str) -> RawColumn | None:
    """The unit of shipments is that of their quantity, not of their distance."""
    return records.get(UNIT_COLUMNS.get(name, "")) if name != "distance" or "quantity" not in records else None


def quantities_of(records: Records, context: Context) -> Floats:
    """Each record's quantity, or 0. Faults are told when the demand itself is read."""
    quantities = read_amounts(records, {"quantity": AMOUNT}, Context(units=context.units))
    return np.nan_to_num(quantities.get("quantity", np.zeros(size(records))))


class _Amounts:
    def __init__(self, name: str, column: RawColumn, context: Context) -> None:
        self._name, self._column, self._context, self._findings = name, column, context, context.findings
        self._target = context.units.get(FIELD_MEASURES.get(name, ""), "")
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
            if _ALL_SIMPLE.fullmatch(text := "|".join(cells)) and text.count("|") == len(cells) - 1:
                values = np.array(list(map(float, text.replace(",", "").split("|"))))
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

    def numbers(self, table_evidence: Counter[Mark], rule: Range, units: RawColumn | None) -> Floats:
        mark = self._mark(table_evidence)
        values = self._values[:, int(mark == ",")].copy()
        if mark is None:
            values[self._ambiguous] = math.nan
        for code in np.flatnonzero(np.isnan(values) & ~np.isnan(self._values).all(axis=1)).tolist() if mark else ():
            others = "the choice is" if self._table.decimal else "other numbers here have"
            self._causes[code] = (
                f"{self._shown(code)} cannot be read with a decimal {_MARK_NAMES[mark or '.']}, which {others}."
            )
        scales = self._scales()
        values *= scales
        for code in np.flatnonzero(~rule.holds(values) & ~np.isnan(values)).tolist():
            self._causes[code] = f"{self._name} {rule.fault(float(values[code]))}."
            values[code] = math.nan
        self._column.report(self._findings, self._causes)
        if units is None or not self._target:
            return values[self._column.codes]
        own = np.array([self._scale(each) if each else np.nan for each in map(unit_key, units.texts)], float)
        causes = {
            code: self._mismatch(text)
            for code, text in enumerate(units.texts)
            if unit_key(text) and np.isnan(own[code])
        }
        units.report(self._findings, causes, "filter")
        if np.isnan(own).any() and not causes and len({*own[~np.isnan(own)]}) > 1:
            self._findings.warn(
                f"{self._table.sheet.title}: the rows without a unit were read as {label_of(self._target)}."
            )
        by_row = own[units.codes] / scales[self._column.codes]
        return values[self._column.codes] * np.where(np.isnan(by_row), 1, by_row)

    def _shown(self, code: int) -> str:
        return quoted(text_of(self._column.values[code]))

    def _mark(self, table_evidence: Counter[Mark]) -> Mark | None:
        """The column's decimal mark. None if nothing settles whether 1.234 is about one or about a thousand."""
        if self._table.decimal:
            return self._table.decimal
        if self.evidence or not len(self._ambiguous):
            return max(self.evidence, key=self.evidence.__getitem__, default=".")
        texts = [text_of(self._column.values[code]) for code in self._ambiguous]
        written: set[Mark] = {"," if "," in text else "." for text in texts}
        separator = self._table.sheet.separator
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
        answers = (
            Reply(f"Decimal {name}", f"--decimal {name}", partial(replace, decimal=mark))
            for mark, name in _MARK_NAMES.items()
        )
        self._context.ask(
            self._table, Doubt(f"{start} is ambiguous: it could be {both}.", (*answers,), True, "decimal")
        )
        return None

    def _scales(self) -> Floats:
        """What converts each distinct value, by the unit beside it or else that of its heading."""
        scales, name, table = np.ones(len(self._values)), self._name, self._table
        if not self._target or name == "cost_per_distance":
            if len(units := sorted(set(self._units.values()))) > 1:
                code = next(code for code, unit in self._units.items() if unit == units[-1])
                self._causes[code] = f"the column mixes the units {listed(units)}. Give every {name} in one unit."
            return scales / (conversion(table.units.get(name, ""), self._target) or 1)
        given = table.units.get(name) or (name == "std_dev" and table.units.get("quantity")) or self._target
        if (scale := self._scale(given)) is None:
            self._ask_for_unit(given)
        scales[:] = scale or 1
        by_unit = {unit: self._scale(unit) for unit in set(self._units.values())}
        for code, unit in self._units.items():
            scales[code] = by_unit[unit] or 1
            if by_unit[unit] is None:
                self._causes[code] = self._mismatch(text_of(self._column.values[code]), unit)
        return scales

    def _scale(self, unit: str) -> float | None:
        scale = None if (unit, self._target) == ("tons", "lb") else conversion(unit, self._target)
        if scale not in (None, 1):
            self._findings.note(
                f"{self._table.sheet.title}: {label_of(unit)} were converted to {label_of(self._target)}."
            )
        return scale

    def _mismatch(self, text: str, unit: str = "") -> str:
        if (unit or unit_key(text), self._target) == ("tons", "lb"):
            return "beside pounds, a ton could be short or metric. Write lb, tonnes or short tons."
        return f"the column mixes units: {quoted(text)} cannot be converted to {label_of(self._target)}."

    def _ask_for_unit(self, given: str) -> None:
        table, name, target = self._table, self._name, label_of(self._target)
        fitting = [each for each in FIELD_UNITS[name] if conversion(each, self._target) and each != "tons"]
        if (given, self._target) == ("tons", "lb"):
            text, fitting = "beside pounds, a ton could be short or metric. Which is it?", ["short_tons", "t"]
        elif given in UNITS or not fitting:
            cause = f"{label_of(given)} cannot be converted to {target}, in which the rest is counted"
            raise TableError(
                f"{table.sheet.title}: {cause}. Give it all in one of them, or leave this column out.", "column"
            )
        else:
            text = f"the unit {quoted(given)} of the {FIELDS[table.kind][name].lower()} is not known. Which is it?"
        self._context.ask(table, Doubt(text, table.unit_answers(name, fitting), True))
