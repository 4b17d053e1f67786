"""Writes a file whole or not at all."""

import os
import secrets
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ltlgui.project.errors import InputError


@contextmanager
def explaining_failure(path: Path | str) -> Iterator[None]:
    """Turns the system's refusal to write into a message for the user."""
    try:
        yield
    except OSError as error:
        missing = isinstance(error, FileNotFoundError | NotADirectoryError)
        cause = "its folder does not exist" if missing else (error.strerror or str(error)).lower()
        raise InputError(f"{path} cannot be written: {cause}.") from error


@contextmanager
def atomic_write(path: Path | str) -> Iterator[BinaryIO]:
    """Gives a binary stream that takes the file's place when the block ends without an error.

    A link is followed and permissions are kept. Raises an `InputError` if the file cannot be written.
    """
    with explaining_failure(path):
        target = Path(os.path.realpath(path))
        if target.exists() and not target.is_file():
            raise InputError(f"{path} cannot be written: it is {'a folder' if target.is_dir() else 'not a file'}.")
        # Renaming needs only the folder's permission, so it would replace a read-only file.
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError(f"{path} cannot be written: it is read-only.")
        draft = target.with_name(f".ltlgui-{secrets.token_hex(6)}.tmp")
        try:
            with draft.open("xb") as stream:
                _copy_permissions(target, draft)
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            os.replace(draft, target)
        finally:
            with suppress(OSError):
                draft.unlink()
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
        tempfile.TemporaryFile(dir=folder).close()


def write_together(folder: Path, files: Mapping[str, bytes | None]) -> None:
    """No file is replaced until all are on the disk. None removes a file."""
    make_folder(folder)
    with ExitStack() as drafts:
        for name, data in files.items():
            if data is not None:
                stream = drafts.enter_context(atomic_write(folder / name))
                stream.write(data)
                stream.flush()
    for name, data in files.items():
        if data is None:
            with explaining_failure(folder / name):
                (folder / name).unlink(missing_ok=True)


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
