"""What `solve` and `schedule` add where the network has a history: the replayed cost, and the saving."""

from pathlib import Path

from ltlgui.analysis.cautions import Caution
from ltlgui.cli.console import say
from ltlgui.project.scenario import Project, Scenario
from ltlgui.reports.reported_plan import ReportedPlan, assumptions_sentence, todays_scenario
from solver import ProblemError


def replay_of(scenario: Scenario, project: Project) -> ReportedPlan | None:
    """None without a history. A replay that fails is only a warning, so that the search's results are still written."""
    if scenario.network.history is None:
        return None
    try:
        return ReportedPlan.of(scenario, todays_scenario(project))
    except ProblemError as error:
        say(f"Warning: The plan cannot be replayed. {error}")
        return None


def replay_lines(reported: ReportedPlan | None, source: Path) -> list[str]:
    if reported is None or reported.replayed is None:
        return []
    lines, saving = [reported.replayed.headline], reported.saving
    if caution := reported.replayed.caution:
        lines.append(f"{caution.text}{_remedy(caution, source)}")
    if saving:
        lines += " ".join(filter(None, (saving.headline, saving.year_sentence))), saving.late_sentence
        lines += saving.basis_sentence, *(f"Warning: {each}" for each in saving.warnings)
    return [*lines, *filter(None, [assumptions_sentence(reported.costed.network)])]


def _remedy(caution: Caution, source: Path) -> str:
    setting = f"{caution.setting}={caution.value}" if caution.setting and caution.value is not None else ""
    if caution.mend is None:
        return f" To mend it: --set {setting}" if setting else ""
    shipments = source / "history.csv" if source.is_dir() else "SHIPMENTS"
    command = f"ltlgui import {shipments} --into {source} --nightly --out NEW.ltlplan"
    return f" To mend it, {f'set {setting} and ' * bool(setting)}take the demand from the nights: {command}"
