"""What a result says to the user beside its figures. A note states only what is known."""

from solver.running.run import Run

_LOOSE_GAP_PERCENT = 1.5
# A smaller change over half a run is not worth a longer one.
_STILL_MOVING_PERCENT = 0.05


def repair_note(run: Run, faults: int) -> str:
    outcome = "It was repaired." if run.plan is not None else "No repair was found."
    if run.plan is None and run.max_changes is not None and not run.proofs:
        outcome = f"No repair was found within {run.max_changes:,} change{'s' * (run.max_changes != 1)}."
    return f"The start plan broke the rules in {faults:,} place{'s' * (faults != 1)}. {outcome}"


def gap_notes(run: Run) -> list[str]:
    """How a gap divides between the plan and the bound is not known, so none of these guesses at that."""
    if run.plan is None or run.cost <= run.lower_bound * (1 + _LOOSE_GAP_PERCENT / 100):
        return []
    notes = []
    if run.max_changes is not None:
        notes.append("Part of this gap may be the price of limiting the changes: the lower bound allows any number.")
    if run.problem.trailers == "expected" and run.problem.demands.std_dev.any():
        notes.append(
            "Under expected trailers, the lower bound charges each service only for the room that the steadiest "
            "possible load would leave empty. It can stay below even the best plan's cost."
        )
    if halfway := run.standing_at(run.seconds / 2):
        changes = {
            "the cost fell": 100 * (1 - run.cost / halfway.cost) if halfway.cost < float("inf") else 0.0,
            "the lower bound rose": 100 * (run.lower_bound / halfway.lower_bound - 1) if halfway.lower_bound else 0.0,
        }
        if moved := [f"{what} by {by:.2f}%" for what, by in changes.items() if by >= _STILL_MOVING_PERCENT]:
            notes.append(f"In the second half of the run {' and '.join(moved)}. A longer run may narrow the gap.")
    return notes
