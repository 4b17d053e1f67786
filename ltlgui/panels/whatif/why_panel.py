"""The panel under the map that tells the way of the selected freight, and the price of every other."""

import time
from functools import partial

from PySide6.QtCore import Slot
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QWidget

from ltlgui.editing.background import Background, Task
from ltlgui.editing.selection import Selection
from ltlgui.panels.layouts import TAB_SPACING, across, down
from ltlgui.panels.refreshing import LazyRefresh
from ltlgui.panels.table.view import TableView
from ltlgui.panels.text import plain_label, push_button
from ltlgui.panels.whatif.editor import WhatIfEditor
from ltlgui.panels.whatif.outcome_card import wrapping_label
from ltlgui.panels.whatif.terminal_box import TerminalBox, by_name
from ltlgui.planning.other_ways import OtherWays, Way

ROUND_SECONDS = 0.4


class WhyPanel(QWidget):
    """Prices the other ways of the selected freight in the background, and lists them as they come."""

    def __init__(self, editor: WhatIfEditor, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._editor, self._document = editor, editor.document
        self._question: OtherWays | None = None
        self._priced: list[Way] = []
        self.ways: list[Way] = []
        """In the order of the table's data."""
        self.background = Background(self)
        self.terminal = TerminalBox("Where the freight is.", "Choose…")
        self.destination = TerminalBox("Where it is bound.", "Choose…")
        self.send = push_button("Send it there", "Makes the selected row the next terminal. It can be undone.")
        self.sentence, self.table = wrapping_label(), TableView()
        self.table.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
        boxes = plain_label("Freight at"), (self.terminal, 3), plain_label("for"), (self.destination, 3)
        self.setLayout(down(across(*boxes, 1, self.send), self.sentence, (self.table, 1), **TAB_SPACING))
        signals = self._document.selection_changed, self._document.plan_changed, editor.controller.running_changed
        self._refresher = LazyRefresh(self, self._ask, *signals, editor.deferrer.changed)
        for box in (self.terminal, self.destination):
            box.activated.connect(self._choose)
        self.table.rows_chosen.connect(self._enable)
        self.table.rearranged.connect(self._enable)
        self.send.clicked.connect(self._send)

    def shut_down(self) -> None:
        self.background.cancel()
        self.background.finish()

    def hideEvent(self, event: QHideEvent) -> None:
        if self.background.running:
            self.background.cancel()
            self._question = None
            self._refresher.request()

    def _obstacle(self, terminal: str | None, destination: str | None) -> str:
        shown, network = self._document.shown, self._document.network
        if self._editor.solving:
            return "The ways are priced once the solve has ended."
        if shown is None or shown.out_of_date or not shown.evaluation.delivered.all():
            return "This needs a plan that is up to date. Press Solve."
        if terminal is None or destination is None:
            return "Choose a terminal and a destination, or a row of Paths or Load plan on the Data page."
        if not shown.evaluation.freight[network.index[terminal], network.index[destination]]:
            return f"No freight for {self._editor.label(destination)} leaves {self._editor.label(terminal)}."
        return "" if self._editor.deferrer.solver_ready() else "The ways are priced once the solver is prepared."

    def _ask(self) -> None:
        network, shown, asked = self._document.network, self._document.shown, self._question
        terminal, destination = self._document.selection.entry
        self.terminal.fill(named := by_name(network), terminal)
        self.destination.fill(named, destination)
        obstacle = self._obstacle(terminal, destination)
        places = network.places([terminal or "", destination or ""]).tolist()
        if not obstacle and asked and asked.costed is shown and [asked.terminal, asked.destination] == places:
            return
        self.background.cancel()
        self._question, self._priced, self.ways = None, [], []
        self.table.set_columns(())
        self.sentence.setText(obstacle)
        if shown is not None and not obstacle:
            self._question = OtherWays(shown, *places)
            self._take([])
        self._enable()

    def _take(self, ways: list[Way]) -> None:
        question = self._question
        assert question is not None
        self._priced += ways
        chosen = self._chosen()
        self.ways = question.ranked(self._priced)
        self.sentence.setText(question.sentence(self._priced))
        self.table.set_columns([*question.table(self.ways).values()])
        self.table.fit_columns()
        self.table.select_rows([row for row, each in enumerate(self.ways) if each is chosen])
        self._enable()
        if waiting := question.candidates[len(self._priced) :]:
            self.background.start(partial(_price_some, question, waiting), self._take)

    def _chosen(self) -> Way | None:
        rows = self.table.selected_rows()
        return self.ways[rows[0]] if len(rows) == 1 and rows[0] < len(self.ways) else None

    @Slot()
    def _enable(self) -> None:
        way = self._chosen()
        self.send.setEnabled(way is not None and way is not self.ways[0] and bool(way.path))

    @Slot()
    def _choose(self) -> None:
        terminal, destination = self.terminal.currentData(), self.destination.currentData()
        self._document.select(Selection(frozenset({terminal} - {None}), destination=destination))

    @Slot()
    def _send(self) -> None:
        question, way = self._question, self._chosen()
        if question and way and question.costed is self._document.shown:
            ids = question.costed.network.ids
            self._editor.send(ids[question.terminal], ids[question.destination], ids[way.next_terminal])


def _price_some(question: OtherWays, waiting: list[int], task: Task) -> list[Way]:
    ways: list[Way] = []
    deadline = time.monotonic() + ROUND_SECONDS
    for next_terminal in waiting:
        task.report()
        ways.append(question.price(next_terminal))
        if time.monotonic() > deadline:
            break
    return ways
