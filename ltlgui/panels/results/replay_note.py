"""The replayed cost, for any page that shows a planned one. Without a history or a plan it takes no room."""

from PySide6.QtWidgets import QWidget

from ltlgui.analysis.formatting import format_amount, format_count, with_unit_in_brackets
from ltlgui.analysis.replayed_cost import REPLAY_HELP, ReplayedCost
from ltlgui.panels.layouts import down
from ltlgui.panels.refreshing import LazyRefresh
from ltlgui.panels.results.caution_card import CautionCard
from ltlgui.panels.text import plain_label, tooltip
from ltlgui.project.operating_days import night_dates
from ltlgui.solving.controller import SolveController
from ltlgui.theme.styling import set_role


class ReplayNote(QWidget):
    """In a card it is a figure under its caption. If `wide`, it is one line, and only for a plan with a timetable."""

    def __init__(self, controller: SolveController, parent: QWidget, wide: bool = False) -> None:
        super().__init__(parent)
        self._controller, self._wide = controller, wide
        self._document = document = controller.document
        self.caption, self.figure = plain_label(role="muted", wrap=True), plain_label(role="figure")
        self.text, self.caution = plain_label(wrap=True), CautionCard(wide)
        self.setToolTip(tooltip(f"{REPLAY_HELP} The History page has the nights."))
        lines = down(self.caption, self.figure, self.text, spacing=0)
        self.setLayout(down(lines, self.caution, margins=(0, 0 if wide else 6, 0, 0), spacing=4))
        self.hide()
        LazyRefresh(parent, self._refresh, document.plan_changed, document.replay_ended, controller.running_changed)

    def _refresh(self) -> None:
        scenario, network = self._document.scenario, self._document.network
        wanted = scenario.is_timed if self._wide else self._document.shown is not None
        self.setVisible(wanted := wanted and network.history is not None and not self._controller.solving_on_screen)
        if not wanted or network.history is None:
            return
        outcome, nights = self._document.replayed_cost(), format_count(len(night_dates(network.history)), "night")
        replayed = outcome if isinstance(outcome, ReplayedCost) else None
        failure = f"It cannot be replayed. {outcome}" if outcome else f"Replaying {nights}…"
        for label in (self.caption, self.figure):
            label.setVisible(not self._wide)
        self.caption.setText(with_unit_in_brackets(f"Replayed on {nights}", network.units.money))
        self.figure.setText(format_amount(replayed.cost if replayed else None))
        if replayed is None:
            self.text.setText(failure)
        elif self._wide:
            self.text.setText(replayed.headline)
        else:
            per = f"Per {replayed.period}, " if replayed.period != network.units.period else ""
            told = f"{per}{replayed.difference}."
            self.text.setText(told[0].upper() + told[1:])
        set_role(self.text, "" if replayed and self._wide else "muted")
        self.caution.show_caution(replayed.caution if replayed else None)
