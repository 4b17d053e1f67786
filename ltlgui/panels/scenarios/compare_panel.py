"""The Compare tab: any two scenarios side by side."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QHBoxLayout,
    QPushButton,
    QSplitter,
    QTabWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.panels.layouts import spaced
from ltlgui.panels.refreshing import LazyRefresh
from ltlgui.panels.scenarios.comparison_tables import entry_columns, figure_columns, service_columns
from ltlgui.panels.scenarios.switcher import ScenarioBox
from ltlgui.panels.table.view import TableView
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.project.costed_plan import CostedPlan
from ltlgui.project.errors import InputError
from ltlgui.project.scenario import Scenario
from ltlgui.reports.comparison import Comparison, compare
from ltlgui.reports.comparison_file import write_comparison
from ltlgui.theme.icons import icon
from solver import ProblemError


class ComparePanel(QWidget):
    """Until the user picks two, it sets today's plan, or else the first other one, against the scenario on screen."""

    overlay_changed = Signal(object)
    """With the `Comparison` to draw on the canvas, or None."""
    place_chosen = Signal()

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.comparison: Comparison | None = None
        self._picked: tuple[str, str] | None = None
        self._compared: tuple[Scenario, ...] = ()
        self._overlay: Comparison | None = None
        self.before = ScenarioBox("The plan to measure against.", 14)
        self.after = ScenarioBox("The plan whose added and dropped services are shown.", 14)
        self.swap = QToolButton(autoRaise=True)
        self.swap.setIcon(icon("swap"))
        self.swap.setToolTip("Swap the two")
        self.on_canvas = QCheckBox("On the canvas")
        self.on_canvas.setChecked(True)
        self.on_canvas.setToolTip("Draw the services added and dropped")
        self.export = QPushButton("Export")
        self.export.setToolTip(tooltip("A workbook of the whole comparison, or the changed entries as CSV."))
        self.warning = plain_label(role="warning", wrap=True)
        self.placeholder = plain_label(role="muted", wrap=True)
        self.figures, self.services, self.entries = TableView(), TableView(), TableView()
        self._lay_out()
        self._refresher = LazyRefresh(self, self._refresh, document.project_changed, self.on_canvas.toggled)
        for box in (self.before, self.after):
            box.activated.connect(self._pick)
        self.swap.clicked.connect(self._swap)
        self.services.rows_chosen.connect(self._choose_service)
        self.entries.rows_chosen.connect(self._choose_entry)
        document.opened.connect(self._forget_pick)

    def _lay_out(self) -> None:
        strip = QHBoxLayout()
        for widget in (plain_label("Before"), self.before, self.swap, plain_label("After"), self.after, self.on_canvas):
            strip.addWidget(widget, 3 * isinstance(widget, ScenarioBox))
        strip.addStretch(1)
        strip.addWidget(self.export)
        self.figures.setSortingEnabled(False)
        self.services.placeholder = "Both plans run the same services."
        self.entries.placeholder = "Both plans send all freight the same way."
        self._lists = QTabWidget(documentMode=True)
        self._lists.addTab(self.services, "")
        self._lists.addTab(self.entries, "")
        self._lists.setTabToolTip(0, "The services that were added or dropped")
        self._lists.setTabToolTip(1, "The load-plan entries that were changed")
        self._lists.setElideMode(Qt.TextElideMode.ElideRight)
        self._tables = QSplitter(childrenCollapsible=False)
        self._tables.addWidget(self.figures)
        self._tables.addWidget(self._lists)
        self.placeholder.setAlignment(Qt.AlignmentFlag.AlignCenter)
        layout = spaced(QVBoxLayout(self), 4)
        layout.setContentsMargins(6, 4, 4, 2)
        layout.addLayout(strip)
        layout.addWidget(self.warning)
        layout.addWidget(self._tables, 1)
        layout.addWidget(self.placeholder, 1)

    def writer(self) -> Callable[[Path], None] | None:
        """Writes the comparison as it is now, from any thread."""
        names = self.before.currentData(), self.after.currentData()
        return partial(write_comparison, self.comparison, *names) if self.comparison else None

    def hideEvent(self, event: QHideEvent) -> None:
        self._show_overlay(None)
        self._refresher.request()

    def _pair(self) -> tuple[Scenario, Scenario]:
        project = self._document.project
        named = {each.name: each for each in project.scenarios}
        if self._picked and set(self._picked) <= named.keys():
            return named[self._picked[0]], named[self._picked[1]]
        others = sorted((each for each in project.scenarios if each is not project.scenario), key=_has_no_plan)
        if project.today == project.current and others:
            return project.scenario, others[0]
        return named[project.today] if project.today else [*others, project.scenario][0], project.scenario

    def _refresh(self) -> None:
        pair = self._pair()
        for box, scenario in zip((self.before, self.after), pair, strict=True):
            box.show_scenarios(self._document.project, scenario.name)
        if list(map(id, pair)) != list(map(id, self._compared)):
            self._compared = pair
            self._compare(*pair)
        self._show_overlay(self.comparison if self.on_canvas.isChecked() else None)

    def _compare(self, first: Scenario, second: Scenario) -> None:
        self.comparison = None
        self.warning.clear()
        try:
            if first is second:
                raise InputError("Compare two scenarios. Duplicate this one, or add a baseline, in the Scenarios menu.")
            plans = self._costed(first), self._costed(second)
        except ProblemError as error:
            self.placeholder.setText(str(error))
        else:
            self.comparison = compare(*plans)
            self.warning.setText(" ".join(filter(None, map(_caveat, (first, second), plans))))
            self._fill_tables(self.comparison)
        self.warning.setVisible(bool(self.warning.text()))
        self.placeholder.setVisible(self.comparison is None)
        self._tables.setVisible(self.comparison is not None)
        self.export.setEnabled(self.comparison is not None)

    def _costed(self, scenario: Scenario) -> CostedPlan:
        try:
            costed = CostedPlan.of(scenario)
        except ProblemError as error:
            raise InputError(f"The plan of “{scenario.name}” cannot be costed. {error}") from None
        if costed is None:
            raise InputError(f"“{scenario.name}” has no plan yet. Solve it, or choose Solve All in the Scenarios menu.")
        return costed

    def _fill_tables(self, comparison: Comparison) -> None:
        tables = (self.figures, figure_columns), (self.services, service_columns), (self.entries, entry_columns)
        for table, columns in tables:
            table.set_columns(columns(comparison))
            table.fit_columns()
        self._lists.setTabText(0, f"Services (+{len(comparison.added):,} −{len(comparison.dropped):,})")
        self._lists.setTabText(1, f"Entries ({len(comparison.entries.terminal):,})")
        needed = self.figures.needed_width()
        self._tables.setSizes([needed, max(self.width() - needed - 16, 1)])

    def _show_overlay(self, comparison: Comparison | None) -> None:
        if comparison is not self._overlay:
            self._overlay = comparison
            self.overlay_changed.emit(comparison)

    @Slot()
    def _pick(self) -> None:
        self._picked = self.before.currentData(), self.after.currentData()
        self._refresh()

    @Slot()
    def _swap(self) -> None:
        self._picked = self.after.currentData(), self.before.currentData()
        self._refresh()

    @Slot()
    def _forget_pick(self) -> None:
        self._picked, self._compared, self._overlay = None, (), None

    @Slot(object)
    def _choose_service(self, rows: np.ndarray) -> None:
        if self.comparison and len(rows):
            service = (*self.comparison.added, *self.comparison.dropped)[rows[0]]
            self._select(Selection(lane=(service.source, service.target)))

    @Slot(object)
    def _choose_entry(self, rows: np.ndarray) -> None:
        if self.comparison and len(rows):
            ids, entries = self.comparison.ids, self.comparison.entries
            terminal, destination = ids[entries.terminal[rows[0]]], ids[entries.destination[rows[0]]]
            self._select(Selection(frozenset({terminal}), destination=destination))

    def _select(self, selection: Selection) -> None:
        self._document.select(selection.within(self._document.network))
        self.place_chosen.emit()


def _has_no_plan(scenario: Scenario) -> bool:
    return scenario.solution is None


def _caveat(scenario: Scenario, costed: CostedPlan) -> str:
    if not costed.evaluation.delivered.all():
        return f"“{scenario.name}” strands freight, so its cost is too low."
    if costed.out_of_date:
        return f"“{scenario.name}” is out of date: these figures are its old plan at the new inputs."
    return "" if costed.evaluation.valid else f"“{scenario.name}” breaks rules."
