"""Scores each way to read a whole sheet, as a list or a matrix of each kind of table, and takes the best."""

from itertools import pairwise
from pathlib import PurePath
from typing import NamedTuple

from ltlgui.importing.fields import MEASURES, REQUIRED, Kind
from ltlgui.importing.guessing import matrices
from ltlgui.importing.guessing.cells import Known, are_weight_breaks, columns_of, is_number, likeness_to_ends
from ltlgui.importing.guessing.header_row import recognised_header
from ltlgui.importing.guessing.lists import guess_list
from ltlgui.importing.guessing.unnamed import repeats_pairs
from ltlgui.importing.heading_words import words_of
from ltlgui.importing.headings import VEHICLE, proposals
from ltlgui.importing.sheets.sheet import Sheet
from ltlgui.importing.table import KIND, Doubt, Layout, Reply, Table
from ltlgui.importing.text import number_key, plain
from ltlgui.project.fields import SETTING_FIELDS, TERMINAL_FIELDS

_KIND_WORDS: dict[Kind, set[str]] = {
    "settings": {"setting"},
    "locks": {"lock"},
    "plan": {"plan"},
    "demand": {"quantity", "weight", "volume", "count", "spread", "shipment"},
    "lanes": {"lanes", "distance", "time", "cost", "km", "mi", "h"},
    "terminals": {"terminal", "city"},
    "prefixes": {"prefix"},
}
"""What the name of a sheet or a file says of it, the most specific first."""
GOOD = 1.5
"""The least score of a sheet that is read without having been asked for."""
_MIRRORED, _TITLE, _CLOSE = 3.0, 0.35, 0.1


class Scored(NamedTuple):
    score: float
    table: Table


def guess_table(
    sheet: Sheet,
    kind: Kind,
    layout: Layout | None = None,
    header_row: int | None = None,
    exact: bool = False,
    known: Known = frozenset(),
) -> Table:
    """Reads a sheet as this kind. `layout` and `header_row` (-1 for none) are guessed unless given."""
    table = guess_list(sheet, kind, header_row, exact, known)
    if kind in MEASURES and layout != "list":
        table = matrices.guess_matrix(table, layout, header_row) or table
        table = matrices.with_direction_asked(table) if kind == "demand" and not (layout or exact) else table
    above = (list(filter(None, row[:20])) for row in sheet.head[: min(table.header_rows, default=table.first_row)])
    if header_row is None and (data := sum(len(row) >= 3 and any(map(is_number, row)) for row in above)):
        table = table.doubting(
            "header", Doubt(f"{data:,} of the rows above the header look like data, and were left out.")
        )
    if "hours" in table.measures and "hours" not in table.units and "hours" not in table.doubts:
        text = "the travel time has no unit in its heading, so plain numbers were read as hours."
        table = table.doubting("hours", Doubt(text, table.unit_answers("hours")))
    return table.with_named_period()


def kind_named(name: str) -> Kind | None:
    meanings = words_of(name).meanings
    return (
        "lanes" if "cost" in meanings else next((kind for kind, words in _KIND_WORDS.items() if meanings & words), None)
    )


def best_reading(sheet: Sheet, known: Known = frozenset()) -> Scored:
    """Where the two best are demand and lanes, and close, the table comes with that question."""
    title = sheet.name or PurePath(sheet.file).stem
    named = (
        "vehicles" if VEHICLE.search(plain(title)) else kind_named(sheet.name) or kind_named(PurePath(sheet.file).stem)
    )
    demand = guess_table(sheet, "demand", known=known)
    readings = []
    if demand.layout != "list":
        titled = next((kind for kind in map(kind_named, matrices.titles(demand)) if kind in MEASURES), None)
        matrix = guess_table(sheet, "lanes") if titled == "lanes" else demand
        if matrices.mirrored_labels(sheet):
            return Scored(_MIRRORED, matrix)
        across = {number_key(demand.heading(at)) for at in range(sheet.width)}
        readings.append(Scored(1.2 + 0.5 * bool(titled) + (len(across & known) > len(across) / 2), matrix))
    for kind in (each for each in REQUIRED if each not in MEASURES or demand.layout == "list"):
        table = demand if kind == "demand" else guess_table(sheet, kind, "list", known=known)
        score = _score(table, demand, known)
        readings.append(Scored(score + (_TITLE if score else 0.01) * (kind == named) - (kind == "locks") / 4, table))
    best, second = sorted(readings, key=lambda each: (-each.score, each.table is not demand))[:2]
    # Where no reading is good, the user had best hear what it lacks as demand.
    best = best if best.score > 0.55 else Scored(best.score, demand)
    pairs = [each for each in sorted(readings, key=lambda each: -each.score) if each.table.kind in MEASURES]
    question = "is it demand or lanes?" * (
        pairs == [best, second] and best.score - second.score < _CLOSE and best.score > 2.5
    )
    if demand.layout == "list" and not demand.missing and (breaks := _weight_breaks(demand)):
        best = pairs[0]
        question = f"columns {breaks} look like a tariff's weight breaks. Leave it out, or say what it holds."
    answers = tuple(kind_answer(each.table.kind.capitalize(), each.table) for each in pairs)
    return Scored(best.score, best.table.doubting(KIND, Doubt(question, answers, True, "kind"))) if question else best


