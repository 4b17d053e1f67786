"""Opens what the commands call INPUT."""

from collections.abc import Callable
from pathlib import Path

from ltlgui.importing.folder import read_folder
from ltlgui.importing.sheets.files import TABLE_ENDINGS
from ltlgui.project.errors import InputError, cannot_open
from ltlgui.project.scenario import Project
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
