"""The small table of vehicles in the network's form, and the offer to fill in missing volumes."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtWidgets import QHeaderView, QMenu, QSizePolicy, QWidget

from ltlgui.analysis.network_tables import vehicles_table
from ltlgui.editing import vehicle_edits
from ltlgui.editing.document import Document
from ltlgui.panels.layouts import across, down
from ltlgui.panels.refreshing import LazyRefresh
from ltlgui.panels.table.model import CellEdit
from ltlgui.panels.table.view import TableView
from ltlgui.panels.text import menu_text, plain_label, push_button
from ltlgui.project.network import Network
from ltlgui.project.vehicles import PRESETS
from ltlgui.project.volumes import can_fill_volumes, volume_warning, with_mean_density

_NO_VEHICLES = "Every service runs standard trailers. With several sizes of vehicle, each runs the cheapest mix."
_VEHICLES = "Size and cost are against a standard trailer's."


class FleetEditor(QWidget):
    trailers_became_whole = Signal()
    lanes_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._keys = document, list[str]()
        self.warning = plain_label(role="warning", wrap=True)
        self.fill = push_button("Give Them the Mean Density", "Of the freight that has a volume.")
        self.view, self.hint = TableView(self), plain_label(role="muted", wrap=True)
        self.presets = push_button("Presets", "Typical vehicles to start from. They replace those in the table.")
        self.add = push_button("Add", "Adds a vehicle.", self._add)
        self.remove = push_button("Remove", "Removes the selected vehicle.", self._remove)
        self.presets.setMenu(presets := QMenu(self))
        for title, vehicles in PRESETS.items():
            change = partial(vehicle_edits.with_fleet, vehicles=vehicles)
            presets.addAction(title, partial(self._edit, "Take preset vehicles", change))
        self.lanes = push_button("Where They Run", "Keeps a vehicle, such as rail, to some lanes.")
        self.lanes.setMenu(QMenu(self))
        self._prepare_view()
        buttons = across(self.presets, self.add, self.remove, spacing=4)
        parts = self.warning, self.fill, self.view, buttons, self.lanes, self.hint
        self.setLayout(down(*parts, margins=(0, 2, 0, 0), spacing=5))
        LazyRefresh(self, self._refresh, document.network_changed)
        self.fill.clicked.connect(lambda: self._edit("Fill in volumes", with_mean_density))
        self.lanes.menu().aboutToShow.connect(self._offer_lanes)

    def _prepare_view(self) -> None:
        view = self.view
        view.setSortingEnabled(False)
        view.setStyleSheet("QHeaderView::section { padding: 3px; } QTableView::item { padding: 0; }")
        view.setAccessibleName("Vehicles")
        view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        view.setTabKeyNavigation(False)
        view.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        view.horizontalHeader().setMinimumSectionSize(30)
        view.table.edited.connect(self._store)
        view.refused.connect(self._document.refused)
        view.selectionModel().selectionChanged.connect(self._enable_buttons)

    def _refresh(self) -> None:
        network, view = self._document.network, self.view
        self.warning.setText(warning := volume_warning(network))
        self.warning.setVisible(bool(warning))
        self.fill.setVisible(bool(warning) and can_fill_volumes(network))
        table = vehicles_table(network)
        table["cost_factor"] = replace(table["cost_factor"], title="Cost")
        self._keys, header = [*table], view.horizontalHeader()
        view.set_columns([*table.values()])
        # The panel is narrow, so the name takes whatever the figures leave.
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        row = self.fontMetrics().height() * (1 + (network.settings.trailer_volume is not None)) + 8
        view.verticalHeader().setDefaultSectionSize(row)
        view.setFixedHeight(header.sizeHint().height() + row * len(network.vehicles) + 2 * view.frameWidth())
        for widget in view, self.remove, self.lanes:
            widget.setVisible(bool(network.vehicles))
        self.hint.setText(_VEHICLES if network.vehicles else _NO_VEHICLES)
        self._enable_buttons()

    def _edit(self, text: str, change: Callable[[Network], Network]) -> None:
        before = self._document.network
        with self._document.telling_refusal():
            self._document.edit_network(text, change(before))
        if before.settings.trailers != self._document.network.settings.trailers:
            self.trailers_became_whole.emit()

    @Slot()
    def _enable_buttons(self) -> None:
        self.remove.setEnabled(bool(len(self.view.selected_rows())))

    @Slot(object)
    def _store(self, edits: Sequence[CellEdit]) -> None:
        cells = [(kind, self._keys[column], text) for kind, column, text in edits]
        self._edit("Edit vehicles", partial(vehicle_edits.with_vehicle_cells, cells=cells))

    @Slot()
    def _add(self) -> None:
        self._edit("Add a vehicle", vehicle_edits.with_new_vehicle)
        self._refresh()
        self.view.select_rows([len(self._document.network.vehicles) - 1], 0)
        self.view.setFocus()

    @Slot()
    def _remove(self) -> None:
        chosen = self.view.selected_rows().tolist()
        kept = [each for kind, each in enumerate(self._document.network.vehicles) if kind not in chosen]
        self._edit("Remove a vehicle", partial(Network.with_vehicles, vehicles=kept))

    @Slot()
    def _offer_lanes(self) -> None:
        menu = self.lanes.menu()
        menu.clear()
        menu.addAction("Choose Lane by Lane", self.lanes_wanted.emit)
        for kind, vehicle in enumerate(self._document.network.vehicles):
            own = menu.addMenu(menu_text(vehicle.id))
            for title, change in (
                ("Only on the Lanes That Name It", vehicle_edits.only_where_named),
                ("On Every Lane", vehicle_edits.allowed_everywhere),
            ):
                own.addAction(
                    title, partial(self._edit, f"Change the lanes of {vehicle.id}", partial(change, kind=kind))
                )
