"""Reads a network folder."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from ltlgui.importing.context import Context, Options
from ltlgui.importing.fields import Kind
from ltlgui.importing.findings import TableError
from ltlgui.importing.guessing.files import sheets_for
from ltlgui.importing.guessing.kinds import guess_table
from ltlgui.importing.importing import import_tables
from ltlgui.importing.reading.amounts import read_amounts
from ltlgui.importing.reading.columns import size
from ltlgui.importing.reading.demand import check_blanks
from ltlgui.importing.reading.periods import as_dates, read_days
from ltlgui.importing.reading.records import read_records
from ltlgui.importing.reading.settings import ALL_PAIRS, LANES_KEY, toml_assignments
from ltlgui.importing.reading.terminal_directory import Directory
from ltlgui.importing.reading.terminal_labels import match_column
from ltlgui.importing.sheets.files import open_sheets
from ltlgui.importing.table import Table
from ltlgui.project.errors import cannot_open
from ltlgui.project.history import DatedFreight, History, added_up
from ltlgui.project.network import Network
from ltlgui.project.ranges import AMOUNT
from ltlgui.storage.plain_history import read_plain_history
from ltlgui.storage.swap_journal import finish_interrupted_swap

_KINDS: tuple[Kind, ...] = ("terminals", "demand", "lanes", "vehicles", "locks")
_ENDINGS = (".csv", ".tsv", ".xlsx", ".xls", ".ods")


def strict_tables(path: Path, kind: Kind) -> list[Table]:
    return [guess_table(sheet, kind, exact=True) for sheet in sheets_for(open_sheets(path), kind)]


def read_folder(path: Path, warn: Callable[[str], None] = lambda warning: None) -> Network:
    """Reads a folder, or raises an `InputError` with every finding. `warn` hears of each guess to check."""
    finish_interrupted_swap(path)
    context = Context(Options(strict=True))
    findings = context.findings
    try:
        # Where letter case alone tells two files apart, the one in lower case is read.
        files = {each.name.lower(): each for each in sorted(path.iterdir())}
    except OSError as error:
        raise cannot_open(path, error) from None
    found = {kind: next((files[kind + end] for end in _ENDINGS if kind + end in files), None) for kind in _KINDS}
    if missing := [f"{kind}.csv" for kind in _KINDS[:2] if found[kind] is None]:
        raise TableError(f"{path} is not a network folder: it has no {' and no '.join(missing)}.")
    tables, assignments = [], []
    with findings.collecting():
        assignments = toml_assignments(files["settings.toml"]) if "settings.toml" in files else []
    for kind, file in found.items():
        with findings.collecting():
            tables += strict_tables(file, kind) if file else []
    network, settings = Network(), [each for each in assignments if each[:2] != (LANES_KEY, ALL_PAIRS)]
    if any(table.kind == "terminals" for table in tables):
        network = import_tables(tables, context, assignments=settings).network
    # In a folder the list of lanes has the last word, so the setting counts only while every pair is listed.
    if settings != assignments and network.lanes.listed.sum() == len(network.ids) * (len(network.ids) - 1):
        lanes = replace(network.lanes, listed=np.zeros_like(network.lanes.listed))
        network = replace(network, lanes=lanes, listed_lanes_only=False)
    if findings.errors and findings.remedies & {"encoding", "decimal", "sheet"}:
        findings.errors.append("A folder offers no choices: correct the file, or import it instead.")
    findings.raise_errors()
    if file := files.get("history.csv"):
        try:
            network = replace(network, history=History(read_history(file, network, findings.warn)))
        except NoHistoryError as error:
            # Folders that are older than histories may use the name for something else.
            findings.warn(f"{error} It was not read.")
    for warning in findings.warnings:
        warn(warning)
    return network


class NoHistoryError(TableError):
    """The file does not have a history's columns."""


def read_history(path: Path, network: Network, warn: Callable[[str], None] = lambda warning: None) -> DatedFreight:
    """Reads a file like history.csv. Nothing is left out, and each fault is an `InputError` that names its row."""
    if (freight := read_plain_history(path, network.ids, warn)) is None:
        table, context = strict_tables(path, "demand")[0], Context(Options(strict=True))
        if table.layout != "list" or (table.sheet.filled_rows and "date" not in table.columns):
            raise NoHistoryError(f"{path.name}, row 1: a history has the columns date, origin, destination, quantity.")
        context.count_in(network.settings)
        records, directory = read_records(table, context), Directory(network.terminals, {}, network.geographic)
        if not size(records) or "quantity" not in records:
            raise TableError(f"{path.name}, row {table.first_row + 1}: the history has no freight.")
        ends = [match_column(records.get(end) or records[f"{end}_name"], directory, context) for end in table.ends]
        amounts = read_amounts(records, {"quantity": AMOUNT, "volume": AMOUNT}, context)
        check_blanks(records, amounts["quantity"], context)
        days = read_days(records["date"], context)
        context.findings.raise_errors()
        freight = added_up(as_dates(days), ends[0], ends[1], amounts["quantity"], amounts.get("volume"), warn)
    if not freight.quantity.any():
        raise TableError(f"{path.name}, row 2 and all below it: the history has no freight between two terminals.")
    return freight
