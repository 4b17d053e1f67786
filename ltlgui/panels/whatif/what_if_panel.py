"""The What if tab."""

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QPushButton, QScrollArea, QSpinBox, QWidget

from ltlgui.panels.layouts import across, down
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.panels.whatif.best_changes import BestChanges
from ltlgui.panels.whatif.editor import WITHOUT_TRANSFERS_HELP, WhatIfEditor
from solver.model.problem import MAX_TERMINALS

HINT = "To try an idea of your own, click or right-click a service or a terminal on the map."


class WhatIfPanel(QWidget):
    def __init__(self, editor: WhatIfEditor, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document, self._controller = editor.document, editor.controller
        self.best_changes = BestChanges(editor)
        self.reoptimise = QAction("Re-&optimise", self, shortcut=QKeySequence("Shift+F5"))
        self.reoptimise.triggered.connect(self._reoptimise)
        self.reoptimise_button = QPushButton("Re-optimise")
        self.reoptimise_button.setToolTip(tooltip("Solves again, starting from the plan on screen. Locks are kept."))
        self.reoptimise_button.clicked.connect(self._reoptimise)
        self.most_changes = QSpinBox(maximum=MAX_TERMINALS**2, prefix="≤ ", suffix=" changes")
        self.most_changes.setSpecialValueText("Any changes")
        self.most_changes.setToolTip(tooltip("The most load-plan entries that Re-optimise may change; 0 for no limit."))
        self.most_changes.setMinimumWidth(100)
        self.without_hub = QPushButton("What if a hub stops transferring?")
        self.without_hub.setToolTip(tooltip(WITHOUT_TRANSFERS_HELP))
        self.study_hubs = QPushButton("Which terminals should be hubs?")
        self._lay_out()
        self._document.plan_changed.connect(self._enable)
        self._controller.running_changed.connect(self._enable)
        self._enable()

    def _lay_out(self) -> None:
        scroll = QScrollArea(widgetResizable=True)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setWidget(body := QWidget())
        hint = plain_label(HINT, "muted", wrap=True)
        questions = down(self.without_hub, self.study_hubs, spacing=4)
        body.setLayout(down(questions, self.best_changes, hint, 1, margins=(8, 8, 8, 4), spacing=10))
        footer = across(self.reoptimise_button, (self.most_changes, 1), margins=(8, 5, 8, 4), spacing=4)
        self.setLayout(down((scroll, 1), footer, margins=(0, 0, 0, 0), spacing=0))

    @Slot()
    def _enable(self) -> None:
        possible = self._document.scenario.solution is not None and not self._controller.running
        for control in (self.reoptimise, self.reoptimise_button, self.without_hub):
            control.setEnabled(possible)

    @Slot()
    def _reoptimise(self) -> None:
        self._controller.start(start_from_shown=True, max_changes=self.most_changes.value() or None)
