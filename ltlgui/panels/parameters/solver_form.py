"""The method, and when it stops."""

from dataclasses import asdict, replace
from typing import Any

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QWidget

from ltlgui.editing.document import Document
from ltlgui.panels.parameters.form import Field, Form
from ltlgui.panels.text import plain_label
from ltlgui.project.validation import COUNT, with_option

METHOD = Field(
    "method",
    "Method",
    "The default method is the faster, and handles every rule. The paper's is Katayama and Yurimoto's, as published. "
    "Solve with one and then the other to compare them in the plot.",
    choices={"auto": "Default", "paper": "The paper's"},
)
LIMITS = (
    Field("time_limit", "Time", "Stops after this many seconds. Blank runs until you press Stop.", "s", "no limit"),
    Field("gap_percent", "Gap", "Stops once the cost is within this share of the lower bound.", "%", "optimal"),
    Field(
        "iterations",
        "Iterations",
        "Limits work instead of time. With no time limit, the same seed and threads give the same plan.",
        blank="no limit",
    ),
)
SEARCH = (
    Field("seed", "Seed", "Another seed takes the search another way."),
    Field("threads", "Threads", "How many of the processor's cores to use.", blank="all"),
)
PAPER_STEP = (
    Field("initial_step", "Initial step", "The scalar p of the subgradient step (38) at the start: above 0, up to 2."),
    Field("step_factor", "Step factor", "p is multiplied by this when the bound stalls: above 0, up to 1.", "×"),
    Field(
        "step_interval", "Step interval", "How many iterations without a better bound count as a stall.", "iterations"
    ),
)


class SolverForm(Form):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.add_section("Search", (METHOD, *SEARCH))
        self.add_section("Stop at the first of", LIMITS)
        self.add_wide(plain_label("A solve also ends when its plan is proven optimal.", "muted", wrap=True))
        self.add_section("The paper's method", PAPER_STEP)
        document.project_changed.connect(self._refresh)
        self._refresh()

    def store(self, key: str, value: Any) -> None:
        options = self._document.project.solver
        if key == "step_interval":
            if fault := COUNT.fault(value):
                raise ValueError(f"{key} {fault}")
            value = int(value)
        if hasattr(options.paper, key):
            options = replace(options, paper=replace(options.paper, **{key: value}))
        else:
            options = with_option(options, key, value)
        self._document.edit("Change the solver's options", replace(self._document.project, solver=options))

    @Slot()
    def _refresh(self) -> None:
        options = self._document.project.solver
        self.show_values(asdict(options) | asdict(options.paper))
        for each in PAPER_STEP:
            self.editors[each.key].setEnabled(options.method == "paper")
