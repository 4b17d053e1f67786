"""What the last change made by hand did to the cost and the rules, or that it is still waiting."""

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QPushButton, QSizePolicy, QWidget

from ltlgui.analysis.outcome import Outcome
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.panels.whatif.editor import WhatIfEditor
from ltlgui.theme.styling import set_role


class OutcomeCard(QFrame):
    """Shows the last change's outcome, and hides while there is none."""

    def __init__(self, editor: WhatIfEditor, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._editor = editor
        self.setProperty("role", "card")
        self.title, self.cost, self.rules = (wrapping_label(role) for role in ("muted", "heading", "danger"))
        self.undo = QPushButton("Undo")
        self.undo.clicked.connect(editor.document.undo_stack.undo)
        self.cancel = QPushButton("Cancel")
        self.cancel.clicked.connect(editor.deferrer.drop)
        self.advice, self.reoptimise = wrapping_label("muted"), QPushButton("Re-optimise")
        self.reoptimise.clicked.connect(lambda: editor.controller.start(start_from_shown=True))
        grid = QGridLayout(self)
        grid.setVerticalSpacing(2)
        grid.setContentsMargins(12, 6, 8, 7)
        grid.addWidget(self.title, 0, 0, 1, 2)
        grid.addWidget(self.cost, 1, 0)
        grid.addWidget(self.undo, 1, 1)
        grid.addWidget(self.cancel, 1, 1)
        grid.addWidget(self.rules, 2, 0, 1, 2)
        grid.addWidget(self.advice, 3, 0)
        grid.addWidget(self.reoptimise, 3, 1)
        grid.setColumnStretch(0, 1)
        editor.outcome_changed.connect(self._refresh)
        editor.deferrer.changed.connect(self._refresh)
        self.hide()

    @Slot()
    def _refresh(self) -> None:
        held, outcome = self._editor.deferrer.held, self._editor.outcome
        self.cancel.setVisible(held is not None)
        self.undo.setVisible(held is None)
        self.advice.setText(outcome.advice if outcome and not held else "")
        for widget in (self.advice, self.reoptimise):
            widget.setVisible(bool(self.advice.text()))
        if held:
            self.title.setText(held.title)
            self.cost.setText("Waiting for the solver…")
            set_role(self.cost, "heading")
            self.rules.hide()
        elif outcome:
            self.title.setText(outcome.title)
            show_outcome(outcome, self.cost, self.rules)
        self.setVisible(bool(held or outcome))


def wrapping_label(role: str = "") -> QLabel:
    """A label that wraps instead of asking for width, so that a long name cannot widen the dock."""
    label = plain_label(role=role, wrap=True)
    policy = label.sizePolicy()
    policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
    label.setSizePolicy(policy)
    return label


def show_outcome(outcome: Outcome, cost: QLabel, rules: QLabel) -> None:
    cost.setText(outcome.cost_text)
    set_role(cost, "saving" if (outcome.cost_change or 0) < 0 else "heading")
    rules.setText(outcome.rules_text)
    rules.setToolTip(tooltip("\n".join(each.message for each in outcome.newly_broken[:10])))
    rules.setVisible(bool(outcome.rules_text))
