"""The plan in brief: findings, notes, where the cost goes, and how well it serves."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QScrollArea, QWidget

from ltlgui.analysis.key_figures import COST_PARTS, FIGURES, key_figures, services_by_utilisation
from ltlgui.editing.document import Document
from ltlgui.panels.layouts import down, spaced
from ltlgui.panels.refreshing import LazyRefresh
from ltlgui.panels.results.findings import FindingsList
from ltlgui.panels.results.utilisation import UtilisationChart
from ltlgui.panels.results.verdict import verdict
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.solving.controller import SolveController

SECTIONS = {
    "Cost": COST_PARTS,
    "Operation": (
        "services",
        "trailers",
        "utilisation",
        "direct",
        "most_transfers",
        "longest_hours",
        "fullest_terminal",
    ),
}


class Overview(QScrollArea):
    def __init__(self, document: Document, controller: SolveController, parent: QWidget | None = None) -> None:
        super().__init__(parent, widgetResizable=True)
        self._document, self._controller = document, controller
        self.findings_title = plain_label(role="heading", wrap=True)
        self.findings = FindingsList(document)
        self.findings.setMinimumHeight(120)
        self.notes = plain_label(role="note", wrap=True)
        self.chart = UtilisationChart()
        self.values: dict[str, QLabel] = {}
        self._captions: dict[str, QLabel] = {}
        self._figures = self._lay_out_figures()
        body = QWidget()
        body.setLayout(down(self.findings_title, (self.findings, 100), self.notes, self._figures, 1, margins=(8,) * 4))
        self.setWidget(body)
        self._refresher = LazyRefresh(self, self._refresh, document.plan_changed, controller.running_changed)

    def choose_first_finding(self) -> None:
        self._refresher.flush()
        self.findings.clearSelection()
        self.findings.setCurrentRow(0)

    def _lay_out_figures(self) -> QWidget:
        grid = spaced(QGridLayout(figures := QWidget()), 3)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(plain_label("Services by utilisation", "heading"), 0, 0, 1, 2)
        grid.addWidget(self.chart, 1, 0, 1, 2)
        for title, keys in SECTIONS.items():
            heading = plain_label(title, "heading")
            heading.setContentsMargins(0, 8, 0, 0)
            grid.addWidget(heading, grid.rowCount(), 0, 1, 2)
            for key in keys:
                row = grid.rowCount()
                self._captions[key], self.values[key] = plain_label(FIGURES[key].label, "muted"), plain_label()
                self._captions[key].setToolTip(tooltip(FIGURES[key].help))
                grid.addWidget(self._captions[key], row, 0)
                grid.addWidget(self.values[key], row, 1, Qt.AlignmentFlag.AlignRight)
        return figures

    def _refresh(self) -> None:
        said = verdict(self._document, self._controller)
        self.findings_title.setText(said.findings_title)
        self.findings.show_findings(said.findings)
        self.notes.setText("\n\n".join(said.notes))
        for widget in (self.findings_title, self.findings):
            widget.setVisible(bool(said.findings))
        self.notes.setVisible(bool(said.notes))
        self._figures.setVisible(said.plan is not None or not said.findings)
        self.chart.show_counts(services_by_utilisation(said.plan) if said.plan else None)
        figures = key_figures(said.plan) if said.plan else {}
        for key, value in self.values.items():
            value.setText(FIGURES[key].text(figures.get(key), decimals=1))
        if said.plan and not said.plan.problem.empty_cost_factor:
            self.values["empties"].setText("not counted")
        for label in (self._captions["fullest_terminal"], self.values["fullest_terminal"]):
            label.setVisible(figures.get("fullest_terminal") is not None)
