"""Asks on how many days trailers run, since that decides how they are rounded up."""

from dataclasses import replace

from PySide6.QtWidgets import QSpinBox, QWidget

from ltlgui.dialogs.form_dialog import FormDialog
from ltlgui.editing.document import Document
from ltlgui.project.fields import SETTING_FIELDS
from ltlgui.project.validation import with_setting

_USUAL_DAYS = 5
_INTRO = (
    "Freight cannot wait a week to fill a trailer, so whole trailers are counted on each day that you run.\n\n"
    "On how many days of the period do trailers run? Give 5 for a week of five nights, "
    "or 1 if the demand is for a single day."
)


class OperatingDaysDialog(FormDialog):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__("Operating Days", _INTRO, "OK", parent)
        self._document = document
        field, frequency = SETTING_FIELDS["days"], document.network.settings.min_frequency
        self.days = QSpinBox(minimum=int(field.range.least), maximum=int(field.range.most))
        # A minimum frequency of six most likely means one departure on each of six days.
        self.days.setValue(int(frequency) if frequency in range(_USUAL_DAYS, 32) else _USUAL_DAYS)
        self.days.selectAll()
        self.form.addRow(field.label, self.days)
        self.days.setFocus()

    def apply(self) -> None:
        network = self._document.network
        settings = with_setting(network.settings, "days", self.days.value())
        self._document.edit_network("Change operating days", replace(network, settings=settings))
