"""Writes several files of a folder, all or none."""

import os
import secrets
import shutil
import signal
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ltlgui.project.errors import InputError
from ltlgui.storage.atomic import (
    drafting,
    explaining_failure,
    make_folder,
    replaceable,
    retry_while_locked,
    spare_name,
    sync_folder,
)
from ltlgui.storage.swap_journal import JOURNAL, SwapEntry, file_digest, finish_interrupted_swap, write_journal

Files = Mapping[str, bytes | None]
"""The contents of files, by name. None stands for a file that must not be there."""
# SIGBREAK is Windows' Ctrl-Break.
_ENDING_SIGNALS = [getattr(signal, n) for n in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, n)]


def write_together(folder: Path, files: Files) -> None:
    """Writes and removes all the files, or else raises an `InputError` and leaves every one as it was."""
    make_folder(folder)
    finish_interrupted_swap(folder, replacing=files)
    with _holding_signals(), ExitStack() as spares:
        changes = [
            _prepare(folder / name, data, spares)
            for name, data in files.items()
            if data is not None or os.path.lexists(folder / name)
        ]
        write_journal(folder, (each.entry for each in changes))
        spares.callback(_remove_journal, folder)
        made: list[_Change] = []
        try:
            for change in changes:
                with explaining_failure(change.path):
                    retry_while_locked(change.make, change.path)
                made.append(change)
        except BaseException as error:
            _undo(made, error)
            raise


def _remove_journal(folder: Path) -> None:
    sync_folder(folder)
    with suppress(OSError, InputError):
        retry_while_locked((folder / JOURNAL).unlink, JOURNAL)


@contextmanager
def _holding_signals() -> Iterator[None]:
    """Delays the signals that end a process until the block is done. Only the main thread can."""
    held: list[int] = []
    numbers = _ENDING_SIGNALS if threading.current_thread() is threading.main_thread() else []
    # A handler that was not set from Python could not be put back.
    handlers = {number: handler for number in numbers if (handler := signal.getsignal(number)) is not None}
    for number in handlers:
        signal.signal(number, lambda received, _: held.append(received))
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for received in held:
            signal.raise_signal(received)


@dataclass(frozen=True)
class _Change:
    path: Path
    entry: SwapEntry
    make: Callable[[], object]
    undo: Callable[[], object]
    backup: Path
    """Holds the old contents, if there were any, once the change is made."""


def _prepare(path: Path, data: bytes | None, spares: ExitStack) -> _Change:
    """Drafts one file's change. This does all that is slow or likely to fail, and changes nothing yet."""
    with explaining_failure(path):
        if data is None and path.is_dir():
            raise InputError(f"{path} cannot be written: it is a folder.")
        target = path if data is None else replaceable(path)
        retry_while_locked(partial(_check_not_held, target), path)
        backup, draft = (spares.enter_context(spare_name(target.parent)) for _ in range(2))
        make = partial(os.replace, target, backup) if data is None else partial(os.replace, draft, target)
        undo = partial(os.replace, backup, target) if os.path.lexists(target) else target.unlink
        if data is not None:
            with drafting(draft, target) as stream:
                stream.write(data)
        if data is not None and target.exists():
            # The old file is copied and not moved aside, so that its name is never missing, even after a crash.
            with drafting(backup, target) as stream:
                retry_while_locked(lambda: stream.write(target.read_bytes()), path)
            with suppress(OSError):
                shutil.copystat(target, backup)
        entry = SwapEntry(path.name, file_digest(target), file_digest(draft), draft.name, backup.name)
        return _Change(path, entry, make, undo, backup)


def _check_not_held(path: Path) -> None:
    """Raises if the file is open elsewhere on Windows, which then refuses to rename it to its own name."""
    try:
        os.rename(path, path)
    except PermissionError:
        raise
    except OSError:
        # The file may be new, and some file systems refuse such a renaming on principle.
        pass


def _undo(made: list[_Change], cause: BaseException) -> None:
    stuck = []
    for change in reversed(made):
        try:
            retry_while_locked(change.undo, change.path)
        except (OSError, InputError):
            stuck.append(f"{change.path} was already changed, and could not be put back.{_keep_old(change)}")
    if stuck:
        raise InputError("\n".join([str(cause), *stuck]).strip()) from cause


def _keep_old(change: _Change) -> str:
    """Saves the old contents from being tidied away, and says where they are."""
    with suppress(OSError):
        kept = change.backup.rename(change.backup.with_name(f"{change.path.name}.{secrets.token_hex(3)}.bak"))
        return f" Its old contents are in {kept}."
    return ""
