"""Finds the labels of a matrix, and what its cells measure."""

from dataclasses import replace
from pathlib import PurePath

from ltlgui.importing.guessing.contents import Contents, is_number
from ltlgui.importing.guessing.lists import TITLE_ROWS, filled_rows, is_units_row
from ltlgui.importing.headings import fits, unit_in
from ltlgui.importing.sheets.sheet import Sheet
from ltlgui.importing.table import FIELDS, MEASURES, Kind, Table
from ltlgui.importing.text import is_null, is_total, number_key
from ltlgui.importing.words import words_of

Labels = tuple[tuple[int, ...], tuple[int, ...]]
"""The header rows and the label columns."""


def mirrored_labels(sheet: Sheet) -> Labels | None:
    """The sure sign of a matrix: a row and a column that name the same terminals, each once."""
    rows = filled_rows(sheet)[:TITLE_ROWS]
    used = [column for column in range(sheet.width) if any(sheet.head[row][column] for row in rows)]
    edges = used[:3] + [at for at in used[3:][-1:] if Contents(sheet.head[rows[0] + 1 :], at).textual]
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
    """Codes and names may stand side by side, on either edge or on both."""
    beside = [each for each in (column - 1, column + 1) if 0 <= each < sheet.width]
    # The first row and column of a symmetric matrix mirror each other too, but that row has a label.
    top = set(map(number_key, filter(None, sheet.head[row])))
    for other_row in near_rows:
        label = sheet.head[other_row][column]
        is_data = other_row > row and (number_key(label) in top or (label and not words_of(label).meanings))
        for other_column in beside:
            if other_row != row and not is_data and _mirrored(sheet, other_row, other_column):
                return tuple(sorted((row, other_row))), tuple(sorted((column, other_column)))
    body = sheet.head[row + 1 :]
    keys = Contents(body, column).keys

    def is_label_column(at: int) -> bool:
        contents, heading = Contents(body, at), sheet.head[row][at]
        named = bool(heading) and not words_of(heading).meanings & {"code", "name", "city", "terminal", "origin"}
        return number_key(heading) not in keys and (contents.textual or (at < column and contents.whole and not named))

    columns = sorted([column, *list(filter(is_label_column, beside))[:1]])
    below = near_rows[-1]
    names_below = below > row and not any(sheet.head[below][at] for at in columns) and _all_words(sheet.head[below])
    return (row, below) if names_below else (row,), tuple(columns)


def _all_words(cells: list[str]) -> bool:
    return not any(map(is_number, cells)) and not is_units_row(cells)


def plain_labels(sheet: Sheet, header_row: int | None = None) -> Labels:
    """For a matrix whose rows and columns name different terminals: the first wide row and the first column."""
    rows = filled_rows(sheet)
    widest = max((sum(map(bool, sheet.head[row])) for row in rows), default=0)
    if header_row is None:
        header_row = next((row for row in rows if sum(map(bool, sheet.head[row])) >= max(2, widest - 2)), 0)
    body = sheet.head[header_row + 1 :]
    first = next((column for column in range(sheet.width) if Contents(body, column).cells), 0)
    second = first + 1 < sheet.width and Contents(body, first + 1).textual
    return (header_row,), (first, first + 1) if second else (first,)


def looks_like_matrix(sheet: Sheet, labels: Labels) -> bool:
    (row,), columns = labels
    if row >= len(sheet.head) or sheet.width <= columns[-1] + 2:
        return False
    body, headings = sheet.head[row + 1 :], sheet.head[row][columns[-1] + 1 :]
    corner = sheet.head[row][columns[0]]
    side = Contents(body, columns[-1])
    labelled = is_null(corner) or (not is_number(corner) and not any(map(is_number, headings)))
    recurring = Contents(body, columns[-1] + 1).keys <= side.keys
    return labelled and not recurring and len(columns) == 1 and side.distinct and (side.textual or not corner)


def is_bare_matrix(sheet: Sheet) -> bool:
    """A square of numbers with nothing on its diagonal."""
    rows = [sheet.head[row] for row in filled_rows(sheet)]
    if len(rows) < 2 or not len(rows) <= sheet.width <= len(rows) + 1 or any(rows[0][len(rows) :]):
        return False
    return all(is_null(row[place]) or not row[place].strip("0.,") for place, row in enumerate(rows)) and all(
        is_number(cell) or is_null(cell) for cell in rows[0]
    )


def matrix_titles(sheet: Sheet, header_rows: tuple[int, ...], label_columns: tuple[int, ...]) -> list[str]:
    """Whatever may say what the matrix holds, the nearest first."""
    corner = [sheet.head[row][column] for row in header_rows for column in label_columns if column < sheet.width]
    above = [cell for row in reversed(sheet.head[: min(header_rows, default=0)]) for cell in row]
    return list(filter(None, [*corner, sheet.name, *above[:200], PurePath(sheet.file).stem]))


def measure_in(kind: Kind, title: str) -> str | None:
    fitting = [fit for fit in fits(kind, title) if fit.field in MEASURES[kind]]
    if fitting:
        return max(fitting, key=lambda fit: fit.score).field
    meanings = words_of(title).meanings
    broad = {"spread": "std_dev", "cost": "cost", "distance": "distance", "time": "hours", "quantity": "quantity"}
    return next((name for meaning, name in broad.items() if meaning in meanings and name in MEASURES[kind]), None)


def matrix_table(sheet: Sheet, kind: Kind, labels: Labels) -> Table:
    header_rows, label_columns = labels
    header_rows = tuple(row for row in header_rows if row < len(sheet.head))
    first_row = max(header_rows, default=-1) + 1
    below = filled_rows(sheet, first_row)
    units = ""
    cells = sheet.head[below[0]] if header_rows and below else []
    if cells and is_units_row(cells) and not any(cells[at].strip("-: ") for at in label_columns if at < sheet.width):
        first_row, units = below[0] + 1, next(filter(None, cells))
    titles = [units, *matrix_titles(sheet, header_rows, label_columns)]
    measure = next(filter(None, (measure_in(kind, title) for title in titles)), None)
    table = Table(sheet, kind, "matrix", header_rows, first_row, {}, label_columns, measure or MEASURES[kind][0])
    table = table.with_unit(table.measure, unit_in(table.measure, *titles))
    if measure is None and kind == "lanes":
        doubt = f"nothing says what the matrix holds, so it was read as {FIELDS[kind][table.measure].lower()}."
        table = replace(table, doubts={table.measure: doubt})
    return replace(table, layout="transposed") if _destinations_down(table) else table


def _destinations_down(table: Table) -> bool:
    """A corner that reads "To \\ From", or "Destination" over the labels with "Origin" over the columns."""
    if not table.header_rows or not table.label_columns or table.label_columns[0] >= table.sheet.width:
        return False
    corner = table.heading(table.label_columns[0])
    first = words_of(corner.replace("\\", "/").partition("/")[0]).meanings
    return "destination" in first and "origin" not in first and "origin" in _meanings_above(table)


def _meanings_above(table: Table) -> set[str]:
    rows = table.sheet.head[max(table.header_rows[0] - 1, 0) : table.header_rows[-1] + 1]
    return {meaning for row in rows for cell in row[:4] for meaning in words_of(cell).meanings}
