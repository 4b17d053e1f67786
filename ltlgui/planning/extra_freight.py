"""What extra freight, such as a bid, would cost with few changes to the plan."""

import threading
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ltlgui.analysis.formatting import format_count, format_measure, rounded_like
from ltlgui.planning.solver_runs import run_solver
from ltlgui.project.network import Network
from ltlgui.project.posing import pose
from ltlgui.project.scenario import Scenario, Solution
from ltlgui.project.settings import SolverOptions
from solver import Plan, ProblemError, Progress, evaluate

SECONDS = 3.0
"""For each of the searches."""
_LEAST_CHANGES = 10


class ExtraCost(NamedTuple):
    solution: Solution | None
    """The plan that carries the extra freight too."""
    cost: float | None
    lines: list[str]


def cost_of_extra_freight(
    base: Scenario,
    network: Network,
    options: SolverOptions,
    max_changes: int | None = None,
    check_in: Callable[[], None] = lambda: None,
) -> ExtraCost:
    """`network` is the base's, with the freight added. `check_in` is called now and then, and may raise to cancel.

    The base gets as many changes, or savings that have nothing to do with the freight would be credited to it.
    """
    if base.solution is None:
        return ExtraCost(
            None, None, ["There is no plan yet. Solve first, and add the freight then, to learn its cost."]
        )
    base = base.with_network(base.network.with_terminals(network.terminals))
    assert base.solution is not None
    plan, extra = base.solution.plan, network.demand.quantity - base.network.demand.quantity
    most = max(_LEAST_CHANGES, 2 * int(np.count_nonzero(extra))) if max_changes is None else max_changes
    try:
        problems = pose(base.network), pose(network)
        as_it_is = [evaluate(each, plan) for each in problems]
        found = [_with_changes(each, plan, most, options, check_in) for each in (base.network, network)]
    except ProblemError as error:
        return ExtraCost(None, None, [f"Its cost cannot be told. {error}"])
    if found[0] is None or found[1] is None:
        lacking = "with the extra freight" if found[1] is None else "even without the extra freight"
        return ExtraCost(found[1], None, [f"No valid plan was found {lacking}, within {format_count(most, 'change')}."])
    without, with_it = (
        evaluate(problem, each.plan).cost for problem, each in zip(problems, (found[0], found[1]), strict=True)
    )
    units, settings, cost = network.units, network.settings, with_it - without

    def money(amount: float) -> str:
        return format_measure(rounded_like(amount, without), units.money)

    each = format_measure(float(f"{cost / max(extra.sum(), 1e-9):.3g}"), units.money)
    changed = int(((found[1].plan.next != plan.next) & (found[1].plan.next >= 0)).sum())
    lines = [
        f"The extra {format_measure(float(extra.sum()), units.quantity)} cost {money(cost)} per "
        f"{settings.period_name or 'period'}, or {each} per {units.quantity or 'unit'}, with "
        f"{format_count(changed, 'change')} to the plan."
    ]
    if as_it_is[0].valid and as_it_is[1].valid:
        lines.append(f"With no change at all they cost {money(as_it_is[1].cost - as_it_is[0].cost)}.")
    if as_it_is[0].valid and (saved := as_it_is[0].cost - without) > 1e-6 * without:
        lines.append(f"As many changes save {money(saved)} without them, which is not credited to them.")
    return ExtraCost(found[1], cost, lines)


def _with_changes(
    network: Network, plan: Plan, most: int, options: SolverOptions, check_in: Callable[[], None]
) -> Solution | None:
    stop = threading.Event()

    def on_progress(_: Progress) -> None:
        try:
            check_in()
        except Exception:
            stop.set()

    options = replace(options, method="auto", time_limit=None if options.iterations else SECONDS, gap_percent=None)
    result = run_solver(pose(network), options, stop, start=plan, max_changes=most, on_progress=on_progress)
    check_in()
    return Solution.from_result(result, network, "auto")
