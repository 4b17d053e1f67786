"""What the network's form says of its history and of its assumptions. Without those, neither part shows."""

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QWidget

from ltlgui.analysis.formatting import format_count
from ltlgui.editing.document import Document
from ltlgui.panels.layouts import across, down
from ltlgui.panels.text import plain_label, push_button, tooltip
from ltlgui.project.assumptions import accepted
from ltlgui.project.fields import SETTING_FIELDS
from ltlgui.project.nightly import DEMAND_DIFFERS, demand_is_from_history
from ltlgui.project.operating_days import describe


class NightsSummary(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.found = plain_label(role="muted", wrap=True)
        self.differs = plain_label(DEMAND_DIFFERS, "note", wrap=True)
        self.setLayout(down(self.found, self.differs, margins=(0, 0, 0, 0), spacing=4))
        document.network_changed.connect(self._refresh)
        self._refresh()

    @Slot()
    def _refresh(self) -> None:
        network = self._document.network
        self.setHidden(network.history is None)
        if network.history:
            self.found.setText(f"{describe(network.history)}.")
            self.differs.setHidden(demand_is_from_history(network))


class AssumptionNote(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.text = document, plain_label(role="assumed", wrap=True)
        self.accept = push_button("Accept", "They are right for us, and need no longer be marked.", self._accept)
        self.setLayout(across((self.text, 1), self.accept, margins=(0, 4, 0, 0), spacing=4))
        document.network_changed.connect(self._refresh)
        self._refresh()

    @Slot()
    def _refresh(self) -> None:
        assumed = self._document.network.assumed
        self.setHidden(not assumed)
        self.text.setText(format_count(len(assumed), "assumed value"))
        labels = (field.label for key, field in SETTING_FIELDS.items() if key in assumed)
        self.text.setToolTip(tooltip("\n".join(["These are typical values, not yours:", *labels])))

    def _accept(self) -> None:
        network = self._document.network
        self._document.edit_network("Accept the assumed values", accepted(network, network.assumed))
