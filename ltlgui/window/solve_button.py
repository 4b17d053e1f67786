"""The one button that solves and stops, and the progress beside it."""

from PySide6.QtCore import Qt, QTimer, Slot
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QProgressBar, QWidget

from ltlgui.analysis.formatting import format_measure, rounded_like
from ltlgui.dialogs.generator_dialogs import DemandDialog
from ltlgui.panels.layouts import across, down
from ltlgui.panels.text import plain_label, push_button
from ltlgui.solving.attempt import Attempt, share_done
from ltlgui.solving.controller import SolveController
from ltlgui.solving.kernels import compilation
from ltlgui.theme.icons import icon
from ltlgui.theme.styling import set_role
from ltlgui.window.control_behaviour import finish_typing
from solver import Result

BAR_STEPS = 1000
POLL_MS = 200
WIDEST_STATUS = 170
PREPARING = "Preparing the solver…"


class SolveButton(QWidget):
    def __init__(self, controller: SolveController, window: QWidget) -> None:
        super().__init__(window)
        self._controller, self._document = controller, controller.document
        self.action = QAction(window)
        self.action.setShortcuts([QKeySequence("F5"), QKeySequence("Ctrl+Return")])
        self.action.triggered.connect(self.toggle)
        self.button = push_button("", act=self.toggle)
        self.button.setMinimumWidth(104)
        self.action.enabledChanged.connect(self.button.setEnabled)
        self.status = plain_label(role="muted")
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedSize(110, 4)
        self.status.setAlignment(Qt.AlignmentFlag.AlignRight)
        progress = down(1, self.status, self.bar, 1, spacing=2)
        progress.setAlignment(self.bar, Qt.AlignmentFlag.AlignRight)
        self.setLayout(across((progress, 1), self.button, margins=(0, 0, 0, 0), spacing=10))
        self._poll = QTimer(self, interval=POLL_MS)
        self._poll.timeout.connect(self._show_progress)
        self._poll.start()
        controller.progressed.connect(self._show_progress)
        controller.finished.connect(self._report)
        controller.running_changed.connect(self._show_state)
        self._document.network_changed.connect(self._show_state)
        self._show_state()

    @Slot()
    def toggle(self) -> None:
        if self._controller.running:
            self._controller.stop()
            return
        finish_typing(self.window())
        network = self._document.network
        if len(network.terminals) > 1 and not network.demand.quantity.any():
            dialog = DemandDialog(self._document, self.window(), "Generate and Solve")
            dialog.accepted.connect(self.toggle)
            dialog.open()
        elif len(network.terminals) > 1:
            self._controller.start()
        else:
            self._document.refused.emit("There is nothing to plan yet: a network needs at least two terminals.")

    @Slot(object)
    def _report(self, result: Result | None) -> None:
        attempt = self._controller.attempt
        if result is None or result.plan is None or attempt is None:
            self._document.reported.emit("The solve ended without a plan.")
            return
        money, earlier, before = attempt.job.network.units.money, attempt.earlier, attempt.cost_before
        difference = rounded_like(abs(result.cost - (before or 0)), result.cost)
        took = f"The solve took {result.seconds:,.1f} s."
        # An out-of-date plan at the new inputs is no cost that the user has known.
        if earlier and not earlier.out_of_date and before and before > result.cost * (1 + 1e-9):
            took += f" Its plan costs {format_measure(difference, money)} less than the one before."
        self._document.reported.emit(took)
        told = attempt.changes_sentence(result)
        if attempt.falls_short(result):
            more = format_measure(difference, money)
            told = told or f"The plan from before was kept. The best of this solve cost {more} more."
        elif attempt.scenario.is_timed and earlier and earlier.timed and result.plan != earlier.plan:
            cost = format_measure(earlier.timed.evaluation.cost, money)
            told += (
                f" The plan before cost {cost} with its timetable. Update the timetable to see what the new one costs "
                "to run, or press Undo."
            )
        if told:
            self._document.refused.emit(told.strip())

    @Slot()
    def _show_state(self) -> None:
        running = self._controller.running
        for control in (self.action, self.button):
            control.setText("Stop" if running else "Solve")
            control.setToolTip("Stop, and keep the best plan (F5)" if running else "Find the cheapest plan (F5)")
        self.button.setIcon(icon("stop" if running else "solve", "on_accent"))
        set_role(self.button, "stop" if running else "primary")
        self._show_progress()

    @Slot()
    def _show_progress(self) -> None:
        attempt = self._controller.attempt
        share: float | None = None
        if self._controller.running and attempt and not compilation.running:
            text, share = (PREPARING, None) if attempt.preparing else self._solving(attempt)
        elif compilation.running:
            done, total = compilation.steps
            text, share = PREPARING, done / total if total else None
        else:
            text = ""
        if compilation.ended.is_set():
            self._poll.stop()
        self.status.setText(self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, WIDEST_STATUS))
        self.bar.setVisible(bool(text))
        self.bar.setRange(0, 0 if share is None else BAR_STEPS)
        self.bar.setValue(round(BAR_STEPS * min(share or 0, 1)))

    def _solving(self, attempt: Attempt) -> tuple[str, float | None]:
        progress, options = attempt.progress, attempt.job.options
        text = f"{progress.seconds:,.0f} s" + (f" of {options.time_limit:,g} s" if options.time_limit else "")
        if attempt.scenario.id != self._document.scenario.id:
            text = f"Solving {attempt.scenario.name}: {text}"
        return text, share_done(progress, options)
