"""Finds the labels of a matrix, and what its cells measure."""

from dataclasses import replace
from functools import partial
from pathlib import PurePath

import numpy as np

from ltlgui.importing.fields import FIELDS, MEASURES, Kind
from ltlgui.importing.findings import quoted
from ltlgui.importing.guessing.cells import columns_of, is_number
from ltlgui.importing.guessing.header_row import TITLE_ROWS, is_units_row, recognised_header
from ltlgui.importing.heading_words import words_of
from ltlgui.importing.headings import proposals, unit_in
from ltlgui.importing.sheets.sheet import Sheet
from ltlgui.importing.table import EVERY_COLUMN, Doubt, Layout, Reply, Table
from ltlgui.importing.text import is_null, is_total, number_key

Labels = tuple[tuple[int, ...], tuple[int, ...]]
"""The header rows and the label columns."""


def guess_matrix(as_list: Table, layout: Layout | None, header_row: int | None) -> Table | None:
    """Reads the sheet as a matrix. None if it reads better as the given list, and `layout` does not say otherwise."""
    sheet, labels = as_list.sheet, mirrored_labels(as_list.sheet)
    if as_list.wide_field == "destination" and as_list.dated and layout is None:
        return None
    ends = [at for name, at in as_list.columns.items() if name.partition("_")[0] in as_list.ends]
    named = {meaning for at in ends for meaning in as_list.meanings(at)} >= {"origin", "destination"}
    # A row of a short list may mirror a column by chance, but then it has an origin and a destination.
    by_chance = (
        labels and named and as_list.first_row <= labels[0][0] and all(sheet.head[labels[0][0]][at] for at in ends)
    )
    if labels and (by_chance or header_row not in (None, labels[0][0])):
        labels = None
    if labels is None:
        bare = header_row == -1 or (header_row is None and _is_bare_matrix(sheet))
        labels = ((), ()) if bare else _plain_labels(sheet, header_row)
        sure = as_list.wide_field == "period" and (
            not as_list.missing
            and EVERY_COLUMN not in as_list.doubts
            and recognised_header(sheet, as_list.kind) is not None
        )
        likely = _is_bare_matrix(sheet) if bare else _looks_like_matrix(sheet, labels)
        if layout is None and (named or sure or not likely):
            return None
    table = _matrix_table(sheet, as_list.kind, labels)
    return replace(table, layout=layout or table.layout)


def mirrored_labels(sheet: Sheet) -> Labels | None:
    """The sure sign of a matrix: a row and a column that name the same terminals, each once."""
    rows = sheet.filled_rows[:TITLE_ROWS]
    used = [column for column in range(sheet.width) if any(sheet.head[row][column] for row in rows)]
    edges = used[:3] + [at for at in used[3:][-1:] if columns_of(sheet, rows[0] + 1)[at].textual]
    for place, row in enumerate(rows):
        for column in edges:
            if _mirrored(sheet, row, column):
                return _with_second_labels(sheet, rows[max(place - 1, 0) : place + 2], row, column)
        if sum(map(is_number, sheet.head[row][:6])) >= 2 and place >= 8:
            break
    return None


def _mirrored(sheet: Sheet, row: int, column: int) -> bool:
    cells = sheet.head[row]
    if is_number(cells[column]):
        return False
    across = [cell for at, cell in enumerate(cells) if cell and at != column and not is_total(cell)]
    down = [each[column] for each in sheet.head[row + 1 :] if each[column] and not is_total(each[column])]
    if len(set(down)) < 0.7 * len(down) or len(set(across)) < 0.6 * len(across):
        return False
    top, side = set(map(number_key, across)), set(map(number_key, down))
    return number_key(cells[column]) not in side and len(top & side) >= max(2, min(len(across), len(down)) / 2)


