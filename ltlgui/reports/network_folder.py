"""Writes a network folder."""

from collections.abc import Mapping
from pathlib import Path
from textwrap import indent

import tomli_w

from ltlgui.project.errors import InputError
from ltlgui.project.fields import SETTING_FIELDS
from ltlgui.project.network import Network
from ltlgui.reports.csv_files import plain_csv
from ltlgui.reports.input_tables import (
    demand_table,
    lanes_table,
    locks_table,
    setting_values,
    terminals_table,
)
from ltlgui.reports.plan_files import plan_entries
from ltlgui.storage.atomic import explaining_failure, write_together
from solver import Plan

_REQUIRED = ("terminals.csv", "demand.csv", "settings.toml")


def write_folder(network: Network, folder: Path, plan: Plan | None = None) -> None:
    """Replaces the network that the folder holds, if any, and touches no other file."""
    lanes, locks = lanes_table(network, complete=True), locks_table(network)
    settings = {key: value for key, value in setting_values(network).items() if value is not None}
    files = {
        "terminals.csv": plain_csv(terminals_table(network)),
        "demand.csv": plain_csv(demand_table(network)),
        "lanes.csv": plain_csv(lanes) if len(lanes) else None,
        "locks.csv": plain_csv(locks) if len(locks) else None,
        "settings.toml": tomli_w.dumps(settings).encode(),
    }
    if plan is not None:
        files["plan.csv"] = plain_csv(plan_entries(network, plan))
    _write(folder, files, replacing=True)


def write_folder_template(folder: Path) -> None:
    network = Network(geographic=True)
    lines = (
        indent(f"{SETTING_FIELDS[key].help}\n", "# ")
        + (f"# {key} =\n" if value is None else tomli_w.dumps({key: value}))
        for key, value in setting_values(network).items()
    )
    files = {
        "terminals.csv": plain_csv(terminals_table(network, every_column=True)),
        "demand.csv": plain_csv(demand_table(network, every_column=True)),
        "lanes.csv": plain_csv(lanes_table(network, every_column=True)),
        "locks.csv": plain_csv(locks_table(network)),
        "settings.toml": "\n".join(lines).encode(),
    }
    _write(folder, files, replacing=False)


def _write(folder: Path, files: Mapping[str, bytes | None], replacing: bool) -> None:
    with explaining_failure(folder):
        taken = [name for name in files if (folder / name).exists()]
    if taken and not (replacing and set(_REQUIRED) <= set(taken)):
        but = ", but is not a network folder" if replacing else ""
        raise InputError(f"{folder} already holds {', '.join(taken)}{but}. Choose a new or empty folder.")
    write_together(folder, files)
