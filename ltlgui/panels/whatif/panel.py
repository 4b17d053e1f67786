"""The What if tab."""

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QScrollArea, QSpinBox, QVBoxLayout, QWidget

from ltlgui.panels.layouts import spaced
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.panels.whatif.best_changes import BestChanges
from ltlgui.panels.whatif.trials import Trials
from solver.model.problem import MAX_TERMINALS

HINT = "To try an idea of your own, click or right-click a service or a terminal on the canvas."


class WhatIfPanel(QWidget):
    def __init__(self, trials: Trials, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document, self._controller = trials.document, trials.controller
        self.best_changes = BestChanges(trials)
        self.reoptimise = QAction("Re-&optimise", self, shortcut=QKeySequence("Shift+F5"))
        self.reoptimise.triggered.connect(self._reoptimise)
        self.reoptimise_button = QPushButton("Re-optimise")
        self.reoptimise_button.setToolTip(tooltip("Solves again, starting from the plan on screen. Locks are kept."))
        self.reoptimise_button.clicked.connect(self._reoptimise)
        self.most_changes = QSpinBox(maximum=MAX_TERMINALS**2, prefix="≤ ", suffix=" changes")
        self.most_changes.setSpecialValueText("Any changes")
        self.most_changes.setToolTip(tooltip("The most load-plan entries that Re-optimise may change; 0 for no limit."))
        self.most_changes.setMinimumWidth(100)
        self._lay_out()
        self._document.plan_changed.connect(self._enable)
        self._controller.running_changed.connect(self._enable)
        self._enable()

    def _lay_out(self) -> None:
        scroll = QScrollArea(widgetResizable=True)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setWidget(body := QWidget())
        column = spaced(QVBoxLayout(body), 10)
        column.setContentsMargins(8, 8, 8, 4)
        column.addWidget(self.best_changes)
        column.addWidget(plain_label(HINT, "muted", wrap=True))
        column.addStretch(1)
        footer = spaced(QHBoxLayout(), 4)
        footer.setContentsMargins(8, 5, 8, 4)
        footer.addWidget(self.reoptimise_button)
        footer.addWidget(self.most_changes, 1)
        layout = spaced(QVBoxLayout(self), 0)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(scroll, 1)
        layout.addLayout(footer)

    @Slot()
    def _enable(self) -> None:
        possible = self._document.scenario.solution is not None and not self._controller.running
        for control in (self.reoptimise, self.reoptimise_button):
            control.setEnabled(possible)

    @Slot()
    def _reoptimise(self) -> None:
        self._controller.start(start_from_shown=True, max_changes=self.most_changes.value() or None)
