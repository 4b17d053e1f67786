"""The one error that input can cause."""

from solver import ProblemError


class InputError(ProblemError):
    """Names the file, the place and the cause, one finding a line. Catch `ProblemError` to get the solver's too."""
