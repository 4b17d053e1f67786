"""Choosing a scenario by name."""

from PySide6.QtCore import QSize, Slot
from PySide6.QtWidgets import QComboBox, QWidget

from ltlgui.editing.document import Document
from ltlgui.panels.text import tooltip
from ltlgui.project.scenario import Project

_WIDEST_IN_LINES = 20


class ScenarioBox(QComboBox):
    """A list of the project's scenarios. Each item's data is the scenario's name."""

    def __init__(self, tip: str, letters: int, parent: QWidget | None = None) -> None:
        super().__init__(parent, minimumContentsLength=letters, maxVisibleItems=20)
        self._tip = tip
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)

    def sizeHint(self) -> QSize:
        """Asks for the room of the longest name. In a narrow window the box shrinks to its `letters`."""
        least, metrics = self.minimumSizeHint(), self.fontMetrics()
        longest = max((metrics.horizontalAdvance(self.itemText(k)) for k in range(self.count())), default=0)
        wanted = min(longest + 3 * metrics.height(), _WIDEST_IN_LINES * metrics.height())
        return least.expandedTo(QSize(wanted, 0))

    def show_scenarios(self, project: Project, chosen: str | None) -> None:
        items = [(each.name + "  (today)" * (each.name == project.today), each.name) for each in project.scenarios]
        if items != [(self.itemText(k), self.itemData(k)) for k in range(self.count())]:
            self.clear()
            for text, name in items:
                self.addItem(text, name)
            self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 30, 500))
            self.updateGeometry()
        self.setCurrentIndex(self.findData(chosen))
        self.setToolTip(tooltip(f"{self.currentText()}\n{self._tip}"))


class ScenarioSwitcher(ScenarioBox):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__("The scenario on screen. Each has its own inputs and its own plan.", 12, parent)
        self._document = document
        self.activated.connect(self._switch)
        document.project_changed.connect(self._refresh)
        self._refresh()

    @Slot()
    def _refresh(self) -> None:
        self.show_scenarios(self._document.project, self._document.project.current)
        self.setMaximumWidth(self.sizeHint().width())

    @Slot()
    def _switch(self) -> None:
        self._document.switch_to(self.currentData())
