"""Makes up a whole network."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSpinBox, QWidget

from ltlgui.dialogs.form_dialog import FormDialog
from ltlgui.generators import carrier_network, paper_network
from solver.model.problem import MAX_TERMINALS

RECIPES = {
    "The paper's recipe": "Points in a square, with the same demand between all pairs",
    "Like a carrier": "Break-bulks, end-of-line terminals, handling and uneven demand",
}


class RandomNetworkDialog(FormDialog):
    made = Signal(object)
    """With the `Network`."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("Random Network", "The same recipe, size and seed give the same network.", "Create", parent)
        self.recipe = self.add_choices(RECIPES)
        self.terminals = QSpinBox(minimum=2, maximum=MAX_TERMINALS, value=20)
        self.seed = QSpinBox(maximum=999_999, value=1)
        self.form.addRow("Terminals", self.terminals)
        self.form.addRow("Seed", self.seed)

    def apply(self) -> None:
        recipe = carrier_network if self.recipe.checkedId() else paper_network
        self.made.emit(recipe(self.terminals.value(), self.seed.value()))
