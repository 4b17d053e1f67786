"""Tonight's changes, to tick on and off, under what the ticked ones save."""

from html import escape

from PySide6.QtCore import Qt, QTimer, Slot
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QCheckBox, QFrame, QGridLayout, QProgressBar, QScrollArea, QToolButton, QWidget

from ltlgui.analysis.formatting import format_count, format_measure
from ltlgui.analysis.tonight_words import ProposalWords, saving_text
from ltlgui.panels.layouts import across, down
from ltlgui.panels.text import plain_label, push_button, tooltip
from ltlgui.panels.whatif.outcome_card import wrapping_label
from ltlgui.planning.tonight_figures import TonightFigures
from ltlgui.solving.tonight_controller import TonightController

_ROWS_AT_ONCE = 12
"""Laying out a hundred wrapped texts in one go would stall the window."""
_SEARCHING = "Looking for changes that pay…"
_FORCED_HELP = "Freight must go round what is shut, so this cannot be unticked."
_SAVING_HELP = "In trailers, handling and empties. A trailer of a later night counts by the chance that it is saved."


class ChangeRow(QFrame):
    """A click anywhere on it ticks it."""

    def __init__(self, words: ProposalWords) -> None:
        super().__init__()
        self.tick, self.text = QCheckBox(), wrapping_label()
        self.tick.setEnabled(not words.forced)
        self.tick.setAccessibleName(words.text)
        steps = [f"<b>{escape(terminal)}:</b> {escape(instruction)}" for terminal, instruction in words.steps]
        self.text.setTextFormat(Qt.TextFormat.RichText)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.NoTextInteraction)
        self.text.setText(("<br>" if len(steps) > 1 else " ").join([*steps, escape(words.outcome)]))
        self.setToolTip(tooltip(_FORCED_HELP * words.forced))
        self.saving = plain_label(words.saving, "heading" if words.forced else "saving")
        self.more, self.details = QToolButton(), wrapping_label("" if words.forced else "muted")
        self.details.setTextFormat(Qt.TextFormat.RichText)
        self.more.setText("Details")
        self.more.setCheckable(True)
        self.more.setProperty("role", "more")
        self._words = words
        self.details.hide()
        self.more.toggled.connect(self._show_details)
        grid, top = QGridLayout(self), Qt.AlignmentFlag.AlignTop
        grid.setContentsMargins(0, 7, 6, 7)
        grid.setVerticalSpacing(2)
        grid.addWidget(self.tick, 0, 0, top)
        grid.addLayout(down(self.text, 1), 0, 1)
        side = down(self.saving, self.more, 1, spacing=0)
        for each in (self.saving, self.more):
            side.setAlignment(each, Qt.AlignmentFlag.AlignRight)
        grid.addLayout(side, 0, 2)
        grid.addWidget(self.details, 1, 1, 1, 2)
        grid.setColumnStretch(1, 1)
        self.setProperty("role", "row")

    @Slot(bool)
    def _show_details(self, shown: bool) -> None:
        detours = (
            f"<p style='margin: 6px 0 0 0'><b>{escape(terminal)}</b></p>"
            + "".join(f"<p style='margin: 2px 0 0 12px'>{escape(line)}</p>" for line in lines)
            for terminal, lines in self._words.detours
        )
        self.details.setText("".join(detours) + "<br>".join(map(escape, self._words.details)))
        self.details.setVisible(shown)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.tick.click()


