"""Columns that give the unit of each row's quantity or distance."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ltlgui.importing.findings import Findings, listed, quoted
from ltlgui.importing.numbers import KILOGRAMS, KILOMETRES, UNITS
from ltlgui.importing.reading.columns import RawColumn, Records, size
from ltlgui.importing.text import is_null, plain
from ltlgui.importing.volume_units import convertible_to
from solver.model.arrays import Floats


def _unit(text: str) -> str:
    return "" if is_null(text) else UNITS.get(plain(text).rstrip("."), plain(text))


def weight_unit(records: Records, name: str = "quantity") -> str:
    """The unit of weight in the heading of this field, or "" if it has none."""
    table = records[name].table
    heading = table.heading(table.columns[name]) if name in table.columns else ""
    words = plain(heading).replace("_", " ").replace("(", " ").replace("[", " ").strip(")]. ").split()
    return next((unit for unit in map(_unit, words) if unit in KILOGRAMS), "")


def common_unit(tables: Sequence[Records]) -> str:
    """The unit of the demand: kilograms or pounds if any row has them, else that of most rows, or "" if none says."""
    rows = Counter[str]()
    for records in tables:
        if column := records.get("unit"):
            for text, count in zip(column.texts, np.bincount(column.codes).tolist(), strict=False):
                rows[_unit(text)] += count
        elif "quantity" in records:
            rows[weight_unit(records)] += size(records)
    return max(filter(None, rows), key=lambda unit: (unit in ("kg", "lb"), rows[unit]), default="")


def quantity_scales(records: Records, unit: str, findings: Findings) -> Floats | float:
    """What turns each record's quantity into `unit`."""
    title = records["quantity"].table.sheet.title
    if "unit" not in records:
        own = weight_unit(records)
        if own in ("", unit):
            return 1.0
        if unit not in KILOGRAMS or (unit, own) == ("lb", "t"):
            findings.warn(f"{title} is in {own} and other demand in {unit}, and they were added up as they are.")
            return 1.0
        findings.warn(f"{title}: {own} were converted to {unit}, the unit of the other demand.")
        return KILOGRAMS[own] / KILOGRAMS[unit]
    column = records["unit"]
    # Beside pounds a ton may be 2,000 of them or 2,205.
    tons = [code for code, text in enumerate(column.texts) if unit == "lb" and plain(text) in ("ton", "tons", "t")]
    column.report(findings, dict.fromkeys(tons, "beside pounds, a ton could be short or metric. Write lb or tonnes."))
    if unit:
        findings.note(f"The demand is in {unit}.")
    return _scales(column, KILOGRAMS if unit in KILOGRAMS else {unit: 1.0}, unit, findings)


def distance_scales(records: Records, unit: str, findings: Findings) -> Floats:
    """For distances that were already turned from the unit in their heading into `unit`."""
    column = records["unit"]
    return _scales(column, KILOMETRES, column.table.units.get("distance", unit), findings)


def volume_scales(records: Records, unit: str, findings: Findings) -> Floats:
    """Like `distance_scales`."""
    given = records["volume"].table.units.get("volume", unit)
    return _scales(records["volume_unit"], convertible_to(given), given, findings)


def _scales(column: RawColumn, sizes: dict[str, float], target: str, findings: Findings) -> Floats:
    units = [_unit(text) for text in column.texts]
    causes = {
        code: f"the column mixes units: {quoted(column.texts[code])} cannot be converted to {target}."
        for code, unit in enumerate(units)
        if unit and unit not in sizes
    }
    column.report(findings, causes, "column")
    title = column.table.sheet.title
    if others := sorted(set(units) & sizes.keys() - {target}):
        findings.note(f"{title}: {listed(others)} were converted to {target}.")
        if "" in units:
            findings.warn(f"{title}: the rows without a unit were read as {target}.")
    return np.array([sizes[unit] / sizes[target] if unit in sizes else 1.0 for unit in units])[column.codes]
