"""Adds to a comparison what its two plans would have cost on the history's nights."""

from dataclasses import replace

import numpy as np

from ltlgui.analysis.compared_figures import ComparedFigure
from ltlgui.analysis.comparison import Comparison, Inputs, on_inputs_of
from ltlgui.analysis.formatting import format_count
from ltlgui.analysis.key_figures import Figure
from ltlgui.analysis.replayed_cost import REPLAY_HELP, ReplayedCost, Replayer, has_wrong_days
from ltlgui.analysis.replayed_plan import ReplayedPlan
from ltlgui.project.network import Network
from ltlgui.project.scenario import Scenario
from ltlgui.project.units import MONEY, QUANTITY

_COST = Figure("Replayed cost", REPLAY_HELP, unit=MONEY)
_LATE = Figure("Late freight, replayed", "Per period.", unit=QUANTITY)
NOT_REPLAYED = "The plans are not compared on real nights: the history lacks the freight by which the two differ."


def timed_alike(*scenarios: Scenario) -> list[Scenario]:
    """The scenarios, without their timetables unless each has one."""
    timed = all(each.is_timed for each in scenarios)
    return [each if timed else replace(each, schedule=None) for each in scenarios]


def with_replays(
    comparison: Comparison, first: Scenario, second: Scenario, replayer: Replayer = ReplayedPlan.of
) -> Comparison:
    """Replays the plans on the inputs that they are costed on. Scenarios with the same inputs get the same nights."""
    inputs = comparison.inputs
    if not comparison.differences:
        inputs = Inputs.AFTER if second.network.history else Inputs.BEFORE
    if inputs == Inputs.OWN and _history_hides_difference(first.network, second.network):
        return replace(comparison, replay_headline=NOT_REPLAYED * (not comparison.unsolved))
    owners = {Inputs.OWN: (first, second), Inputs.BEFORE: (first, first), Inputs.AFTER: (second, second)}[inputs]
    pair = (s if s is owner else on_inputs_of(s, owner) for s, owner in zip((first, second), owners, strict=True))
    before, after = costs = [ReplayedCost.of(each, replayer) for each in timed_alike(*pair)]
    cost = ComparedFigure("replayed_cost", _COST, *(each.cost if each else None for each in costs))
    late = ComparedFigure("replayed_late", _LATE, *(each.replayed.late if each else None for each in costs))
    added = [each for each in (cost, late) if each.first or each.second]
    # Only a scenario's own inputs can be mended, so a plan that is costed on the other's gets no caution.
    own = [(second.name, after)] * (inputs != Inputs.BEFORE) + [(first.name, before)] * (inputs != Inputs.AFTER)
    cautions = ((name, told) for name, each in own if each and (told := each.caution_about(f"“{name}”")))
    return replace(
        comparison,
        figures=(comparison.figures[0], *added, *comparison.figures[1:]),
        replay_headline=_headline(comparison, cost, before, after) if before and after else "",
        caution=None if comparison.unsolved else next(cautions, None),
    )


def _history_hides_difference(first: Network, second: Network) -> bool:
    """Whether the demands differ, as with a bid, while both would be replayed on the same freight."""
    if first.history is None or second.history is None or has_wrong_days(first) or has_wrong_days(second):
        return False
    one, other = first.history.nights, second.history.nights
    if one.dates != other.dates or not np.isclose(one.quantity.sum(), other.quantity.sum(), rtol=1e-9):
        return False
    nightly = (each.demand.quantity / each.settings.days for each in (first.with_terminals(second.terminals), second))
    return not np.allclose(next(nightly), next(nightly))


def _headline(comparison: Comparison, cost: ComparedFigure, before: ReplayedCost, after: ReplayedCost) -> str:
    if comparison.unsolved or before.period != after.period:
        return ""
    dates = after.replayed.nights.dates
    same = dates == before.replayed.nights.dates
    nights = f"the same {format_count(len(dates), 'night')}" if same else "each one's own nights"
    has_timetable = any(each.key == "timetable_cost" for each in comparison.figures)
    how = " with their timetables" if after.replayed.timed else " without timetables" * has_timetable
    return f"Replayed on {nights}{how}, {comparison.verdict(cost, after.period)}."