def _with_second_labels(sheet: Sheet, near_rows: list[int], row: int, column: int) -> Labels:
    """Adds a second row or column of labels, where codes and names stand side by side."""
    beside = [each for each in (column - 1, column + 1) if 0 <= each < sheet.width]
    # The first row and column of a symmetric matrix mirror each other too, but that row has a label.
    top = set(map(number_key, filter(None, sheet.head[row])))
    for other_row in near_rows:
        label = sheet.head[other_row][column]
        is_data = other_row > row and (number_key(label) in top or (label and not words_of(label).meanings))
        for other_column in beside:
            if other_row != row and not is_data and _mirrored(sheet, other_row, other_column):
                return tuple(sorted((row, other_row))), tuple(sorted((column, other_column)))
    body = columns_of(sheet, row + 1)
    keys = body[column].keys

    def is_label_column(at: int) -> bool:
        contents, heading = body[at], sheet.head[row][at]
        named = bool(heading) and not words_of(heading).meanings & {"code", "name", "city", "terminal", "origin"}
        return number_key(heading) not in keys and (contents.textual or (at < column and contents.whole and not named))

    columns = sorted([column, *list(filter(is_label_column, beside))[:1]])
    below = near_rows[-1]
    names_below = below > row and not any(sheet.head[below][at] for at in columns) and _all_words(sheet.head[below])
    return (row, below) if names_below else (row,), tuple(columns)


def _all_words(cells: list[str]) -> bool:
    return not any(map(is_number, cells)) and not is_units_row(cells)


def _plain_labels(sheet: Sheet, header_row: int | None = None) -> Labels:
    """The labels of a matrix whose edges name different terminals: the first wide row and the first column."""
    rows = sheet.filled_rows
    widest = max((sum(map(bool, sheet.head[row])) for row in rows), default=0)
    if header_row is None:
        header_row = next((row for row in rows if sum(map(bool, sheet.head[row])) >= max(2, widest - 2)), 0)
    body = columns_of(sheet, header_row + 1)
    first = next((column for column in range(sheet.width) if body[column].cells), 0)
    second = first + 1 < sheet.width and body[first + 1].textual
    return (header_row,), (first, first + 1) if second else (first,)


def _looks_like_matrix(sheet: Sheet, labels: Labels) -> bool:
    (row,), columns = labels
    if row >= len(sheet.head) or sheet.width <= columns[-1] + 2:
        return False
    body, headings = columns_of(sheet, row + 1), sheet.head[row][columns[-1] + 1 :]
    corner = sheet.head[row][columns[0]]
    side = body[columns[-1]]
    labelled = is_null(corner) or (not is_number(corner) and not any(map(is_number, headings)))
    recurring = body[columns[-1] + 1].keys <= side.keys
    worded = sum(each.textual or each.dates for each in body[columns[-1] + 1 :]) > len(headings) / 5
    return (
        labelled and not (recurring or worded) and len(columns) == 1 and side.distinct and (side.textual or not corner)
    )


def _is_bare_matrix(sheet: Sheet) -> bool:
    """Whether it is a square of numbers with nothing on its diagonal."""
    rows = [sheet.head[row] for row in sheet.filled_rows]
    if len(rows) < 2 or not len(rows) <= sheet.width <= len(rows) + 1 or any(rows[0][len(rows) :]):
        return False
    return all(is_null(row[place]) or not row[place].strip("0.,") for place, row in enumerate(rows)) and all(
        is_number(cell) or is_null(cell) for cell in rows[0]
    )


def titles(table: Table) -> list[str]:
    """Whatever may say what the matrix holds, the nearest first."""
    sheet = table.sheet
    corner = [sheet.head[row][at] for row in table.header_rows for at in table.label_columns if at < sheet.width]
    above = [cell for row in reversed(sheet.head[: min(table.header_rows, default=0)]) for cell in row]
    return list(filter(None, [*corner, sheet.name, *above[:200], PurePath(sheet.file).stem]))


def is_unnamed(table: Table) -> bool:
    """Whether it is a matrix that is taken for demand only because nothing says what it holds."""
    is_matrix = table.kind == "demand" and table.layout != "list" and not table.period
    return is_matrix and not any(measure_in("demand", title) for title in titles(table))


def is_symmetric(table: Table) -> bool:
    """Whether it is the same both ways, within a tenth. Half of the matrix may be blank."""
    columns, at = columns_of(table.sheet, table.first_row), max(table.label_columns, default=-1)
    rows = [row - table.first_row for row in table.sheet.filled_rows if row >= table.first_row][:30]
    across = {number_key(table.heading(each.at)): each for each in columns[at + 1 :]}
    mirrors = [across.get(number_key(columns[at].by_row[row])) for row in rows] if at >= 0 else [*columns[: len(rows)]]
    known = [row for row, each in zip(rows, mirrors, strict=False) if each]
    cells = np.array([each.values[known] for each in mirrors if each]).reshape(len(known), len(known))
    both = (cells > 0) & (cells.T > 0)
    return bool(np.isclose(cells[both], cells.T[both], rtol=0.1).mean() > 0.9 if both.any() else (cells > 0).any())


