"""The History page's two cards: the saving against today's plan, and the replayed cost."""

from PySide6.QtWidgets import QFrame, QLabel, QPushButton

from ltlgui.analysis.formatting import format_amount, format_measure, format_share, with_unit_in_brackets
from ltlgui.analysis.replayed_cost import REPLAY_HELP, ReplayedCost
from ltlgui.analysis.saving import Saving, clock_sentence, late_text
from ltlgui.panels.layouts import across, down
from ltlgui.panels.results.overview import FigureList
from ltlgui.panels.text import plain_label
from ltlgui.panels.whatif.outcome_card import wrapping_label
from ltlgui.project.scenario import Project

_MARGINS = 12, 8, 12, 9
_NO_TODAY = (
    "Import the plan that you run today, to see what this one saves. If it is a scenario here already, turn to "
    "that and choose Scenarios ▸ This Is Today's Plan."
)
_IS_TODAY = "Solve, or turn to another scenario, to see what another plan saves against it."


class SavingCard(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.caption, self.amount, self.share = plain_label(role="heading"), plain_label(role="title"), plain_label()
        self.text, self.trial, self.basis, self.warning = map(wrapping_label, ("", "", "muted", "warning"))
        self.import_today = QPushButton("Import Today's Plan…")
        button = across(self.import_today, 1, margins=(0, 4, 0, 0))
        figure = down(self.caption, self.amount, self.share, button, 1, spacing=0)
        words = down(self.text, self.trial, self.basis, self.warning, 1, spacing=4)
        self.setLayout(across(figure, (words, 1), margins=_MARGINS, spacing=20))

    def show_saving(self, saving: Saving | None, project: Project) -> None:
        is_today = project.today == project.current
        self.import_today.setVisible(saving is None and not is_today)
        _show(self.trial, project.scenario.trial)
        if saving is None:
            self.caption.setText("This is today's plan" if is_today else "Saving against today's plan")
            _show(self.basis, _IS_TODAY if is_today else _NO_TODAY)
            network = project.scenario.network
            _show(self.text, clock_sentence(network) if network.has_service_days else "")
            for label in (self.amount, self.share, self.warning):
                _show(label, "")
            return
        self.caption.setText(f"{'Extra cost' if saving.amount < 0 else 'Saving'} against {saving.against}")
        _show(self.amount, saving.amount_text)
        _show(self.share, f"per {saving.period}, or {format_share(abs(saving.share), 1)}")
        _show(self.warning, " ".join(saving.warnings))
        _show(self.basis, f"{saving.basis_sentence} {saving.timetable_sentence}".strip())
        worth = " ".join(filter(None, (saving.year_sentence, saving.spread_sentence, saving.verdict)))
        _show(self.text, f"{worth}\n{saving.late_sentence}".strip())


class ReplayedCostCard(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.caption, self.figures = plain_label(role="heading"), FigureList()
        self.setLayout(down(self.caption, self.figures, 1, margins=_MARGINS, spacing=4))

    def show_cost(self, cost: ReplayedCost, saving: Saving | None) -> None:
        network, units = cost.costed.network, cost.costed.network.units
        self.caption.setText(with_unit_in_brackets(f"Cost per {cost.period}", units.money))
        rows = [("This plan, replayed", f"{REPLAY_HELP} It is {cost.difference}.", format_amount(cost.cost))]
        if saving:
            name, tip = saving.against.removeprefix("the ").capitalize(), "On the same nights, at the same rates."
            rows.insert(0, (f"{name}, replayed", tip, format_amount(saving.todays.replay.cost)))
        if not cost.other_freight:
            planned = "This plan, as planned" + f", per {units.period}" * (cost.period != units.period)
            rows.append((planned, "What the solver reports for the demand.", format_amount(cost.planned)))
        if not saving and cost.replayed.replay.late.any():
            rows.append(("Late freight", clock_sentence(network), late_text(cost.replayed)))
        if lost := cost.replayed.replay.unrouted.sum():
            rows.append(("Freight with no route", "In all. It is not costed.", format_measure(lost, units.quantity)))
        self.figures.show_figures(rows)


def _show(label: QLabel, text: str) -> None:
    label.setText(text)
    label.setVisible(bool(text))
