"""What can be tried with the selected lane, terminal or demand."""

from functools import partial

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QFormLayout, QPushButton, QWidget

from ltlgui.analysis.outcome import Outcome
from ltlgui.editing.background import Background
from ltlgui.editing.selection import Selection
from ltlgui.panels.layouts import across, down
from ltlgui.panels.refreshing import LazyRefresh
from ltlgui.panels.text import push_button
from ltlgui.panels.whatif.editor import WITHOUT_TRANSFERS, WITHOUT_TRANSFERS_HELP, OfferedChange, WhatIfEditor
from ltlgui.panels.whatif.outcome_card import show_outcome, wrapping_label
from ltlgui.panels.whatif.terminal_box import TerminalBox, by_name
from ltlgui.project.posing import candidate_lanes
from solver import ProblemError


class SelectionActions(QWidget):
    def __init__(self, editor: WhatIfEditor, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._editor, self._document = editor, editor.document
        self._changes: list[OfferedChange] = []
        self._terminal, self._pricing = "", Background(editor)
        self.note = wrapping_label("muted")
        self.cost, self.rules = wrapping_label("heading"), wrapping_label("muted")
        self.buttons = [QPushButton(), QPushButton()]
        self.destination = TerminalBox("Shows the tree of this destination.", "Choose…")
        self.next_terminal = TerminalBox("The next terminal of that freight.", "No freight")
        self.lane_end = TerminalBox("Selects that lane, to see what opening or closing it would do.", "Choose…")
        self.lock = push_button("", "Solve and Re-optimise keep a locked next terminal.", self._toggle_lock)
        self.why = push_button("Why this way?", "Shows the detour, and what each other next terminal would cost.")
        self.compare = push_button(
            WITHOUT_TRANSFERS, WITHOUT_TRANSFERS_HELP, lambda: editor.hub_comparison_wanted.emit(self._terminal)
        )
        self._lay_out()
        for number, button in enumerate(self.buttons):
            button.clicked.connect(partial(self._make, number))
        self.destination.activated.connect(self._choose_destination)
        self.next_terminal.activated.connect(self._choose_next)
        self.lane_end.activated.connect(self._choose_lane)
        document = self._document
        changes = document.selection_changed, document.project_changed, editor.controller.running_changed
        LazyRefresh(self, self._refresh, *changes, editor.deferrer.changed)

    def _lay_out(self) -> None:
        self._form = QFormLayout(verticalSpacing=4)
        self._entry_row = across((self.next_terminal, 1), self.lock, spacing=4)
        self._form.addRow("Freight for", self.destination)
        self._form.addRow("goes to", self._entry_row)
        self._form.addRow("", self.why)
        self._form.addRow("Lane to", self.lane_end)
        buttons = across(*self.buttons, spacing=4)
        parts = self.note, self.cost, self.rules, self._form, self.compare, buttons
        self.setLayout(down(*parts, margins=(0, 0, 0, 0), spacing=4))

    def _refresh(self) -> None:
        selection, editor = self._document.selection, self._editor
        self._terminal, self._changes = "", []
        self._pricing.cancel()
        for label in (self.note, self.cost, self.rules):
            label.clear()
        if selection.lane:
            self._show_lane(*selection.lane)
        elif selection.demand or len(selection.terminals) == 1:
            self._terminal = selection.demand[0] if selection.demand else min(selection.terminals)
            self._changes = [] if selection.demand else [editor.type_change(self._terminal)]
        elif selection.terminals:
            self._changes = editor.type_changes(selection.terminals)
        self._hide_empty_labels()
        for number, button in enumerate(self.buttons):
            button.setVisible(number < len(self._changes))
            if number < len(self._changes):
                button.setText(self._changes[number].verb)
        self.compare.setVisible(bool(self._terminal and self._changes) and editor.transfers_freight(self._terminal))
        self._show_terminal()

    def _show_lane(self, source: str, target: str) -> None:
        editor = self._editor
        self._changes = editor.lane_changes(source, target)
        if not self._changes:
            self.note.setText("This is not a candidate lane. The Lanes table can make it one.")
            return
        if editor.solving or self._document.shown is None:
            return
        if not editor.deferrer.solver_ready():
            self.note.setText("What a change would cost is shown once the solver is prepared.")
            return
        verb = "closed" if editor.is_served(source, target) else "opened"
        self.cost.setText("Pricing…")
        editor.preview(self._changes[0], self._pricing, partial(self._show_price, verb))

    def _show_price(self, verb: str, outcome: Outcome | ProblemError) -> None:
        if isinstance(outcome, ProblemError):
            self.cost.clear()
            self.note.setText(f"It cannot be {verb}. {outcome}")
        else:
            show_outcome(outcome, self.cost, self.rules)
            self.cost.setText(f"{outcome.cost_text} if {verb}")
            self.rules.setText(outcome.rules_text_with(f"If {verb}, it would break"))
        self._hide_empty_labels()

    def _hide_empty_labels(self) -> None:
        for label in (self.note, self.cost, self.rules):
            label.setVisible(bool(label.text()))

    def _show_terminal(self) -> None:
        network, terminal, destination = self._document.network, self._terminal, self._destination()
        has_plan = bool(terminal and self._document.shown)
        self._form.setRowVisible(self.destination, has_plan)
        self._form.setRowVisible(self._entry_row, has_plan and destination is not None)
        self._form.setRowVisible(self.why, has_plan and destination is not None)
        self._form.setRowVisible(self.lane_end, bool(terminal))
        if not terminal:
            return
        named = by_name(network)
        is_lane = candidate_lanes(network)[network.index[terminal]]
        ends = [(name, id) for name, id in named if is_lane[network.index[id]]]
        self.destination.fill([each for each in named if each[1] != terminal], destination)
        self.lane_end.fill(ends, None)
        if destination is not None:
            present = self._editor.next_of(terminal, destination)
            self.next_terminal.fill(ends, present)
            locked = (terminal, destination) in network.locked_next
            self.next_terminal.setEnabled(not locked)
            self.lock.setText(self._editor.lock_change(terminal, destination).verb)
            self.lock.setEnabled(locked or present is not None)

    def _destination(self) -> str | None:
        terminal, destination = self._document.selection.entry
        return None if destination == terminal else destination

    def _make(self, number: int, _: bool = False) -> None:
        self._editor.make(self._changes[number])

    @Slot()
    def _choose_destination(self) -> None:
        self._document.select(Selection(frozenset({self._terminal}), destination=self.destination.currentData()))

    @Slot()
    def _choose_next(self) -> None:
        self._editor.send(self._terminal, str(self._destination()), self.next_terminal.currentData())
        self._refresh()

    @Slot()
    def _choose_lane(self) -> None:
        self._document.select(Selection(lane=(self._terminal, self.lane_end.currentData())))

    @Slot()
    def _toggle_lock(self) -> None:
        self._editor.make(self._editor.lock_change(self._terminal, str(self._destination())))
