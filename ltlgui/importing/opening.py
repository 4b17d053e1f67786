"""Opens what the commands call INPUT."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ltlgui.importing.folder import read_folder
from ltlgui.importing.sheets.files import TABLE_ENDINGS
from ltlgui.project.errors import InputError, cannot_open
from ltlgui.project.scenario import Project
from ltlgui.project.settings import Settings
from ltlgui.project.volumes import volume_warning
from ltlgui.storage.project_file import SUFFIX, read_project


def open_input(path: Path | str, warn: Callable[[str], None] = lambda warning: None) -> Project:
    """A project file or a network folder. Raises an `InputError` that names the file, the place and the cause."""
    path = Path(path)
    try:
        if path.is_dir():
            return Project.of(read_folder(path, warn))
    except OSError as error:
        raise cannot_open(path, error) from error
    if path.suffix.lower() in TABLE_ENDINGS:
        raise InputError(f"{path} is a table, not a network folder or a {SUFFIX} project file. Import it instead.")
    return read_project(path)


def open_scenario(
    path: Path | str, scenario: str | None, changed: Callable[[Settings], Settings], warn: Callable[[str], None]
) -> Project:
    """The project, with the named scenario current and that scenario's settings changed."""
    project = open_input(path, warn)
    if scenario is not None:
        names = [each.name for each in project.scenarios]
        if scenario not in names:
            raise InputError(f"{path} has no scenario {scenario!r}. It has {', '.join(map(repr, names))}.")
        project = replace(project, current=scenario)
    network = replace(project.scenario.network, settings=changed(project.scenario.network.settings))
    if warning := volume_warning(network):
        warn(warning)
    return project.with_scenario(project.scenario.with_network(network))
