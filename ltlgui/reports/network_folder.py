"""Writes a network folder."""

from pathlib import Path
from textwrap import indent

import tomli_w

from ltlgui.project.errors import InputError
from ltlgui.project.fields import SETTING_FIELDS
from ltlgui.project.network import Network
from ltlgui.project.settings import Settings
from ltlgui.reports.csv_files import plain_csv
from ltlgui.reports.history_file import history_csv
from ltlgui.reports.input_tables import input_tables, setting_values
from ltlgui.reports.plan_files import plan_entries
from ltlgui.storage.atomic import explaining_failure
from ltlgui.storage.folder_swap import Files, write_together
from solver import Plan

_REQUIRED = ("terminals.csv", "demand.csv", "settings.toml")


def write_folder(network: Network, folder: Path, plan: Plan | None = None) -> None:
    """Replaces the network that the folder holds, if any, and touches no other file."""
    unused = {key: getattr(Settings, key) for key, field in SETTING_FIELDS.items() if field.rare}
    settings = {key: value for key, value in setting_values(network).items() if value not in (None, unused.get(key))}
    tables = {f"{each.title.lower()}.csv": each for each in input_tables(network, complete=True)}
    files = {name: plain_csv(table) if len(table) or name in _REQUIRED else None for name, table in tables.items()}
    files["settings.toml"] = tomli_w.dumps(settings).encode()
    files["history.csv"] = history_csv(network.history.nights, network.ids) if network.history else None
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
    files = {f"{each.title.lower()}.csv": plain_csv(each) for each in input_tables(network, every_column=True)}
    _write(folder, files | {"settings.toml": "\n".join(lines).encode()}, replacing=False)


def _write(folder: Path, files: Files, replacing: bool) -> None:
    with explaining_failure(folder):
        taken = [name for name in files if (folder / name).exists()]
    if taken and not (replacing and set(_REQUIRED) <= set(taken)):
        but = ", but is not a network folder" if replacing else ""
        raise InputError(f"{folder} already holds {', '.join(taken)}{but}. Choose a new or empty folder.")
    write_together(folder, files)
