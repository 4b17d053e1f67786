"""Two scenarios side by side: which is cheaper, their figures, and the services and entries that change."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtWidgets import QComboBox, QPushButton, QSplitter, QTabWidget, QToolButton, QWidget

from ltlgui.analysis.cautions import Caution
from ltlgui.analysis.comparison import Comparison, Inputs, compare, default_inputs
from ltlgui.analysis.differences import default_pair
from ltlgui.analysis.replay_comparison import with_replays
from ltlgui.analysis.table import select_columns
from ltlgui.editing.background import Background
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.panels.layouts import across, down
from ltlgui.panels.refreshing import LazyRefresh
from ltlgui.panels.scenarios.page_parts import PAGE_SPACING, EmptyState
from ltlgui.panels.scenarios.switcher import ScenarioBox
from ltlgui.panels.scenarios.verdict import Verdict
from ltlgui.panels.table.view import TableView
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.project.errors import InputError
from ltlgui.project.scenario import Scenario
from ltlgui.reports.comparison_file import write_comparison
from ltlgui.reports.csv_files import ENGLISH, CsvDialect
from ltlgui.theme.icons import icon

MOST_AT_ONCE = 100
"""Up to this many terminals the comparison comes sooner than a "Comparing…" could be read."""
_PURPOSE = "Compare two scenarios: what one saves on the other, and which services change."
_INPUTS = {
    Inputs.OWN: "each plan's own inputs",
    Inputs.BEFORE: "the inputs of Before",
    Inputs.AFTER: "the inputs of After",
}


class ComparePanel(QWidget):
    """Until the user picks two scenarios, it compares the one on screen with the one that suits it best."""

    overlay_changed = Signal(object)
    """Carries the `Comparison` to draw on a map, or None."""
    solve_wanted = Signal(str)
    """With the name of a scenario."""
    mend_wanted = Signal(object)
    """With a `Caution` about the scenario on screen."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document, self._background = document, Background(self)
        self.comparison: Comparison | None = None
        self._picked: tuple[str, str] | None = None
        self._offered: tuple[str, str] | None = None
        self._picked_inputs: dict[tuple[str, ...], Inputs] = {}
        """The user's choice for each pair of scenarios, by their names."""
        self._compared: tuple[object, ...] = ()
        self.before = ScenarioBox("The plan to measure against.", 18)
        self.after = ScenarioBox("The plan whose changes are shown.", 18)
        self.swap = QToolButton(autoRaise=True)
        self.swap.setIcon(icon("swap"))
        self.swap.setToolTip("Swap the two")
        self.inputs, self._inputs_label = QComboBox(), plain_label("Costed on")
        self.inputs.addItems([*_INPUTS.values()])
        self.inputs.setToolTip(tooltip("On the same inputs, the difference in cost is that of the plans alone."))
        self.export = QPushButton("Export")
        self.export.setToolTip(tooltip("A workbook of the whole comparison, or the changed entries as CSV."))
        self.verdict, self.empty = Verdict(), EmptyState(_PURPOSE, "Add a scenario")
        self.start = self.empty.button
        self.figures, self.services, self.entries = (TableView(narrow=True) for _ in range(3))
        self._lay_out()
        self._refresher = LazyRefresh(self, self._refresh, document.project_changed)
        for box in (self.before, self.after):
            box.activated.connect(self._pick)
        self.inputs.activated.connect(self._pick_inputs)
        self.swap.clicked.connect(self._swap)
        self.verdict.solve.clicked.connect(self._ask_for_solve)
        self.verdict.caution.accepted.connect(self._ask_for_mend)
        self.services.rows_chosen.connect(self._choose_service)
        self.entries.rows_chosen.connect(self._choose_entry)
        document.opened.connect(self._forget_choices)

    def _lay_out(self) -> None:
        plans = plain_label("Before"), self.before, self.swap, plain_label("After"), self.after
        self._choices = QWidget()
        self._choices.setLayout(across(*plans, self._inputs_label, self.inputs, 1, self.export, margins=(0, 0, 0, 0)))
        self.figures.setSortingEnabled(False)
        self.services.placeholder = "Both plans run the same services, with the same trailers."
        self.entries.placeholder = "Both plans send all freight the same way."
        self._lists = QTabWidget()
        for view, tip in (
            (self.services, "The services that are added or dropped, or whose trailers change"),
            (self.entries, "The load-plan entries whose freight goes to another next terminal"),
        ):
            view.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
            self._lists.setTabToolTip(self._lists.addTab(view, ""), tip)
        tables = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        tables.addWidget(self.figures)
        tables.addWidget(self._lists)
        tables.setSizes([400, 600])
        self._results = QSplitter(childrenCollapsible=False)
        self._results.addWidget(tables)
        self.setLayout(down(self._choices, self.verdict, (self._results, 1), (self.empty, 1), **PAGE_SPACING))

    def add_map(self, view: QWidget) -> None:
        """Puts a map beside the tables. Connect `overlay_changed` to it."""
        self._results.insertWidget(0, view)
        self._results.setSizes([1000, 1000])

    def offer(self, before: str, after: str) -> None:
        """Compares these two for as long as `after` is the scenario on screen, or until the user picks others."""
        self._picked, self._offered = None, (before, after)
        self._refresher.request()

    def writer(self, dialect: CsvDialect = ENGLISH) -> Callable[[Path], None] | None:
        """A function that writes the comparison as it is now, from any thread."""
        return partial(write_comparison, self.comparison, dialect=dialect) if self.comparison else None

    def shut_down(self) -> None:
        self._background.cancel()
        self._background.finish()

    def _pair(self) -> tuple[Scenario, Scenario]:
        project = self._document.project
        named = {each.name: each for each in project.scenarios}
        offered = self._offered if self._offered and self._offered[1] == project.current else None
        if (names := self._picked or offered) and set(names) <= named.keys():
            return named[names[0]], named[names[1]]
        return default_pair(project)

    def _refresh(self) -> None:
        project, (first, second) = self._document.project, self._pair()
        inputs = self._picked_inputs.get((first.name, second.name), default_inputs(project, first, second))
        self.before.show_scenarios(project, first.name)
        self.after.show_scenarios(project, second.name)
        self.inputs.setCurrentIndex([*_INPUTS].index(inputs))
        self._choices.setVisible(len(project.scenarios) > 1)
        self.start.setVisible(len(project.scenarios) == 1)
        if list(map(id, wanted := (first, second, inputs))) == list(map(id, self._compared)):
            return
        self._compared = wanted
        self._background.cancel()
        if first is second:
            self._show(_PURPOSE if len(project.scenarios) == 1 else "Choose two different scenarios.")
        elif max(len(first.network.terminals), len(second.network.terminals)) <= MOST_AT_ONCE:
            self._show_and_replay(first, second, _comparison_or_reason(*wanted))
        else:
            self._show("Comparing…")
            self._background.start(
                lambda _: _comparison_or_reason(*wanted), partial(self._show_and_replay, first, second)
            )

    def _show_and_replay(self, first: Scenario, second: Scenario, outcome: Comparison | str) -> None:
        """Shows the planned figures at once, and adds the replayed ones when they are ready."""
        if isinstance(outcome, str) or not (first.network.history or second.network.history):
            self._show(outcome)
            return
        self._show(replace(outcome, replay_headline="Replaying…" * (not outcome.unsolved)))
        work = partial(with_replays, outcome, first, second, self._document.replays)
        self._background.start(lambda _: work(), self._show, lambda _: self._show(outcome))

    def _show(self, outcome: Comparison | str) -> None:
        """Shows a comparison, or the reason why there is none."""
        self.comparison = comparison = None if isinstance(outcome, str) else outcome
        self.empty.setVisible(comparison is None)
        for widget in (self.verdict, self._results):
            widget.setVisible(comparison is not None)
        for choice in (self._inputs_label, self.inputs):
            choice.setVisible(bool(comparison and comparison.differences) or self.inputs.hasFocus())
        self.export.setEnabled(comparison is not None)
        if isinstance(outcome, str):
            self.empty.text.setText(outcome)
        else:
            self._fill(outcome)
        self.overlay_changed.emit(comparison)

    def _fill(self, comparison: Comparison) -> None:
        self.verdict.show_comparison(comparison)
        services = select_columns(
            comparison.services, "change", "from", "to", "cost_change", "trailers_before", "trailers_after"
        )
        entries = {key: column for key, column in comparison.entries.items() if key != "freight_before"}
        tables = comparison.figures_table(), services, entries
        for view, table in zip((self.figures, self.services, self.entries), tables, strict=True):
            view.set_columns([*table.values()])
            view.fit_columns()
        self._lists.setTabText(0, f"Services ({self.services.table.total_rows:,})")
        self._lists.setTabText(1, f"Load plan ({self.entries.table.total_rows:,})")

    @Slot()
    def _ask_for_solve(self) -> None:
        if self.comparison and self.comparison.unsolved is not None:
            if self.comparison.unsolved != self._document.project.current:
                # Solving turns to that scenario, which must not change the pair.
                self._picked = self.comparison.names
            self.solve_wanted.emit(self.comparison.unsolved)

    @Slot(object)
    def _ask_for_mend(self, caution: Caution) -> None:
        if self.comparison and self.comparison.caution:
            self._picked = self.comparison.names
            self._document.switch_to(self.comparison.caution[0])
            self.mend_wanted.emit(caution)

    @Slot()
    def _pick(self) -> None:
        self._picked = self.before.currentData(), self.after.currentData()
        self._refresh()

    @Slot(int)
    def _pick_inputs(self, row: int) -> None:
        inputs, names = [*_INPUTS][row], (self.before.currentData(), self.after.currentData())
        swapped = {Inputs.BEFORE: Inputs.AFTER, Inputs.AFTER: Inputs.BEFORE}.get(inputs, inputs)
        self._picked_inputs |= {names: inputs, names[::-1]: swapped}
        self._refresh()

    @Slot()
    def _swap(self) -> None:
        self._picked = self.after.currentData(), self.before.currentData()
        self._refresh()

    @Slot()
    def _forget_choices(self) -> None:
        self._picked, self._picked_inputs, self._compared = None, {}, ()
        self.comparison = self._offered = None
        self._refresher.request()

    @Slot(object)
    def _choose_service(self, rows: np.ndarray) -> None:
        if self.comparison and len(rows):
            self._select(Selection(lane=self.comparison.ends(rows[0])))

    @Slot(object)
    def _choose_entry(self, rows: np.ndarray) -> None:
        if self.comparison and len(rows):
            ids, entries = self.comparison.ids, self.comparison.entries
            terminal, destination = (ids[entries[key].values[rows[0]]] for key in ("terminal", "destination"))
            self._select(Selection(frozenset({terminal}), destination=destination))

    def _select(self, selection: Selection) -> None:
        self._document.select(selection.within(self._document.network))


def _comparison_or_reason(first: Scenario, second: Scenario, inputs: Inputs) -> Comparison | str:
    try:
        return compare(first, second, inputs)
    except InputError as error:
        return str(error)
