"""The choice of method."""

from dataclasses import dataclass

from solver.model.problem import ProblemError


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
