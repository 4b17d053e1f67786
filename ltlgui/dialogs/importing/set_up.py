"""The step after importing dated shipments, which asks only what an export cannot tell."""

from collections.abc import Collection
from dataclasses import asdict, replace
from typing import Any

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QDialog, QLayout, QLineEdit, QPushButton, QWidget

from ltlgui.analysis.formatting import format_count
from ltlgui.dialogs.importing.weekday_buttons import WeekdayButtons
from ltlgui.editing.typical_values import open_settings, typical_currency, with_typical_values
from ltlgui.panels.layouts import across, down
from ltlgui.panels.parameters.form import Form
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.project.assumptions import accepted, without_typical_days
from ltlgui.project.fields import SETTING_FIELDS, Field
from ltlgui.project.network import Network
from ltlgui.project.nightly import planned_for_nights
from ltlgui.project.operating_days import describe, with_weekdays
from ltlgui.project.service_days import count_too_tight
from ltlgui.project.validation import with_setting
from ltlgui.project.vehicles import PRESETS
from solver import Plan

_INTRODUCTION = (
    "An export cannot tell these. Each starts with a typical value: type your own where you know it. "
    "The others stay marked as assumed, and can be changed later."
)
_BY_DISTANCE = "by distance"
_FIELDS = SETTING_FIELDS | {
    "currency": replace(SETTING_FIELDS["currency"], label="Currency"),
    "fleet": Field(
        "fleet", "Fleet", "With several sizes, each service runs the cheapest mix. The figures below are for size 1.",
        choices={"": "One size of trailer"} | {title: title for title in PRESETS},
    ),
    "service_days": Field(
        "service_days", "Service days",
        "The day on which freight is due. By distance, each pair has time for a small detour and a transfer.\n"
        "To use your own, import a table of origin, destination and service days.",
        choices={_BY_DISTANCE: "By distance", None: "No limit"}
        | {days: f"{format_count(days, 'day')} for all" for days in range(1, 6)},
    ),
}  # fmt: skip
_SECTIONS = {
    "Trailers and costs": (
        "fleet", "trailer_capacity", "trailer_volume", "currency", "cost_per_distance", "empty_cost_factor",
        "handling_cost",
    ),
    "Roads and service": ("circuity", "speed", "handling_hours", "service_days", "ready_time", "due_time"),
}  # fmt: skip


class SetUpForm(Form):
    def __init__(self, network: Network, today: Plan | None) -> None:
        super().__init__(tags=True)
        asked = open_settings(network)
        also = {"fleet": not network.vehicles, "currency": not network.settings.currency}
        if also["currency"]:
            network = replace(network, settings=replace(network.settings, currency=typical_currency(network)))
        self.network, self._today = replace(network, assumed=frozenset(asked)), today
        self._choices: dict[str, Any] = {"fleet": "", "service_days": _BY_DISTANCE}
        self.weekdays, self.warning = WeekdayButtons(), plain_label(role="warning", wrap=True)
        self.nights = self.add_section("")
        self.add_wide(self.weekdays)
        for title, keys in _SECTIONS.items():
            if shown := [key for key in keys if key in asked or also.get(key)]:
                self.add_section(title, [_FIELDS[key] for key in shown])
        self.weekdays.changed.connect(self._change_weekdays)
        if "service_days" in asked and network.locked_next:
            # A locked path may be longer than typical days allow.
            self.store("service_days", None)
        self._refresh()

    def store(self, key: str, value: Any) -> None:
        network = accepted(without_typical_days(self.network) if key == "service_days" else self.network, [key])
        if key == "fleet":
            network = network.with_vehicles(PRESETS.get(value, ()))
        elif key == "service_days":
            network = replace(
                network,
                settings=replace(network.settings, service_days=None if value == _BY_DISTANCE else value),
                assumed=network.assumed | ({key} if value == _BY_DISTANCE else set()),
            )
        elif key == "trailer_capacity" and value is None:
            raise ValueError(f"{key} needs a number")
        else:
            network = replace(network, settings=with_setting(network.settings, key, value))
        self.network = network
        if key in self._choices:
            self._choices[key] = value
        self._refresh()

    @Slot(object)
    def _change_weekdays(self, weekdays: Collection[int]) -> None:
        if weekdays and (history := self.network.history):
            self.network = planned_for_nights(replace(self.network, history=with_weekdays(history, weekdays)))
        self._refresh()

    def _refresh(self) -> None:
        self.network = network = with_typical_values(self.network, self._today)
        assert network.history is not None
        self.nights.setText(describe(network.history))
        self.weekdays.show_history(network.history)
        self.show_values(asdict(network.settings) | self._choices, network.units)
        self.mark_assumed(network.assumed)
        late = count_too_tight(network)
        self.warning.setText(
            f"{format_count(late, 'demand')} cannot arrive within their service days, even on the quickest way. "
            "No plan can be found until those days or the speed are higher."
        )
        self.warning.setVisible(late > 0)


class SetUpDialog(QDialog):
    def __init__(self, network: Network, today: Plan | None, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import: Trailers and Costs")
        self.form = SetUpForm(network, today)
        self.agree = QCheckBox("These values are right for us")
        self.agree.setToolTip(tooltip("They are then no longer marked as assumed."))
        self.back, self.confirm = QPushButton("Back", autoDefault=False), QPushButton("Import", default=True)
        self.confirm.setProperty("role", "primary")
        footer = across(self.agree, 1, self.back, self.confirm, margins=(0, 12, 0, 0), spacing=8)
        parts = plain_label(_INTRODUCTION, "muted", wrap=True), self.form, self.form.warning, footer
        self.setLayout(layout := down(*parts, margins=(16, 14, 16, 12), spacing=6))
        self.form.setMinimumWidth(self.fontMetrics().horizontalAdvance("n") * 62)
        # Qt would otherwise squeeze it into two thirds of the screen, and not make room for a warning.
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.agree.toggled.connect(lambda: self.form.mark_assumed(self.network.assumed))
        self.back.clicked.connect(self.reject)
        self.confirm.clicked.connect(self.accept)

    @property
    def network(self) -> Network:
        return accepted(self.form.network, self.form.network.assumed if self.agree.isChecked() else ())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Return in a field stores its value. Someone who is going down the fields does not mean to import yet.
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and isinstance(self.focusWidget(), QLineEdit):
            self.focusNextChild()
        else:
            super().keyPressEvent(event)

    def accept(self) -> None:
        # Where a click gives a button no focus, as on macOS, the field being typed in has not been stored yet.
        self.confirm.setFocus()
        if not any(each.isVisible() for each in self.form.errors.values()):
            super().accept()
