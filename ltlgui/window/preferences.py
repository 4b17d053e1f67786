"""What the application remembers between runs, and where."""

import os
from dataclasses import dataclass
from pathlib import Path

import platformdirs
from PySide6.QtCore import QByteArray, QObject, QSettings, Signal

from ltlgui.system.log_file import standard_log_folder
from ltlgui.theme.styling import CHOICES

MOST_RECENT = 8


@dataclass(frozen=True)
class UserFolders:
    settings: Path
    recovery: Path
    logs: Path

    @classmethod
    def standard(cls) -> "UserFolders":
        folders = platformdirs.PlatformDirs("ltlgui", appauthor=False)
        return cls(folders.user_config_path, folders.user_state_path / "recovery", standard_log_folder())

    @classmethod
    def under(cls, folder: Path) -> "UserFolders":
        return cls(folder / "settings", folder / "recovery", folder / "logs")


class Preferences(QObject):
    recent_changed = Signal()

    def __init__(self, folder: Path, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._settings = QSettings(str(folder / "window.ini"), QSettings.Format.IniFormat, self)

    @property
    def theme(self) -> str:
        choice = str(self._settings.value("theme"))
        return choice if choice in CHOICES else "system"

    @theme.setter
    def theme(self, choice: str) -> None:
        self._settings.setValue("theme", choice)

    @property
    def folder(self) -> Path:
        """Where file choosers start."""
        return Path(str(self._settings.value("folder") or platformdirs.user_documents_dir()))

    @folder.setter
    def folder(self, folder: Path) -> None:
        self._settings.setValue("folder", str(folder))

    @property
    def export_folder(self) -> Path | None:
        """Where the last export went, if that folder is still there."""
        stored = str(self._settings.value("export_folder") or "")
        return Path(stored) if stored and os.path.isdir(stored) else None

    @export_folder.setter
    def export_folder(self, folder: Path) -> None:
        self._settings.setValue("export_folder", str(folder))

    @property
    def recent(self) -> list[Path]:
        return [Path(line) for line in str(self._settings.value("recent") or "").split("\n") if line]

    @recent.setter
    def recent(self, paths: list[Path]) -> None:
        self._settings.setValue("recent", "\n".join(map(str, paths[:MOST_RECENT])))
        self._settings.sync()
        self.recent_changed.emit()

    def remember(self, path: Path) -> None:
        path = path.resolve()
        self.folder = path.parent
        self.recent = [path, *(each for each in self.recent if each != path)]

    def layout(self, part: str) -> QByteArray:
        stored = self._settings.value(f"layout/{part}")
        return stored if isinstance(stored, QByteArray) else QByteArray()

    def store_layout(self, part: str, state: QByteArray) -> None:
        self._settings.setValue(f"layout/{part}", state)
        self._settings.sync()
