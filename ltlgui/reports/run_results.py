"""What `solve`, `schedule` and `evaluate` hand to other programs. The JSON is strict: null stands for infinity."""

import json
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.key_figures import COST_PARTS
from ltlgui.analysis.timed_plan import TimedPlan
from ltlgui.importing.findings import MOST_ERRORS
from ltlgui.project.network import Network
from ltlgui.project.ranges import shown
from ltlgui.reports.csv_files import plain_csv, reads_as_formula
from ltlgui.reports.plan_files import departures_file, empties_file, itineraries_file, plan_entries, services_file
from ltlgui.reports.reported_plan import ReportedPlan
from solver import BrokenRule, Evaluation, Plan, Problem, Result
from solver.model.problem import NONE
from solver.nights.replay import Replay

PLAN_FILE, ITINERARIES_FILE = "plan.csv", "itineraries.csv"


def evaluation_record(evaluation: Evaluation | Replay, contradictions: Sequence[str]) -> dict[str, Any]:
    """The JSON of `evaluate`. `contradictions` are the rows of plan.csv that give an entry a second next terminal."""
    broken = [*contradictions[:MOST_ERRORS], *(rule.message for rule in evaluation.broken_rules)]
    return {**_costs(evaluation), "broken_rules": len(contradictions) + evaluation.broken_count, "first_broken": broken}


def result_files(
    network: Network,
    problem: Problem,
    result: Result,
    interrupted: bool,
    timed: TimedPlan | None = None,
    reported: ReportedPlan | None = None,
) -> dict[str, bytes | None]:
    """The contents of a run's files, by name. None removes a file that an earlier run may have left."""
    summary = {
        "status": result.status,
        **_costs(result.evaluation),
        "lower_bound": None if result.status == "infeasible" else _finite(result.lower_bound),
        "gap_percent": _finite(result.gap_percent),
        "seconds": result.seconds,
        "iterations": result.iterations,
        "interrupted": interrupted,
        "notes": result.notes,
        "conflicts": [_conflict(each, network) for each in result.conflicts],
    }
    files: dict[str, bytes | None] = {PLAN_FILE: None, "services.csv": None, "empties.csv": None}
    if result.plan is not None and result.evaluation is not None:
        costed = CostedPlan(network, problem, result.plan, result.evaluation)
        files[PLAN_FILE] = plain_csv(plan_entries(network, result.plan))
        files["services.csv"] = plain_csv(services_file(costed, names=False))
        if problem.empty_cost_factor:
            files["empties.csv"] = plain_csv(empties_file(costed, names=False))
    files[ITINERARIES_FILE] = plain_csv(itineraries_file(timed)) if timed else None
    files["departures.csv"] = plain_csv(departures_file(timed, names=False)) if timed else None
    if timed:
        summary |= {"plan_cost": timed.evaluation.untimed.cost, "departures": len(timed.evaluation.departures.lane)}
    if reported:
        summary |= _replayed(reported)
    return files | {"summary.json": f"{json.dumps(summary, indent=2, allow_nan=False)}\n".encode()}


def formula_notes(network: Network, plan: Plan | None) -> list[str]:
    """Warns of ids that Excel would read as formulas. The files are for programs, and hold every id verbatim."""
    if plan is None:
        return []
    entries = np.nonzero(plan.next != NONE)
    used = np.unique([*entries, plan.next[entries]]).tolist()
    risky = [network.ids[place] for place in used if reads_as_formula(network.ids[place])]
    if not risky:
        return []
    others = f" and {len(risky) - 1:,} more" if len(risky) > 1 else ""
    return [
        f"Excel would read the id {shown(risky[0])}{others} in the CSV files as a formula. "
        "For Excel, use ltlgui export, which keeps ids as text."
    ]


def _costs(evaluation: Evaluation | Replay | None) -> dict[str, Any]:
    costs = {key: evaluation and getattr(evaluation, key) for key in ("cost", "line_haul", "handling", "empties")}
    return {**costs, "services": len(evaluation.services) if evaluation else None}


def _replayed(reported: ReportedPlan) -> dict[str, Any]:
    if (replayed := reported.replayed) is None:
        return {}
    replay, days = replayed.replayed.replay, replayed.costed.problem.days
    keys = {
        **{f"replayed_{key}": getattr(replay, key) for key in ("cost", *COST_PARTS)},
        "replayed_late": days * float(replay.late.mean()),
        "nights": len(replay.dates),
        "replay_note": " ".join(reported.replay_sentences[1:]) or None,
    }
    if saving := reported.saving:
        keys |= {"saving": saving.amount, "saving_percent": 100 * saving.share, "saving_per_year": saving.per_year}
    return keys


def _conflict(rule: BrokenRule, network: Network) -> dict[str, Any]:
    return {
        "rule": rule.rule,
        "message": rule.message,
        "demand": rule.demand and [network.ids[place] for place in rule.demand],
        "lane": rule.lane and [network.ids[place] for place in rule.lane],
        "terminal": None if rule.terminal is None else network.ids[rule.terminal],
    }


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
