"""The guesses that nothing in a table supports, as questions with the answers that settle them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ltlgui.importing.findings import Findings
from ltlgui.importing.guessing.tables import guess_table
from ltlgui.importing.table import COUNTED, EVERY_COLUMN, FIELD_UNITS, FIELDS, KIND, Table

_MATRIX_MEASURES = {"Distances": "distance", "Travel times": "hours", "Costs per trailer": "cost"}


class Question(NamedTuple):
    table: Table
    text: str
    answers: dict[str, Table]
    """The table as each answer leaves it."""


def questions(tables: Sequence[Table], findings: Findings) -> list[Question]:
    """The encoding is not among them, since another one needs the file to be opened again."""
    return [
        Question(table, text, answers)
        for table in tables
        for text, answers in (*_about_guesses(table), *_about_findings(table, findings))
    ]


def _about_guesses(table: Table) -> Iterator[tuple[str, dict[str, Table]]]:
    title, doubts = table.sheet.title, table.doubts
    if KIND in doubts or (table.layout != "list" and table.measure in doubts and table.measure != "hours"):
        lanes = guess_table(table.sheet, "lanes") if table.kind == "demand" else table.sure_of(KIND)
        answers = {label: lanes.with_measure(measure) for label, measure in _MATRIX_MEASURES.items()}
        if "hours" not in answers["Travel times"].units:
            answers["Travel times"] = replace(answers["Travel times"], doubts={"hours": "the times have no unit."})
        demand = table.sure_of(KIND) if table.kind == "demand" else guess_table(table.sheet, "demand")
        yield f"What does the matrix in {title} hold?", {"Demand": demand, **answers}
    elif "hours" in doubts and "hours" not in table.units:
        units = {word.capitalize(): table.with_unit("hours", unit) for unit, word in FIELD_UNITS["hours"].items()}
        yield f"In what unit are the travel times of {title}?", units
    if EVERY_COLUMN in doubts:
        columns = sorted(table.columns.items(), key=lambda each: each[1])
        how = ", ".join(f"{table.column_name(at)} as {FIELDS[table.kind][name].lower()}" for name, at in columns)
        text = f"Is {title} read rightly, with {how}? If not, change the boxes above its columns."
        yield text, {"Yes, that is right": table.sure_of(EVERY_COLUMN)}
    if COUNTED in doubts:
        text = f"No column of {title} holds a quantity. Is each row one shipment? If not, choose the column above."
        yield text, {"Count the rows": table.with_counted_rows()}


def _about_findings(table: Table, findings: Findings) -> Iterator[tuple[str, dict[str, Table]]]:
    for (title, remedy), text in findings.asked.items():
        if title != table.sheet.title:
            continue
        if remedy == "decimal":
            yield text, {"Decimal point": replace(table, decimal="."), "Decimal comma": replace(table, decimal=",")}
        elif remedy == "date_order":
            yield text, {"Day first": replace(table, date_order="dmy"), "Month first": replace(table, date_order="mdy")}
        elif remedy == "hidden_rows":
            choices = {"Include them": True, "Leave them out": False}
            yield text, {label: replace(table, read_hidden_rows=read) for label, read in choices.items()}
        elif remedy == "count_rows":
            yield (
                f"{text} Choose it above the preview, or count the rows.",
                {"Count the rows": table.with_counted_rows()},
            )
