"""A drop-down list of terminals by name."""

from PySide6.QtWidgets import QComboBox

from ltlgui.analysis.table import natural_order
from ltlgui.panels.text import tooltip
from ltlgui.project.network import Network

Named = list[tuple[str, str]]
"""Each is a name and an id."""


class TerminalBox(QComboBox):
    """A combo box whose items' data are the terminals' ids."""

    def __init__(self, tip: str, placeholder: str) -> None:
        super().__init__(placeholderText=placeholder, minimumContentsLength=6, maxVisibleItems=20)
        self._named: Named = []
        self.setToolTip(tooltip(tip))
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)

    def fill(self, named: Named, chosen: str | None) -> None:
        if named != self._named:
            self._named = named
            self.clear()
            for name, id in named:
                self.addItem(name, id)
        self.setCurrentIndex(-1 if chosen is None else self.findData(chosen))

    def showPopup(self) -> None:
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 30, 500))
        super().showPopup()


def by_name(network: Network) -> Named:
    return sorted(zip(network.distinct_labels, network.ids, strict=True), key=lambda each: natural_order(each[0]))
