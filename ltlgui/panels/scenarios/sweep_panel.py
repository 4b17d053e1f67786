"""A sweep: solves the scenario at several values of one parameter, to read off the price of each."""

from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QComboBox, QLineEdit, QPushButton, QSplitter, QWidget

from ltlgui import theme
from ltlgui.analysis.formatting import with_unit_in_brackets
from ltlgui.analysis.table import exact_text
from ltlgui.editing.document import Document
from ltlgui.panels.layouts import across, down
from ltlgui.panels.refreshing import LazyRefresh
from ltlgui.panels.scenarios.batch_progress import BatchProgress, seconds_box
from ltlgui.panels.scenarios.page_parts import PAGE_SPACING, EmptyState, keep_as_scenario, keep_button
from ltlgui.panels.table.view import TableView
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.planning.sweep import ParameterSweep, parse_values
from ltlgui.planning.variations import PARAMETERS, Parameter
from ltlgui.project.scenario import Solution
from ltlgui.solving.batch import Batch
from ltlgui.theme.styling import set_role

if TYPE_CHECKING:
    from ltlgui.panels.scenarios.sweep_plot import SweepPlot

_PURPOSE = "Solve this scenario at each value, and plot the cost: what would one more departure a week cost?"


class SweepPanel(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.batch = Batch(document, self)
        self.sweep: ParameterSweep | None = None
        self.plot: SweepPlot | None = None
        self.parameter = QComboBox()
        self.parameter.setToolTip("The parameter to vary")
        for each in PARAMETERS.values():
            self.parameter.addItem(each.label, each.key)
        self.values = QLineEdit()
        self.seconds = seconds_box(5.0)
        self.run = QPushButton("Run sweep")
        set_role(self.run, "primary")
        self.keep = keep_button()
        self.progress = BatchProgress(self.batch)
        self.note = plain_label(role="warning", wrap=True)
        self.empty = EmptyState(_PURPOSE)
        self.table = TableView()
        self._lay_out()
        self._refresher = LazyRefresh(self, self._refresh, document.project_changed, theme.signals.changed)
        self.parameter.currentIndexChanged.connect(self._suggest_values)
        self.run.clicked.connect(self._start)
        self.values.returnPressed.connect(self._start)
        self.keep.clicked.connect(self._keep)
        self.table.rows_chosen.connect(self._enable)
        self.table.rearranged.connect(self._enable)
        self.batch.changed.connect(self._enable)
        self.batch.solved.connect(self._record)
        document.opened.connect(self._forget)

    def _lay_out(self) -> None:
        self._inputs = QWidget()
        inputs = self.parameter, plain_label("at"), (self.values, 1), self.seconds
        self._inputs.setLayout(across(*inputs, margins=(0, 0, 0, 0)))
        strip = across((self._inputs, 1), self.run, self.keep, self.progress)
        self._results = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._results.addWidget(self.table)
        self.table.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
        self.setLayout(down(strip, self.note, (self._results, 1), (self.empty, 1), **PAGE_SPACING))

    def _chosen(self) -> Parameter:
        return PARAMETERS[self.parameter.currentData()]

    @Slot()
    def _suggest_values(self) -> None:
        parameter = self._chosen()
        self.values.setText(", ".join(map(exact_text, parameter.sweep_values(self._document.network))))
        self.values.setToolTip(tooltip(f"Values with commas between them.\n{parameter.help}"))

    @Slot()
    def _start(self) -> None:
        with self._document.telling_refusal():
            self.sweep = ParameterSweep(self._document.scenario, self._chosen(), parse_values(self.values.text()))
            self.batch.start(self.sweep.scenarios, self.seconds.value())
            self._refresh()

    @Slot(int, object, str)
    def _record(self, number: int, solution: Solution | None, remark: str) -> None:
        if self.sweep:
            self.sweep.record(number, solution, remark)
            self._refresher.request()

    @Slot()
    def _forget(self) -> None:
        self.sweep = None
        self._suggest_values()
        self._refresher.request()

    def _selected(self) -> int | None:
        rows = self.table.selected_rows()
        return int(rows[0]) if self.sweep and len(rows) == 1 and np.isfinite(self.sweep.costs[rows[0]]) else None

    @Slot()
    def _enable(self) -> None:
        idle = not self.batch.running
        self._inputs.setEnabled(idle)
        self.run.setVisible(idle)
        self.keep.setVisible(idle and self.sweep is not None)
        self.keep.setEnabled(self._selected() is not None)

    @Slot()
    def _keep(self) -> None:
        if self.sweep and (row := self._selected()) is not None:
            keep_as_scenario(self._document, self.sweep.scenarios[row])

    def _refresh(self) -> None:
        sweep = self.sweep
        if sweep is None and not self.values.isModified():
            self._suggest_values()
        self.note.setText(self._caveat(sweep) if sweep else "")
        self.note.setVisible(bool(self.note.text()))
        self.empty.setVisible(sweep is None)
        self._results.setVisible(sweep is not None)
        if sweep:
            self._show_results(sweep)
        self._enable()

    def _caveat(self, sweep: ParameterSweep) -> str:
        base = sweep.base
        elsewhere = base.network.fingerprint != self._document.network.fingerprint
        origin = f"This sweep is of “{base.name}” as it was then, not of the inputs on screen." * elsewhere
        return f"{origin} {sweep.parameter.overrides(base.network)}".strip()

    def _show_results(self, sweep: ParameterSweep) -> None:
        if self.plot is None:
            from ltlgui.panels.scenarios.sweep_plot import SweepPlot

            self.plot = SweepPlot()
            self._results.insertWidget(0, self.plot)
        title, money = with_unit_in_brackets(sweep.parameter.label, sweep.unit), sweep.base.network.units.money
        self.plot.show_sweep(title, sweep.values, sweep.costs, sweep.bounds, money)
        self.table.set_columns([*sweep.table().values()])
        self.table.fit_columns()
        needed = min(self.table.verticalHeader().length() + 3 * self.table.rowHeight(0), self.height() // 2)
        self._results.setSizes([self.height() - needed, needed])
