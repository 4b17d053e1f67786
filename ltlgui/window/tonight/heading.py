"""The top of the Tonight page: which night it is, what is shut, and what the planner should know of its freight."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import Slot
from PySide6.QtWidgets import QMenu, QWidget

from ltlgui.analysis.formatting import format_day
from ltlgui.dialogs.tonight_dialogs import ShutLaneDialog, ShutTerminalDialog
from ltlgui.editing.document import Document
from ltlgui.panels.layouts import across, down
from ltlgui.panels.text import menu_text, plain_label, push_button, tooltip
from ltlgui.panels.tonight.night_box import NightBox
from ltlgui.panels.whatif.outcome_card import wrapping_label
from ltlgui.project.accepted_nights import Closures
from ltlgui.project.network import Network
from ltlgui.project.operating_days import WEEKDAYS
from ltlgui.solving.tonight_controller import TonightController, terms_of

_MOST_WARNINGS = 3


class TonightHeading(QWidget):
    def __init__(self, document: Document, tonight: TonightController) -> None:
        super().__init__()
        self._document, self._tonight = document, tonight
        self.date, self.source = plain_label(role="figure"), wrapping_label("muted")
        self.nights, self.open = NightBox(), push_button("Open File…", "Or drop it on this page.")
        self.shut = push_button("Shut Tonight", "Shuts a terminal or a lane for this night alone, or opens it again.")
        self.shut.setMenu(menu := QMenu(self))
        menu.aboutToShow.connect(self._fill_menu)
        self.warning, self.remarks, self.note = (wrapping_label(role) for role in ("danger", "warning", "note"))
        row = across(self.date, (self.source, 1), self.shut, self.nights, self.open, spacing=8)
        self.setLayout(down(row, self.warning, self.remarks, self.note, margins=(0, 0, 0, 0), spacing=4))

    def refresh(self) -> None:
        if (choice := self._tonight.choice) is None:
            return
        date, figures, network = choice.date, self._tonight.figures, self._document.network
        self.date.setText(f"{WEEKDAYS[date.weekday()]} {format_day(date)} {date.year}")
        self.source.setText(choice.source)
        usable = choice.terms == terms_of(network)
        shut = "; ".join(_each_shut(network, choice.closures)) if usable else ""
        self.shut.setEnabled(usable and bool(figures or shut))
        more = len(choice.warnings) - _MOST_WARNINGS
        for label, texts in (
            (self.warning, [figures.prepared.timetable_warning, figures.warning] if figures else []),
            (self.remarks, [*choice.warnings[:_MOST_WARNINGS], f"Point here for {more:,} more." * (more > 0)]),
            (self.note, [f"Shut tonight: {shut}." * bool(shut), *(figures.notes if figures else ())]),
        ):
            label.setText(" ".join(filter(None, texts)))
            label.setVisible(bool(label.text()))
        self.remarks.setToolTip(tooltip("\n".join(choice.warnings[_MOST_WARNINGS:])))

    @Slot()
    def _fill_menu(self) -> None:
        menu, choice = self.shut.menu(), self._tonight.choice
        assert choice is not None
        menu.clear()
        menu.addAction("A Terminal…", self.ask_for_terminal)
        menu.addAction("A Lane…", self.ask_for_lane).setEnabled(self._tonight.figures is not None)
        menu.addSeparator()
        for name, without in _each_shut(self._document.network, choice.closures).items():
            menu.addAction(menu_text(f"Reopen {name}"), partial(self._use, without))

    @Slot()
    def ask_for_terminal(self) -> None:
        if choice := self._tonight.choice:
            ShutTerminalDialog(self._document.network, choice.closures, self._use, self).open()

    @Slot()
    def ask_for_lane(self) -> None:
        """Offers the lanes that run, usually or tonight."""
        if (choice := self._tonight.choice) and (figures := self._tonight.figures):
            lanes, running = figures.prepared.night.problem.lanes, np.unique(figures.trailers.lane)
            ends = [*zip(lanes.source[running].tolist(), lanes.target[running].tolist(), strict=True)]
            ShutLaneDialog(self._document.network, ends, choice.closures, self._use, self).open()

    def _use(self, closures: Closures) -> None:
        if choice := self._tonight.choice:
            self._tonight.choose(replace(choice, closures=closures))


def _each_shut(network: Network, shut: Closures) -> dict[str, Closures]:
    """The name of each thing that is shut, with what stays shut without it."""
    labels = network.distinct_labels
    found = {labels[each]: replace(shut, terminals=shut.terminals - {each}) for each in sorted(shut.terminals)}
    for source, target in sorted(shut.lanes):
        both = (target, source) in shut.lanes
        if not both or source < target:
            ends = ("between {} and {}" if both else "from {} to {}").format(labels[source], labels[target])
            found[f"the lane {ends}"] = replace(shut, lanes=shut.lanes - {(source, target), (target, source)})
    return found
