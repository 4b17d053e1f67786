"""The names that match no terminal, each with a choice of what it stands for."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QAbstractItemView,
    QCheckBox,
    QHeaderView,
    QPushButton,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ltlgui.dialogs.importing.choice_box import ChoiceBox
from ltlgui.importing.findings import Unmatched
from ltlgui.importing.reading.terminal_directory import describe
from ltlgui.importing.text import name_key
from ltlgui.panels.text import menu_text
from ltlgui.project.network import Network

MOST_OPEN = 40
"""More appear as these are matched."""


class NameMatcher(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.matches: dict[str, str] = {}
        self._listed: dict[str, Unmatched] = {}
        self._names: dict[str, str] = {}
        self.table = QTableWidget(0, 3)
        self.table.setHorizontalHeaderLabels(["Name in the table", "Suggestion", "Stands for"])
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().hide()
        self.table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.skip = QCheckBox("Leave out the rows of every name that is not matched")
        self.skip.toggled.connect(self.changed)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 6, 0, 0)
        layout.addWidget(self.table)
        layout.addWidget(self.skip)

    @property
    def in_use(self) -> bool:
        return bool(self._listed) or self.skip.isChecked()

    def show_names(self, unmatched: Mapping[str, Unmatched], network: Network) -> None:
        """The names that the user has matched keep their rows, so that a choice can be changed."""
        names = {each.id: describe(each) for each in sorted(network.terminals, key=lambda each: name_key(each.label))}
        still_open = dict(list(unmatched.items())[:MOST_OPEN])
        listed = {label: each for label, each in self._listed.items() if label in self.matches or label in still_open}
        listed |= still_open
        if listed.keys() == self._listed.keys() and names == self._names:
            return
        self._listed, self._names = listed, names
        self.table.setRowCount(0)
        self.table.setRowCount(len(listed))
        for row, (label, each) in enumerate(listed.items()):
            box = ChoiceBox({None: "Choose…", "": "No terminal: leave its rows out", **names}, self.matches.get(label))
            box.fit_to_cell()
            box.chosen.connect(partial(self._match, label, box))
            self.table.setItem(row, 0, QTableWidgetItem(label))
            self.table.setCellWidget(row, 2, box)
            if suggestion := next((id for id in each.suggestions if id in names), None):
                button = QPushButton(menu_text(f"Use {names[suggestion]}"), autoDefault=False)
                button.clicked.connect(partial(self._match, label, box, suggestion))
                self.table.setCellWidget(row, 1, button)

    def _match(self, label: str, box: ChoiceBox, id: str | None, _checked: bool = False) -> None:
        box.show_value(id)
        if id is None:
            self.matches.pop(label, None)
        else:
            self.matches[label] = id
        self.changed.emit()
