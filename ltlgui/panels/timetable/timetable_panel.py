"""The Timetable page: one button, what the timetable costs, and its views."""

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtWidgets import QCheckBox, QProgressBar, QPushButton, QSizePolicy, QStackedWidget, QTabBar, QWidget

from ltlgui.analysis.formatting import format_gap, format_measure
from ltlgui.analysis.timed_plan import TimedPlan, timetable_warnings
from ltlgui.panels.layouts import across, down
from ltlgui.panels.refreshing import LazyRefresh
from ltlgui.panels.results.replay_note import ReplayNote
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.panels.timetable.journeys import JourneysView
from ltlgui.panels.timetable.lane_views import AddedCostView, DeparturesView
from ltlgui.panels.timetable.night import NightView
from ltlgui.project.scenario import Scenario
from ltlgui.solving.attempt import share_done
from ltlgui.solving.controller import SolveController
from ltlgui.solving.timetable_controller import TimetableController
from ltlgui.theme.styling import set_role
from solver import ProblemError

PURPOSE = "A timetable says when each trailer of the plan leaves, so that freight meets and is still on time."
_BAR_STEPS = 1000
_REROUTE_HELP = "Also changes next terminals, where that saves trailers. The locks and every rule still hold."
_RUN_HELP = "Searches within the solver's limits, and ends sooner if the timetable is proven optimal."


