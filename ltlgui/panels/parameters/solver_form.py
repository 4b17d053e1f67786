"""The form for the solver's method, and for when it stops."""

from dataclasses import asdict, replace
from typing import Any

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QWidget

from ltlgui.editing.document import Document
from ltlgui.panels.parameters.form import Form
from ltlgui.panels.text import plain_label
from ltlgui.project.option_fields import OPTION_FIELDS, PAPER_FIELDS
from ltlgui.project.validation import with_option
from solver.running.progress import OPTIMAL_GAP_PERCENT


class SolverForm(Form):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.add_section("Search", [OPTION_FIELDS[key] for key in ("method", "seed", "threads")])
        self.add_section(
            "Stop at the first of", [OPTION_FIELDS[key] for key in ("time_limit", "gap_percent", "iterations")]
        )
        self.add_wide(plain_label(f"A solve also ends at a gap of {OPTIMAL_GAP_PERCENT:g}%.", "muted", wrap=True))
        self._paper_heading = self.add_section("The paper's method", PAPER_FIELDS.values())
        document.project_changed.connect(self._refresh)
        self._refresh()

    def store(self, key: str, value: Any) -> None:
        options = with_option(self._document.project.solver, key, value)
        self._document.edit("Change the solver's options", replace(self._document.project, solver=options))

    @Slot()
    def _refresh(self) -> None:
        options = self._document.project.solver
        self.show_values(asdict(options) | asdict(options.paper))
        self._paper_heading.setVisible(options.method == "paper")
        for key in PAPER_FIELDS:
            self.show_field(key, options.method == "paper")
