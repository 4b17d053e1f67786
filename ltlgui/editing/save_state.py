"""Where the open project is kept, and whether that copy is up to date."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal, Slot

from ltlgui.editing.document import Document
from ltlgui.importing.opening import open_input
from ltlgui.project.scenario import Project
from ltlgui.storage.project_file import write_project
from ltlgui.storage.swap_journal import file_digest


@dataclass(frozen=True)
class SaveLocation:
    """A project's title and its file. An example, a network folder and a new project have no file."""

    title: str = "Untitled"
    path: Path | None = None
    digest: str | None = None
    """A hash of the file as it was last read or written, which shows whether another program has changed it."""

    @classmethod
    def of(cls, path: Path) -> "SaveLocation":
        path = path.resolve()
        return cls(path.name) if path.is_dir() else cls(path.stem, path, file_digest(path))


def read_input(path: Path, warn: Callable[[str], None] = lambda warning: None) -> tuple[Project, SaveLocation]:
    """Reads a project file or a network folder. Raises a `ProblemError`."""
    project = open_input(path, warn)
    return project, SaveLocation.of(path)


def save_project(project: Project, path: Path) -> SaveLocation:
    """Writes the project and tells where it now is. Raises a `ProblemError`."""
    write_project(project, path)
    return SaveLocation.of(path)


class SaveState(QObject):
    changed = Signal()
    """`location` or `modified` has changed."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.location = SaveLocation()
        self.modified = False
        self._stored: Project | None = document.project
        document.project_changed.connect(self._follow_project)

    def open(self, project: Project, location: SaveLocation, modified: bool = False) -> None:
        self.location, self._stored = location, None if modified else project
        self._document.open(project)
        self.changed.emit()

    def changed_on_disk(self) -> bool:
        """Whether another program has changed the file. Deleting it does not count."""
        return self.location.path is not None and file_digest(self.location.path) not in (None, self.location.digest)

    def mark_saved(self, project: Project, location: SaveLocation) -> None:
        """Notes a finished save of `project`. An edit made since the save began stays unsaved."""
        self.location, self._stored = location, project
        self.modified = self._differs()
        self.changed.emit()

    def _differs(self) -> bool:
        """Whether the project differs from the saved one, other than in the scenario on screen."""
        return self._stored is None or replace(self._document.project, current=self._stored.current) != self._stored

    @Slot()
    def _follow_project(self) -> None:
        if self._differs() != self.modified:
            self.modified = not self.modified
            self.changed.emit()
