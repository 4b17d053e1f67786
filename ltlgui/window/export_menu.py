"""The Export menu."""

import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLocale, Qt, Slot
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from ltlgui.canvas.view import NetworkCanvas
from ltlgui.dialogs import prompts
from ltlgui.dialogs.export_dialogs import LoadingSheetDialog
from ltlgui.editing.background import Background, Task
from ltlgui.panels.convergence_panel import ConvergencePanel
from ltlgui.reports.csv_files import CsvDialect
from ltlgui.reports.export import FORMATS, Format, export_table, export_template
from ltlgui.reports.reported_plan import todays_scenario
from ltlgui.storage.atomic import write_file
from ltlgui.storage.project_file import SUFFIX
from ltlgui.window.control_behaviour import finish_typing
from ltlgui.window.file_commands import FileCommands
from ltlgui.window.preferences import Preferences
from ltlgui.window.waiting import result_of, wait_cursor
from solver import ProblemError

Writer = Callable[[Path], None]


class ExportMenu(QMenu):
    """Writes tables and the report in the background, and the map and the plot at once from their widgets."""

    def __init__(
        self,
        files: FileCommands,
        preferences: Preferences,
        canvas: NetworkCanvas,
        plot: ConvergencePanel,
        window: QWidget,
    ) -> None:
        super().__init__("&Export", window)
        self._files, self._plot, self._window = files, plot, window
        self._document, self._preferences = files.document, preferences
        self._canvas, self._title = canvas, ""
        self._document.opened.connect(self._forget_title)
        self._writer, self._printer = Background(self), Background(self)
        self._needs: dict[QAction, Callable[[], object]] = {}
        workbook, *others = (each for each in FORMATS if each.suffix != SUFFIX)
        self._add_format(self, workbook)
        self._needs[self.addAction("PDF report…", lambda: self._export_report(None))] = self._has_plan
        summary = self.addAction("PDF report without loading sheets…", lambda: self._export_report(None, False))
        self._needs[summary] = self._has_plan
        self._needs[self.addAction("Loading sheet of one terminal…", self._ask_for_terminal)] = self._has_plan
        tables = self.addMenu("Table as CSV")
        self.addSeparator()
        for name, export, possible in (
            ("Map", self._export_map, self._has_terminals),
            ("Plot", partial(self._export_picture, self._write_plot), plot.has_curves),
        ):
            for kind in ("PNG", "SVG"):
                title, ending = f"{name} as {kind}", f" {name}.{kind}".lower()
                self._needs[self.addAction(f"{title}…", partial(export, title, ending))] = possible
        self.addSeparator()
        for each in others:
            self._add_format(tables if each.suffix == ".csv" else self, each)
        self.addSeparator()
        self.addAction("Empty template to fill in…", self._export_template)
        self.aboutToShow.connect(self._enable_actions)

    def shut_down(self) -> None:
        """Waits for the files that are being written."""
        self._printer.cancel()
        self._printer.finish()
        self._writer.finish()

    def _add_format(self, menu: QMenu, chosen: Format) -> None:
        title = chosen.title if menu is self else chosen.title.removesuffix(" as CSV")
        action = menu.addAction(f"{title}…", partial(self._export, chosen))
        self._needs[action] = self._has_plan if chosen.needs_plan else self._has_terminals
        if chosen.key == "departures":
            self._needs[action] = lambda: self._document.scenario.is_timed
        if chosen.key == "geojson":
            self._needs[action] = lambda: self._has_terminals() and self._document.network.geographic

    def _has_plan(self) -> bool:
        return self._document.shown is not None

    def _has_terminals(self) -> bool:
        return bool(self._document.network.terminals)

    @Slot()
    def _enable_actions(self) -> None:
        finish_typing(self._window)
        for action, possible in self._needs.items():
            action.setEnabled(bool(possible()))

    def _suggested(self, ending: str) -> Path:
        beside_project = self._files.suggested_path(ending)
        return (self._preferences.export_folder or beside_project.parent) / beside_project.name

    @Slot(object, str, str)
    def export_with(self, write: Writer, kind: str, ending: str) -> None:
        if path := self._choose_file(kind, ending):
            self._write_in_background(write, path)

    def _ask_for_title(self, what: str) -> str | None:
        """Asks for a map's or a report's title. It suggests the last one given for this project, or else its name."""
        title = prompts.ask_text(self._window, "Export", f"Title of the {what}:", self._title or self._default_title())
        self._title = title or self._title
        return title

    def _default_title(self) -> str:
        project, name = self._document.project, self._files.save_state.location.title
        return f"{name}: {project.current}" if len(project.scenarios) > 1 else name

    @Slot()
    def _forget_title(self) -> None:
        self._title = ""

    def _choose_file(self, title: str, ending: str) -> Path | None:
        return prompts.file_to_write(self._window, "Export", self._suggested(ending), title)

    def _choose_folder(self) -> Path | None:
        folder = prompts.folder_to_use(self._window, "Export into a Folder", self._suggested("").parent)
        if folder is None or not (folder / "terminals.csv").exists():
            return folder
        return folder if prompts.may_replace(self._window, f"the network in {folder.name}") else None

    def _export(self, chosen: Format) -> None:
        ending = f" {chosen.key}.csv" if chosen.suffix == ".csv" else chosen.suffix
        if path := self._choose_file(chosen.title, ending) if ending else self._choose_folder():
            as_csv = partial(export_table, chosen.key, dialect=local_dialect())
            self._write_in_background(
                partial(as_csv if chosen.suffix == ".csv" else chosen.write, self._files.project_with_best_plan()), path
            )

    def _export_template(self) -> None:
        suggestion = self._suggested("").with_name("Network template.xlsx")
        if path := prompts.file_to_write(self._window, "Export", suggestion, "Excel workbook"):
            self._write_in_background(export_template, path)

    def _export_map(self, kind: str, ending: str) -> None:
        if (title := self._ask_for_title("map")) is not None:
            self._export_picture(partial(self._canvas.export_image, title=title), kind, ending)

    def _export_picture(self, write: Writer, title: str, ending: str) -> None:
        if path := self._choose_file(title, ending):
            try:
                with wait_cursor():
                    write(path)
            except ProblemError as error:
                self._warn(error)
            else:
                self._announce(path)

    def _ask_for_terminal(self) -> None:
        dialog = LoadingSheetDialog(self._document, self._window)
        dialog.chosen.connect(self._export_report, Qt.ConnectionType.QueuedConnection)
        dialog.open()

    @Slot(str)
    def _export_report(self, terminal: str | None, with_sheets: bool = True) -> None:
        from ltlgui.printing import PdfReport

        network = self._document.network
        whole = ".pdf" if with_sheets else " summary.pdf"
        ending = whole if terminal is None else f" {network.labels[network.index[terminal]]}.pdf"
        if (title := self._ask_for_title("report")) is None or not (path := self._choose_file("PDF report", ending)):
            return
        project = self._files.project_with_best_plan()

        def print_report(task: Task) -> bytes:
            return report.printed(lambda done: task.report(share=done / len(project.scenario.network.ids)))

        try:
            with wait_cursor():
                report = PdfReport(project.scenario, title, terminal, with_sheets, todays_scenario(project))
            printed = result_of(print_report, self._printer, "Printing the report…", self._window)
        except ProblemError as error:
            self._warn(error)
            return
        if printed is None:
            self._document.reported.emit("The export was cancelled.")
        else:
            self._write_in_background(partial(write_file, data=printed), path)

    def _write_plot(self, path: Path) -> None:
        from ltlgui.panels.convergence_plot import export_plot

        export_plot(self._plot.curves(), path)

    def _write_in_background(self, write: Writer, path: Path) -> None:
        self._document.reported.emit(f"Writing {path.name}…")
        self._writer.start(lambda _: write(path), lambda _: self._announce(path), self._warn)

    def _announce(self, path: Path) -> None:
        self._preferences.export_folder = path.parent
        self._document.reported.emit(f"Exported {path}")
        scenario = self._document.scenario
        if path.suffix.lower() in (".pdf", ".xlsx") and scenario.timetable_out_of_date:
            self._document.refused.emit("The timetable is out of date, and is left out of exports until you update it.")

    def _warn(self, error: ProblemError) -> None:
        self._document.reported.emit("")
        prompts.warn(self._window, "Nothing was exported.", str(error))


def local_dialect() -> CsvDialect:
    """The marks that Excel expects: Windows' list separator, or elsewhere a semicolon beside a decimal comma."""
    decimal = "," if QLocale.system().decimalPoint() == "," else "."
    separator = _windows_list_separator()
    if len(separator) != 1 or separator in (decimal, '"'):
        separator = ";" if decimal == "," else ","
    return CsvDialect(separator, decimal)


def _windows_list_separator() -> str:
    """The list separator, which Qt does not know. Empty on other systems."""
    if sys.platform == "win32":
        import winreg

        with suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, r"Control Panel\International") as key:
            return str(winreg.QueryValueEx(key, "sList")[0])
    return ""
