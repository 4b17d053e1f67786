"""The candidate lanes, with their locks and with the values that override the settings."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from PySide6.QtWidgets import QCheckBox, QWidget

from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.editing.typed_values import LISTED, LOCKS, with_pair_cells
from ltlgui.panels.sheets.sheet import DocumentTable, one_decimal
from ltlgui.panels.table.columns import CellEdit, Series
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.project.posing import candidate_lanes, lane_distances, straight_distances


class LanesSheet(DocumentTable):
    shows_plan = False

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, "There are no candidate lanes yet.", parent)
        self.show_unlisted = QCheckBox("Show unlisted pairs")
        self.show_unlisted.setToolTip(tooltip("To add a lane, set its pair's Listed to Yes."))
        self.show_unlisted.toggled.connect(self.refresher.request)
        self.tools.addWidget(plain_label("Grey values follow the settings.", "muted"))
        self.tools.addWidget(self.show_unlisted)

    def columns(self) -> dict[str, Series]:
        network, given, settings = self.network, self.network.lanes, self.network.settings
        self.show_unlisted.setVisible(network.listed_lanes_only)
        every_pair = ~np.eye(len(self.labels), dtype=bool)
        pairs = np.nonzero(every_pair if self.show_unlisted.isChecked() else candidate_lanes(network))
        columns = self.pair_columns("From", "To", *pairs)
        if network.listed_lanes_only:
            listed = given.listed[pairs].astype(np.int8)
            columns["listed"] = Series("Listed", listed, list(LISTED), editable=True, choices=True)
        locking = "Open: runs at its minimum frequency even without freight.\nClosed: is never used."
        columns["lock"] = Series("Lock", given.lock[pairs], list(LOCKS), editable=True, choices=True, tip=locking)
        distance, direct = lane_distances(network)[pairs], settings.circuity * straight_distances(network)[pairs]
        for field, title, defaults in (
            ("distance", f"Distance ({settings.distance_unit})", direct),
            ("hours", "Hours", distance / settings.speed),
            ("cost", "Cost per trailer", distance * settings.cost_per_distance),
            ("capacity", "Capacity", settings.trailer_capacity),
            ("min_frequency", "Min. frequency", settings.min_frequency),
        ):
            show = one_decimal if field in ("distance", "hours") else Series.show
            columns[field] = Series(title, getattr(given, field)[pairs], defaults=defaults, show=show, editable=True)
        return columns

    def selection_of(self, rows: NDArray[np.intp]) -> Selection:
        return self.beside_tree(lane=self.pair_at(rows[0]) if len(rows) == 1 else None)

    def show_selection(self, selection: Selection) -> None:
        self.view.select_rows(self.rows_of(selection.lane))

    def store(self, edits: Sequence[CellEdit]) -> None:
        self.edit_network("lanes", with_pair_cells(self.document.network, "lanes", self.pair_cells(edits)))
