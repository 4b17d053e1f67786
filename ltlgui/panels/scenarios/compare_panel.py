"""The Compare tab: any two scenarios side by side."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtGui import QHideEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QPushButton, QSplitter, QTabWidget, QToolButton, QWidget

from ltlgui.analysis.comparison import ADDED, DROPPED, Comparison
from ltlgui.analysis.differences import default_pair
from ltlgui.analysis.table import select_columns
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.panels.layouts import TAB_SPACING, across, down
from ltlgui.panels.refreshing import LazyRefresh
from ltlgui.panels.scenarios.comparer import Answer, Comparer
from ltlgui.panels.scenarios.switcher import ScenarioBox
from ltlgui.panels.table.view import TableView
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.project.scenario import Scenario
from ltlgui.reports.comparison_file import write_comparison
from ltlgui.reports.csv_files import ENGLISH, CsvDialect
from ltlgui.theme.icons import icon
from ltlgui.theme.styling import set_role

MOST_DIFFERENCES = 4


class ComparePanel(QWidget):
    """Until the user picks two, it compares the scenario on screen with the one that suits it best."""

    overlay_changed = Signal(object)
    """Carries the `Comparison` to draw on the canvas, or None."""
    place_chosen = Signal()

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.comparison: Comparison | None = None
        self._picked: tuple[str, str] | None = None
        self._compared: tuple[Scenario, ...] = ()
        self._overlay: Comparison | None = None
        self._on_screen = False
        self.comparer = Comparer(self)
        self.comparer.answered.connect(self._show_answer)
        self.before = ScenarioBox("The plan to measure against.", 14)
        self.after = ScenarioBox("The plan whose added and dropped services are shown.", 14)
        self.swap = QToolButton(autoRaise=True)
        self.swap.setIcon(icon("swap"))
        self.swap.setToolTip("Swap the two")
        self.on_canvas = QCheckBox("On the map")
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
        plans = plain_label("Before"), (self.before, 3), self.swap, plain_label("After"), (self.after, 3)
        strip = across(*plans, self.on_canvas, 1, self.export)
        self.figures.setSortingEnabled(False)
        self.services.placeholder = "Both plans run the same services."
        self.entries.placeholder = "Both plans send all freight the same way."
        self._lists = QTabWidget()
        self._lists.addTab(self.services, "")
        self._lists.addTab(self.entries, "")
        self._lists.setTabToolTip(0, "The services that were added or dropped")
        self._lists.setTabToolTip(1, "The load-plan entries that were changed")
        self._lists.setElideMode(Qt.TextElideMode.ElideRight)
        self._tables = QSplitter(childrenCollapsible=False)
        self._tables.addWidget(self.figures)
        self._tables.addWidget(self._lists)
        self.placeholder.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setLayout(down(strip, self.warning, (self._tables, 1), (self.placeholder, 1), **TAB_SPACING))

    def writer(self, dialect: CsvDialect = ENGLISH) -> Callable[[Path], None] | None:
        """Writes the comparison as it is now, from any thread."""
        names = self.before.currentData(), self.after.currentData()
        return partial(write_comparison, self.comparison, *names, dialect=dialect) if self.comparison else None

    def hideEvent(self, event: QHideEvent) -> None:
        self._on_screen = False
        self._update_overlay()

    def showEvent(self, event: QShowEvent) -> None:
        self._on_screen = True
        self._update_overlay()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.comparison is not None:
            self._arrange()

    def _pair(self) -> tuple[Scenario, Scenario]:
        project = self._document.project
        named = {each.name: each for each in project.scenarios}
        if self._picked and set(self._picked) <= named.keys():
            return named[self._picked[0]], named[self._picked[1]]
        return default_pair(project)

    def _refresh(self) -> None:
        pair = self._pair()
        for box, scenario in zip((self.before, self.after), pair, strict=True):
            box.show_scenarios(self._document.project, scenario.name)
        if list(map(id, pair)) != list(map(id, self._compared)):
            self._compared = pair
            self.comparer.ask(*pair)
        self._update_overlay()

    @Slot(object)
    def _show_answer(self, answer: Answer) -> None:
        self.comparison = comparison = answer.comparison
        self.placeholder.setText(answer.remark)
        self.warning.setText(
            f"{comparison.inputs_text(MOST_DIFFERENCES)} {answer.remark}".strip() if comparison else ""
        )
        self.warning.setToolTip(tooltip("\n".join(comparison.differences if comparison else ())))
        unlike = comparison and (comparison.differences or comparison.one_is_rerouted)
        set_role(self.warning, "warning" if answer.remark or unlike else "muted")
        self.warning.setVisible(bool(self.warning.text()))
        self.placeholder.setVisible(comparison is None)
        self._tables.setVisible(comparison is not None)
        self.export.setEnabled(comparison is not None)
        if comparison is not None:
            entries = select_columns(
                comparison.entries, "terminal", "destination", "next_before", "next_after", "freight"
            )
            tables = comparison.figures_table(), comparison.services, entries
            for view, table in zip((self.figures, self.services, self.entries), tables, strict=True):
                view.set_columns([*table.values()])
                view.fit_columns()
            added, dropped = len(comparison.lanes(ADDED)), len(comparison.lanes(DROPPED))
            self._lists.setTabText(self._lists.indexOf(self.services), f"Services (+{added:,} −{dropped:,})")
            self._lists.setTabText(self._lists.indexOf(self.entries), f"Load plan ({self.entries.table.total_rows:,})")
            self._arrange()
        self._update_overlay()

    def _arrange(self) -> None:
        """The figures stand beside the lists where both fit, and are otherwise the first of their tabs."""
        figures, room = self.figures.needed_width(), self.width() - 16
        fits = figures + max(self.services.needed_width(), self.entries.needed_width()) <= room
        is_tab = self._lists.indexOf(self.figures) >= 0
        if fits and is_tab:
            self._lists.removeTab(0)
            self._tables.insertWidget(0, self.figures)
            self.figures.show()
        elif not fits and not is_tab:
            self._lists.setCurrentIndex(self._lists.insertTab(0, self.figures, "Key figures"))
        if fits:
            self._tables.setSizes([figures, room - figures])

    def _update_overlay(self) -> None:
        comparison = self.comparison if self.on_canvas.isChecked() and self._on_screen else None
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
        self._picked, self._compared, self._overlay, self.comparison = None, (), None, None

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
        self.place_chosen.emit()
