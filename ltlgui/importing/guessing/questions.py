"""Asks about each column of a list of demand that could change the freight, and that nothing explains.

A known word can only spare a question. A column in an unknown language is therefore asked about, and never passed over.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations

import numpy as np

from ltlgui.importing.cell_words import CANCELLED, MOVED, is_cancel_flag, is_descriptive
from ltlgui.importing.findings import listed, quoted
from ltlgui.importing.guessing.cells import ColumnCells, Known, likeness_to_ends, table_column, unused_columns
from ltlgui.importing.heading_words import words_of
from ltlgui.importing.sheets.sheet import column_letters
from ltlgui.importing.table import Doubt, Reply, RowFilter, Table
from ltlgui.importing.text import is_null, is_total, plain
from ltlgui.importing.units import UNITS, unit_named

NARROW = 5
"""A list of so few columns goes from left to right: origin, destination, amount. A system's export need not."""
COUNT_ROWS = Reply("Count the rows", "--count-rows", Table.with_counted_rows)
_MOST_ANSWERS, _MOST_STATUSES, _RARE = 5, 8, 1 / 3
_VAGUE = {"shipment", "quantity", "origin", "destination", "per", "x", "y"}
"""Meanings that leave open what a column holds."""
_HOLDS_NAMES = {"party", "terminal", "city", "country", "postcode", "street", "name", "lanes", "money", "cost"}


def _in_view(table: Table, column: ColumnCells) -> str:
    return f"{table.column_name(column.at)}: {', '.join(cell[:24] for cell in [*dict.fromkeys(column.cells)][:3])}"


def _answer(table: Table, columns: dict[str, ColumnCells]) -> Reply:
    places = {name: each.at for name, each in columns.items()}
    flags = (f"--column {table.kind}.{name}={column_letters(at)}" for name, at in places.items())
    label = " → ".join(_in_view(table, each) for each in columns.values())
    return Reply(label, " ".join(flags), partial(Table.with_columns, columns=places))


def which_column(table: Table, field: str, text: str, columns: Sequence[ColumnCells], *more: Reply) -> Doubt:
    return Doubt(text, (*(_answer(table, {field: each}) for each in columns[:_MOST_ANSWERS]), *more), True)


def which_ends(table: Table, text: str, pairs: Sequence[Sequence[ColumnCells]]) -> Doubt:
    return Doubt(text, tuple(_answer(table, dict(zip(table.ends, each, strict=True))) for each in pairs), True)


def with_open_questions(table: Table, known: Known) -> Table:
    """Doubts the quantity, the ends and the date where another column may be meant. Choosing a column settles each."""
    doubts = {
        "quantity": _other_weight(table) or _unknown_unit(table),
        "origin": _other_ends(table, known),
        "date": _other_date(table),
    }
    for name, doubt in doubts.items():
        if doubt and not (name in table.doubts and table.doubts[name].blocking):
            table = table.doubting(name, doubt)
    return table


def _other_weight(table: Table) -> Doubt | None:
    if not (chosen := table_column(table, "quantity")):
        return None
    own = words_of(table.wording(chosen.at))
    narrow = own.meanings == {"quantity"} and (
        table.sheet.width <= NARROW or table.wording(chosen.at).lower() == "quantity"
    )

    def may_be_meant(column: ColumnCells) -> bool:
        words, ratios = words_of(table.wording(column.at)), column.ratios_to(chosen)
        weight, unknown = "weight" in words.meanings, words.unknown and words.meanings <= {*_VAGUE, "unit"}
        sparse = np.count_nonzero(column.values > 0) < np.count_nonzero(chosen.values > 0) / 2
        if not column.amounts or column.is_in_step_with(chosen) or "cost" in words.meanings:
            return False
        if sparse:
            return weight and "weight" not in own.meanings
        if own.meanings and (*words[:2], words.rank) == (*own[:2], own.rank):
            return True
        if "weight" not in own.meanings:
            varied = len(column.keys) > len(chosen.keys) / 2 and not is_descriptive(table.wording(column.at))
            return weight or bool(unknown and varied and not narrow)
        if not own.unknown and (own.rank >= 1.1 or (weight and words.rank < own.rank)):
            return False
        # A billed weight is the real one, or more.
        if own.rank >= 1 and len(ratios) > 5 and ratios.min() == 1 and np.mean(ratios == 1) > 0.15:
            return False
        return weight or bool(unknown and len(ratios) and np.mean(np.abs(np.log(ratios)) < 0.5) > 0.7)

    others = [*filter(may_be_meant, unused_columns(table))][: _MOST_ANSWERS - 1]
    text = "several columns could be the quantity. Which is it?"
    return which_column(table, "quantity", text, [chosen, *others]) if others else None


