"""The one error that input can cause."""

from pathlib import Path

from solver import ProblemError


class InputError(ProblemError):
    """Bad input: the file, the place and the cause, one finding a line. The solver's is `ProblemError`."""


def cannot_open(path: Path | str, error: OSError) -> InputError:
    cause = "no such file or folder" if isinstance(error, FileNotFoundError) else error.strerror or str(error)
    return InputError(f"{path} cannot be opened: {cause.lower().rstrip('.')}.")
