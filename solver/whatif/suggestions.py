"""The best single changes to a plan: tried by the search's kernels, and then costed in full."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from solver.default.search.guide import nearness
from solver.default.search.service_moves import CLOSE, OPEN
from solver.model.evaluation import evaluate
from solver.model.plan import Plan
from solver.model.problem import Problem
from solver.whatif.working_plan import WorkingPlan, complete, typical_charges

# On larger networks, only the most promising lanes and the emptiest services are tried.
_MOST_MOVES = 3_000_000
_MOST_SERVICES = 10_000

Kind = Literal["move", "close", "open"]


@dataclass(frozen=True)
class Suggestion:
    """One change that saves money, and the plan after it."""

    kind: Kind
    terminal: int
    next_terminal: int
    """With `terminal`, the lane that the freight moves to, or that closes or opens."""
    destination: int | None
    """Of the freight that moves."""
    saving: float
    plan: Plan


class _Trial(NamedTuple):
    saving: float
    """Exact but for empties and expected trailers."""
    kind: Kind
    terminal: int
    next_terminal: int
    destination: int | None = None


def best_changes(
    problem: Problem, plan: Plan, count: int = 20, cancelled: Callable[[], bool] = lambda: False
) -> list[Suggestion]:
    """The best changes, the largest saving first. None breaks a rule, and none is offered for a plan that strands
    freight."""
    before = evaluate(problem, plan)
    if not before.delivered.all() or not len(problem.demands):
        return []
    start = complete(problem, plan.next, typical_charges(problem, plan.next))[0]
    working, noise = WorkingPlan(problem, start), 1e-9 * before.cost
    # A larger saving is that of a broken rule's price, and says nothing about money.
    trials = [each for each in _trials(working, 3 * count, noise, cancelled) if noise < each.saving < 2 * before.cost]
    found: dict[Plan, Suggestion] = {}
    for trial in sorted(trials, reverse=True)[: 6 * count]:
        savings = sorted((each.saving for each in found.values()), reverse=True)
        if cancelled() or (len(found) >= count and trial.saving <= savings[count - 1] + noise):
            break
        lane = trial.terminal, trial.next_terminal
        working.load(start)
        if trial.destination is None:
            working.switch(CLOSE if trial.kind == "close" else OPEN, lane)
        else:
            working.make([trial.terminal, trial.destination, trial.next_terminal], np.inf)
        if (changed := working.plan()) not in found and working.served[lane] != (trial.kind == "close"):
            after = evaluate(problem, changed)
            if after.broken_count <= before.broken_count and after.cost < before.cost - noise:
                found[changed] = Suggestion(trial.kind, *lane, trial.destination, before.cost - after.cost, changed)
    return [] if cancelled() else sorted(found.values(), key=lambda each: -each.saving)[:count]


def _trials(working: WorkingPlan, most_moves: int, noise: float, cancelled: Callable[[], bool]) -> Iterator[_Trial]:
    problem, lanes = working.problem, working.problem.lanes
    pairs, promising = np.column_stack([lanes.source, lanes.target]), np.argsort(-nearness(problem), kind="stable")
    served = working.served[lanes.source, lanes.target]
    emptiest = np.argsort(working.lane_loads[lanes.source, lanes.target] / lanes.capacity, kind="stable")
    closable, openable = emptiest[(served & ~lanes.locked_open)[emptiest]], promising[~served[promising]]
    for action, chosen in ((CLOSE, closable), (OPEN, openable)):
        for source, target in pairs[chosen[:_MOST_SERVICES]].tolist():
            if cancelled():
                return
            saving = -working.switch(action, (source, target), keep=False)
            yield _Trial(saving, "close" if action == CLOSE else "open", source, target)

    tried = working.served
    tried[tuple(pairs[promising[: _MOST_MOVES // problem.size]].T)] = True
    moves = working.moves(working.loaded, tried)
    savings = -working.price(moves)
    ranked = np.argsort(-savings, kind="stable")
    ranked = ranked[(savings[ranked] > noise) & (savings[ranked] < working.rule_price / 1000)]
    best_of_entry = np.sort(np.unique(moves[ranked, 0] * problem.size + moves[ranked, 1], return_index=True)[1])
    for place in ranked[best_of_entry[:most_moves]]:
        terminal, destination, next_terminal = moves[place].tolist()
        # A hair less, so that a move that closes or opens a service is listed as that.
        yield _Trial(float(savings[place]) - noise, "move", terminal, next_terminal, destination)
