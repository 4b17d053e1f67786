"""The plan in brief: findings, notes, where the cost goes, and how well it serves."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QScrollArea, QVBoxLayout, QWidget

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.figures import NO_VALUE, format_amount, format_percent
from ltlgui.analysis.plan_tables import key_figures
from ltlgui.editing.document import Document
from ltlgui.panels.layouts import spaced
from ltlgui.panels.refreshing import LazyRefresh
from ltlgui.panels.results.findings import FindingsList
from ltlgui.panels.results.utilisation import UtilisationChart
from ltlgui.panels.results.verdict import verdict
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.solving.controller import SolveController

SECTIONS = {
    "Cost": {
        "Line-haul": "Loaded trailers, at least the minimum frequency on each service.",
        "Handling": "Freight transferred at break-bulks.",
        "Empties": "Empty trailers brought back to where they are needed.",
    },
    "Operation": {
        "Direct services": "The lanes that are run.",
        "Trailers": "Loaded trailers per period.",
        "Utilisation": "The load on all services, against the room in their trailers.",
        "Freight going direct": "The share of the freight that is never transferred.",
        "Most transfers": "Of any demand.",
        "Longest transit": "Of any demand, with handling.",
        "Fullest terminal": "The highest share of a transfer capacity that is used.",
    },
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
        self.setWidget(body := QWidget())
        layout = QVBoxLayout(body)
        layout.setContentsMargins(8, 8, 8, 8)
        for widget in (self.findings_title, self.findings, self.notes, self._figures):
            layout.addWidget(widget, 100 if widget is self.findings else 0)
        layout.addStretch(1)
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
        for title, rows in SECTIONS.items():
            heading = plain_label(title, "heading")
            heading.setContentsMargins(0, 8, 0, 0)
            grid.addWidget(heading, grid.rowCount(), 0, 1, 2)
            for name, tip in rows.items():
                row = grid.rowCount()
                self._captions[name], self.values[name] = plain_label(name, "muted"), plain_label()
                self._captions[name].setToolTip(tooltip(tip))
                grid.addWidget(self._captions[name], row, 0)
                grid.addWidget(self.values[name], row, 1, Qt.AlignmentFlag.AlignRight)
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
        figures = said.plan.evaluation if said.plan else None
        self.chart.show_services(figures.utilisation[figures.services] if figures else np.zeros(0))
        texts = _figure_texts(said.plan) if said.plan else {}
        for name, value in self.values.items():
            value.setText(texts.get(name, NO_VALUE))
        for label in (self._captions["Fullest terminal"], self.values["Fullest terminal"]):
            label.setVisible("Fullest terminal" in texts)


def _figure_texts(shown: CostedPlan) -> dict[str, str]:
    key = {name: value for name, value, _ in key_figures(shown)}
    figures, capacity = shown.evaluation, shown.problem.terminals.transfer_capacity
    texts = {
        "Line-haul": format_amount(key["Line-haul"]),
        "Handling": format_amount(key["Handling"]),
        "Empties": format_amount(key["Empties"]) if shown.problem.empty_cost_factor else "not counted",
        "Direct services": format_amount(key["Direct services"]),
        "Trailers": format_amount(key["Loaded trailers"]),
        "Utilisation": _percent(key["Utilisation"]),
        "Freight going direct": _percent(key["Freight that goes direct"]),
        "Most transfers": format_amount(int(figures.transfers.max(initial=0))),
        "Longest transit": f"{key['Longest hours'] or 0:,.1f} h",
    }
    if (limited := np.isfinite(capacity) & (capacity > 0)).any():
        texts["Fullest terminal"] = _percent((figures.transferred[limited] / capacity[limited]).max())
    return texts


def _percent(share: float | None) -> str:
    return format_percent(None if share is None else 100 * share, 1)
