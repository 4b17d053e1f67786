"""The ranked list of the best single changes to the plan on screen."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal, Slot
from PySide6.QtGui import QHideEvent, QMouseEvent
from PySide6.QtWidgets import QFrame, QPushButton, QSizePolicy, QWidget

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.formatting import format_measure, format_way, rounded_like
from ltlgui.analysis.outcome import least_notable_saving
from ltlgui.editing.background import Background
from ltlgui.editing.selection import Selection
from ltlgui.panels.layouts import across, down
from ltlgui.panels.refreshing import LazyRefresh
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.panels.whatif.editor import OfferedChange, WhatIfEditor
from ltlgui.panels.whatif.outcome_card import wrapping_label
from ltlgui.planning import hand_changes

if TYPE_CHECKING:
    from solver.whatif.suggestions import Suggestion


class BestChangesSearch(QObject):
    """Finds the best single changes in the background, for the latest plan only."""

    answered = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.plan: CostedPlan | None = None
        self.suggestions: list[Suggestion] | None = None
        """The best changes to `plan`, or None until they are found."""
        self._background = Background(self)

    def ask(self, plan: CostedPlan | None) -> None:
        if plan is self.plan:
            return
        self._background.cancel()
        self.plan, self.suggestions = plan, None
        if plan is not None:
            from solver.whatif.suggestions import best_changes  # Loads numba, which is slow.

            self._background.start(
                lambda task: best_changes(plan.problem, plan.plan, cancelled=lambda: task.cancelled), self._answer
            )

    def shut_down(self) -> None:
        self.ask(None)
        self._background.finish()

    def _answer(self, suggestions: list["Suggestion"]) -> None:
        least = least_notable_saving(self.plan) if self.plan else 0.0
        self.suggestions = [each for each in suggestions if each.saving > least]
        self.answered.emit()


if TYPE_CHECKING:
    from solver.whatif.suggestions import Suggestion

ADOPT = OfferedChange("Keep this plan", "Keep the old plan", hand_changes.adopt_plan)


class BestChanges(QWidget):
    """Lists the best single changes. It searches only while it is seen, and never beside the plan's solve."""

    pointed_out = Signal()

    def __init__(self, editor: WhatIfEditor, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._editor, self._document = editor, editor.document
        self.search = BestChangesSearch(self)
        self.rows: list[SuggestionRow] = []
        self.note = wrapping_label("muted")
        self.adopt = QPushButton(ADOPT.verb)
        self.adopt.setToolTip(tooltip("Makes it the plan for the network as it is. Freight without a path gets one."))
        self.adopt.clicked.connect(lambda: editor.make(ADOPT))
        heading = plain_label("Best single changes", "heading")
        self._layout = down(heading, self.note, self.adopt, margins=(0, 0, 0, 0), spacing=4)
        self.setLayout(self._layout)
        signals = self._document.plan_changed, editor.controller.running_changed, editor.deferrer.changed
        self._refresher = LazyRefresh(self, self._ask, *signals)
        self.search.answered.connect(self._show_answer)

    def hideEvent(self, event: QHideEvent) -> None:
        if self.search.suggestions is None:
            self.search.ask(None)
            self._refresher.request()

    def _obstacle(self, shown: CostedPlan | None) -> str:
        if self._editor.solving:
            return "They are listed once the solve has ended."
        if shown is None:
            return "There is no plan yet. Solve, or start from a baseline in the Scenarios menu."
        if shown.out_of_date:
            return "The plan is out of date. Keep it, or solve again."
        if not shown.evaluation.delivered.all():
            return "The plan strands freight. Keeping it gives that a path."
        return "" if self._editor.deferrer.solver_ready() else "They are listed once the solver is prepared."

    def _ask(self) -> None:
        shown = self._document.shown
        self.search.ask(None if self._obstacle(shown) else shown)
        self.adopt.setVisible(shown is not None and (shown.out_of_date or not shown.evaluation.delivered.all()))
        self._show_answer()

    @Slot()
    def _show_answer(self) -> None:
        plan, found = self.search.plan, self.search.suggestions
        if plan is not None and plan is not self._document.shown:
            return
        if plan is None:
            self.note.setText(self._obstacle(self._document.shown))
        else:
            self.note.setText(
                "Looking…" if found is None else "" if found else "No single change saves enough to matter."
            )
        self.note.setVisible(bool(self.note.text()))
        for row in self.rows:
            row.hide()
            row.deleteLater()
        self.rows = [self._row(plan, each) for each in found] if plan and found else []

    def _row(self, plan: CostedPlan, suggestion: "Suggestion") -> "SuggestionRow":
        ids, label = plan.network.ids, self._editor.label
        source, target = ids[suggestion.terminal], ids[suggestion.next_terminal]
        if suggestion.destination is None:
            title = f"{suggestion.kind.capitalize()} {format_way(label(source), label(target))}"
            place = Selection(lane=(source, target))
        else:
            destination = ids[suggestion.destination]
            title = self._editor.move_title(source, destination, target)
            place = Selection(frozenset({source}), destination=destination)
        saving = rounded_like(suggestion.saving, plan.evaluation.cost)
        row = SuggestionRow(title, format_measure(saving, plan.network.units.money))
        change = OfferedChange("Apply", title, partial(hand_changes.with_plan, plan=suggestion.plan))
        row.apply.clicked.connect(partial(self._apply, plan, change))
        row.pointed_out.connect(partial(self._point_out, plan, place))
        self._layout.addWidget(row)
        return row

    def _apply(self, plan: CostedPlan, change: OfferedChange, _: bool = False) -> None:
        # The second click of a double click can arrive before the list is renewed.
        if plan is self._document.shown:
            self._editor.make(change)

    def _point_out(self, plan: CostedPlan, place: Selection) -> None:
        if plan is self._document.shown:
            self._document.select(place)
            self.pointed_out.emit()


class SuggestionRow(QFrame):
    pointed_out = Signal()

    def __init__(self, title: str, saving: str) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.setToolTip(tooltip("Click to see it on the map. Applying it locks nothing, and can be undone."))
        self.title, self.saving = wrapping_label(), plain_label(f"Saves {saving}", "saving")
        self.title.setText(title)
        self.apply = QPushButton("Apply")
        self.apply.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.setLayout(across((down(self.title, self.saving, spacing=0), 1), self.apply, margins=(8, 4, 6, 4)))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.pointed_out.emit()
