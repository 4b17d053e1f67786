"""The lines above a comparison: which plan is cheaper, as planned and as replayed, and what may mislead."""

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QPushButton, QWidget

from ltlgui.analysis.comparison import Comparison, Inputs
from ltlgui.panels.layouts import across, down
from ltlgui.panels.results.caution_card import CautionCard
from ltlgui.panels.text import tooltip
from ltlgui.panels.whatif.outcome_card import wrapping_label
from ltlgui.theme.styling import set_role

MOST_DIFFERENCES = 4


class Verdict(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.headline, self.replay, self.warning = (wrapping_label(role) for role in ("heading", "heading", "muted"))
        self.solve, self.caution = QPushButton("Solve it"), CautionCard(wide=True)
        set_role(self.solve, "primary")
        first = across(self.solve, (self.headline, 1), spacing=10)
        self.setLayout(down(first, self.replay, self.warning, self.caution, margins=(0, 0, 0, 0), spacing=6))

    def show_comparison(self, comparison: Comparison) -> None:
        self.solve.setVisible(comparison.unsolved is not None)
        self.headline.setText(comparison.headline)
        self.replay.setText(comparison.replay_headline)
        self.replay.setVisible(bool(comparison.replay_headline))
        self.warning.setText(" ".join([comparison.inputs_text(MOST_DIFFERENCES), *comparison.warnings]))
        self.warning.setToolTip(tooltip("\n".join(comparison.differences)))
        unlike = comparison.warnings or (comparison.differences and comparison.inputs == Inputs.OWN)
        set_role(self.warning, "warning" if unlike else "muted")
        self.caution.show_caution(comparison.caution[1] if comparison.caution else None)

    @Slot(bool)
    def show_solving(self, running: bool) -> None:
        self.solve.setEnabled(not running)
        self.solve.setText("Solving…" if running else "Solve it")