def kind_answer(label: str, table: Table) -> Reply:
    return Reply(label, f"--{table.kind} {table.sheet.file}", lambda _: table)


def _score(table: Table, demand: Table, known: Known) -> float:
    """Scores a reading: about 1 for each essential field that heading and cells agree on, and more for the whole."""
    columns, cells = table.columns, columns_of(table.sheet, table.first_row)
    named = {
        name
        for name, at in columns.items()
        if any(each.field == name for each in proposals(table.kind, table.wording(at)))
    } | {name for name, at in columns.items() if name.partition("_")[0] in table.meanings(at)}
    if table.kind in MEASURES:
        return _score_of_pairs(table, demand, named, known)
    if table.missing:
        return 0
    shipments = demand.dated and not demand.missing
    if table.kind == "terminals":
        labels = [cells[columns[name]] for name in ("id", "name") if name in columns]
        facts = named & {*TERMINAL_FIELDS, "city", "region", "postcode"}
        placed = (
            1.5 * bool(named & {"lat", "x"}) or 1.0 * ("lat" in columns) or 0.7 * bool(facts) or 0.3 * ("x" in columns)
        )
        label = 1.0 if named & {"id", "name"} else 0.6
        once = any(len(each.keys) > 0.8 * len(each.cells) for each in labels) or not labels[0].cells
        once &= bool(facts or named & {"lat", "x"}) or not (demand.dated or _is_weighed(demand))
        return (label + placed + 0.2 * (max(each.share_of(known) for each in labels) > 0.5)) * (1 if once else 0.5)
    if recognised_header(table.sheet, table.kind) is None or len(named) < min(
        len(columns), 2 if table.kind == "vehicles" else 3
    ):
        return 0
    if table.kind == "settings":
        return 3.5 * any("_".join(cell.lower().split()) in SETTING_FIELDS for cell in cells[columns["setting"]].cells)
    if table.kind == "prefixes":
        # A list of depots has postcodes too, but whole ones, and names each depot once.
        codes, depots = cells[columns["prefix"]], cells[columns["terminal"]]
        says_so = "prefix" in table.meanings(codes.at) or "last_prefix" in columns
        if says_so or not depots.distinct or all(len(cell) <= 3 for cell in codes.cells):
            return 2.45 if table.sheet.width <= 4 or says_so else 1.6
        return 0
    if table.kind == "vehicles":
        speaks = "cost_factor" in columns or VEHICLE.search(plain(table.heading(columns["id"])))
        return 0 if shipments else 2.4 if speaks else 1.3 if columns.keys() & {"cost", "cost_per_distance"} else 0.5
    # A plan's next terminals are terminals too, and it has one row for each pair.
    others = cells[columns["terminal"]].keys | cells[columns["destination"]].keys | known
    confirmed = cells[columns["next"]].share_of(others) > 0.3 or len(cells[columns["next"]].cells) < 5
    return 3.6 if confirmed and not (shipments and "quantity" in demand.columns) else 1


def _score_of_pairs(table: Table, demand: Table, named: set[str], known: Known) -> float:
    if {*table.ends} & {*table.missing}:
        # It cannot be read, but the user had best hear what it lacks.
        return 0.9 * (table.kind == "demand" and "quantity" in named)
    cells = columns_of(table.sheet, table.first_row)
    ends = [cells[table.columns[end]] for end in table.ends if end in table.columns and end not in named]
    pair = cells[table.columns["lane"]].halves if "lane" in table.columns else ends
    score = (
        min(0.5 + 1.5 * likeness_to_ends(pair[0], pair[1], known), 2.0)
        if pair and len(pair) == 2
        else 2 - 0.3 * len(ends)
    )
    repeats, values = repeats_pairs(table), table.measures & named
    if table.kind == "lanes":
        score += 0.8 if values or "cost_per_distance" in named else 0.2
        # A pair that repeats with dates is shipments, and so are rows that are numbered and dated.
        score -= 0.7 * (demand.dated and (repeats or "shipment" in demand.columns)) + 0.1 * repeats
    else:
        score += 1.2 if _is_weighed(table) else 1 if "quantity" in named or table.wide_columns else 0.6 if values else 0
        score += 0.4 * ("quantity" in table.measures and not values) + 0.3 * table.dated - bool(table.missing)
    return score * (0.2 if _weight_breaks(table) else 1)


def _is_weighed(table: Table) -> bool:
    return "quantity" in table.columns and "weight" in table.meanings(table.columns["quantity"])


def _weight_breaks(table: Table) -> str:
    """The names of the columns that bound a tariff's bands, if any do."""
    pairs = (each for each in pairwise(columns_of(table.sheet, table.first_row)[:50]) if are_weight_breaks(*each))
    return next((" and ".join(table.column_name(column.at) for column in each) for each in pairs), "")
