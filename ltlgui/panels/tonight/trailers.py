"""Tonight's trailers beside the standing plan's: in all, by departure and by terminal. And the freight held or late."""

from PySide6.QtWidgets import QTabWidget, QWidget

from ltlgui.analysis.formatting import format_amount, format_change
from ltlgui.analysis.tonight_words import amount_text
from ltlgui.panels.layouts import down
from ltlgui.panels.table.panel import TablePanel
from ltlgui.panels.table.view import TableView
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.panels.whatif.outcome_card import wrapping_label
from ltlgui.planning.tonight_figures import TonightFigures
from ltlgui.project.operating_days import WEEKDAYS


class TrailersPanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._figures: TonightFigures | None = None
        self.total, self.text = plain_label(role="figure"), wrapping_label("muted")
        self.departures, self.terminals, self.troubles, self.tabs = (
            TablePanel(),
            TablePanel(),
            TablePanel(),
            QTabWidget(),
        )
        for panel, title, tip in (
            (self.departures, "Departures", "What leaves each terminal tonight, by its own clock"),
            (self.terminals, "Terminals", "The trailers that each terminal needs in all"),
            (self.troubles, "Held or late", "Freight that has no way tonight, or arrives late"),
        ):
            panel.view.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
            self.tabs.setTabToolTip(self.tabs.addTab(panel, title), tooltip(tip))
        self.setLayout(down(self.total, self.text, (self.tabs, 1), margins=(0, 8, 0, 0), spacing=4))

    def selected_terminal(self) -> str | None:
        """The id of the terminal that the selected row begins with."""
        panel = self.tabs.currentWidget()
        if self._figures is None or not isinstance(panel, TablePanel) or not len(rows := panel.view.selected_rows()):
            return None
        return self._figures.prepared.network.ids[int(panel.view.table.columns[0].values[rows[0]])]

    def show_figures(self, figures: TonightFigures | None) -> None:
        changed, self._figures = figures is not self._figures, figures
        if figures is None or not changed:
            return
        self.total.setText(_headline(figures))
        self.text.setText(_freight_sentence(figures))
        self.departures.set_columns([*figures.departures.values()])
        self.terminals.set_columns([*figures.terminals.values()])
        self.troubles.set_columns([*figures.troubles.values()])
        place, count = self.tabs.indexOf(self.troubles), self.troubles.view.table.total_rows
        self.tabs.setTabText(place, f"Held or late ({count:,})")
        self.tabs.setTabVisible(place, bool(count))


def _noun(figures: TonightFigures) -> str:
    return "vehicles" if figures.prepared.network.vehicles else "trailers"


def _headline(figures: TonightFigures) -> str:
    needed, usual = float(figures.trailers.needed.sum()), float(figures.trailers.usual.sum())
    more = f" ({format_change(needed - usual)})" * (needed != usual)
    return f"{format_amount(needed)} {_noun(figures)} tonight, {format_amount(usual)} in the standing plan{more}"


def _freight_sentence(figures: TonightFigures) -> str:
    network, night = figures.prepared.network, figures.prepared.night
    own, usual = (amount_text(network, each) for each in (figures.record.freight.quantity.sum(), night.usual_total))
    sentence = f"Tonight's freight is {own}; a usual {WEEKDAYS[night.date.weekday()]}'s is {usual}."
    if figures.without_changes == figures.trailers.needed.sum():
        return sentence
    return f"{sentence} Without the ticked changes: {format_amount(figures.without_changes)} {_noun(figures)}."
