"""The plan in brief: findings, cautions, where the cost goes, and how well it serves."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtWidgets import QGridLayout, QLabel, QPushButton, QScrollArea, QWidget

from ltlgui.analysis.cautions import Caution, cautions
from ltlgui.analysis.key_figures import (
    COST_PARTS,
    FIGURES,
    UNIT_COSTS,
    Figure,
    caption,
    fleet_figures,
    key_figures,
    rounded_alike,
    services_by_utilisation,
)
from ltlgui.editing.document import Document
from ltlgui.panels.layouts import down, spaced
from ltlgui.panels.refreshing import LazyRefresh
from ltlgui.panels.results.findings_list import FindingsList
from ltlgui.panels.results.plan_status import plan_status
from ltlgui.panels.results.utilisation import UtilisationChart
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.project.units import Units
from ltlgui.solving.controller import SolveController


class CautionCard(QWidget):
    """Shows a doubt about the plan, and offers the setting that mends it."""

    accepted = Signal(object)
    """With the `Caution` whose offer was taken."""

    def __init__(self) -> None:
        super().__init__()
        self._caution: Caution | None = None
        self.text, self.offer = plain_label(role="warning", wrap=True), QPushButton()
        self.offer.clicked.connect(self._accept)
        self.setLayout(down(self.text, self.offer, margins=(0, 0, 0, 4), spacing=4))

    def show_caution(self, caution: Caution | None) -> None:
        self._caution = caution
        self.setVisible(caution is not None)
        if caution is not None:
            self.text.setText(caution.text)
            self.offer.setText(caution.offer)

    @Slot()
    def _accept(self) -> None:
        self.accepted.emit(self._caution)


_WIDEST_CAPTION = 180


class FigureList(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._grid = spaced(QGridLayout(self), 3)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self.rows: list[tuple[QLabel, QLabel]] = []

    def show_figures(self, figures: Sequence[tuple[Figure, float | None]], units: Units) -> None:
        for row in range(len(self.rows), len(figures)):
            self.rows.append((plain_label(role="muted"), plain_label()))
            self._grid.addWidget(self.rows[row][0], row, 0)
            self._grid.addWidget(self.rows[row][1], row, 1, Qt.AlignmentFlag.AlignRight)
        for (title, label), (figure, value) in zip(self.rows, figures, strict=False):
            title.setText(self.fontMetrics().elidedText(figure.label, Qt.TextElideMode.ElideRight, _WIDEST_CAPTION))
            title.setToolTip(tooltip(figure.help))
            label.setText(figure.text(value, 1, units))
        for row, labels in enumerate(self.rows):
            for label in labels:
                label.setVisible(row < len(figures))
        self.setVisible(bool(figures))


_OPERATION = "services", "trailers", "utilisation", "direct", "most_transfers", "longest_hours", "fullest_terminal"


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
        self.rank_waste = QPushButton("Which lanes lose most?")
        self.rank_waste.setToolTip(tooltip("Lists the services by the cost of their unused room."))
        self.values: dict[str, QLabel] = {}
        self._captions: dict[str, QLabel] = {}
        self.fleet = FigureList()
        self._figures = self._lay_out_figures()
        parts = self.findings_title, (self.findings, 100), self.caution, self._figures, self.notes
        body = QWidget()
        body.setLayout(down(*parts, 1, margins=(8,) * 4))
        self.setWidget(body)
        self._refresher = LazyRefresh(self, self._refresh, document.plan_changed, controller.running_changed)

    def choose_first_finding(self) -> None:
        self._refresher.flush()
        self.findings.choose_first()

    def _lay_out_figures(self) -> QWidget:
        grid = spaced(QGridLayout(figures := QWidget()), 3)
        grid.setContentsMargins(0, 0, 0, 0)
        sections: dict[str, tuple[str | QWidget, ...]] = {
            "Cost": (*COST_PARTS, *UNIT_COSTS),
            "Services by utilisation": (self.chart, "unused_cost", self.rank_waste),
            "Operation": (*_OPERATION, self.fleet),
        }
        for number, (title, rows) in enumerate(sections.items()):
            heading = plain_label(title, "heading")
            heading.setContentsMargins(0, 8 * bool(number), 0, 0)
            for each in (heading, *rows):
                if isinstance(each, str):
                    self._add_figure(grid, each)
                else:
                    grid.addWidget(each, grid.rowCount(), 0, 1, 2)
        return figures

    def _add_figure(self, grid: QGridLayout, key: str) -> None:
        row = grid.rowCount()
        self._captions[key], self.values[key] = plain_label(role="muted"), plain_label()
        self._captions[key].setToolTip(tooltip(FIGURES[key].help))
        grid.addWidget(self._captions[key], row, 0)
        grid.addWidget(self.values[key], row, 1, Qt.AlignmentFlag.AlignRight)

    def _refresh(self) -> None:
        status, units = plan_status(self._document, self._controller), self._document.network.units
        self.findings_title.setText(status.findings_title)
        self.findings.show_findings(status.findings)
        self.notes.setText("\n\n".join(status.notes))
        for widget in (self.findings_title, self.findings):
            widget.setVisible(bool(status.findings))
        self.notes.setVisible(bool(status.notes))
        doubts = cautions(status.plan) if status.plan and not self._controller.running else []
        self.caution.show_caution(doubts[0] if doubts else None)
        self._figures.setVisible(status.plan is not None or not status.findings)
        self.chart.show_counts(services_by_utilisation(status.plan) if status.plan else None)
        figures = rounded_alike(key_figures(status.plan)) if status.plan else {}
        for key, value in self.values.items():
            self._captions[key].setText(caption(key, self._document.network))
            value.setText(FIGURES[key].text(figures.get(key), 1, units))
        if status.plan and not status.plan.problem.empty_cost_factor:
            self.values["empties"].setText("not counted")
        self.fleet.show_figures([*fleet_figures(status.plan).values()] if status.plan else [], units)
        self.rank_waste.setVisible(bool(figures.get("unused_cost")))
        for label in (self._captions["fullest_terminal"], self.values["fullest_terminal"]):
            label.setVisible(figures.get("fullest_terminal") is not None)
