"""The card with the three figures that stand out: cost, lower bound and gap."""

from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QSizePolicy, QWidget

from ltlgui.analysis.formatting import format_amount, format_gap, with_unit_in_brackets
from ltlgui.analysis.key_figures import FIGURES
from ltlgui.editing.document import Document
from ltlgui.panels.layouts import spaced
from ltlgui.panels.refreshing import LazyRefresh
from ltlgui.panels.results.plan_status import plan_status
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.solving.controller import SolveController
from ltlgui.theme.styling import set_role


class CostCard(QFrame):
    def __init__(self, document: Document, controller: SolveController, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document, self._controller = document, controller
        self.setProperty("role", "card")
        self._grid = spaced(QGridLayout(self), 0)
        self._grid.setContentsMargins(12, 9, 12, 10)
        self._grid.setColumnStretch(0, 3)
        self._grid.setColumnStretch(1, 2)
        self.headline = plain_label(role="heading")
        self._grid.addWidget(self.headline, 0, 0, 1, 2)
        self.captions: dict[str, QLabel] = {}
        self.cost = self._add_figure("cost", "title", 1, 0, 2)
        self.lower_bound = self._add_figure("lower_bound", "figure", 3, 0)
        self.gap = self._add_figure("gap", "figure", 3, 1)
        self.sentence = plain_label(wrap=True)
        self._grid.setRowMinimumHeight(5, 6)
        self._grid.addWidget(self.sentence, 6, 0, 1, 2)
        self.timed_cost = plain_label(role="heading", wrap=True)
        self.timed_cost.setToolTip(
            tooltip("What the plan costs as it is run, by the clock. The Timetable page explains it.")
        )
        self.timed_cost.setContentsMargins(0, 6, 0, 2)
        self._grid.addWidget(self.timed_cost, 7, 0, 1, 2)
        LazyRefresh(self, self._refresh, document.plan_changed, controller.progressed, controller.running_changed)

    def add_below(self, widget: QWidget) -> None:
        self._grid.addWidget(widget, self._grid.rowCount(), 0, 1, 2)

    def _add_figure(self, key: str, role: str, row: int, column: int, span: int = 1) -> QLabel:
        self.captions[key], figure = plain_label(FIGURES[key].label, "muted"), plain_label(role=role)
        self.captions[key].setContentsMargins(0, 5, 0, 0)
        for offset, label in enumerate((self.captions[key], figure)):
            label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            label.setToolTip(tooltip(FIGURES[key].help))
            self._grid.addWidget(label, row + offset, column, 1, span)
        return figure

    def _refresh(self) -> None:
        status, units = plan_status(self._document, self._controller), self._document.network.units
        self.headline.setText(status.headline)
        self.captions["cost"].setText(with_unit_in_brackets(f"Cost per {units.period}", units.money))
        self.captions["lower_bound"].setText(with_unit_in_brackets(FIGURES["lower_bound"].label, units.money))
        self.cost.setText(format_amount(status.cost))
        self.cost.setEnabled(status.tone in ("muted", "good"))
        set_role(self.cost, "title" if len(self.cost.text()) <= len("999,999,999") else "figure")
        self.lower_bound.setText(format_amount(status.lower_bound))
        set_role(self.lower_bound, "figure" if len(self.lower_bound.text()) <= len("999,999,999") else "heading")
        self.gap.setText(format_gap(status.gap_percent))
        for label in (*self.captions.values(), self.cost, self.lower_bound, self.gap):
            label.setVisible(self._controller.running or status.cost is not None)
        self.sentence.setText(status.sentence)
        set_role(self.sentence, status.tone)
        timed = shown.timed if (shown := self._document.shown) else None
        self.timed_cost.setText(timed.headline if timed else "")
        self.timed_cost.setVisible(timed is not None)
