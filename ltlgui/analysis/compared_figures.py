"""The key figures of two plans, each with its change."""

from collections.abc import Iterator
from typing import NamedTuple

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.formatting import (
    format_change,
    rounded_like,
)
from ltlgui.analysis.key_figures import FIGURES, SUMMARY, Figure, fleet_figures, key_figures
from ltlgui.analysis.timed_plan import TimedPlan
from ltlgui.project.units import MONEY

TIMETABLE_FIGURES = {
    "timetable_cost": Figure("Cost with timetable", "Blank without a timetable that is up to date.", unit=MONEY),
    "clock_cost": Figure("Added by the clock", "The timetable's cost, less the plan's.", unit=MONEY),
    "departures": Figure("Departures a day"),
    "late_demands": Figure("Late demands"),
}


class ComparedFigure(NamedTuple):
    key: str
    figure: Figure
    first: float | None
    second: float | None

    @property
    def change(self) -> float | None:
        if self.first is None or self.second is None:
            return None
        change = self.second - self.first
        return 0.0 if abs(change) <= 1e-12 * abs(self.first) else change

    @property
    def relative_change(self) -> float | None:
        """The change as a share of the first value. None if there is none, or the figure is a share itself."""
        if not self.first or not self.change or self.figure.style == "share":
            return None
        return self.change / self.first

    @property
    def change_text(self) -> str:
        if not self.change:
            return ""
        if self.figure.style == "share":
            return signed_percent(self.change, " pt")
        return format_change(rounded_like(self.change, self.first or 0.0))


def compared_figures(first: CostedPlan, second: CostedPlan) -> Iterator[ComparedFigure]:
    """The figures of both plans, without those that are 0 or missing in both."""
    before, after = key_figures(first), key_figures(second)
    # With another demand, the cost of a unit is the fairer measure, so it follows the cost.
    for key, figure in ({key: FIGURES[key] for key in ("cost", "cost_per_unit")} | SUMMARY).items():
        if before[key] or after[key] or key == "cost":
            yield ComparedFigure(key, figure, before[key], after[key])
    old, new = fleet_figures(first), fleet_figures(second)
    for key, (figure, _) in (old | new).items():
        yield ComparedFigure(key, figure, *(each[key][1] if key in each else None for each in (old, new)))
    timed_before, timed_after = timetable_figures(first.timed), timetable_figures(second.timed)
    for key, figure in TIMETABLE_FIGURES.items():
        if timed_before[key] or timed_after[key]:
            yield ComparedFigure(key, figure, timed_before[key], timed_after[key])
    broken = first.evaluation.broken_count, second.evaluation.broken_count
    yield ComparedFigure("broken_rules", Figure("Broken rules"), *broken)


def signed_percent(share: float | None, unit: str) -> str:
    if share is None:
        return ""
    return f"{100 * share:+,.2f}{unit}".replace("-", "−")


def timetable_figures(timed: TimedPlan | None) -> dict[str, float | None]:
    if timed is None:
        return dict.fromkeys(TIMETABLE_FIGURES)
    return {
        "timetable_cost": timed.evaluation.cost,
        "clock_cost": timed.added_cost,
        "departures": len(timed.evaluation.departures.lane),
        "late_demands": timed.late_count,
    }
