"""The menu that filters the services, for the tables too, and switches parts of the map on and off."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Slot
from PySide6.QtWidgets import QCheckBox, QLabel, QMenu, QPushButton, QSlider, QVBoxLayout, QWidget, QWidgetAction

from ltlgui.analysis.figures import format_measure
from ltlgui.analysis.service_filter import ServiceFilter
from ltlgui.canvas.reacting.state import MapState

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


class DisplayMenu(QMenu):
    def __init__(self, state: MapState, parent: QWidget) -> None:
        super().__init__(parent)
        self._state = state
        self._captions = {name: QLabel() for name in _SLIDERS}
        self.sliders = {name: QSlider(Qt.Orientation.Horizontal) for name in _SLIDERS}
        self.switches = {name: QCheckBox(text) for name, text in _SWITCHES.items()}
        self.reset = QPushButton("Show all services")
        form = QWidget(self, minimumWidth=270)
        layout = QVBoxLayout(form)
        for name, slider in self.sliders.items():
            slider.setToolTip(_SLIDERS[name])
            slider.setRange(int(name == "busiest_share"), 100)
            slider.valueChanged.connect(self._apply)
            self._captions[name].setBuddy(slider)
            layout.addWidget(self._captions[name])
            layout.addWidget(slider)
        layout.addWidget(self.reset)
        layout.addSpacing(4)
        for switch in self.switches.values():
            switch.toggled.connect(self._apply)
            layout.addWidget(switch)
        action = QWidgetAction(self)
        action.setDefaultWidget(form)
        self.addAction(action)
        self.reset.clicked.connect(self._show_all)
        self.aboutToShow.connect(self._refresh)
        self._refresh()

    @Slot()
    def _apply(self) -> None:
        shares: dict[str, Any] = {name: slider.value() / 100 for name, slider in self.sliders.items()}
        switches = {name: switch.isChecked() for name, switch in self.switches.items()}
        self._state.set_display(replace(self._state.display, services=ServiceFilter(**shares), **switches))
        self._refresh()

    @Slot()
    def _show_all(self) -> None:
        self._state.clear_filters()
        self._refresh()

    @Slot()
    def _refresh(self) -> None:
        display, picture = self._state.display, self._state.picture
        chosen = display.services
        for name, slider in self.sliders.items():
            with QSignalBlocker(slider):
                slider.setValue(round(100 * getattr(chosen, name)))
        for name, switch in self.switches.items():
            with QSignalBlocker(switch):
                switch.setChecked(getattr(display, name))
        self.switches["base_map"].setEnabled(picture.network.geographic)
        self.switches["candidates"].setEnabled(picture.network.listed_lanes_only and picture.plan is not None)
        self.reset.setEnabled(self._state.is_filtered)
        least = picture.plan and format_measure(chosen.least_load(picture.plan), picture.network.units.quantity)
        busiest = f"Only the busiest {chosen.busiest_share:.0%}" + f", from a load of {least}" * bool(least)
        self._captions["busiest_share"].setText(busiest if chosen.busiest_share < 1 else "Any load, however light")
        self._captions["most_utilisation"].setText(f"Utilisation at most {chosen.most_utilisation:.0%}")
        self._captions["least_utilisation"].setText(f"Utilisation at least {chosen.least_utilisation:.0%}")
