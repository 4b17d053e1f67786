"""The form for the solver's method, and for when it stops."""

from dataclasses import asdict, replace
from typing import Any

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QWidget

from ltlgui.editing.document import Document
from ltlgui.panels.parameters.form import Form
from ltlgui.panels.text import plain_label
from ltlgui.project.option_fields import OPTION_FIELDS, PAPER_FIELDS
from ltlgui.project.settings import SolverOptions
from ltlgui.project.units import Units
from ltlgui.project.validation import with_option
from solver.running.progress import OPTIMAL_GAP_PERCENT

_LIMITS = "time_limit", "gap_percent", "iterations"


class SolverForm(Form):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.add_group("solver", "Solver", [OPTION_FIELDS[key] for key in _LIMITS])
        note = f"A solve stops at the first of these, or at a gap of {OPTIMAL_GAP_PERCENT:g}%."
        self.add_wide(plain_label(note, "muted", wrap=True))
        self.add_section("Search", [field for key, field in OPTION_FIELDS.items() if key not in _LIMITS])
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
        changed = [key for key in OPTION_FIELDS if getattr(options, key) != getattr(SolverOptions, key)]
        self.groups["solver"].summarise(self.describe(key, Units()) for key in dict.fromkeys(["time_limit", *changed]))
        self._paper_heading.setVisible(options.method == "paper")
        for key in PAPER_FIELDS:
            self.show_field(key, options.method == "paper")
