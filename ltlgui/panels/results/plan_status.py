"""The status of the scenario on screen, in figures and words. The panels only lay it out."""

from dataclasses import dataclass
from typing import Literal

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.formatting import CLOSED_GAP_PERCENT, format_count, gap_sentence, notes_beside
from ltlgui.editing.document import Document
from ltlgui.solving.attempt import Attempt
from ltlgui.solving.controller import SolveController
from solver import BrokenRule, Result
from solver.model.broken_rules import MOST_EXPLAINED
from solver.running.progress import OPTIMAL_GAP_PERCENT

Tone = Literal["muted", "good", "warning", "danger"]
SOURCES = {
    "auto": "Best plan found",
    "paper": "Best plan by the paper's method",
    "by_hand": "Plan changed by hand",
    "imported": "Imported plan",
    "baseline": "Baseline plan",
    "rerouted": "Plan re-routed for its timetable",
}


@dataclass(frozen=True)
class PlanStatus:
    headline: str
    sentence: str
    tone: Tone = "muted"
    cost: float | None = None
    lower_bound: float | None = None
    gap_percent: float | None = None
    plan: CostedPlan | None = None
    """The plan whose figures may be shown."""
    findings_title: str = ""
    findings: tuple[BrokenRule, ...] = ()
    notes: tuple[str, ...] = ()


def plan_status(document: Document, controller: SolveController) -> PlanStatus:
    attempt, shown = controller.attempt_on_screen(), document.shown
    if attempt and controller.running:
        return _solving(attempt, shown)
    failure = _failure(attempt.result) if attempt else None
    if failure and (shown is None or shown.out_of_date or not shown.evaluation.valid):
        return _without_plan(failure)
    if shown is None:
        return _unsolved(document)
    if _is_todays(document, shown):
        return _todays(shown)
    if shown.out_of_date or not shown.evaluation.valid:
        return _flawed(shown)
    assert document.scenario.solution is not None
    solution, gap = document.scenario.solution, shown.gap_percent
    optimal = gap is not None and gap <= OPTIMAL_GAP_PERCENT
    notes = ("The last solve found no plan, so this one was kept.", *failure.notes) if failure else ()
    headline = _optimal_headline(gap) if optimal else SOURCES[solution.source]
    figures = shown.evaluation.cost, shown.lower_bound if optimal else shown.lower_bound or None, gap
    tone: Tone = "good" if optimal else "muted"
    sentence = gap_sentence(gap, shown.search_notes)
    return PlanStatus(
        headline, sentence, tone, *figures, shown, notes=(*notes, *notes_beside(sentence, solution.notes))
    )


def _is_todays(document: Document, shown: CostedPlan) -> bool:
    """Whether it is today's plan as it was imported, and carries all the freight."""
    today, own = document.project.todays_plan, document.scenario.solution
    imported = today is not None and own is not None and own.source == "imported" and own.plan == today.plan
    return imported and not shown.out_of_date and bool(shown.evaluation.delivered.all())


def _todays(shown: CostedPlan) -> PlanStatus:
    """The carrier runs it every night, so a rule that it breaks is a finding, and no mistake of the user's."""
    figures = shown.evaluation
    late = all(each.rule in ("max_hours", "service_days") for each in figures.broken_rules)
    title = format_count(figures.broken_count, "late demand" if late else "broken rule")
    found = "" if figures.valid else f" By the values on the left it has {title}."
    sentence = f"This is what you run today.{found} Press Solve to find a better plan."
    return PlanStatus("Today's plan", sentence, "muted", figures.cost, None, None, shown, title, figures.broken_rules)


def _optimal_headline(gap: float | None) -> str:
    return "Optimal plan" if (gap or 0) <= CLOSED_GAP_PERCENT else f"Optimal within {OPTIMAL_GAP_PERCENT:g}%"


def _failure(result: Result | None) -> Result | None:
    """The result, if it is a failure. A solve that was stopped before it could try anything is none."""
    return result if result and result.plan is None and (result.iterations or result.conflicts) else None


def _solving(attempt: Attempt, shown: CostedPlan | None) -> PlanStatus:
    progress = attempt.best_known(attempt.progress)
    if attempt.preparing:
        sentence = "The search starts by itself. Only the first time takes long."
        # The all-direct plan that the solver has by now would pass for a result.
        kept = attempt.falls_short(attempt.progress)
        return PlanStatus(
            "Preparing the solver…", sentence, cost=progress.cost if kept else None, plan=shown if kept else None
        )
    if progress.plan is None:
        return PlanStatus(
            "Solving…", "Looking for a first plan that keeps every rule.", lower_bound=progress.lower_bound or None
        )
    figures = progress.cost, progress.lower_bound or None, progress.gap_percent
    sentence = gap_sentence(progress.gap_percent) if progress.lower_bound else "Working on a first lower bound."
    if attempt.falls_short(attempt.progress):
        sentence = "This is the plan from before, which the search has not beaten yet."
    return PlanStatus("Solving…", sentence, "muted", *figures, shown)


def _without_plan(result: Result) -> PlanStatus:
    if result.status == "infeasible":
        headline, title = "Proven impossible", "Why no plan can exist"
        sentence = "No plan can keep these rules. Mend every reason listed, then solve again."
        if len(result.conflicts) >= MOST_EXPLAINED:
            title += f": the first {len(result.conflicts):,} reasons"
    else:
        headline, title = "No plan found in time", "What the closest try still breaks"
        sentence = "One may still exist. Allow more time, or relax a rule."
    tone: Tone = "danger" if result.status == "infeasible" else "warning"
    return PlanStatus(headline, sentence, tone, findings_title=title, findings=result.conflicts, notes=result.notes)


def _unsolved(document: Document) -> PlanStatus:
    network = document.network
    if document.scenario.solution is not None:
        return PlanStatus("Out of date", "The network has changed, and its old plan cannot be costed.", "warning")
    if len(network.terminals) < 2:
        return PlanStatus("No plan yet", "Draw at least two terminals on the map, or import them.")
    if not network.demand.quantity.any():
        return PlanStatus("No plan yet", "Press Solve to make up some demand, or enter your own on the Data page.")
    return PlanStatus("No plan yet", "Press Solve to find the cheapest plan.")


def _flawed(shown: CostedPlan) -> PlanStatus:
    figures = shown.evaluation
    broken = format_count(figures.broken_count, "broken rule")
    # A plan that strands freight looks cheaper than it is.
    costed = shown if figures.delivered.all() else None
    cost = figures.cost if costed else None
    if shown.out_of_date:
        fate = "This is the old plan at the new inputs." if figures.valid else "The old plan no longer fits."
        sentence = f"The network has changed. {fate} Solve again."
        title = f"The old plan has {broken}"
        return PlanStatus("Out of date", sentence, "warning", cost, None, None, costed, title, figures.broken_rules)
    sentence = "This plan cannot be run as it is. Undo the change, or solve again."
    return PlanStatus("Plan breaks rules", sentence, "danger", cost, None, None, costed, broken, figures.broken_rules)
