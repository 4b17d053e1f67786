"""The foot of the Tonight page: whether the night is accepted, and the ways to hand it to the docks and the TMS."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QMenu, QWidget

from ltlgui.dialogs import prompts
from ltlgui.dialogs.export_dialogs import LoadingSheetDialog
from ltlgui.dialogs.prompts import Answer
from ltlgui.editing.background import Background, Task
from ltlgui.panels.layouts import across
from ltlgui.panels.text import push_button
from ltlgui.panels.whatif.outcome_card import wrapping_label
from ltlgui.planning.tonight_figures import TonightFigures, plan_lock
from ltlgui.reports.tonight_files import tonight_files
from ltlgui.solving.tonight_controller import TonightController
from ltlgui.storage.atomic import write_file
from ltlgui.storage.folder_swap import write_together
from ltlgui.theme.styling import set_role
from ltlgui.window.file_commands import FileCommands
from ltlgui.window.preferences import Preferences
from ltlgui.window.waiting import result_of
from solver import ProblemError

_NOT_ACCEPTED = "Not accepted yet. Accepting tells the next night what is on its way; exporting accepts too."
_DIFFERS = "This is not the night as it was accepted. Accepting or exporting replaces that."
_ONE_SHEET = "One terminal's sheet for tonight, as a PDF to print."


class TonightOutput(QWidget):
    """What is exported is what the docks will do, so every export accepts the night."""

    def __init__(
        self,
        tonight: TonightController,
        files: FileCommands,
        preferences: Preferences,
        selected_terminal: Callable[[], str | None],
    ) -> None:
        super().__init__()
        self._selected_terminal = selected_terminal
        self._tonight, self._files, self._preferences = tonight, files, preferences
        self._document, self._background = files.document, Background(self)
        self.status = wrapping_label()
        self.accept = push_button("Accept", "Keeps the night and its ticked changes in the project.", self._accept)
        self.save = push_button("Save", "Saves the project, and so the accepted night.", self._save)
        self.sheets = push_button("Dock Sheets", "A PDF to print, with each terminal's departures and changes.")
        self.sheets.setMenu(menu := QMenu(self))
        menu.addAction("Every Terminal…", self.export_sheets)
        menu.addAction("One Terminal…", self._ask_for_terminal)
        self.tms = push_button("Files for the TMS…", "CSV files, in a folder named by the date.", self.export_files)
        for button in (self.accept, self.save):
            set_role(button, "primary")
        buttons = self.accept, self.save, self.sheets, self.tms
        self.setLayout(across((self.status, 1), *buttons, margins=(0, 0, 0, 0), spacing=6))

    def refresh(self) -> None:
        tonight, stored = self._tonight, self._tonight.accepted
        is_accepted = tonight.figures is not None and not tonight.searching and tonight.figures.record == stored
        unsaved = is_accepted and self._files.save_state.modified
        accepted = "✓ Accepted. Save the project to keep it for the next night." if unsaved else "✓ Accepted and saved."
        self.status.setText(accepted if is_accepted else _DIFFERS if stored else _NOT_ACCEPTED)
        set_role(self.status, "saving" if is_accepted else "warning" if stored else "muted")
        self.accept.setVisible(not is_accepted)
        self.save.setVisible(unsaved)
        for button in (self.accept, self.sheets, self.tms):
            button.setEnabled(tonight.settled)

    def shut_down(self) -> None:
        self._background.cancel()
        self._background.finish()

    def _confirmed(self) -> TonightFigures | None:
        """The figures on screen, unless their freight is doubtful and the planner thinks better of it."""
        figures = self._tonight.figures if self._tonight.settled else None
        if figures and figures.warning and figures.record != self._tonight.accepted:
            answer = prompts.ask(self, "Go on with this freight?", figures.warning, Answer.CANCEL, Answer.GO_ON)
            return figures if answer is Answer.GO_ON else None
        return figures

    @Slot()
    def _accept(self) -> None:
        if figures := self._confirmed():
            self._tonight.accept(figures)

    @Slot()
    def _save(self) -> None:
        self._files.save()

    @Slot()
    def _ask_for_terminal(self) -> None:
        dialog = LoadingSheetDialog(self._document, self, _ONE_SHEET)
        if terminal := self._selected_terminal():
            dialog.terminal.setCurrentIndex(dialog.terminal.findData(terminal))
        dialog.chosen.connect(self.export_sheets, Qt.ConnectionType.QueuedConnection)
        dialog.open()

    @Slot(str)
    def export_sheets(self, terminal: str | None = None) -> None:
        from ltlgui.printing.tonight_sheets import tonight_sheets

        if not (figures := self._confirmed()):
            return
        network, title = figures.prepared.network, self._files.save_state.location.title
        only = None if terminal is None else network.index[terminal]
        ending = f" {figures.record.date}{'' if only is None else f' {network.labels[only]}'}.pdf"
        suggestion = self._folder() / self._files.suggested_path(ending).name

        def write(path: Path, task: Task) -> Path:
            def report(done: int) -> None:
                task.report(share=done / len(network.ids))

            write_file(path, tonight_sheets(figures.docks(), title, only, report))
            return path

        if path := prompts.file_to_write(self, "Export", suggestion, "Dock sheets"):
            self._export(figures, partial(write, path), "Printing the sheets…")

    @Slot()
    def export_files(self) -> None:
        figures, choice = self._confirmed(), self._tonight.choice
        if not (figures and choice and (chosen := prompts.folder_to_use(self, "Export into a Folder", self._folder()))):
            return
        date = str(figures.record.date)
        folder, warnings = chosen if chosen.name == date else chosen / date, [*choice.warnings, figures.warning]

        def write(task: Task) -> Path:
            with plan_lock:
                files = tonight_files(
                    figures.prepared.network, figures.found, figures.ticked, [*filter(None, warnings)]
                )
            task.report()
            write_together(folder, files)
            return folder

        if not (folder / "changes.csv").exists() or prompts.may_replace(self, f"the files in {folder.name}"):
            self._export(figures, write, "Writing the files…")

    def _folder(self) -> Path:
        return self._preferences.export_folder or self._files.suggested_path("").parent

    def _export(self, figures: TonightFigures, write: Callable[[Task], Path], doing: str) -> None:
        try:
            written = result_of(write, self._background, doing, self.window())
        except ProblemError as error:
            prompts.warn(self, "Nothing was exported.", str(error))
            return
        if written is None:
            self._document.reported.emit("The export was cancelled.")
            return
        self._preferences.export_folder = written.parent
        self._tonight.accept(figures)
        self._document.reported.emit(f"Exported {written}")
