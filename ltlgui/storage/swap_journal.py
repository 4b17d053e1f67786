"""The record of a swap of several files, from which the next reader finishes one that a kill has cut short."""

import hashlib
import json
import os
import time
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ltlgui.project.errors import InputError
from ltlgui.storage import atomic
from ltlgui.storage.atomic import SPARE_NAMES, write_file

JOURNAL = ".ltlgui-swap.json"


class SwapEntry(NamedTuple):
    """One file of a swap. `old` and `new` are hashes of its contents, or None where there is no such file."""

    name: str
    old: str | None
    new: str | None
    draft: str
    backup: str


def file_digest(path: Path) -> str | None:
    """A hash of the file's contents, or None if it cannot be read."""
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError:
        return None


def write_journal(folder: Path, entries: Iterable[SwapEntry]) -> None:
    write_file(folder / JOURNAL, json.dumps(list(entries)).encode())


def finish_interrupted_swap(path: Path, replacing: Collection[str] = ()) -> None:
    """Completes the swap, if any, that this folder or file was left in. Raises an `InputError` if it stays mixed.

    A writer names the files that it is `replacing`, since it does not matter what those hold.
    """
    folder = path if os.path.isdir(path) else path.parent
    journal = folder / JOURNAL
    # The writer may still be at work.
    for pause in atomic.PAUSES:
        if not os.path.isfile(journal):
            return
        time.sleep(pause)
    try:
        entries = [SwapEntry(*each) for each in json.loads(journal.read_bytes())]
        if folder == path or any(each.name == path.name for each in entries):
            _finish(folder, entries, replacing)
            journal.unlink()
    except (OSError, ValueError, TypeError) as error:
        if os.path.isfile(journal):
            raise InputError(
                f"{folder} holds a mix of old and new files: writing it was cut short, and cannot be finished "
                f"({error}). Write it again, or delete {JOURNAL} in it to use the files as they are."
            ) from error


def _finish(folder: Path, entries: list[SwapEntry], replacing: Collection[str]) -> None:
    pending, spares = [], []
    for entry in entries:
        names = entry.name, entry.draft, entry.backup
        if any(Path(each).name != each for each in names) or not all(Path(n).match(SPARE_NAMES) for n in names[1:]):
            raise ValueError("its record is damaged")
        target = Path(os.path.realpath(folder / entry.name)) if entry.new else folder / entry.name
        draft = target.with_name(entry.draft)
        spares += [draft, target.with_name(entry.backup)]
        if entry.name not in replacing and (present := file_digest(target)) != entry.new:
            if present != entry.old or file_digest(draft) != entry.new:
                raise ValueError(f"{entry.name} has changed since, or its new version is gone")
            pending.append((draft if entry.new else None, target))
    for new_version, target in pending:
        if new_version:
            os.replace(new_version, target)
        else:
            target.unlink()
    for spare in spares:
        with suppress(OSError):
            spare.unlink()
