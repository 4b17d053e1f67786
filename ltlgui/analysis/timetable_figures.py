"""A timetable in a few figures, for comparisons."""

from ltlgui.analysis.key_figures import Figure
from ltlgui.analysis.timed_plan import TimedPlan
from ltlgui.project.units import MONEY

TIMETABLE_FIGURES = {
    "timetable_cost": Figure("Cost with timetable", "Blank without a timetable that is up to date.", unit=MONEY),
    "clock_cost": Figure("Added by the clock", "The timetable's cost, less the plan's.", unit=MONEY),
    "departures": Figure("Departures a day"),
    "late_demands": Figure("Late demands"),
}


def timetable_figures(timed: TimedPlan | None) -> dict[str, float | None]:
    if timed is None:
        return dict.fromkeys(TIMETABLE_FIGURES)
    return {
        "timetable_cost": timed.evaluation.cost,
        "clock_cost": timed.added_cost,
        "departures": len(timed.evaluation.departures.lane),
        "late_demands": timed.late_count,
    }
