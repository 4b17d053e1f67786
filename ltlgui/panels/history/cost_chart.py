"""The chart of cost by night, under its title and its key."""

from html import escape
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtWidgets import QFrame, QLabel

from ltlgui import theme
from ltlgui.analysis.formatting import format_date, with_unit, with_unit_in_brackets
from ltlgui.panels.history.figures import HistoryFigures
from ltlgui.panels.layouts import across, down
from ltlgui.panels.text import plain_label

if TYPE_CHECKING:
    from ltlgui.panels.history.night_plot import NightPlot


class CostChart(QFrame):
    night_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.plot: NightPlot | None = None
        self._figures: HistoryFigures | None = None
        self.title, self.key = plain_label(role="heading"), QLabel(textFormat=Qt.TextFormat.RichText)
        hint = plain_label("Click a night to see what ran.", "muted")
        self._rows = down(across(self.title, self.key, 1, hint, margins=(6, 0, 6, 0), spacing=14), spacing=0)
        self._rows.setContentsMargins(6, 7, 6, 4)
        self.setLayout(self._rows)
        theme.signals.changed.connect(self._draw)

    def show_figures(self, figures: HistoryFigures | None) -> None:
        self._figures = figures
        self._draw()

    def mark(self, night: int) -> None:
        if self.plot is not None:
            self.plot.mark(night)

    @Slot()
    def _draw(self) -> None:
        if self._figures is None:
            return
        if self.plot is None:
            from ltlgui.panels.history.night_plot import NightPlot

            self.plot = NightPlot(self._describe, self)
            self.plot.setMinimumHeight(5 * self.fontMetrics().height())
            self.plot.night_chosen.connect(self.night_chosen)
            self._rows.addWidget(self.plot, 1)
        replayed, saving = self._figures.cost.replayed, self._figures.saving
        todays = saving.todays.replay.cost_by_night if saving else None
        self.plot.show_costs(replayed.nights.dates, replayed.replay.cost_by_night, todays)
        self.title.setText(with_unit_in_brackets("Cost by night", replayed.network.units.money))
        names = ("■ This plan", f"━ {self._figures.nights['todays_cost'].title}") if saving else ()
        keys = zip(names, theme.current().series, strict=False)
        self.key.setText(
            "&nbsp; &nbsp;".join(f"<span style='color: {ink}'>{escape(name)}</span>" for name, ink in keys)
        )

    def _describe(self, night: int) -> str:
        if self._figures is None:
            return ""
        keys = "freight", "trailers", "cost", "todays_cost", "saving"
        columns = (column for key, column in self._figures.nights.items() if key in keys)
        lines = (f"{each.title}: {with_unit(each.text(night), each.unit)}" for each in columns)
        return "\n".join([format_date(self._figures.cost.replayed.nights.dates[night]), *lines])