def measure_answers(lanes: Table) -> tuple[Reply, ...]:
    def answer(label: str, measure: str) -> Reply:
        table = replace(lanes.with_measure(measure), doubts={})
        if measure == "hours" and "hours" not in table.units:
            table = table.doubting("hours", Doubt("in what unit are the times?", table.unit_answers("hours")))
        return Reply(label, f"--lanes {table.sheet.file} --measure lanes={measure}", lambda _: table)

    return answer("Distances", "distance"), answer("Travel times", "hours"), answer("Costs per trailer", "cost")


def measure_in(kind: Kind, title: str) -> str | None:
    fitting = [fit for fit in proposals(kind, title) if fit.field in MEASURES[kind]]
    if fitting:
        return max(fitting, key=lambda fit: fit.score).field
    meanings = words_of(title).meanings
    broad = {"spread": "std_dev", "cost": "cost", "distance": "distance", "time": "hours", "quantity": "quantity"}
    return next((name for meaning, name in broad.items() if meaning in meanings and name in MEASURES[kind]), None)


def _matrix_table(sheet: Sheet, kind: Kind, labels: Labels) -> Table:
    header_rows, label_columns = labels
    header_rows = tuple(row for row in header_rows if row < len(sheet.head))
    first_row = max(header_rows, default=-1) + 1
    below = [row for row in sheet.filled_rows if row >= first_row]
    units = ""
    cells = sheet.head[below[0]] if header_rows and below else []
    if cells and is_units_row(cells) and not any(cells[at].strip("-: ") for at in label_columns if at < sheet.width):
        first_row, units = below[0] + 1, next(filter(None, cells))
    table = Table(sheet, kind, "matrix", header_rows, first_row, {}, label_columns)
    texts = [units, *titles(table)]
    measure = next(filter(None, (measure_in(kind, title) for title in texts)), None)
    table = replace(table, measure=measure or MEASURES[kind][0])
    unit = unit_in(table.measure, *(each for each in texts if words_of(each).units))
    table = table.with_unit(table.measure, unit)
    if measure is None and kind == "lanes":
        doubt = f"nothing says what the matrix holds, so it was read as {FIELDS[kind][table.measure].lower()}."
        table = table.doubting(table.measure, Doubt(doubt, measure_answers(table)))
    return replace(table, layout="transposed") if _destinations_down(table) else table


def _corner(table: Table) -> list[frozenset[str]]:
    """What each part of the corner cell means, as in "From \\ To"."""
    corner = table.heading(table.label_columns[0]) if table.label_columns else ""
    parts = (part.strip() for part in corner.replace("\\", "/").split("/"))
    return [words_of(part).meanings | words_of(part.partition(" ")[0]).meanings for part in parts]


def _destinations_down(table: Table) -> bool:
    """Whether the corner reads "To \\ From", or "Destination" is over the labels and "Origin" over the columns."""
    if _corner(table)[0] & {"origin", "destination"} != {"destination"}:
        return False
    rows = table.sheet.head[max(table.header_rows[0] - 1, 0) : table.header_rows[-1] + 1]
    return any("origin" in words_of(cell).meanings for row in rows for cell in row[:4])


def with_direction_asked(table: Table) -> Table:
    """Asks which way the freight runs, where the corner names both edges and no known word puts origins in rows."""
    first, *rest = _corner(table)
    parted = table.label_columns and "\\" in table.heading(table.label_columns[0])
    if not parted or table.layout != "matrix" or "origin" in first or "destination" in rest[-1]:
        return table
    ways: dict[str, Layout] = {"In the rows": "matrix", "In the columns": "transposed"}
    answers = (
        Reply(label, f"--layout demand={way}", partial(Table.with_layout, layout=way)) for label, way in ways.items()
    )
    text = f"the corner reads {quoted(table.heading(table.label_columns[0]))}. Where are the origins?"
    return table.doubting("layout", Doubt(text, (*answers,), True))
