"""What the comparison, the sweep and the study of hubs have in common."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QWidget

from ltlgui.editing.document import Document
from ltlgui.panels.layouts import across, down
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.project.scenario import Scenario
from ltlgui.project.scenario_list import add_under_free_name
from ltlgui.theme.styling import set_role

PAGE_SPACING: dict[str, Any] = {"margins": (10, 8, 10, 8), "spacing": 6}


class EmptyState(QWidget):
    """A sentence in the middle of a page that has nothing to show, over the button that starts the work."""

    def __init__(self, text: str, action: str = "") -> None:
        super().__init__()
        self.text, self.button = plain_label(text, "muted", wrap=True), QPushButton(action)
        self.text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        set_role(self.button, "primary")
        self.rows = down(1, self.text, across(1, self.button, 1), 1, spacing=12)
        self.setLayout(self.rows)
        self.button.setVisible(bool(action))


def keep_button() -> QPushButton:
    button = QPushButton("Keep as scenario")
    button.setToolTip(tooltip("Adds the selected row, with its plan, to the project's scenarios."))
    return button


def keep_as_scenario(document: Document, scenario: Scenario) -> None:
    with document.telling_refusal():
        document.edit(f"Add scenario {scenario.name}", add_under_free_name(document.project, scenario))
