"""What the paper's method can be asked to solve."""

import numpy as np

from solver.model.problem import Problem, ProblemError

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
