"""Reads plan.csv."""

from collections.abc import Callable
from pathlib import Path

from ltlgui.importing.folder import strict_tables
from ltlgui.importing.reading.context import Context, Options
from ltlgui.importing.reading.directory import Directory
from ltlgui.importing.reading.next_terminals import read_next_terminals
from ltlgui.importing.reading.records import read_records
from ltlgui.project.network import Network
from solver import Plan


def read_plan(path: Path, network: Network, on_contradiction: Callable[[str], None] | None = None) -> Plan:
    """Raises an `InputError` with every finding. Whether the plan keeps the rules is for `evaluate` to say."""
    context = Context(Options(strict=True))
    records = [read_records(table, context) for table in strict_tables(path, "plan")]
    following = read_next_terminals(records, Directory(network.terminals), context, on_contradiction)
    context.findings.raise_errors()
    return Plan(following)
