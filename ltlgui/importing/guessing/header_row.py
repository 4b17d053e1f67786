"""Finds the header of a list, and the full heading of each of its columns."""

import re

from ltlgui.importing.dates import looks_like_date
from ltlgui.importing.fields import ADDRESS_PARTS, MEASURES, Kind
from ltlgui.importing.guessing.cells import WIDEST, columns_of, is_number
from ltlgui.importing.heading_words import common_prefix, words_of
from ltlgui.importing.headings import EXACT, proposals
from ltlgui.importing.sheets.sheet import Sheet
from ltlgui.importing.text import is_null, plain
from ltlgui.importing.units import unit_named

TITLE_ROWS = 40
"""How far down a header is looked for."""
_SIDES = {"origin", "destination"}


def is_units_row(cells: list[str]) -> bool:
    """Whether it holds only such as "kg", "(min)" or "-", or is the rule under the header of a Markdown table."""
    bare = (plain(cell).strip("()[] ") for cell in cells)
    return all(
        is_null(each) or re.fullmatch(r"[-:=+ ]+|%|degrees", each) or unit_named(each.split("/")[0]) for each in bare
    )


def _is_value(cell: str) -> bool:
    return is_number(cell) or looks_like_date(cell)


def _widths(sheet: Sheet) -> tuple[dict[int, int], int]:
    """The number of filled cells in each row that has any, and the usual number."""
    counts = {number: sum(map(bool, sheet.head[number])) for number in sheet.filled_rows[:200]}
    return counts, sorted(counts.values())[len(counts) // 2] if counts else 0


def recognised_header(sheet: Sheet, kind: Kind) -> int | None:
    """The row that reads most like a header of this kind. A word that recurs in the cells under it is data."""
    best: tuple[int, float] | None = None
    counts, usual = _widths(sheet)
    for number in sheet.filled_rows[:TITLE_ROWS]:
        prefix = common_prefix(tuple(sheet.head[number]))
        cells = [cell.removeprefix(prefix) for cell in sheet.head[number][:WIDEST]]
        numbers = sum(map(_is_value, filter(None, cells)))
        # The first row of data ends the search: a terminal may well be called Centre or Destination.
        if numbers and best and best[1] >= EXACT:
            break
        scores: dict[str, float] = {}
        for at, cell in enumerate(cells):
            fit = max(proposals(kind, cell), key=lambda each: each.score, default=None)
            others = (row[at] for row in sheet.head[:TITLE_ROWS] if row is not sheet.head[number])
            if fit and not (numbers and (fit.loose or len(cell) < 2 or cell in others)):
                scores[fit.field] = max(scores.get(fit.field, 0), fit.score)
        alone = counts[number] == 1 and max(counts.values()) == 1
        one_will_do = not numbers and (counts[number] > 1 or alone) and max(scores.values(), default=0) > 3
        enough = (len(scores) > 1 or one_will_do) and counts[number] > min(usual / 3, 4)
        if enough and (best is None or sum(scores.values()) > best[1]):
            best = number, sum(scores.values())
    return None if best is None else best[0] + _has_subheadings(sheet, best[0])


def _has_subheadings(sheet: Sheet, row: int) -> bool:
    below = [cell for cell in sheet.head[row + 1] if cell] if row + 1 < len(sheet.head) else []
    known = sum(
        bool(each.meanings) and not each.unknown for each in (words_of(cell) for cell in below if len(cell) > 3)
    )
    return known >= max(3, len(below) * 0.6) and not any(map(is_number, below)) and not is_units_row(below)


def first_wide_row(sheet: Sheet) -> int:
    """The first row that is no title."""
    counts, usual = _widths(sheet)
    return next((number for number, count in counts.items() if count > usual / 2), 0)


def unknown_header(sheet: Sheet) -> int:
    """The row of a header in an unknown language, or -1: a first row of words above numbers or dates."""
    first = first_wide_row(sheet)
    cells = sheet.head[first] if sheet.head else []
    below = (each for each in columns_of(sheet, first + 1) if not is_null(cells[each.at]))
    return first if not any(map(_is_value, cells)) and any(each.numeric or each.dates for each in below) else -1


def grouped_headings(sheet: Sheet, header_row: int) -> list[str]:
    """Joins two rows of headings: "Origin" above "Code" and "Name" gives "Origin Code" and "Origin Name"."""
    group, headings = "", []
    for above, cell in zip(sheet.head[header_row - 1], sheet.head[header_row], strict=True):
        group = above or (group if words_of(cell).meanings <= {"code", "name", "terminal", *ADDRESS_PARTS} else "")
        headings.append(f"{group} {cell}".strip() if group != cell else cell)
    return headings


def with_sides(headings: list[str], kind: Kind) -> list[str]:
    """Gives each bare part of an address to the end on its left, as in "Origin, State, Destination, State".

    A bare heading that stands only once may be about anything, such as the state of an order.
    """
    side, bare = "", dict[int, tuple[str, str]]()
    for at, (meanings, unknown, *_) in enumerate(map(words_of, headings if kind in MEASURES else [])):
        if len(meanings & _SIDES) == 1 and "date" not in meanings:
            (side,) = meanings & _SIDES
        elif side and not unknown and len(parts := meanings - {"code"}) == 1 and parts <= ADDRESS_PARTS.keys():
            bare[at] = side, min(parts)
    paired = {at: side for at, (side, part) in bare.items() if all((each, part) in bare.values() for each in _SIDES)}
    return [f"{paired[at]} {heading}" if at in paired else heading for at, heading in enumerate(headings)]
