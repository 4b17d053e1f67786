"""The log of unexpected errors."""

import faulthandler
import logging
import os
import platform
import secrets
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path

import platformdirs

from ltlgui import __version__
from ltlgui.system.temporary_folders import temporary_places

LOG_NAME = "ltlgui.log"
LOG_BYTES = 2**20

log = logging.getLogger("ltlgui")


def standard_log_folder() -> Path:
    return platformdirs.user_log_path("ltlgui", appauthor=False)


class LogFile:
    """Takes the application's log until it is closed. If the folder cannot be written, a temporary one stands in."""

    def __init__(self, folder: Path) -> None:
        self.path = _writable_log(folder)
        """The null device, if no folder would take the log."""
        self._handler = RotatingFileHandler(self.path, maxBytes=LOG_BYTES, backupCount=1, encoding="utf-8", delay=True)
        self._handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(name)s: %(message)s"))
        log.addHandler(self._handler)

    @property
    def whereabouts(self) -> str:
        return f"The details are in {self.path}" if self.path.name == LOG_NAME else "The log could not be written."

    def note(self, headline: str, error: BaseException | None = None, detail: str = "") -> None:
        ending = detail and f": {detail}"
        log.error("%s in version %s on %s%s", headline, __version__, platform.platform(), ending, exc_info=error)

    def record_crashes(self) -> None:
        """From now on, a crash of the process leaves Python's stack beside the log."""
        if self.path.name == LOG_NAME:
            with suppress(OSError):
                faulthandler.enable(self.path.with_name("crashes.log").open("a"))

    def close(self) -> None:
        log.removeHandler(self._handler)
        self._handler.close()


def _writable_log(wanted: Path) -> Path:
    for folder in (wanted, *(place / f"ltlgui-{secrets.token_hex(6)}" for place in temporary_places())):
        with suppress(OSError):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            (folder / LOG_NAME).open("a").close()
            return folder / LOG_NAME
    return Path(os.devnull)
