"""New, Open, Save and Close, with the questions that keep work from being lost."""

import re
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal, Slot
from PySide6.QtWidgets import QWidget

from ltlgui.dialogs import prompts
from ltlgui.dialogs.generator_dialogs import RandomNetworkDialog
from ltlgui.dialogs.prompts import Answer
from ltlgui.editing.background import Background
from ltlgui.editing.save_state import SaveLocation, SaveState, read_input, save_project
from ltlgui.generators.demand import DEFAULT_TRAILER_CAPACITY
from ltlgui.project.network import Network
from ltlgui.project.plan_replacement import with_plan
from ltlgui.project.scenario import Project
from ltlgui.project.settings import Settings
from ltlgui.solving.controller import SolveController
from ltlgui.storage.examples import Example, load_example
from ltlgui.storage.project_file import SUFFIX
from ltlgui.window.control_behaviour import finish_typing
from ltlgui.window.preferences import Preferences
from ltlgui.window.waiting import result_of, wait_cursor, wait_for
from solver import ProblemError

KIND = "Load planner projects"


class FileCommands(QObject):
    """The commands of the File menu. Each says whether it was carried out; a save, whether it was begun.

    Files are read and written in the background. The user can work on during a save, but not while a file is opened.
    """

    closed = Signal()

    def __init__(self, controller: SolveController, preferences: Preferences, window: QWidget) -> None:
        super().__init__(window)
        self.controller, self.document = controller, controller.document
        self.save_state = SaveState(self.document)
        self._preferences, self._window = preferences, window
        self._reading, self._saving = Background(self), Background(self)
        self._last_save_worked = False

    def shut_down(self) -> None:
        self._reading.cancel()
        self._saving.finish()

    def project_with_best_plan(self) -> Project:
        """The project, with the best plan of a running solve."""
        best = self.controller.best_so_far()
        return with_plan(self.document.project, best) if best else self.document.project

    def has_unsaved_work(self) -> bool:
        return self.save_state.modified or self.controller.best_so_far() is not None

    def suggested_path(self, ending: str) -> Path:
        location = self.save_state.location
        folder = location.path.parent if location.path else self._preferences.folder
        return folder / (re.sub(r'[\\/:*?"<>|]', "-", location.title + ending))

    def may_leave(self) -> bool:
        finish_typing(self._window)
        if not self.wait_for_save():
            return False
        if not self.has_unsaved_work():
            return True
        question = f"Save the changes to {self.save_state.location.title}?"
        solving = self.controller.running
        detail = "The solve will stop; saving keeps its best plan." if solving else "If not, they are lost."
        answer = prompts.ask(self._window, question, detail, Answer.SAVE, Answer.DONT_SAVE, Answer.CANCEL)
        return self._save_everything() if answer is Answer.SAVE else answer is Answer.DONT_SAVE

    def new(self, geographic: bool = False) -> bool:
        blank = Network(geographic=geographic, settings=Settings(trailer_capacity=DEFAULT_TRAILER_CAPACITY))
        return self._replace(Project.of(blank), SaveLocation())

    def close(self) -> bool:
        if closed := self._replace(Project(), SaveLocation()):
            self.closed.emit()
        return closed

    def open_example(self, example: Example) -> bool:
        return self._replace(load_example(example.key), SaveLocation(example.title))

    def new_random(self) -> None:
        dialog = RandomNetworkDialog(self._window)
        dialog.made.connect(self._open_random)
        dialog.open()

    def open_file(self) -> bool:
        path = prompts.file_to_open(self._window, "Open a Project", self._preferences.folder, f"{KIND} (*{SUFFIX})")
        return path is not None and self.open(path)

    def open_folder(self) -> bool:
        path = prompts.folder_to_use(self._window, "Open a Network Folder", self._preferences.folder)
        return path is not None and self.open(path)

    def open(self, path: Path) -> bool:
        # Saving may rewrite the very file that is to be opened, so the question comes first.
        if not self.may_leave():
            return False
        left = self.document.project
        warnings: list[str] = []
        try:
            text = f"Opening {path.name}…"
            read = result_of(lambda _: read_input(path, warnings.append), self._reading, text, self._window)
        except ProblemError as error:
            prompts.warn(self._window, "Nothing was opened.", str(error))
            return False
        if read is None:
            return False
        if self.document.project is not left:
            # A solve has stored its plan meanwhile, which the user has not been asked about.
            return self.open(path)
        with wait_cursor():
            self.save_state.open(*read)
        self._preferences.remember(path)
        if warnings:
            prompts.warn(self._window, "The folder is open. Check how its tables were read.", "\n".join(warnings))
        return True

    def save(self) -> bool:
        # A save under way decides which file is the project's, and what that file should hold.
        if not self.wait_for_save():
            return False
        if (path := self.save_state.location.path) is None:
            return self.save_as()
        if not self.save_state.changed_on_disk():
            return self._write(path)
        news = f"{path.name} has changed on disk since you opened or saved it."
        detail = "Saving over it would lose those other changes."
        answer = prompts.ask(self._window, news, detail, Answer.SAVE_AS, Answer.OVERWRITE, Answer.CANCEL)
        return self._write(path) if answer is Answer.OVERWRITE else answer is Answer.SAVE_AS and self.save_as()

    def save_as(self) -> bool:
        path = prompts.file_to_write(self._window, "Save the Project", self.suggested_path(SUFFIX), KIND)
        return path is not None and self.wait_for_save() and self._write(path)

    def wait_for_save(self) -> bool:
        """Waits for the save under way. False if the user will not, and it then goes on."""
        return wait_for(self._saving, "Saving the project…", self._window)

    def _save_everything(self) -> bool:
        """Waits for the save, and saves again if a solve has stored its plan meanwhile."""
        while self.save() and self.wait_for_save() and self._last_save_worked:
            if not self.save_state.modified:
                return True
        return False

    def _write(self, path: Path) -> bool:
        finish_typing(self._window)
        work, on_saved = self.project_with_best_plan(), partial(self._note_saved, self.document.project, path)
        self._last_save_worked = False
        self.document.reported.emit(f"Saving {path.name}…")
        self._saving.start(lambda _: save_project(work, path), on_saved, self._warn_not_saved)
        return True

    def _note_saved(self, project: Project, path: Path, location: SaveLocation) -> None:
        self._last_save_worked = True
        self.save_state.mark_saved(project, location)
        self._preferences.remember(path)
        self.document.reported.emit(f"Saved {path}")

    def _warn_not_saved(self, error: ProblemError) -> None:
        self.document.reported.emit("")
        detail = f"{error}\nYour work is still open. Save As can put it somewhere else."
        prompts.warn(self._window, "The project was not saved.", detail)

    def _replace(self, project: Project, location: SaveLocation) -> bool:
        if allowed := self.may_leave():
            self.save_state.open(project, location)
        return allowed

    @Slot(object)
    def _open_random(self, network: Network) -> None:
        self._replace(Project.of(network), SaveLocation(f"Random {len(network.terminals)}"))
