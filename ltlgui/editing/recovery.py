"""Copies of unsaved work, which outlive a crash.

Each running window holds a lock file beside its copy. If that lock can be taken, the window has crashed.
"""

import json
import uuid
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile

from ltlgui.editing.save_state import SaveLocation
from ltlgui.project.errors import InputError
from ltlgui.project.scenario import Project
from ltlgui.storage.atomic import explaining_failure, write_file
from ltlgui.storage.project_file import SUFFIX, read_project, write_project


class RecoveryCopy:
    def __init__(self, folder: Path, name: str | None = None) -> None:
        self.path = folder / f"{name or uuid.uuid4().hex}{SUFFIX}"
        self._note = self.path.with_suffix(".json")
        self._lock = QLockFile(str(self.path.with_suffix(".lock")))
        # By default a lock goes stale after 30 s, even if its process lives.
        self._lock.setStaleLockTime(0)

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, project: Project, location: SaveLocation) -> None:
        """Writes the copy, or raises an `InputError`."""
        with explaining_failure(self.path):
            self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not self.claim():
            raise InputError(f"{self.path.parent} cannot be written.")
        note = {"title": location.title, "path": location.path and str(location.path), "digest": location.digest}
        write_file(self._note, json.dumps(note).encode())
        write_project(project, self.path)

    def read(self) -> Project:
        return read_project(self.path)

    def location(self) -> SaveLocation:
        try:
            note = json.loads(self._note.read_bytes())
            return SaveLocation(str(note["title"]), Path(note["path"]) if note["path"] else None, note["digest"])
        except (OSError, ValueError, KeyError, TypeError):
            return SaveLocation()

    def written_at(self) -> datetime:
        return datetime.fromtimestamp(self.path.stat().st_mtime)

    def discard(self) -> None:
        for path in (self.path, self._note):
            with suppress(OSError):
                path.unlink()
        self.release()


def claim_abandoned_copies(folder: Path) -> list[RecoveryCopy]:
    """The copies that crashed windows left, newest first. The caller must release or discard each."""
    copies = (RecoveryCopy(folder, path.stem) for path in folder.glob(f"*{SUFFIX}"))
    return sorted((each for each in copies if each.claim() and each.path.exists()), key=RecoveryCopy.written_at)[::-1]
