"""Keeps a recovery copy of unsaved work, and offers back those that a crash left behind."""

import logging
import time
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Slot
from PySide6.QtWidgets import QWidget

from ltlgui.dialogs import prompts
from ltlgui.dialogs.prompts import Answer
from ltlgui.editing.background import Background
from ltlgui.editing.recovery import RecoveryCopy, claim_abandoned_copies
from ltlgui.editing.save_state import SaveLocation
from ltlgui.project.scenario import Project
from ltlgui.window.file_commands import FileCommands
from solver import ProblemError

AFTER_EDIT_MS = 1500
DURING_SOLVE_MS = 15_000
REST_PER_WRITE = 10
"""A project with a large history takes seconds to write. The next copy waits this many times as long."""

log = logging.getLogger(__name__)


class Autosave(QObject):
    def __init__(self, files: FileCommands, folder: Path, window: QWidget) -> None:
        super().__init__(window)
        self._files, self._folder, self._window = files, folder, window
        self.copy = RecoveryCopy(folder)
        self._writer = Background(self)
        self._warned = self._last_write_worked = False
        self._rest_ms = 0
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._save)
        self._links = (
            (files.document.project_changed, self._after_edit),
            (files.save_state.changed, self._after_storing),
            (files.controller.progressed, self._during_solve),
        )
        for signal, slot in self._links:
            signal.connect(slot)

    def save_and_wait(self) -> bool:
        """Updates the copy now, and says whether that worked."""
        self._save()
        self._writer.finish()
        return self._last_write_worked

    def shut_down(self) -> None:
        """Removes the recovery copy, since the user has saved the work or given it up."""
        for signal, slot in self._links:
            signal.disconnect(slot)
        self._timer.stop()
        self._writer.cancel()
        self._writer.finish()
        self.copy.discard()

    def offer_recovery(self) -> bool:
        """Offers the copies left by crashes, until one is taken. False if there were none."""
        copies = claim_abandoned_copies(self._folder)
        try:
            for copy in copies:
                if self._offer(copy):
                    break
        finally:
            for copy in copies:
                copy.release()
        return bool(copies)

    def _offer(self, copy: RecoveryCopy) -> bool:
        location = copy.location()
        question = f"Recover the unsaved changes to {location.title}?"
        detail = f"The application did not close properly. A copy from {copy.written_at():%d %b %Y, %H:%M} was kept."
        answer = prompts.ask(self._window, question, detail, Answer.RECOVER, Answer.DISCARD, Answer.LATER)
        if answer is Answer.DISCARD:
            copy.discard()
        if answer is not Answer.RECOVER or not self._files.may_leave():
            return False
        try:
            self._files.save_state.open(copy.read(), location, modified=True)
        except ProblemError as error:
            prompts.warn(self._window, "The copy could not be recovered.", str(error))
            return False
        if self.save_and_wait():
            copy.discard()
        return True

    @Slot()
    def _save(self) -> None:
        self._timer.stop()
        project = self._files.project_with_best_plan() if self._files.has_unsaved_work() else None
        copy, location = self.copy, self._files.save_state.location
        self._writer.start(lambda _: _update(copy, project, location), self._note_written)

    def _note_written(self, outcome: tuple[Exception | None, float]) -> None:
        error, seconds = outcome
        self._rest_ms = min(round(1000 * seconds * REST_PER_WRITE), DURING_SOLVE_MS)
        self._last_write_worked = error is None
        if error is not None and not self._warned:
            self._warned = True
            self._files.document.refused.emit(f"Autosave is not working, so save often. {error}")

    @Slot()
    def _after_edit(self) -> None:
        delay = max(AFTER_EDIT_MS, self._rest_ms)
        if not 0 <= self._timer.remainingTime() <= delay:
            self._timer.start(delay)

    @Slot()
    def _after_storing(self) -> None:
        if self._files.has_unsaved_work():
            self._after_edit()
        else:
            self._save()

    @Slot()
    def _during_solve(self) -> None:
        if not self._timer.isActive():
            self._timer.start(DURING_SOLVE_MS)


def _update(copy: RecoveryCopy, project: Project | None, location: SaveLocation) -> tuple[Exception | None, float]:
    """Writes or removes the copy. It returns any error, which must not open a dialog, and the seconds taken."""
    started = time.monotonic()
    try:
        if project is None:
            copy.discard()
        else:
            copy.write(project, location)
    except Exception as error:
        log.exception("Autosave failed.")
        return error, time.monotonic() - started
    return None, time.monotonic() - started
