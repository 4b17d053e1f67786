"""Writes a file, or several, whole or not at all.

Nothing here uses `tempfile`, which on Windows tries names for hours in a folder that access rules forbid.
"""

import os
import secrets
import shutil
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import BinaryIO

from ltlgui.project.errors import InputError
from ltlgui.storage.retrying import retry_while_locked

Files = Mapping[str, bytes | None]
"""The contents of files, by name. None stands for a file that must not be there."""


@contextmanager
def explaining_failure(path: Path | str) -> Iterator[None]:
    """Turns the system's refusal to write into a message for the user."""
    try:
        yield
    except OSError as error:
        missing = isinstance(error, FileNotFoundError | NotADirectoryError)
        cause = "its folder does not exist" if missing else (error.strerror or str(error)).lower().rstrip(".")
        raise InputError(f"{path} cannot be written: {cause}.") from error


@contextmanager
def atomic_write(path: Path | str) -> Iterator[BinaryIO]:
    """Gives a binary stream that takes the file's place when the block ends without an error.

    A link is followed and permissions are kept. Raises an `InputError` if the file cannot be written.
    """
    with explaining_failure(path):
        target = _replaceable(path)
        with _spare_name(target.parent) as draft:
            with _drafting(draft, target) as stream:
                yield stream
            retry_while_locked(partial(os.replace, draft, target), path)
        _sync_folder(target.parent)


def write_file(path: Path | str, data: bytes) -> None:
    with atomic_write(path) as stream:
        stream.write(data)


def make_folder(folder: Path) -> None:
    """Also tries a file in the folder, so that a long job does not fail only at its end."""
    with explaining_failure(folder):
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder} cannot be written: it is a file, not a folder.")
        folder.mkdir(parents=True, exist_ok=True)
        with _spare_name(folder) as probe:
            probe.open("xb").close()


def write_together(folder: Path, files: Files) -> None:
    """Writes and removes all the files, or else raises an `InputError` and leaves every one as it was."""
    make_folder(folder)
    with ExitStack() as spares:
        changes = [
            _prepare(folder / name, data, spares)
            for name, data in files.items()
            if data is not None or os.path.lexists(folder / name)
        ]
        made: list[_Change] = []
        try:
            for change in changes:
                with explaining_failure(change.path):
                    retry_while_locked(change.make, change.path)
                made.append(change)
        except BaseException as error:
            _undo(made, error)
            raise
    _sync_folder(folder)


@dataclass(frozen=True)
class _Change:
    path: Path
    make: Callable[[], object]
    undo: Callable[[], object]
    old: Path | None = None
    """Holds the old contents once the change is made."""


def _prepare(path: Path, data: bytes | None, spares: ExitStack) -> _Change:
    """Does all that is slow or likely to fail, and changes nothing yet."""
    with explaining_failure(path):
        if data is None and path.is_dir():
            raise InputError(f"{path} cannot be written: it is a folder.")
        target = path if data is None else _replaceable(path)
        retry_while_locked(partial(_check_not_held, target), path)
        old, draft = (spares.enter_context(_spare_name(target.parent)) for _ in range(2))
        if data is None:
            return _Change(path, partial(os.replace, target, old), partial(os.replace, old, target), old)
        with _drafting(draft, target) as stream:
            stream.write(data)
        if not target.exists():
            return _Change(path, partial(os.replace, draft, target), target.unlink)
        # The old file is copied and not moved aside, so that its name is never missing, even after a crash.
        with _drafting(old, target) as stream:
            retry_while_locked(lambda: stream.write(target.read_bytes()), path)
        with suppress(OSError):
            shutil.copystat(target, old)
        return _Change(path, partial(os.replace, draft, target), partial(os.replace, old, target), old)


def _check_not_held(path: Path) -> None:
    """Renaming a file to its own name changes nothing, but Windows refuses it while the file is open."""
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
    if change.old is not None:
        with suppress(OSError):
            kept = change.old.rename(change.old.with_name(f"{change.path.name}.{secrets.token_hex(3)}.bak"))
            return f" Its old contents are in {kept}."
    return ""


def _replaceable(path: Path | str) -> Path:
    """The file that the path leads to."""
    target = Path(os.path.realpath(path))
    if target.exists() and not target.is_file():
        raise InputError(f"{path} cannot be written: it is {'a folder' if target.is_dir() else 'not a file'}.")
    # Renaming needs only the folder's permission, so it would replace a read-only file.
    if target.exists() and not os.access(target, os.W_OK):
        raise InputError(f"{path} cannot be written: it is read-only.")
    return target


@contextmanager
def _spare_name(folder: Path) -> Iterator[Path]:
    """An unused name. Whatever has it at the end of the block is removed."""
    spare = folder / f".ltlgui-{secrets.token_hex(6)}.tmp"
    try:
        yield spare
    finally:
        with suppress(OSError, InputError):
            if os.path.lexists(spare):
                retry_while_locked(spare.unlink, spare)


@contextmanager
def _drafting(draft: Path, target: Path) -> Iterator[BinaryIO]:
    with draft.open("xb") as stream:
        _copy_permissions(target, draft)
        yield stream
        stream.flush()
        os.fsync(stream.fileno())


def _copy_permissions(target: Path, draft: Path) -> None:
    # There may be no old file, and some file systems keep neither modes nor owners.
    with suppress(OSError):
        shutil.copymode(target, draft)
        if hasattr(os, "chown"):
            old = target.stat()
            os.chown(draft, -1, old.st_gid)
            os.chown(draft, old.st_uid, -1)


def _sync_folder(folder: Path) -> None:
    """Makes the renaming outlast a power cut, where the system allows it."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
