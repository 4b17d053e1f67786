"""The settings of the paper's method, and the problems that it can be asked to solve."""

from dataclasses import dataclass

import numpy as np

from solver.model.problem import Problem, ProblemError


@dataclass(frozen=True, kw_only=True)
class PaperMethod:
    """Katayama and Yurimoto's method. The step's scalar p in (38) starts at `initial_step`, and is multiplied by
    `step_factor` whenever `step_interval` iterations have brought no better bound."""

    initial_step: float = 1.0
    step_factor: float = 0.8
    step_interval: int = 50

    def __post_init__(self) -> None:
        if not (0 < self.initial_step <= 2 and 0 < self.step_factor <= 1 and self.step_interval >= 1):
            raise ProblemError("The initial step must be in (0, 2], its factor in (0, 1] and its interval at least 1.")


# It keeps a multiplier for each terminal and demand, and an iteration visits each lane and demand.
MOST_TERMINALS = 150


def check_supported(problem: Problem, max_changes: int | None) -> None:
    """Raises a `ProblemError` that names every rule in force that is not part of the paper's model."""
    terminals, demands = problem.terminals, problem.demands
    in_force = {
        f"{problem.trailers} trailers": problem.trailers != "fractional",
        "handling costs": terminals.handling_cost.any(),
        "end-of-line terminals": not terminals.may_transfer.all(),
        "transfer capacities": np.isfinite(terminals.transfer_capacity).any(),
        "limits on transfers": np.isfinite(demands.max_transfers).any(),
        "limits on hours": np.isfinite(demands.max_hours).any(),
        "service days": np.isfinite(demands.service_days).any(),
        "volume": problem.has_volume,
        "vehicles": problem.vehicles is not None,
        "unit costs": problem.lanes.unit_cost.any(),
        "limits on trailers": np.isfinite(problem.lanes.max_trailers).any(),
        "empty trailers": problem.empty_cost_factor > 0,
        "lanes locked open": problem.lanes.locked_open.any(),
        "locked next terminals": bool(problem.locked_next),
        "a limit on changes": max_changes is not None,
    }
    if rules := [rule for rule, applies in in_force.items() if applies]:
        listed = " or ".join(filter(None, [", ".join(rules[:-1]), rules[-1]]))
        raise ProblemError(f"The paper's method does not handle {listed}. Use the default method, which does.")
    if problem.size > MOST_TERMINALS:
        raise ProblemError(
            f"The network has {problem.size} terminals; the paper's method handles at most {MOST_TERMINALS}. "
            "Use the default method."
        )
