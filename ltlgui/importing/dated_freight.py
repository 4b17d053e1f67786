"""Reads a file of freight, such as tonight's, onto a project's terminals and into its units. It changes no network."""

import datetime
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ltlgui.importing.context import Context, Options
from ltlgui.importing.findings import Findings
from ltlgui.importing.guessing.files import known_terminals, open_tables, sheets_for
from ltlgui.importing.guessing.kinds import guess_table
from ltlgui.importing.importing import Imported, import_tables
from ltlgui.importing.remembering import remembered_options, remembered_table
from ltlgui.project.history import DatedFreight
from ltlgui.project.readings import SavedReading
from ltlgui.project.scenario import Project
from ltlgui.storage.plain_history import read_plain_history


class FreightFile(NamedTuple):
    freight: DatedFreight
    """It has at least one date, even if there is no freight."""
    warnings: Sequence[str]
    readings: tuple[SavedReading, ...]
    """The project's, with the answers that were given for this file."""


def read_dated_freight(path: Path, project: Project, date: datetime.date) -> FreightFile:
    """Reads it as the last such file was. Rows without dates are of `date`. An open question is an `InputError`."""
    network, findings = project.scenario.network, Findings()
    if freight := read_plain_history(path, network.ids, findings.warn):
        return FreightFile(freight, findings.warnings, project.readings)
    known = known_terminals(network, ())
    tables = [
        remembered_table(sheet, project.readings, "demand") or guess_table(sheet, "demand", known=known)
        for sheet in sheets_for(open_tables(path, remembered=project.readings), "demand")
    ]
    context = Context(remembered_options(Options(tonight=date), tables, network), findings)
    imported = import_tables(tables, context, network)
    findings.raise_errors()
    return freight_file(imported, project)


def freight_file(imported: Imported, project: Project) -> FreightFile:
    """What an import with the option `tonight` has read."""
    assert imported.network.history is not None
    freight = imported.network.history.freight
    if not freight.dates and (date := imported.context.options.tonight):
        freight = replace(freight, dates=(date,), quantity=np.zeros((1, 0)), volume=None)
    return FreightFile(freight, imported.findings.warnings, imported.remembered(project).readings)
