"""The study of hubs: what allowing or stopping transfers at each of some terminals would save."""

from dataclasses import replace

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QPushButton, QSplitter, QWidget

from ltlgui.analysis.formatting import format_measure
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.panels.layouts import across, down
from ltlgui.panels.refreshing import LazyRefresh
from ltlgui.panels.scenarios.batch_progress import BatchProgress
from ltlgui.panels.scenarios.page_parts import PAGE_SPACING, EmptyState, keep_as_scenario, keep_button
from ltlgui.panels.table.view import TableView
from ltlgui.panels.whatif.outcome_card import wrapping_label
from ltlgui.planning.hub_study import SEEDS, HubResult, HubStudy
from ltlgui.project.scenario import SavedHubStudy, Solution
from ltlgui.solving.batch import Batch
from ltlgui.theme.styling import set_role

_PURPOSE = "Find out which terminals are worth running as hubs: the plan is solved again with each change in turn."


class HubPanel(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.batch = Batch(document, self)
        self.study: HubStudy | None = None
        self._saved: SavedHubStudy | None = None
        """The project's study when `study` was last in step with it."""
        self.results: list[HubResult] = []
        self.note, self.table, self.progress = wrapping_label("muted"), TableView(), BatchProgress(self.batch)
        self.table.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
        self.conclusion = wrapping_label("heading")
        self.again, self.keep, self.discard = QPushButton("New study…"), keep_button(), QPushButton("Discard")
        self.discard.setToolTip("Removes the study from the project")
        self.empty = EmptyState(_PURPOSE, "Study the hubs…")
        self.empty.button.clicked.connect(self.again.clicked)
        self._results, self._body = QSplitter(childrenCollapsible=False), QWidget()
        self._results.addWidget(self.table)
        strip = across((down(self.conclusion, self.note), 1), self.keep, self.again, self.discard, self.progress)
        self._body.setLayout(down(strip, (self._results, 1), **PAGE_SPACING))
        self.setLayout(down(self._body, self.empty, margins=(0, 0, 0, 0)))
        self._refresher = LazyRefresh(self, self._refresh, document.project_changed)
        self.batch.solved.connect(self._record)
        for signal in (self.batch.changed, self.table.rearranged):
            signal.connect(self._enable)
        self.table.rows_chosen.connect(self._choose)
        self.keep.clicked.connect(self._keep)
        self.discard.clicked.connect(self._discard)
        self.batch.ended.connect(self._save)
        document.opened.connect(self._forget)

    def add_map(self, view: QWidget) -> None:
        """Puts a map beside the table."""
        self._results.insertWidget(0, view)
        self._results.setSizes([800, 1200])

    def start(self, study: HubStudy, seconds_each: float) -> None:
        self.study, self.results = study, []
        self.table.set_columns(())
        self.batch.start(study.runs, seconds_each, SEEDS)
        self._refresh()

    @Slot(int, object, str)
    def _record(self, run: int, solution: Solution | None, remark: str) -> None:
        if self.study:
            self.study.record(run, solution, remark)
            self._refresher.request()

    @Slot()
    def _save(self) -> None:
        if self.study:
            self._saved = self.study.saved()
            self._document.edit("Study the hubs", replace(self._document.project, hub_study=self._saved))

    @Slot()
    def _discard(self) -> None:
        self._document.edit("Discard the study of hubs", replace(self._document.project, hub_study=None))

    @Slot()
    def _forget(self) -> None:
        self.study, self._saved, self.results = None, None, []
        self._refresher.request()

    def _refresh(self) -> None:
        if not self.batch.running and (saved := self._document.project.hub_study) is not self._saved:
            self.study, self._saved, self.results = HubStudy.restored(saved) if saved else None, saved, []
        self._body.setVisible(self.study is not None)
        self.empty.setVisible(self.study is None)
        if (study := self.study) is None:
            return
        chosen, self.results = self._chosen(), study.results()
        self.table.set_columns([*study.table(self.results).values()])
        self.table.fit_columns()
        self.table.select_rows([row for row, each in enumerate(self.results) if chosen and each.case == chosen.case])
        units = study.base.network.units
        elsewhere = study.base.network.fingerprint != self._document.network.fingerprint
        running = (
            f"at {format_measure(study.running_cost, units.money)} for" if study.running_cost else "before the cost of"
        )
        note = f"Savings per {units.period}, each change alone, {running} running a hub."
        self.note.setText(f"This study is of “{study.base.name}” as it was then. " * elsewhere + note)
        set_role(self.note, "warning" if elsewhere else "muted")
        self._enable()

    def _chosen(self) -> HubResult | None:
        rows = self.table.selected_rows()
        return self.results[rows[0]] if len(rows) == 1 and rows[0] < len(self.results) else None

    @Slot()
    def _enable(self) -> None:
        for button in (self.again, self.keep, self.discard):
            button.setVisible(not self.batch.running)
        chosen = self._chosen()
        self.conclusion.setText(self.study.conclusion(self.results) if self.study and not self.batch.running else "")
        self.conclusion.setVisible(bool(self.conclusion.text()))
        self.keep.setEnabled(bool(self.study and chosen and not self.study.cases[chosen.case].out_of_date))

    @Slot()
    def _choose(self) -> None:
        self._enable()
        if self.study and (chosen := self._chosen()):
            self._document.select(
                Selection(frozenset({self.study.terminal(chosen.case)})).within(self._document.network)
            )

    @Slot()
    def _keep(self) -> None:
        if self.study and (chosen := self._chosen()):
            keep_as_scenario(self._document, self.study.cases[chosen.case])
