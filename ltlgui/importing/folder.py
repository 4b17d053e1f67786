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
from ltlgui.importing.reading.settings import ALL_PAIRS, LANES_KEY, toml_assignments
from ltlgui.importing.sheets.files import open_sheets
from ltlgui.importing.table import Table
from ltlgui.project.errors import cannot_open
from ltlgui.project.network import Network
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
    for warning in findings.warnings:
        warn(warning)
    return network
