"""The History page's tables: trailers by weekday, the nights, one night's runs, the weeks, and the limits passed."""

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt, Signal, Slot
from PySide6.QtWidgets import QComboBox, QTabWidget, QWidget

from ltlgui.analysis.formatting import format_count, format_date, format_measure
from ltlgui.analysis.night_tables import grid_caption, runs_table
from ltlgui.analysis.replayed_plan import ReplayedPlan
from ltlgui.analysis.table import ResultTable
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.panels.history.figures import HistoryFigures
from ltlgui.panels.layouts import across
from ltlgui.panels.table.panel import TablePanel
from ltlgui.panels.table.view import TableView
from ltlgui.panels.text import plain_label, push_button, tooltip
from solver.model.problem import NONE

_NOT_ON_SCREEN = "line_haul", "handling", "saving_share"


class NightTables(QTabWidget):
    night_chosen = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._figures: HistoryFigures | None = None
        self._runs: ResultTable = {}
        self.lanes, self.terminals = (TablePanel("None of these runs on any night.") for _ in range(2))
        self.nights, self.runs, self.weeks, self.limits = (TablePanel() for _ in range(4))
        self.captions = {
            each: plain_label(role="muted") for each in (self.lanes, self.terminals, self.nights, self.runs)
        }
        for panel, title, tip in (
            (self.lanes, "Lanes", "The trailers that each lane needs on each weekday"),
            (self.terminals, "Terminals", "The trailers that leave each terminal, to order equipment by"),
            (self.nights, "Nights", "The freight, the trailers and the cost of each night"),
            (self.runs, "One night", "What ran on the night that is chosen in the chart"),
            (self.weeks, "Weeks", "The saving in each calendar week"),
            (
                self.limits,
                "Over a limit",
                "The nights on which a lane or a hub has more than a night's share of its limit",
            ),
        ):
            panel.view.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
            self.setTabToolTip(self.addTab(panel, title), tooltip(tip))
        for panel, caption in self.captions.items():
            caption.setMinimumWidth(1)
            panel.tools.addWidget(caption)
        self.kind = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.kind.setToolTip(tooltip("What the grids of lanes and terminals count."))
        self.copy = push_button("Copy Table", "Copies this table, to paste into a spreadsheet.", self._copy)
        (corner := QWidget()).setLayout(across(self.kind, self.copy, margins=(0, 0, 0, 2), spacing=6))
        self.setCornerWidget(corner, Qt.Corner.TopRightCorner)
        self.kind.activated.connect(self._show_grids)
        self.currentChanged.connect(self._offer_kinds)
        self.lanes.view.rows_chosen.connect(self._choose_lane)
        self.terminals.view.rows_chosen.connect(self._choose_terminal)
        self.runs.view.rows_chosen.connect(self._choose_run)
        self.nights.view.rows_chosen.connect(self._choose_night)
        self.limits.view.rows_chosen.connect(self._choose_limit)
        document.selection_changed.connect(self._follow_selection)

    def show_figures(self, figures: HistoryFigures | None) -> None:
        self._figures = figures
        if figures is None:
            return
        problem, kind = figures.cost.replayed.replay.problem, self.kind.currentText()
        self.kind.clear()
        self.kind.addItems(["All, in standard trailers", *(each.id for each in figures.cost.costed.network.vehicles)])
        self.kind.setCurrentIndex(max(self.kind.findText(kind), 0))
        self._offer_kinds()
        self._show_grids()
        replayed = figures.cost.replayed
        for grid in (self.lanes, self.terminals):
            self.captions[grid].setText(grid_caption(replayed))
        empties = format_measure(round(_empties_a_night(replayed)), replayed.network.units.money)
        shared = f"Each cost has {empties} for empties, the mean of these nights"
        self.captions[self.nights].setText(shared * bool(replayed.replay.empties))
        _fill(self.nights, {key: column for key, column in figures.nights.items() if key not in _NOT_ON_SCREEN})
        _fill(self.weeks, figures.weeks)
        _fill(self.limits, figures.limits)
        self.setTabVisible(self.indexOf(self.weeks), bool(figures.weeks))
        count = self.limits.view.table.total_rows
        self.setTabText(self.indexOf(self.limits), "Over a limit" + f" ({count:,})" * bool(count))
        limited = (
            np.isfinite(problem.lanes.max_trailers).any() or np.isfinite(problem.terminals.transfer_capacity).any()
        )
        self.limits.view.placeholder = (
            "No lane or hub is over its limit on any night."
            if limited
            else "No lane has a limit on its trailers, and no hub on its transfers. The Data page sets them."
        )

    def mark(self, night: int) -> None:
        if night not in self.nights.view.selected_rows():
            self.nights.view.select_rows([night])
        if self._figures:
            replayed = self._figures.cost.replayed
            self._runs = runs_table(replayed, night)
            _fill(self.runs, self._runs)
            replay, money = replayed.replay, replayed.network.units.money
            parts = {"line-haul": replay.line_haul_by_night[night], "handling": replay.handling_by_night[night]}
            parts["empties"] = _empties_a_night(replayed)
            costs = " + ".join(f"{name} {format_measure(round(each), money)}" for name, each in parts.items() if each)
            self.captions[self.runs].setText(f"{format_date(replay.dates[night])}: {costs}")

    @Slot()
    def _copy(self) -> None:
        if isinstance(panel := self.currentWidget(), TablePanel):
            view, chosen = panel.view, panel.view.selected_rows()
            with QSignalBlocker(view):
                view.selectAll()
                view.copy(headings=True)
                view.select_rows(chosen)
            self._document.reported.emit(f"Copied {format_count(len(view.table.rows), 'row')}.")

    @Slot()
    def _offer_kinds(self) -> None:
        self.copy.setVisible(isinstance(self.currentWidget(), TablePanel))
        self.kind.setVisible(self.kind.count() > 1 and self.currentWidget() in (self.lanes, self.terminals))

    @Slot()
    def _show_grids(self) -> None:
        if self._figures:
            _fill(self.lanes, self._figures.lanes[self.kind.currentIndex()])
            _fill(self.terminals, self._figures.terminals[self.kind.currentIndex()])
            self._follow_selection()

    @Slot()
    def _follow_selection(self) -> None:
        if self._figures is None:
            return
        network, selection, kind = self._figures.cost.costed.network, self._document.selection, self.kind.currentIndex()
        lanes, terminals = self._figures.lanes[kind], self._figures.terminals[kind]["terminal"].values
        source, target = network.places(selection.lane or ("", ""))
        on_lane = (lanes["from"].values == source) & (lanes["to"].values == target)
        self.lanes.view.select_rows(np.flatnonzero(on_lane))
        places = network.places(selection.terminals)
        self.terminals.view.select_rows(np.flatnonzero(np.isin(terminals - 1, places[places != NONE])))

    @Slot(object)
    def _choose_lane(self, rows: np.ndarray) -> None:
        if self._figures and len(rows):
            grid = self._figures.lanes[self.kind.currentIndex()]
            self._select(grid["from"].values[rows[0]], grid["to"].values[rows[0]])

    @Slot(object)
    def _choose_run(self, rows: np.ndarray) -> None:
        if self._figures and len(rows):
            self._select(self._runs["from"].values[rows[0]], self._runs["to"].values[rows[0]])

    @Slot(object)
    def _choose_terminal(self, rows: np.ndarray) -> None:
        if self._figures and len(rows):
            # The first label is that of the whole network.
            self._select(self._figures.terminals[self.kind.currentIndex()]["terminal"].values[rows[0]] - 1)

    @Slot(object)
    def _choose_night(self, rows: np.ndarray) -> None:
        if len(rows):
            self.night_chosen.emit(int(rows[0]))

    @Slot(object)
    def _choose_limit(self, rows: np.ndarray) -> None:
        if self._figures and len(rows):
            night, source, target = (int(self._figures.limits[key].values[rows[0]]) for key in ("date", "from", "to"))
            self.night_chosen.emit(night)
            self._select(source, target)

    def _select(self, source: int, target: int = NONE) -> None:
        assert self._figures is not None
        ids = self._figures.cost.costed.network.ids
        terminal = Selection(frozenset() if source == NONE else frozenset({ids[source]}))
        selection = terminal if target == NONE else Selection(lane=(ids[source], ids[target]))
        self._document.select(selection.within(self._document.network))


def _empties_a_night(replayed: ReplayedPlan) -> float:
    return float(replayed.replay.empties / replayed.network.settings.days)


def _fill(panel: TablePanel, table: ResultTable) -> None:
    panel.set_columns([*table.values()])
    panel.view.fit_columns()
