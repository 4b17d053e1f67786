"""Writes a file whole or not at all.

Windows refuses to replace, rename or remove a file that is open elsewhere. A virus scanner lets go after a moment, so
each step is retried. Nothing here uses `tempfile`, which there tries names for hours in a forbidden folder.
"""

import errno
import os
import secrets
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import BinaryIO

from ltlgui.project.errors import InputError

PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 0.6)
"""The seconds between the attempts."""


def retry_while_locked(step: Callable[[], object], path: Path | str) -> None:
    """Repeats a step that is refused, and in the end raises an `InputError` that names the file to close."""
    for pause in (*PAUSES, None):
        try:
            step()
            return
        except OSError as error:
            # Windows gives the same error for an open file as for a forbidden one. Other systems call a share busy.
            if not isinstance(error, PermissionError) and error.errno != errno.EBUSY:
                raise
            if pause is None:
                raise InputError(
                    f"{path} cannot be written: it is open in another program, such as Excel, or it is protected. "
                    f"Close {Path(path).name} and try again."
                ) from error
            time.sleep(pause)


SPARE_NAMES = ".ltlgui-*.tmp"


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
        target = replaceable(path)
        with spare_name(target.parent) as draft:
            with drafting(draft, target) as stream:
                yield stream
            retry_while_locked(partial(os.replace, draft, target), path)
        sync_folder(target.parent)


def write_file(path: Path | str, data: bytes) -> None:
    with atomic_write(path) as stream:
        stream.write(data)


def make_folder(folder: Path) -> None:
    """Makes a folder and tries a file in it, so that a long job does not fail only at its end."""
    with explaining_failure(folder):
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder} cannot be written: it is a file, not a folder.")
        folder.mkdir(parents=True, exist_ok=True)
        with spare_name(folder) as probe:
            probe.open("xb").close()


def replaceable(path: Path | str) -> Path:
    """The file that the path leads to."""
    target = Path(os.path.realpath(path))
    if target.exists() and not target.is_file():
        raise InputError(f"{path} cannot be written: it is {'a folder' if target.is_dir() else 'not a file'}.")
    # Renaming needs only the folder's permission, so it would replace a read-only file.
    if target.exists() and not os.access(target, os.W_OK):
        raise InputError(f"{path} cannot be written: it is read-only.")
    return target


@contextmanager
def spare_name(folder: Path) -> Iterator[Path]:
    """An unused name. Whatever has it at the end of the block is removed."""
    spare = folder / SPARE_NAMES.replace("*", secrets.token_hex(6))
    try:
        yield spare
    finally:
        with suppress(OSError, InputError):
            if os.path.lexists(spare):
                retry_while_locked(spare.unlink, spare)


@contextmanager
def drafting(draft: Path, target: Path) -> Iterator[BinaryIO]:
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


def sync_folder(folder: Path) -> None:
    """Makes the renaming outlast a power cut, where the system allows it."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
