"""The menu that filters the services, for the tables too, and switches parts of the map on and off."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Slot
from PySide6.QtWidgets import (
    QCheckBox,
    QLabel,
    QMenu,
    QSizePolicy,
    QSlider,
    QToolBar,
    QVBoxLayout,
    QWidget,
    QWidgetAction,
)

from ltlgui.analysis.formatting import format_measure
from ltlgui.analysis.service_filter import ServiceFilter
from ltlgui.canvas.interaction.map_state import MapState
from ltlgui.editing.selection import Selection
from ltlgui.theme.icons import menu_button
from ltlgui.theme.styling import set_role

_SLIDERS = {
    "busiest_share": "Keeps the services with the largest loads",
    "most_utilisation": "Lower this to see where air is being hauled",
    "least_utilisation": "Raise this to see only the full services",
}
_SWITCHES = {
    "rankings": "Rankings: busiest lanes, unused room, hubs",
    "empties": "Empty moves",
    "candidates": "Listed lanes without a service",
    "locks": "Locks",
    "labels": "Names",
    "base_map": "Base map",
}


class FilterMenu(QMenu):
    def __init__(self, state: MapState, parent: QWidget) -> None:
        super().__init__(parent)
        self._state = state
        self._captions = {name: QLabel() for name in _SLIDERS}
        self.sliders = {name: QSlider(Qt.Orientation.Horizontal) for name in _SLIDERS}
        self.switches = {name: QCheckBox(text) for name, text in _SWITCHES.items()}
        form = QWidget(self, minimumWidth=270)
        layout = QVBoxLayout(form)
        for name, slider in self.sliders.items():
            slider.setToolTip(_SLIDERS[name])
            slider.setRange(int(name == "busiest_share"), 100)
            slider.valueChanged.connect(self._apply)
            self._captions[name].setBuddy(slider)
            layout.addWidget(self._captions[name])
            layout.addWidget(slider)
        layout.addSpacing(4)
        for switch in self.switches.values():
            switch.toggled.connect(self._apply)
            layout.addWidget(switch)
        action = QWidgetAction(self)
        action.setDefaultWidget(form)
        self.addAction(action)
        self.aboutToShow.connect(self._refresh)
        self._refresh()

    @Slot()
    def _apply(self) -> None:
        shares: dict[str, Any] = {name: slider.value() / 100 for name, slider in self.sliders.items()}
        switches = {name: switch.isChecked() for name, switch in self.switches.items()}
        self._state.set_display(replace(self._state.display, services=ServiceFilter(**shares), **switches))
        self._refresh()

    @Slot()
    def _refresh(self) -> None:
        display, scene = self._state.display, self._state.scene
        chosen = display.services
        for name, slider in self.sliders.items():
            with QSignalBlocker(slider):
                slider.setValue(round(100 * getattr(chosen, name)))
        for name, switch in self.switches.items():
            with QSignalBlocker(switch):
                switch.setChecked(getattr(display, name))
        self.switches["base_map"].setEnabled(scene.network.geographic)
        self.switches["candidates"].setEnabled(scene.network.listed_lanes_only and scene.plan is not None)
        least = scene.plan and format_measure(chosen.least_load(scene.plan), scene.network.units.quantity)
        busiest = f"Only the busiest {chosen.busiest_share:.0%}" + f", from a load of {least}" * bool(least)
        self._captions["busiest_share"].setText(busiest if chosen.busiest_share < 1 else "Any load, however light")
        self._captions["most_utilisation"].setText(f"Utilisation at most {chosen.most_utilisation:.0%}")
        self._captions["least_utilisation"].setText(f"Utilisation at least {chosen.least_utilisation:.0%}")


class FilterButtons(QToolBar):
    def __init__(self, state: MapState, parent: QWidget) -> None:
        super().__init__(parent, iconSize=QSize(16, 16))
        self._state = state
        self.setStyleSheet("QToolBar { padding: 0; spacing: 0; }")
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.menu = FilterMenu(state, parent)
        self.show_all = self.addAction("Show all", self._show_all)
        self.show_all.setToolTip("Ends the filters of the map and of the tables, and lets go of the selection")
        set_role(self.widgetForAction(self.show_all), "link")
        self.addWidget(menu_button("Filter", "filter", "Filter the services, and choose what is shown", self.menu))
        state.changed.connect(self._follow_filters)
        self._follow_filters()

    @Slot()
    def _show_all(self) -> None:
        self._state.clear_filters()
        self._state.document.select(Selection())

    @Slot()
    def _follow_filters(self) -> None:
        selection = self._state.document.selection
        narrowed = self._state.document.shown is not None and (len(selection.terminals) == 1 or selection.demand)
        self.show_all.setVisible(bool(self._state.is_filtered or narrowed or selection.destination))
