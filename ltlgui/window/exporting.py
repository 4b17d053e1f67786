"""The Export menu."""

from collections.abc import Callable
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QProgressDialog, QWidget

from ltlgui.canvas.view import NetworkCanvas
from ltlgui.dialogs import prompts
from ltlgui.panels.convergence_panel import ConvergencePanel
from ltlgui.reports.export import FORMATS, Format, export_template
from ltlgui.storage.project_file import SUFFIX
from ltlgui.window.filing import Filing
from ltlgui.window.interaction import busy, finish_typing
from solver import ProblemError

Writer = Callable[[Path], None]
QUICK_SHEETS = 60


class ExportMenu(QMenu):
    """Tables are written on another thread. Pictures are painted on this one, as Qt's widgets require."""

    reported = Signal(str)
    """With a sentence for the status bar."""
    _written = Signal(object, object)

    def __init__(self, filing: Filing, canvas: NetworkCanvas, plot: ConvergencePanel, window: QWidget) -> None:
        super().__init__("&Export", window)
        self._filing, self._plot, self._window = filing, plot, window
        self._writer = ThreadPoolExecutor(1, "export")
        self._needs: dict[QAction, Callable[[], object]] = {}
        self._written.connect(self._report, Qt.ConnectionType.QueuedConnection)
        workbook, *others = (each for each in FORMATS if each.suffix != SUFFIX)
        self._add_format(self, workbook)
        self._add_picture("PDF report", ".pdf", self._write_report, self._has_plan)
        tables = self.addMenu("Table as CSV")
        self.addSeparator()
        for kind in ("PNG", "SVG"):
            self._add_picture(f"Map as {kind}", f" map.{kind.lower()}", canvas.export_image, self._has_terminals)
        for kind in ("PNG", "SVG"):
            self._add_picture(f"Plot as {kind}", f" plot.{kind.lower()}", self._write_plot, plot.has_curves)
        self.addSeparator()
        for each in others:
            self._add_format(tables if each.suffix == ".csv" else self, each)
        self.addSeparator()
        self.addAction("Empty template to fill in…", self._export_template)
        self.aboutToShow.connect(self._enable_actions)

    def shut_down(self) -> None:
        """Waits for the files that are being written."""
        with busy():
            self._writer.shutdown()

    def _add_format(self, menu: QMenu, chosen: Format) -> None:
        title = chosen.title if menu is self else chosen.title.removesuffix(" as CSV")
        action = menu.addAction(f"{title}…", partial(self._export, chosen))
        self._needs[action] = self._has_plan if chosen.needs_plan else self._has_terminals
        if chosen.key == "geojson":
            self._needs[action] = lambda: self._has_terminals() and self._filing.document.network.geographic

    def _add_picture(self, title: str, ending: str, write: Writer, possible: Callable[[], object]) -> None:
        self._needs[self.addAction(f"{title}…", partial(self._export_picture, title, ending, write))] = possible

    def _has_plan(self) -> bool:
        return self._filing.document.shown is not None

    def _has_terminals(self) -> bool:
        return bool(self._filing.document.network.terminals)

    @Slot()
    def _enable_actions(self) -> None:
        finish_typing(self._window)
        for action, possible in self._needs.items():
            action.setEnabled(bool(possible()))

    def choose_file(self, title: str, ending: str) -> Path | None:
        return prompts.file_to_write(self._window, "Export", self._filing.suggested_path(ending), title)

    def _choose_folder(self) -> Path | None:
        folder = prompts.folder_to_use(self._window, "Export into a Folder", self._filing.suggested_path("").parent)
        if folder is None or not (folder / "terminals.csv").exists():
            return folder
        return folder if prompts.may_replace(self._window, f"the network in {folder.name}") else None

    def _export(self, chosen: Format) -> None:
        ending = f" {chosen.key}.csv" if chosen.suffix == ".csv" else chosen.suffix
        if path := self.choose_file(chosen.title, ending) if ending else self._choose_folder():
            self.write_in_background(partial(chosen.write, self._filing.work()), path)

    def _export_template(self) -> None:
        suggestion = self._filing.suggested_path("").with_name("Network template.xlsx")
        if path := prompts.file_to_write(self._window, "Export", suggestion, "Excel workbook"):
            self.write_in_background(export_template, path)

    def _export_picture(self, title: str, ending: str, write: Writer) -> None:
        if path := self.choose_file(title, ending):
            try:
                with busy():
                    write(path)
            except CancelledError:
                self.reported.emit("The export was cancelled.")
            except ProblemError as error:
                self._report(path, error)
            else:
                self._report(path, None)

    def _write_report(self, path: Path) -> None:
        from ltlgui.printing import write_pdf

        scenario = self._filing.work().scenario
        progress = QProgressDialog("Printing the loading sheets…", "Cancel", 0, len(scenario.network.ids), self._window)
        progress.setWindowTitle("Export")
        # A modal dialog keeps the window painted whenever its value is set.
        progress.setWindowModality(Qt.WindowModality.WindowModal)
        progress.setMinimumDuration(0 if progress.maximum() > QUICK_SHEETS else 1000)

        def advance(done: int) -> None:
            progress.setValue(done)
            if progress.wasCanceled():
                raise CancelledError

        try:
            write_pdf(scenario, path, advance)
        finally:
            progress.reset()
            progress.deleteLater()

    def _write_plot(self, path: Path) -> None:
        from ltlgui.panels.convergence import export_plot

        export_plot(self._plot.curves(), path)

    def write_in_background(self, write: Writer, path: Path) -> None:
        def announce(task: Future[None]) -> None:
            self._written.emit(path, task.exception())

        self.reported.emit(f"Writing {path.name}…")
        self._writer.submit(write, path).add_done_callback(announce)

    @Slot(object, object)
    def _report(self, path: Path, error: BaseException | None) -> None:
        self.reported.emit("" if error else f"Exported {path}")
        if isinstance(error, ProblemError):
            prompts.warn(self._window, "Nothing was exported.", str(error))
        elif error is not None:
            raise error
