"""Reads the terminals' times of day and offsets from Greenwich."""

from typing import Any

from ltlgui.importing.findings import Findings, quoted
from ltlgui.importing.reading.columns import RawColumn, Records
from ltlgui.importing.text import is_null
from ltlgui.project.fields import TERMINAL_FIELDS, Field


def read_clock(records: Records, findings: Findings) -> dict[str, list[Any]]:
    """By field, the value of each record, or None where it is blank."""
    read = {
        key: _values(field, records[key], findings)
        for key, field in TERMINAL_FIELDS.items()
        if field.read and key in records
    }
    return {key: values for key, values in read.items() if values is not None}


def _values(field: Field, column: RawColumn, findings: Findings) -> list[Any] | None:
    """None for a column that was chosen for a heading such as "Ready", and turns out to hold something else."""
    assert field.read is not None
    values: dict[int, Any] = {}
    causes: dict[int, str] = {}
    for code, text in enumerate(column.texts):
        if not is_null(text):
            try:
                values[code] = field.read(text)
                fault = field.rule.fault(values[code])
            except ValueError as error:
                fault = str(error)
            if fault:
                causes[code] = f"{field.key} {fault}."
    table = column.table
    at = table.columns[field.key]
    if causes and table.heading(at).lower().replace(" ", "_") != field.key:
        first = min(causes)
        findings.warn(f"{table.sheet.title}: column {table.column_name(at)} was not used, as {causes[first]}")
        return None
    column.report(findings, causes)
    for code, value in values.items():
        # No place on Earth has such an offset, so 5.3 most likely stands for 5:30.
        if isinstance(value, float) and value % 0.25 and code not in causes:
            findings.warn(f"{table.sheet.title}: the offset {quoted(column.texts[code])} was read as {value:g} hours.")
    return [None if code in causes else values.get(code) for code in column.codes.tolist()]
