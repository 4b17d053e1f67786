"""The dialogs that set one rule: a locked next terminal, the operating days, or listed lanes only."""

from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QSpinBox, QWidget

from ltlgui.dialogs import prompts
from ltlgui.dialogs.form_dialog import FormDialog
from ltlgui.dialogs.prompts import Answer
from ltlgui.editing.document import Document
from ltlgui.editing.lane_edits import add_lane
from ltlgui.editing.typed_values import with_locked_next
from ltlgui.project.fields import SETTING_FIELDS
from ltlgui.project.validation import with_setting


class LockDialog(FormDialog):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__("Lock a Next Terminal", "Every plan will send this freight this way.", "Lock", parent)
        self._document = document
        network, selection = document.network, document.selection
        terminal = network.index[min(selection.terminals)] if selection.terminals else 0
        destination = network.index[selection.destination] if selection.destination else int(terminal == 0)
        self.terminal = self._add_chooser("At terminal", terminal)
        self.destination = self._add_chooser("freight for", destination)
        self.next_terminal = self._add_chooser("goes next to", destination)

    def _add_chooser(self, title: str, place: int) -> QComboBox:
        chooser = QComboBox()
        chooser.addItems(self._document.network.distinct_labels)
        chooser.setCurrentIndex(place)
        self.form.addRow(title, chooser)
        return chooser

    def apply(self) -> None:
        cell = self.terminal.currentIndex(), self.destination.currentIndex(), self.next_terminal.currentText()
        self._document.edit_network("Lock a next terminal", with_locked_next(self._document.network, [cell]))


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


def take_drawn_lane(document: Document, parent: QWidget, first: str, second: str) -> None:
    """Lists a drawn lane. It asks before the first, which ends the rule that every pair is a candidate."""
    answer = Answer.THIS_LANE
    if not document.network.listed_lanes_only:
        answers = *[Answer.PLANS_LANES] * (document.shown is not None), Answer.THIS_LANE, Answer.CANCEL
        detail = "So far, a plan may use a lane between any two terminals. From now on it will use only listed lanes."
        answer = prompts.ask(parent, "Use only the lanes that you list?", detail, *answers)
    if answer is not Answer.CANCEL:
        add_lane(document, first, second, keep_plan=answer is Answer.PLANS_LANES)
