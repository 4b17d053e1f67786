"""The plots in the window: a small one of the run on screen, and a large one with earlier runs to compare."""

from collections import deque
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtGui import QAction, QMouseEvent
from PySide6.QtWidgets import QGridLayout, QMenu, QWidget

from ltlgui import theme
from ltlgui.editing.document import Document
from ltlgui.panels.layouts import across
from ltlgui.panels.refreshing import LazyRefresh
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.solving.controller import SolveController
from ltlgui.theme.icons import icon_button, menu_button
from solver.running.progress import HistoryPoint

if TYPE_CHECKING:
    from ltlgui.panels.convergence_plot import ConvergencePlot, Curve

MOST_RUNS = 5
LIVE_LINES, STRIP_LINES = 13, 3
METHODS = {"auto": "default method", "paper": "paper's method"}


class _Run(NamedTuple):
    label: str
    fingerprint: str
    history: Sequence[HistoryPoint]


class ConvergencePanel(QWidget):
    def __init__(self, document: Document, controller: SolveController, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document, self._controller = document, controller
        self._runs: deque[_Run] = deque(maxlen=MOST_RUNS)
        self._count = 0
        self.plot: ConvergencePlot | None = None
        self._placeholder = plain_label(role="blank", wrap=True)
        self._placeholder.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.changes = document.plan_changed, controller.progressed, controller.running_changed, theme.signals.changed
        """The signals after which the curves must be drawn again."""
        self._refresher = LazyRefresh(self, self._refresh, *self.changes)
        self.menu = QMenu(self)
        self.keep_runs = self._add_option("Show Earlier Runs", True)
        self.log_time = self._add_option("Logarithmic Time", False)
        self.menu.addAction("Forget Earlier Runs", self._forget)
        self._options = menu_button("Runs", "expanded", "Choose the runs that are shown, and the time axis", self.menu)
        self._options.setAutoRaise(True)
        self._options.setStyleSheet("QToolButton::menu-indicator { image: none; }")
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.addWidget(self._placeholder, 0, 0)
        self._grid.addWidget(self._options, 0, 0, Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignRight)
        controller.running_changed.connect(self._note_run)
        document.opened.connect(self._forget)

    def prepare(self) -> None:
        if self.plot is None:
            self.plot = _new_plot(self)
            self._grid.addWidget(self.plot, 0, 0)
            self._options.raise_()

    def has_curves(self) -> bool:
        return any(run.history for run in self._runs_shown())

    def curves(self) -> "list[Curve]":
        runs = self._runs_shown()
        if not runs:
            return []
        from ltlgui.panels.convergence_plot import Curve

        return [Curve(run.label, run.history, self._document.network.units.money) for run in runs]

    def _runs_shown(self) -> list[_Run]:
        attempt, first = self._controller.attempt_on_screen(), self._stored_run()
        if attempt and self._controller.running:
            first = _Run(self._label(self._count + 1), attempt.job.network.fingerprint, attempt.history)
        earlier = [run for run in reversed(self._runs) if run.fingerprint == self._document.network.fingerprint]
        runs = [first, *(run for run in earlier if run.history is not first.history)] if first else earlier
        return runs if self.keep_runs.isChecked() else runs[:1]

    def _stored_run(self) -> _Run | None:
        scenario = self._document.scenario
        if (solution := scenario.solution) is None or not solution.history or scenario.out_of_date:
            return None
        label = f"Saved: {METHODS[solution.source]}" if solution.source in METHODS else "Saved"
        saved = _Run(label, solution.fingerprint, solution.history)
        return next((run for run in self._runs if run.history is solution.history), saved)

    def _label(self, number: int) -> str:
        assert self._controller.attempt is not None
        return f"Run {number}: {METHODS[self._controller.attempt.job.options.method]}"

    def _add_option(self, text: str, checked: bool) -> QAction:
        action = QAction(text, self, checkable=True, checked=checked)
        action.toggled.connect(self._refresher.request)
        self.menu.addAction(action)
        return action

    @Slot(bool)
    def _note_run(self, running: bool) -> None:
        attempt = self._controller.attempt
        if running and (stored := self._stored_run()) and stored not in self._runs:
            self._runs.append(stored)
        elif not running and attempt and attempt.result and attempt.result.plan:
            self._count += 1
            self._runs.append(_Run(self._label(self._count), attempt.job.network.fingerprint, attempt.result.history))

    @Slot()
    def _forget(self) -> None:
        self._runs.clear()
        self._count = 0
        self._refresher.request()

    def _refresh(self) -> None:
        curves = self.curves()
        if curves:
            self.prepare()
        if self.plot is not None:
            self.plot.show_curves(curves, theme.current(), self.log_time.isChecked())
            self.plot.setVisible(bool(curves))
        changed = "The network has changed since it was solved.\n" if self._document.scenario.out_of_date else ""
        self._placeholder.setText(f"{changed}Press Solve to watch the cost and the lower bound close in on each other.")
        self._placeholder.setVisible(not curves)
        self._options.setVisible(bool(curves))


class SmallPlot(QWidget):
    """The cost and the bound of the run on screen: with axes while it runs, and then as a strip to click on."""

    clicked = Signal()

    def __init__(self, large: ConvergencePanel, controller: SolveController) -> None:
        super().__init__()
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self._large, self._controller = large, controller
        self.plot: ConvergencePlot | None = None
        self.setToolTip(tooltip("The cost (solid) and the lower bound (dashed) over time. Click to enlarge."))
        self.enlarge = icon_button("enlarge", "Enlarge the plot (Ctrl+3)", self.clicked.emit)
        self._row = across(self.enlarge, margins=(0, 0, 0, 0), spacing=0)
        self.setLayout(self._row)
        self.setFixedHeight(0)
        LazyRefresh(self, self._refresh, *large.changes)

    def prepare(self) -> None:
        """Loads pyqtgraph, which would delay the window at start-up, and stall it at the first solve."""
        self._large.prepare()
        if self.plot is None:
            self.plot = _new_plot(self)
            self.plot.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
            self._row.insertWidget(0, self.plot, 1)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.clicked.emit()

    def _refresh(self) -> None:
        attempt = self._controller.attempt_on_screen() if self._controller.running else None
        live = attempt is not None and not attempt.preparing
        curves = [each for each in self._large.curves()[:1] if each.history and (live or attempt is None)]
        self.setFixedHeight(self.fontMetrics().height() * (LIVE_LINES if live else STRIP_LINES if curves else 0))
        self.enlarge.setVisible(bool(curves) and not live)
        if curves:
            self.prepare()
        if self.plot is not None:
            self.plot.show_curves(curves, theme.current())
            self.plot.show_costs_only(with_axes=live)
            self.plot.setVisible(bool(curves))


def _new_plot(parent: QWidget) -> "ConvergencePlot":
    from ltlgui.panels.convergence_plot import ConvergencePlot

    plot = ConvergencePlot(parent, parent.devicePixelRatioF())
    plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    plot.hide()
    return plot