class ChangesCard(QFrame):
    def __init__(self, tonight: TonightController) -> None:
        super().__init__()
        self._tonight = tonight
        self._listed: object = None
        self.rows: list[ChangeRow] = []
        self.setProperty("role", "card")
        self.total, self.count = plain_label(role="figure"), wrapping_label("muted")
        self.total.setToolTip(tooltip(_SAVING_HELP))
        self.bar, self.stop = QProgressBar(textVisible=False), push_button("Stop", "Lists what was found so far.")
        self.bar.setFixedHeight(6)
        self.all = push_button("", act=self._tick_all_or_none)
        self.options = push_button("Search Again…", "With another threshold, or a limit on the number of changes.")
        self.worth = QToolButton()
        self.worth.setText("What is this worth in a year?")
        self.worth.setToolTip(tooltip("Turns to the back-test, which plans the history's last weeks in this way."))
        self.worth.setProperty("role", "more")
        self._list = QScrollArea(widgetResizable=True)
        self._list.setFrameShape(QFrame.Shape.NoFrame)
        self._list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._list.viewport().setAutoFillBackground(False)
        top = across((self.total, 1), self.all, self.options, self.stop, margins=(0, 0, 6, 0), spacing=6)
        self.setLayout(
            down(top, self.count, self.bar, (self._list, 1), across(self.worth, 1), margins=(12, 8, 4, 6), spacing=4)
        )
        self._fill([])
        self.stop.clicked.connect(tonight.stop)
        tonight.progressed.connect(self._show_progress)

    def refresh(self) -> None:
        tonight, figures = self._tonight, self._tonight.figures
        listed = figures.found if figures and not tonight.searching else None
        if listed is not self._listed:
            self._listed = listed
            self._fill(figures.words if figures and listed else [])
        for number, row in enumerate(self.rows):
            row.tick.setChecked(number in tonight.ticked)
        free = [row for row in self.rows if row.tick.isEnabled()]
        ticked = sum(row.tick.isChecked() for row in free)
        self.bar.setVisible(tonight.searching)
        self.stop.setVisible(tonight.searching)
        self.options.setVisible(not tonight.searching)
        self.worth.setVisible(bool(figures and figures.prepared.network.history and free))
        self.all.setVisible(len(free) > 1)
        self.all.setText("Untick All" if ticked == len(free) else "Tick All")
        if figures is None or tonight.searching:
            self.total.setText("Changes")
            self.count.setText(_SEARCHING)
        elif not free:
            self.total.setText("No further change" if self.rows else "No change")
            self.count.setText(self._why_none(figures))
        else:
            saving = saving_text(figures.prepared.network, figures.saving).removesuffix(".")
            self.total.setText(saving if ticked else "No change")
            order = (
                "as accepted" if tonight.restored else "from a stopped search" if tonight.stopped else "the best first"
            )
            self.count.setText(f"{ticked:,} of {format_count(len(free), 'item')} ticked, {order}.")

    def _why_none(self, figures: TonightFigures) -> str:
        tonight, detours = self._tonight, sum(len(each.changes) for each in figures.found.proposals)
        if tonight.restored:
            return "None was accepted."
        if (most := tonight.limits.max_changes) is not None and detours >= most:
            return f"The limit of {format_count(most, 'change')} leaves no room. Search again to raise it."
        if tonight.stopped:
            return "The search was stopped before it found one."
        if (least := tonight.limits.threshold) is not None:
            return f"None saves your minimum of {format_measure(least, figures.prepared.network.units.money)}."
        return "None saves enough to be worth it."

    def _fill(self, words: list[ProposalWords]) -> None:
        self.rows, contents = [*map(ChangeRow, words)], QWidget()
        self._column = down(1, margins=(0, 0, 0, 0), spacing=0)
        contents.setLayout(self._column)
        self._list.setWidget(contents)
        contents.setAutoFillBackground(False)
        for row in self.rows:
            row.tick.clicked.connect(self._tell_ticks)
        self._add_rows()

    @Slot()
    def _add_rows(self) -> None:
        added = self._column.count() - 1
        for place, row in enumerate(self.rows[added : added + _ROWS_AT_ONCE], added):
            self._column.insertWidget(place, row)
        if added + _ROWS_AT_ONCE < len(self.rows):
            QTimer.singleShot(10, self, self._add_rows)

    @Slot()
    def _tell_ticks(self) -> None:
        self._tonight.tick(frozenset(number for number, row in enumerate(self.rows) if row.tick.isChecked()))

    @Slot()
    def _tick_all_or_none(self) -> None:
        wanted = not all(row.tick.isChecked() for row in self.rows)
        for row in self.rows:
            row.tick.setChecked(wanted or not row.tick.isEnabled())
        self._tell_ticks()

    @Slot(str, float)
    def _show_progress(self, doing: str, share: float) -> None:
        if self._tonight.searching:
            self.count.setText(doing or _SEARCHING)
            # A bar without a range only shows that work is going on.
            self.bar.setRange(0, 100 if share else 0)
            self.bar.setValue(round(100 * share))