def _unknown_unit(table: Table) -> Doubt | None:
    chosen, unit = table_column(table, "quantity"), table.units.get("quantity", "kg")
    if not chosen or "weight" not in table.meanings(chosen.at):
        return None
    if unit in UNITS and not re.search(r"00|thousand|\b(?:tsd|mil)\b|千(?!克)", plain(table.heading(chosen.at))):
        return None
    as_it_is = _answer(table, {"quantity": chosen})._replace(label="Leave the numbers as they are")
    text = f"the unit of column {table.column_name(chosen.at)} is not known. Which is it?"
    return Doubt(
        text,
        (*table.unit_answers("quantity", ("kg", "lb", "t", "short_tons", "quintals", "cwt", "kips")), as_it_is),
        True,
    )


def _other_ends(table: Table, known: Known) -> Doubt | None:
    one, other = (table_column(table, end, f"{end}_name", f"{end}_city", f"{end}_postcode") for end in table.ends)
    if not one or not other:
        return None
    ends, terminals = (one, other), min(one.share_of(known), other.share_of(known)) > 0.5
    free = [
        each
        for each in unused_columns(table)[:40]
        if table.meanings(each.at) <= {*_VAGUE, "terminal", "code", "lanes", "city"}
        and (each.share_of(known) > 0.5 or (each.textual and not terminals and not each.regions))
        and not any(each.follows(end) and end.follows(each) for end in ends)
        and (words_of(table.wording(each.at)).unknown or "city" not in table.meanings(each.at))
    ]
    # Towns beside terminals' codes are the customers'. Firms are more than their towns, and terminals fewer.
    coded = all("terminal" in table.meanings(end.at) for end in ends)
    few = [each for each in free if each.share_of(known) > 0.5 or (not coded and len(each.keys) <= len(one.keys))]
    pairs = [pair for pair in combinations(few, 2) if likeness_to_ends(*pair, known) > 0.45][:2]
    pairs += [pair[::-1] for pair in pairs if "origin" not in table.meanings(pair[0].at)]
    # A heading with an unknown word may be that of the payer's town, or of a hub on the way.
    for side, end in enumerate(ends):
        if not pairs and words_of(table.wording(end.at)).unknown:
            places = (each for each in free if each.share_of(end.keys) > 0.5 and words_of(table.wording(each.at))[1])
            pairs = [(one, each) if side else (each, other) for each in places][:2]
    text = "other columns hold places too. Where does the freight start and end?"
    return which_ends(table, text, [ends, *pairs]) if pairs else None


def _other_date(table: Table) -> Doubt | None:
    """The reader asks this only where the dates are used."""
    if not (chosen := table_column(table, "date")):
        return None
    own = words_of(table.wording(chosen.at))
    if own.rank >= 1 and "destination" not in own.meanings and ("origin" in own.meanings or not own.unknown):
        return None
    dated = (each for each in unused_columns(table) if each.dates and words_of(table.wording(each.at)).unknown)
    others = [each for each in dated if "destination" not in table.meanings(each.at) and each.cells != chosen.cells]
    text = "several columns hold dates. On which did the freight leave?"
    return which_column(table, "date", text, [chosen, *others]) if others else None