class TimetablePanel(QWidget):
    solve_wanted = Signal()

    def __init__(self, controller: SolveController, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._controller = controller
        self._document = document = controller.document
        self.search = TimetableController(controller, self)
        self.timed: TimedPlan | None = None
        self._costed: Scenario | None = None
        self._fault = ""
        self.summary, self.note = plain_label(wrap=True), plain_label(role="warning", wrap=True)
        self.placeholder = plain_label(role="muted", wrap=True)
        self.run, self.show_late = QPushButton(), QPushButton("Show them")
        self.reroute, self.bar = QCheckBox("Re-route freight"), QProgressBar(textVisible=False)
        self.bar.setFixedSize(320, 6)
        self.run.setToolTip(tooltip(_RUN_HELP))
        self.reroute.setToolTip(tooltip(_REROUTE_HELP))
        self.replay = ReplayNote(controller, self, wide=True)
        self.departures, self.night = DeparturesView(document), NightView(document)
        self.journeys, self.added_cost = JourneysView(document), AddedCostView(document)
        self._views = {
            "Departures": self.departures,
            "Night": self.night,
            "Journeys": self.journeys,
            "Added cost": self.added_cost,
        }
        self._lay_out()
        changes = document.plan_changed, controller.running_changed, self.search.running_changed
        self._refresher = LazyRefresh(self, self._refresh, *changes)
        self.search.progressed.connect(self._show_progress)
        self.run.clicked.connect(self.start_or_stop)
        self.show_late.clicked.connect(self._list_late)

    def _lay_out(self) -> None:
        self.tabs, self._results = QTabBar(drawBase=False, expanding=False), QWidget()
        pages, tools = QStackedWidget(), QStackedWidget()
        tools.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        for title, view in self._views.items():
            self.tabs.addTab(title)
            pages.addWidget(view)
            tools.addWidget(view.tools)
        for stack in (pages, tools):
            self.tabs.currentChanged.connect(stack.setCurrentIndex)
        self._results.setLayout(down(across(self.tabs, (tools, 1)), (pages, 1), margins=(0, 0, 0, 0), spacing=2))
        self.placeholder.setAlignment(Qt.AlignmentFlag.AlignCenter)
        # Without a timetable these take the spare room, which puts the sentence and the button in the middle.
        self._spacers = top, left, right, bottom = [QWidget() for _ in range(4)]
        strip = across((left, 1), (self.summary, 1), self.show_late, self.run, self.reroute, (right, 1), spacing=8)
        words = self.placeholder, across(1, self.bar, 1), strip, self.replay, self.note
        self.setLayout(down((top, 1), *words, (self._results, 1), (bottom, 1), margins=(8, 8, 6, 4), spacing=8))

    @Slot()
    def start_or_stop(self) -> None:
        if self.search.running:
            self.search.stop()
            return
        if self._document.scenario.solution is None:
            self.solve_wanted.emit()
        else:
            self.search.start(self.reroute.isChecked())

    @Slot()
    def _list_late(self) -> None:
        self.tabs.setCurrentIndex([*self._views.values()].index(self.journeys))
        self.journeys.list_late_first()

    def _cost(self, scenario: Scenario) -> None:
        self._costed, self._fault, shown = scenario, "", self._document.shown
        try:
            self.timed = shown.timed if shown and shown.schedule else TimedPlan.of(scenario)
        except ProblemError as error:
            self.timed, self._fault = None, f"The timetable cannot be costed. {error}"
        for view in self._views.values():
            view.show_timetable(self.timed)

    def _refresh(self) -> None:
        scenario, running = self._document.scenario, self.search.running
        if scenario is not self._costed:
            self._cost(scenario)
        timed, planned = self.timed, scenario.solution is not None
        verb = "Solve first" if not planned else "Make timetable" if not timed else "Update"
        self.run.setText("Stop" if running else "Improve" if scenario.is_timed else verb)
        self.run.setEnabled(running or not self._controller.running)
        set_role(self.run, "stop" if running else "" if scenario.is_timed else "primary")
        self.reroute.setVisible(planned)
        self.reroute.setEnabled(not running)
        self.bar.setVisible(running)
        self.show_late.setVisible(bool(timed and timed.late_count and not running))
        self._results.setVisible(timed is not None)
        self.departures.setEnabled(not running)
        self.departures.tools.setEnabled(not running)
        for widget in (self.placeholder, *self._spacers):
            widget.setVisible(timed is None)
        self.summary.setVisible(timed is not None)
        self.placeholder.setText(self._fault or PURPOSE)
        self._show_words(timed, planned)

    def _show_words(self, timed: TimedPlan | None, planned: bool) -> None:
        warnings = timetable_warnings(self._document.network) if planned else []
        notes = timed.schedule.notes if timed and not timed.out_of_date else ()
        sound = timed is None or (timed.evaluation.valid and not timed.out_of_date)
        self.summary.setText(f"{timed.cost_sentence} {timed.quality_sentence}" if timed else "")
        set_role(
            self.summary,
            "" if sound or self.search.running else "warning" if timed and timed.out_of_date else "danger",
        )
        self.note.setText(" ".join([*warnings, *notes]))
        set_role(self.note, "warning" if warnings else "muted")
        self.note.setAlignment(Qt.AlignmentFlag.AlignLeft if timed else Qt.AlignmentFlag.AlignCenter)
        self.note.setVisible(bool(self.note.text()))
        self._show_progress()

    @Slot()
    def _show_progress(self) -> None:
        search, progress = self.search, self.search.progress
        if not search.running or search.scenario is None:
            return
        name, units = search.scenario.name, search.scenario.network.units
        doing = "Searching" if name == self._document.scenario.name else f"Searching for “{name}”"
        figures = f"{format_measure(progress.cost, units.money)}, gap {format_gap(progress.gap_percent)}"
        limit, share = search.options.time_limit, share_done(progress, search.options)
        searching = f"{doing}, {progress.seconds:.0f} s{f' of {limit:,g} s' if limit else ''}: {figures}."
        # A bar without a range only shows that work is going on.
        self.bar.setRange(0, _BAR_STEPS if progress.iterations and share is not None else 0)
        self.bar.setValue(round(_BAR_STEPS * (share or 0)))
        label = self.summary if self.timed else self.placeholder
        label.setText(searching if progress.iterations else "Preparing. The first time, this may take a minute.")
