"""Cells that are pasted into one of the window's tables, read as an import reads them."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from ltlgui.importing.context import Context
from ltlgui.importing.fields import MEASURES, NUMERIC_FIELDS, REQUIRED, Kind
from ltlgui.importing.findings import TableError, listed, quoted
from ltlgui.importing.guessing.cells import is_number
from ltlgui.importing.guessing.files import as_volumes, counts_by_volume
from ltlgui.importing.guessing.header_row import recognised_header
from ltlgui.importing.guessing.kinds import guess_table
from ltlgui.importing.numbers import Mark, read_number
from ltlgui.importing.place_finder import PlaceFinder
from ltlgui.importing.reading.amounts import read_amounts
from ltlgui.importing.reading.demand import read_demand
from ltlgui.importing.reading.lanes import read_lanes, with_rates
from ltlgui.importing.reading.records import read_records
from ltlgui.importing.reading.terminal_coordinates import with_terminals_located
from ltlgui.importing.reading.terminal_directory import Directory
from ltlgui.importing.reading.terminal_labels import match_ends
from ltlgui.importing.reading.terminals import read_terminals
from ltlgui.importing.sheets.delimited import TextSheet
from ltlgui.importing.table import Table
from ltlgui.importing.text import is_null, text_of
from ltlgui.project.fields import PAIR_FIELDS, TERMINAL_FIELDS, ranges_of
from ltlgui.project.network import Network
from ltlgui.project.validation import check_network
from ltlgui.project.volumes import IN_STEP, with_volumes_in_step


class UnclearMarkError(TableError):
    """Nothing settles whether 1.234 is about one or about a thousand."""

    def __init__(self, example: str) -> None:
        super().__init__(f"{quoted(example)} could have a decimal point or a decimal comma.", "decimal")
        self.example = example


def decimal_mark(numbers: Sequence[str]) -> Mark:
    """The decimal mark of a block. One spreadsheet writes all its numbers alike, so any clear one speaks for all."""
    readings = {text: reading for text in dict.fromkeys(numbers) if (reading := read_number(text.strip()))}
    evidence = Counter(each.only_mark for each in readings.values() if each.only_mark)
    if evidence:
        return evidence.most_common(1)[0][0]
    if unclear := [text for text, reading in readings.items() if reading.ambiguous]:
        raise UnclearMarkError(unclear[0])
    return "."


def with_decimal_point(text: str, mark: Mark) -> str:
    """A number as the tables take it. Other text stays as it is."""
    reading = read_number(text.strip())
    if reading is None or reading.with_point == reading.with_comma:
        return text
    if (value := reading.under(mark)) is None:
        others = "point" if mark == "." else "comma"
        raise TableError(f"{quoted(text)} cannot be read with a decimal {others}, which the other numbers have.")
    return f"{value!r} {reading.unit}".strip()


def headed_table(text: str, kind: Kind, network: Network, measure: str = "") -> Table | None:
    """The block as a table, if it says itself where its cells belong. A matrix holds `measure`, unless it says else."""
    sheet = TextSheet("The clipboard", text, "\t")
    if sheet.width < 2 or len(sheet.head) < 2:
        return None
    table = guess_table(sheet, kind).sure_of("layout")
    if counts_by_volume(table) and (measure == "volume" or network.demand.given("volume").any()):
        return as_volumes(table)
    if table.layout == "list":
        named_ends = kind == "demand" and not table.missing and not all(map(_is_amount, sheet.head[-1]))
        return table if recognised_header(sheet, kind) is not None or named_ends else None
    labels = [table.heading(at) for at in range(max(table.label_columns, default=0) + 1, sheet.width)]
    directory = Directory(network.terminals)
    if not table.header_rows or not all(directory.find(each) or not _is_amount(each) for each in labels):
        return None
    corner = table.heading(table.label_columns[0])
    return table.with_measure(measure) if measure in MEASURES[kind] and not corner else table


def numbers_in(table: Table) -> list[str]:
    """The cells that hold amounts."""
    amounts = {
        *table.wide_columns,
        *(at for name, at in table.columns.items() if name in (*NUMERIC_FIELDS, *ranges_of(TERMINAL_FIELDS))),
    }
    columns = amounts if table.layout == "list" else set(range(table.sheet.width)) - set(table.label_columns)
    return [
        text_of(row[at]) for row in islice(table.sheet.rows(), table.first_row, None) for at in columns if at < len(row)
    ]


def _is_amount(text: str) -> bool:
    return is_null(text) or is_number(text)


def with_pasted_table(network: Network, table: Table) -> tuple[Network, list[str]]:
    """Changes only what the table holds, and gives the warnings too. Raises a `TableError` with every error."""
    context = Context()
    context.count_in(network.settings)
    changed = (_with_terminals if table.kind == "terminals" else _with_pairs)(network, table, context)
    context.findings.raise_errors()
    check_network(changed)
    return changed, context.findings.warnings


def _with_terminals(network: Network, table: Table, context: Context) -> Network:
    """Updates the terminals that the network has. Any other is added, and looked up if it has no coordinates."""
    records = read_records(table, context)
    given, directory = read_terminals(records, network, context), Directory(network.terminals)
    has_points = bool(records.keys() & {"lat", "x"})
    if has_points and network.terminals and given.geographic != network.geographic:
        raise TableError("Of the clipboard and the network, only one has latitudes and longitudes.")
    keys = [{"lat": "y", "lon": "x"}.get(name, name) for name in records if name != "id"]
    terminals = list(network.terminals)
    for each in given.terminals:
        if len(found := directory.find(each.id, names_first="id" not in records)) == 1:
            values = {key: getattr(each, key) for key in keys if hasattr(each, key) and (key != "name" or each.name)}
            terminals[found[0]] = replace(terminals[found[0]], **values)
        else:
            terminals.append(each)
    changed = network.with_terminals(terminals)
    changed = changed if network.terminals else replace(changed, geographic=given.geographic)
    finder = PlaceFinder(context)
    changed, unplaced = with_terminals_located(changed, given, finder, context)
    finder.places += unplaced
    finder.tell()
    if loose := [each.label for each in changed.terminals if math.isnan(each.x) and not unplaced]:
        raise TableError(f"The clipboard gives no coordinates for {listed(loose)}.")
    return changed


def _with_pairs(network: Network, table: Table, context: Context) -> Network:
    directory = Directory(network.terminals, geographic=network.geographic)
    records, pairs = match_ends(read_records(table, context), REQUIRED[table.kind][:2], directory, context)
    context.findings.raise_errors()
    keys = [key for key in PAIR_FIELDS[table.kind] if key in records]
    if table.kind == "lanes":
        lanes, rates = read_lanes([records], directory, network, (), context)
        given, keys = np.nonzero(lanes.listed), keys + ["listed"] * network.listed_lanes_only
        changed = network.lanes.with_cells(*given, **{key: getattr(lanes, key)[given] for key in keys})
        return with_rates(replace(network, lanes=changed), rates, context)
    if "quantity" in records:
        demand = read_demand(
            [records], directory, replace(network, demand=network.demand.blank(len(network.ids))), context
        ).demand
        values = {key: getattr(demand, key)[*pairs] for key in keys}
    else:
        values = read_amounts(records, ranges_of(PAIR_FIELDS["demand"]), context)
        values = {key: np.nan_to_num(each, nan=network.demand.blanks()[key]) for key, each in values.items()}
    pasted = network.demand.with_cells(*pairs, **values)
    if "volume" not in values and (in_step := with_volumes_in_step(network.demand, pasted)) is not pasted:
        context.findings.warn(IN_STEP)
        pasted = in_step
    return replace(network, demand=pasted)