def row_questions(table: Table) -> Iterator[Doubt | None]:
    """Asks about the unused columns that may tell which rows are freight, or in what unit. A filter settles each."""
    quantity, ends = table_column(table, "quantity"), [*filter(None, (table_column(table, end) for end in table.ends))]
    for column in unused_columns(table):
        rows = zip(column.by_row, *(end.by_row for end in ends), strict=True)
        values = Counter(cell for cell, *places in rows if all(places) and cell != table.heading(column.at))
        if not 1 < len(values) <= _MOST_STATUSES or column.dates or column.clock_times:
            continue
        if quantity and "unit" not in table.columns and _may_be_units(table, column, quantity):
            text = f"column {table.column_name(column.at)} may give each row's unit. Does it?"
            yield which_column(table, "unit", text, [column], _filter(table, column.at, [], "No, all have one unit"))
        elif "status" in table.meanings(column.at) or is_cancel_flag(table.heading(column.at)):
            yield which_rows(table, column.at, values)
        elif _is_vague(table, column, "type", "region") and not (
            column.regions or column.periods or column.mostly(_is_unit)
        ):
            (_, usual), *_, (_, rarest) = values.most_common()
            marks = rarest <= _RARE * values.total() and usual >= max(
                4, values.total() * (0.35 + 0.35 * column.numeric)
            )
            of_places = column.towns >= 0.6 or any(column.follows(end) and len(end.keys) < usual for end in ends)
            if marks and not of_places and not (quantity and _counts_pieces(column, quantity)):
                yield which_rows(table, column.at, values)


def _counts_pieces(column: ColumnCells, quantity: ColumnCells) -> bool:
    """Whether it has several numbers that grow with the quantity, as the codes of a status do not."""
    both = np.array([column.values, quantity.values])[:, (column.values > 0) & (quantity.values > 0)]
    return len({*both[0]}) > 2 and len({*both[1]}) > 2 and np.corrcoef(both)[0, 1] > 0.5


def _is_unit(cell: str) -> bool:
    return len(cell) > 1 and bool(unit_named(cell))


def _is_vague(table: Table, column: ColumnCells, *harmless: str) -> bool:
    """Whether neither its heading nor its cells say what it holds. A word may be found in an unknown one by chance."""
    meanings, unknown, *_ = words_of(table.wording(column.at))
    telling = meanings & _HOLDS_NAMES if unknown and column.textual else meanings - {*_VAGUE, "code", *harmless}
    return not (telling or is_descriptive(table.wording(column.at)) or all(map(is_descriptive, {*column.cells})))


def _may_be_units(table: Table, column: ColumnCells, quantity: ColumnCells) -> bool:
    """Whether its heading or its cells say so, or the quantities beside its values differ in size."""
    beside = abs(column.at - quantity.at) == 1
    if not column.textual or len(column.keys) < 2 or not _is_vague(table, column, "unit", "weight"):
        return False
    if len(column.units & {"kg", "lb", "t", "tons"}) > 1 or (beside and "unit" in table.meanings(column.at)):
        return True
    groups = (quantity.values[(np.array(column.by_row) == cell) & (quantity.values > 0)] for cell in {*column.cells})
    sizes = [np.median(each) for each in groups if len(each) > 2]
    return len(sizes) > 1 and max(sizes) > (1.8 if beside and len(column.keys) == 2 else 100) * min(sizes)


def which_rows(table: Table, at: int, values: Counter[str]) -> Doubt | None:
    """Asks which rows are freight, unless each value is that of most rows, or known to have moved or not."""
    texts = [text for text, _ in values.most_common() if not is_total(text)]
    cancelled = [text for text in texts if CANCELLED.search(plain(text)) and at == table.columns.get("status")]
    others = [text for text in texts if text not in cancelled]
    unclear = [
        text
        for text in others
        if 2 * values[text] <= values.total() and not is_null(text) and not MOVED.search(plain(text))
    ]
    if not unclear or len(others) < 2:
        return None
    choices = [[], *([each] for each in unclear[:_MOST_STATUSES]), *[unclear] * (1 < len(unclear) < len(others))]
    dropped = ([*cancelled, *each] for each in choices)
    answers = (_filter(table, at, each, f"All but {listed(map(quoted, each))}" if each else "All") for each in dropped)
    found = listed((f"{quoted(text)} ({values[text]:,})" for text in texts), _MOST_STATUSES)
    text = f"column {table.column_name(at)} may mark loads that never moved: {found}. Which rows are freight?"
    return Doubt(text, (*answers,), True, "filter")


def _filter(table: Table, at: int, dropped: Sequence[str], label: str) -> Reply:
    column = table.heading(at) if re.fullmatch(r"[\w .#/()-]+", table.heading(at)) else column_letters(at)
    flags = " ".join(f'--drop "{column}={value}"' for value in dropped) or f'--keep "{column}=*"'
    return Reply(label, flags, partial(Table.with_filters, filters=[RowFilter(at, (*dropped,) or ("*",), not dropped)]))
