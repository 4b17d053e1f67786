"""The plan in brief: findings, cautions, where the cost goes, and how well it serves."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QScrollArea, QWidget

from ltlgui.analysis.cautions import cautions
from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.key_figures import (
    COST_PARTS,
    FIGURES,
    UNIT_COSTS,
    caption,
    fleet_figures,
    key_figures,
    rounded_alike,
    services_by_utilisation,
)
from ltlgui.editing.document import Document
from ltlgui.panels.layouts import down, spaced
from ltlgui.panels.refreshing import LazyRefresh
from ltlgui.panels.results.caution_card import CautionCard
from ltlgui.panels.results.findings_list import FindingsList
from ltlgui.panels.results.plan_status import plan_status
from ltlgui.panels.results.utilisation import UtilisationChart
from ltlgui.panels.text import plain_label, push_button, tooltip
from ltlgui.solving.controller import SolveController


class FigureList(QWidget):
    """Captions on the left, and their values on the right."""

    def __init__(self) -> None:
        super().__init__()
        self._grid = spaced(QGridLayout(self), 3)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self.rows: list[tuple[QLabel, QLabel]] = []

    def show_figures(self, figures: Sequence[tuple[str, str, str]]) -> None:
        """Shows a row for each caption, explanation and value."""
        for row in range(len(self.rows), len(figures)):
            self.rows.append((plain_label(role="muted"), plain_label()))
            self._grid.addWidget(self.rows[row][0], row, 0)
            self._grid.addWidget(self.rows[row][1], row, 1, Qt.AlignmentFlag.AlignRight)
        for (label, value), (title, explanation, text) in zip(self.rows, figures, strict=False):
            label.setText(self.fontMetrics().elidedText(title, Qt.TextElideMode.ElideRight, _WIDEST_CAPTION))
            label.setToolTip(tooltip(explanation))
            value.setText(text)
        for row, labels in enumerate(self.rows):
            for label in labels:
                label.setVisible(row < len(figures))


_WIDEST_CAPTION = 180
_OPERATION = "services", "trailers", "utilisation", "direct", "most_transfers", "longest_hours"


class Overview(QScrollArea):
    def __init__(self, document: Document, controller: SolveController, parent: QWidget | None = None) -> None:
        super().__init__(parent, widgetResizable=True)
        self._document, self._controller = document, controller
        self.findings_title = plain_label(role="heading", wrap=True)
        self.findings = FindingsList(document)
        self.findings.setMinimumHeight(120)
        self.caution = CautionCard()
        self.notes = plain_label(role="note", wrap=True)
        self.chart = UtilisationChart()
        self.rank_waste = push_button("Which lanes lose most?", "Lists the services by the cost of their unused room.")
        self.costs, self.unused, self.operation = FigureList(), FigureList(), FigureList()
        self._figures = QWidget()
        cost = plain_label("Cost", "heading"), self.costs
        room = plain_label("Services by utilisation", "heading"), self.chart, self.unused, self.rank_waste
        sections = cost, room, (plain_label("Operation", "heading"), self.operation)
        self._figures.setLayout(down(*(down(*each, spacing=3) for each in sections), margins=(0,) * 4, spacing=11))
        self._nothing = plain_label("Once there is a plan, this tells where its cost goes.", "muted", wrap=True)
        parts = self.findings_title, (self.findings, 100), self.caution, self._nothing, self._figures, self.notes
        body = QWidget()
        body.setLayout(down(*parts, 1, margins=(8,) * 4))
        self.setWidget(body)
        self._refresher = LazyRefresh(self, self._refresh, document.plan_changed, controller.running_changed)

    def has_warning(self) -> bool:
        """Whether it has findings or a caution, which the user should see unasked."""
        status = plan_status(self._document, self._controller)
        return bool(status.findings or (status.plan and cautions(status.plan)))

    def choose_first_finding(self) -> None:
        self._refresher.flush()
        self.findings.choose_first()

    def _refresh(self) -> None:
        status = plan_status(self._document, self._controller)
        self.findings_title.setText(status.findings_title)
        self.findings.show_findings(status.findings)
        self.notes.setText("\n\n".join(status.notes))
        for widget in (self.findings_title, self.findings):
            widget.setVisible(bool(status.findings))
        self.notes.setVisible(bool(status.notes))
        doubts = cautions(status.plan) if status.plan and not self._controller.running else []
        self.caution.show_caution(doubts[0] if doubts else None)
        self._figures.setVisible(status.plan is not None)
        self._nothing.setVisible(status.plan is None and not status.findings)
        self.chart.show_counts(services_by_utilisation(status.plan) if status.plan else None)
        self._show_figures(status.plan)

    def _show_figures(self, plan: CostedPlan | None) -> None:
        network, values = self._document.network, rounded_alike(key_figures(plan)) if plan else {}

        def row(key: str) -> tuple[str, str, str]:
            return caption(key, network), FIGURES[key].help, FIGURES[key].text(values.get(key), 1, network.units)

        fleet = fleet_figures(plan).values() if plan else ()
        trips = [(figure.label, figure.help, figure.text(value, 1, network.units)) for figure, value in fleet]
        fullest = ["fullest_terminal"] * (values.get("fullest_terminal") is not None)
        self.costs.show_figures([*map(row, (*filter(values.get, COST_PARTS), *UNIT_COSTS))])
        self.unused.show_figures([row("unused_cost")])
        self.operation.show_figures([*map(row, (*_OPERATION, *fullest)), *trips])
        self.rank_waste.setVisible(bool(values.get("unused_cost")))
