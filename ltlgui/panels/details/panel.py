"""Shows the details of the selection. A click on one of its rows selects that, and Back returns."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QModelIndex, QSignalBlocker, QSize, Qt, Signal, Slot
from PySide6.QtGui import QResizeEvent, QShortcut
from PySide6.QtWidgets import QLabel, QScrollArea, QSizePolicy, QTabBar, QToolButton, QWidget

from ltlgui import theme
from ltlgui.analysis.details import Fact
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.panels.details.contents import Details, demand_details, group_details, lane_details, terminal_details
from ltlgui.panels.layouts import across, down
from ltlgui.panels.refreshing import LazyRefresh
from ltlgui.panels.table.view import TableView
from ltlgui.panels.table.widths import CELL_PADDING
from ltlgui.panels.text import plain_label
from ltlgui.theme.icons import icon

_MARGIN, _GAP = 10, 8
_NOTHING = Details(
    "Nothing selected",
    "Click a terminal to see its tree and its load plan, or a service to see what rides on it.\n\n"
    "For a lane that has no service, Ctrl-click its two terminals.",
)


def _details_of(document: Document) -> Details:
    network, costed, selection = document.network, document.shown, document.selection
    if selection.demand is not None:
        sheet = demand_details(network, costed, selection.demand)
    elif selection.lane is not None:
        sheet = lane_details(network, costed, selection.lane)
    elif len(selection.terminals) > 1:
        sheet = group_details(network, costed, selection.terminals)
    elif (id := min(selection.terminals, default=selection.destination)) is not None:
        sheet = terminal_details(network, costed, id)
    else:
        return _NOTHING
    return sheet._replace(warning="The plan is out of date.") if costed and costed.out_of_date else sheet


class DetailsPanel(QScrollArea):
    navigated = Signal()
    """The user has selected something here, which the map may want to bring into view."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent, widgetResizable=True)
        self._document, self._network = document, document.network
        self.sheet = _NOTHING
        self._trail: list[Selection] = []
        self._arrived_at: Selection | None = None
        self._fact_labels: list[tuple[QLabel, QLabel]] = []
        self.title, self._kind = plain_label(role="heading", wrap=True), plain_label(role="muted", wrap=True)
        self._warning = plain_label(role="warning", wrap=True)
        self.back = QToolButton(autoRaise=True)
        self.tabs = QTabBar(drawBase=False, expanding=False)
        self.table = TableView(narrow=True)
        self._facts, self._actions = down(spacing=2), down()
        self._lay_out()
        self.back.clicked.connect(self._go_back)
        self.tabs.currentChanged.connect(self._show_listing)
        self.table.clicked.connect(self._follow)
        self.table.selectionModel().currentRowChanged.connect(self._keep_in_sight)
        enter = QShortcut(Qt.Key.Key_Return, self.table, lambda: self._follow(self.table.currentIndex()))
        enter.setContext(Qt.ShortcutContext.WidgetShortcut)
        changes = document.selection_changed, document.plan_changed, theme.signals.changed
        self._refresher = LazyRefresh(self, self._refresh, *changes)
        LazyRefresh(self.table, self._fit_rows, self.table.horizontalHeader().sectionResized, self.table.rearranged)

    def add_actions(self, widget: QWidget) -> None:
        """Puts another view's buttons for the selection between the figures and the list."""
        self._actions.addWidget(widget)

    def sizeHint(self) -> QSize:
        return QSize(300, 380)

    def _lay_out(self) -> None:
        self.back.setIcon(icon("previous"))
        self.back.setToolTip("Back")
        # A long name wraps or is cut, and never widens the dock.
        for widget in (self.title, self._kind, self.tabs):
            widget.setMinimumWidth(1)
        self.table.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
        self.table.setWordWrap(True)
        # The table is as tall as its rows, so that the panel's scroll bar is the only one.
        self.table.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.table.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.table.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        parts = across(self.back, (self.title, 1)), self._kind, self._warning, self._facts, self._actions, self.tabs
        body = QWidget()
        body.setLayout(down(*parts, (self.table, 1), 0, margins=(_MARGIN, 8, _MARGIN, 8), spacing=4))
        self.setWidget(body)

    def _refresh(self) -> None:
        self.sheet = sheet = _details_of(self._document)
        self._network = self._document.network
        if self._document.selection != self._arrived_at:
            self._trail.clear()
        self.back.setVisible(bool(self._trail))
        self.title.setText(sheet.title)
        self._kind.setText(sheet.kind)
        self._warning.setText(sheet.warning)
        self._warning.setVisible(bool(sheet.warning))
        self._show_facts(sheet.facts)
        titles = [listing.title for listing in sheet.listings]
        if titles != [self.tabs.tabText(k) for k in range(self.tabs.count())]:
            with QSignalBlocker(self.tabs):
                while self.tabs.count():
                    self.tabs.removeTab(0)
                for title in titles:
                    self.tabs.addTab(title)
        self.tabs.setVisible(bool(titles))
        self.table.setVisible(bool(titles))
        self._show_listing()

    def _show_facts(self, facts: Sequence[Fact]) -> None:
        for _ in range(len(self._fact_labels), len(facts)):
            name, value = plain_label(role="muted"), plain_label(wrap=True)
            value.setAlignment(Qt.AlignmentFlag.AlignRight)
            value.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            name.setAlignment(Qt.AlignmentFlag.AlignTop)
            self._facts.addLayout(across(name, (value, 1), spacing=_GAP))
            self._fact_labels.append((name, value))
        for row, (name, value) in enumerate(self._fact_labels):
            name.setVisible(row < len(facts))
            value.setVisible(row < len(facts))
        for fact, (name, value) in zip(facts, self._fact_labels, strict=False):
            name.setText(fact.name)
            value.setText(fact.value)
            value.setStyleSheet(f"color: {theme.current().danger}; font-weight: 600" if fact.alarm else "")

    @Slot()
    def _show_listing(self) -> None:
        if not self.sheet.listings:
            self._fit_wrapped_text()
            return
        listing = self.sheet.listings[self.tabs.currentIndex()]
        self.table.placeholder = listing.when_empty
        self.table.set_columns(listing.columns())
        self.table.fit_columns()
        selection, ids, rows = self._document.selection, self._network.ids, self.table.table.rows.tolist()
        selected = [row for row in rows if listing.leads_to(row, ids) == selection]
        self.table.select_rows(selected if len(selected) == 1 else [])
        self._fit_wrapped_text()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_wrapped_text()

    def _fit_wrapped_text(self) -> None:
        """Makes room for the figures that wrap, and for the rows."""
        room = self.viewport().width() - 2 * _MARGIN
        # The scroll area measures wrapped text before its scroll bar has taken its share of the width.
        for name, value in self._fact_labels:
            value.setMinimumHeight(0)
            value.setMinimumHeight(value.heightForWidth(max(room - name.sizeHint().width() - _GAP, 1)))
        self._fit_rows()

    def _fit_rows(self) -> None:
        """Gives a second line to each row whose name would be cut short, and the table the height of all its rows."""
        table, metrics = self.table, self.table.fontMetrics()
        tall = np.zeros(table.table.rowCount(), bool)
        for number, column in enumerate(table.table.columns):
            room = table.columnWidth(number) - CELL_PADDING
            long = [k for k, label in enumerate(column.labels or ()) if metrics.horizontalAdvance(label) > room]
            tall |= np.isin(column.values[table.table.rows], long)
        rows, line = table.verticalHeader(), metrics.lineSpacing()
        for row, lines in enumerate((1 + tall).tolist()):
            rows.resizeSection(row, lines * line + 8)
        table.setMinimumHeight(max(rows.length(), 3 * line) + table.horizontalHeader().sizeHint().height() + 4)

    @Slot(QModelIndex)
    def _keep_in_sight(self, index: QModelIndex) -> None:
        if index.isValid() and self.table.hasFocus() and (body := self.widget()):
            row = self.table.visualRect(index)
            self.ensureVisible(0, self.table.viewport().mapTo(body, row.center()).y(), 0, row.height() // 2)

    @Slot(QModelIndex)
    def _follow(self, index: QModelIndex) -> None:
        if not index.isValid():
            return
        listing = self.sheet.listings[self.tabs.currentIndex()]
        wanted = listing.leads_to(int(self.table.table.rows[index.row()]), self._network.ids)
        if wanted != self._document.selection:
            self._trail.append(self._document.selection)
            self._go_to(wanted)

    @Slot()
    def _go_back(self) -> None:
        if self._trail:
            self._go_to(self._trail.pop())

    def _go_to(self, selection: Selection) -> None:
        self._arrived_at = selection.within(self._document.network)
        self._document.select(self._arrived_at)
        self.navigated.emit()
