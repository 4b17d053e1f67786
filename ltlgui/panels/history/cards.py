"""The History page's two cards: the saving on today's plan, and the replayed cost."""

from PySide6.QtWidgets import QFrame, QLabel, QPushButton

from ltlgui.analysis.formatting import format_amount, format_measure, format_share, with_unit_in_brackets
from ltlgui.analysis.replayed_cost import REPLAY_HELP, ReplayedCost
from ltlgui.analysis.saving import Saving, late_text
from ltlgui.panels.layouts import across, down
from ltlgui.panels.results.overview import FigureList
from ltlgui.panels.text import plain_label
from ltlgui.panels.whatif.outcome_card import wrapping_label
from ltlgui.project.scenario import Project

_MARGINS = 12, 8, 12, 9
_NO_TODAY = (
    "Import the plan that you run today, to see what this one saves on it. If it is a scenario here already, turn to "
    "that and choose Scenarios ▸ This Is Today's Plan."
)
_IS_TODAY = "This is today's plan. Solve, or turn to another scenario, to see what another plan saves on it."


class SavingCard(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.caption, self.amount, self.share = plain_label(role="heading"), plain_label(role="title"), plain_label()
        self.text, self.basis, self.warning = (wrapping_label(role) for role in ("", "muted", "warning"))
        self.import_today = QPushButton("Import Today's Plan…")
        button = across(self.import_today, 1, margins=(0, 4, 0, 0))
        figure = down(self.caption, self.amount, self.share, button, 1, spacing=0)
        words = down(self.text, self.basis, self.warning, 1, spacing=4)
        self.setLayout(across(figure, (words, 1), margins=_MARGINS, spacing=20))

    def show_saving(self, saving: Saving | None, project: Project) -> None:
        is_today = project.today == project.current
        self.import_today.setVisible(saving is None and not is_today)
        self.caption.setText("This plan's extra cost" if saving and saving.amount < 0 else "Saving on today's plan")
        _show(self.amount, saving.money(abs(saving.amount)) if saving else "")
        _show(self.share, f"per {saving.period}, {format_share(abs(saving.share), 1)} of today's" if saving else "")
        _show(self.warning, " ".join(saving.warnings) if saving else "")
        _show(self.basis, saving.basis_sentence if saving else _IS_TODAY if is_today else _NO_TODAY)
        worth = f"{saving.year_sentence} {saving.spread_sentence}\n{saving.late_sentence}" if saving else ""
        _show(self.text, worth.strip())


class ReplayedCostCard(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.caption, self.figures = plain_label(role="heading"), FigureList()
        self.setLayout(down(self.caption, self.figures, 1, margins=_MARGINS, spacing=4))

    def show_cost(self, cost: ReplayedCost, saving: Saving | None) -> None:
        units, timed = cost.costed.network.units, cost.replayed.timed
        self.caption.setText(with_unit_in_brackets(f"Cost per {cost.period}", units.money))
        planned = ("As timed" if timed else "As planned") + f", per {units.period}" * (cost.period != units.period)
        rows = [
            (planned, "What the solver reports for the demand.", format_amount(cost.planned)),
            ("Replayed", f"{REPLAY_HELP} It is {cost.difference}.", format_amount(cost.cost)),
        ]
        if saving and timed and not saving.timed:
            tip = "Without its timetable, since today's plan has none."
            rows.append(("Replayed, untimed", tip, format_amount(saving.ours.replay.cost)))
        if saving:
            tip = "On the same nights, with this scenario's inputs."
            rows.append(("Today's plan, replayed", tip, format_amount(saving.todays.replay.cost)))
        elif cost.replayed.replay.late.any():
            rows.append(("Late freight", "By the service days and hours.", late_text(cost.replayed)))
        if lost := cost.replayed.replay.unrouted.sum():
            rows.append(("Freight with no route", "In all. It is not costed.", format_measure(lost, units.quantity)))
        self.figures.show_figures(rows)


def _show(label: QLabel, text: str) -> None:
    label.setText(text)
    label.setVisible(bool(text))
