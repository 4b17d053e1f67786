"""The dialogs that make up demand, or a whole network."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QSpinBox, QWidget

from ltlgui.dialogs.form_dialog import FormDialog
from ltlgui.editing.document import Document
from ltlgui.generators import DEMAND_PATTERNS, carrier_network, paper_network, run_daily, with_demand, with_nights
from ltlgui.generators.nights import MOST_NIGHTS
from ltlgui.importing.numbers import parse_number
from ltlgui.panels.text import tooltip
from ltlgui.project.ranges import POSITIVE
from ltlgui.project.validation import check_network
from solver.model.problem import MAX_TERMINALS


class DemandDialog(FormDialog):
    def __init__(self, document: Document, parent: QWidget | None = None, verb: str = "Generate") -> None:
        if document.network.demand.quantity.any():
            intro = "This replaces the demand that the network has. Undo brings it back."
        else:
            intro = "The network has no demand yet. Make some up here, or cancel and type yours on the Data page."
        super().__init__("Generate Demand", intro, verb, parent)
        self._document = document
        self.pattern = self.add_choices({name.capitalize(): text for name, text in DEMAND_PATTERNS.items()})
        self.mean = QLineEdit(placeholderText="to suit the trailers")
        self.mean.setToolTip(tooltip("Units per period. If blank, each terminal sends enough to fill one service."))
        self.seed = QSpinBox(maximum=999_999, value=1)
        self.seed.setToolTip(tooltip("Another seed gives other gravity or random demand."))
        self.form.addRow("Mean for each pair", self.mean)
        self.form.addRow("Seed", self.seed)

    def apply(self) -> None:
        mean = parse_number(self.mean.text()) if self.mean.text().strip() else None
        if mean is not None and (fault := POSITIVE.fault(mean)):
            raise ValueError(f"The mean {fault}.")
        pattern = list(DEMAND_PATTERNS)[self.pattern.checkedId()]
        network = with_demand(self._document.network, pattern, self.seed.value(), mean)
        check_network(network)
        self._document.edit_network(f"Generate {pattern} demand", network)


RECIPES = {
    "The paper's recipe": "Points in a square, with the same demand between all pairs",
    "Like a carrier": "Break-bulks, end-of-line terminals, handling and uneven demand",
    "A carrier with a history": "The same with service days, and shipments for each night",
}
_WITH_HISTORY = 2


class RandomNetworkDialog(FormDialog):
    made = Signal(object)
    """With the `Network`."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("Random Network", "The same recipe, size and seed give the same network.", "Create", parent)
        self.recipe = self.add_choices(RECIPES)
        self.terminals = QSpinBox(minimum=2, maximum=MAX_TERMINALS, value=20)
        self.seed = QSpinBox(maximum=999_999, value=1)
        self.nights = QSpinBox(minimum=1, maximum=MOST_NIGHTS, value=40)
        self.form.addRow("Terminals", self.terminals)
        self.form.addRow("Nights", self.nights)
        self.form.addRow("Seed", self.seed)
        self.form.setRowVisible(self.nights, False)
        self.recipe.button(_WITH_HISTORY).toggled.connect(lambda chosen: self.form.setRowVisible(self.nights, chosen))

    def apply(self) -> None:
        recipe = carrier_network if self.recipe.checkedId() else paper_network
        network = recipe(self.terminals.value(), self.seed.value())
        if self.recipe.checkedId() == _WITH_HISTORY:
            network = with_nights(run_daily(network), self.nights.value(), self.seed.value())
        self.made.emit(network)
