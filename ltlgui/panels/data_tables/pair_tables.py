"""The tables that have a row for each pair of terminals: the lanes, the services and the demands' paths."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QCheckBox, QWidget

from ltlgui.analysis.fleet import shown_vehicles
from ltlgui.analysis.formatting import format_count
from ltlgui.analysis.freight import lanes_taken, takes_any
from ltlgui.analysis.network_tables import lanes_table, unused_lane_fields
from ltlgui.analysis.plan_tables import RULE_COLUMNS, lanes_run, paths_table, services_table, via_column
from ltlgui.analysis.service_filter import lane_mask
from ltlgui.analysis.table import ResultTable, select_columns
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.editing.typed_values import with_pair_cells
from ltlgui.panels.data_tables.document_table import DocumentTable
from ltlgui.panels.table.model import CellEdit
from ltlgui.panels.text import plain_label, push_button, tooltip
from ltlgui.project.posing import candidate_lanes
from solver.model.arrays import Bools


class PairTable(DocumentTable):
    """A table whose first two columns are the terminals of each row."""

    holds: Literal["lanes", "demand"] = "lanes"
    """What a row selects, and an edit changes."""

    @property
    def pairs(self) -> list[NDArray[Any]]:
        return [each.values for each in self.table.values()][:2] or [np.arange(0)] * 2

    def pair_at(self, row: int) -> tuple[str, str]:
        return self.network.ids[self.pairs[0][row]], self.network.ids[self.pairs[1][row]]

    def pair_cells(self, edits: Sequence[CellEdit]) -> list[tuple[int, int, str, str]]:
        (firsts, seconds), keys = self.pairs, self.fields
        return [(int(firsts[row]), int(seconds[row]), keys[column], text) for row, column, text in edits]

    def rows_of(self, pair: tuple[str, str] | None) -> ArrayLike:
        if pair is None:
            return []
        first, second = self.network.places(pair)
        return np.flatnonzero((self.pairs[0] == first) & (self.pairs[1] == second))

    def lanes_of(self, rows: NDArray[np.intp]) -> Bools:
        return lane_mask(len(self.network.ids), self.pairs[0][rows], self.pairs[1][rows])

    def selection_of(self, rows: NDArray[np.intp]) -> Selection:
        pair = self.pair_at(rows[0]) if len(rows) == 1 else None
        return self.beside_tree(lane=pair) if self.holds == "lanes" else self.beside_tree(demand=pair)

    def show_selection(self, selection: Selection) -> None:
        self.view.select_rows(self.rows_of(selection.lane if self.holds == "lanes" else selection.demand))

    def store(self, edits: Sequence[CellEdit]) -> None:
        changed = with_pair_cells(self.document.network, self.holds, self.pair_cells(edits))
        self.document.edit_network(f"Edit {self.holds}", changed)


class LanesTable(PairTable):
    shows_plan, takes = False, "lanes"

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, "There are no candidate lanes yet.", parent)
        self.show_unlisted = QCheckBox("Show unlisted pairs")
        self.show_unlisted.setToolTip(tooltip("To add a lane, set its pair's Listed to Yes."))
        self.show_unlisted.toggled.connect(self.refresher.request)
        self.more_columns = QCheckBox("More columns")
        self.more_columns.setToolTip(tooltip("A cost per unit, a limit on the trailers, and a trailer's volume."))
        self.more_columns.toggled.connect(self._show_more)
        self.see_trailers = push_button("See loads and trailers", "They are the plan's, and listed under Services.")
        self.see_trailers.hide()
        document.plan_changed.connect(lambda: self.see_trailers.setVisible(document.shown is not None))
        self.tools.insertWidget(2, self.see_trailers)
        self.tools.addWidget(plain_label("Grey values follow the settings.", "muted"))
        self.tools.addWidget(self.show_unlisted)
        self.tools.addWidget(self.more_columns)

    def columns(self) -> ResultTable:
        self.show_unlisted.setVisible(self.network.listed_lanes_only)
        self.more_columns.setVisible(bool(unused_lane_fields(self.network)))
        every_pair = ~np.eye(len(self.network.ids), dtype=bool)
        shown = every_pair if self.show_unlisted.isChecked() else candidate_lanes(self.network)
        return lanes_table(self.network, np.nonzero(shown), self.more_columns.isChecked())

    @Slot(bool)
    def _show_more(self, more: bool) -> None:
        self.refresher.request()
        self.refresher.flush()
        if more and len(self.view.table.rows):
            # The new columns are the last, and would appear out of sight.
            self.view.updateGeometries()
            self.view.scrollTo(self.view.table.index(max(self.view.rowAt(0), 0), len(self.table) - 1))


class ServicesTable(PairTable):
    def total_text(self, total: int) -> str:
        services = int(np.count_nonzero(self.table["trailers"].values)) if self.table else total
        others = f" and {format_count(total - services, 'lane')} with only empties" * (total > services)
        return format_count(services, "service") + others

    def rows_on(self, lanes: Bools) -> Bools:
        return lanes[*self.pairs]

    def rank_by_unused_room(self) -> None:
        self.refresher.flush()
        if "unused_cost" in self.table:
            self.view.sortByColumn(column := self.fields.index("unused_cost"), Qt.SortOrder.DescendingOrder)
            self.view.updateGeometries()
            self.view.scrollTo(self.view.table.index(0, column))

    def columns(self) -> ResultTable:
        if (shown := self.document.shown) is None:
            return {}
        empties = ["empty_trailers", "empty_cost"] * bool(shown.problem.empty_cost_factor)
        table = services_table(shown, lanes_run(shown))
        vehicles = shown_vehicles(table)
        rules = (key for key in RULE_COLUMNS if not (vehicles and key == "trailers_per_day"))
        load = "load", *["trailers"] * (not self.network.vehicles), *vehicles, *rules, "utilisation", "filled_by"
        return select_columns(
            table, "from", "to", *load, "cost", "unused_cost", *empties, "volume", "trailers", "hours"
        )


class PathsTable(PairTable):
    holds = "demand"

    def lanes_of(self, rows: NDArray[np.intp]) -> Bools:
        return lanes_taken(shown, rows) if (shown := self.document.shown) else super().lanes_of(rows)

    def rows_on(self, lanes: Bools) -> Bools | None:
        return takes_any(shown, lanes) if (shown := self.document.shown) else None

    def columns(self) -> ResultTable:
        if (shown := self.document.shown) is None:
            return {}
        table = paths_table(shown) | {"via": via_column(shown)}
        freight = ["quantity"] + ["volume"] * shown.problem.has_volume
        figures = *freight, "via", "transfers", "hours", "hours_allowed", "cost", "cost_per_unit"
        limits = ["service_days"] * self.network.has_service_days + ["max_transfers", "max_hours"]
        return select_columns(table, "origin", "destination", *figures, *limits)
