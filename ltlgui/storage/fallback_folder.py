"""Finds a place for finished work whose own folder cannot be written."""

import os
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from itertools import count
from pathlib import Path

import platformdirs

from ltlgui.project.errors import InputError
from ltlgui.storage.folder_swap import Files, write_together
from ltlgui.system.temporary_folders import temporary_places

_LONGEST_STEM = 60


def write_to_fallback_folder(wanted: Path, files: Files) -> Path | None:
    """Writes the files into a new folder named after the wanted one. None if no place would take them."""
    wanted = Path(os.path.abspath(wanted))
    stem = f"{wanted.name[:_LONGEST_STEM] or 'results'}-{datetime.now():%Y%m%d-%H%M%S}"
    for place in _places(wanted):
        with suppress(OSError):
            folder = _new_folder(place, stem)
            try:
                write_together(folder, files)
                return folder
            except InputError:
                folder.rmdir()
    return None


def _places(wanted: Path) -> Iterator[Path]:
    """The places to try, the nearest first. The others may be on another disk."""
    yield wanted.parent
    yield platformdirs.user_state_path("ltlgui", appauthor=False) / "results"
    yield from temporary_places()


def _new_folder(place: Path, stem: str) -> Path:
    place.mkdir(parents=True, exist_ok=True)
    names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    folder = place / next(name for name in names if not os.path.lexists(place / name))
    folder.mkdir()
    return folder
