"""Writes the exact program in free MPS format."""

import io
import os
from itertools import chain
from typing import IO, Any

from solver.exact.model import Model, count_variables
from solver.exact.mps_text import mps_text
from solver.exact.routing import Formulation
from solver.model.problem import Problem, ProblemError

MOST_STRONG_VARIABLES = 250_000
MOST_VARIABLES = 2_000_000

_LEGEND = """\
The exact load planning problem, in the {formulation} formulation. Minimise.
next_I_J_D = 1: freight at terminal I for destination D goes next to J.
served_I_J = 1: the lane from I to J is a direct service, on which trailers_I_J trailers run on each of the days.
Terminals:"""


def write_mps(problem: Problem, target: str | os.PathLike[str] | IO[Any]) -> None:
    """To a path, or to a text or binary stream. Raises a `ProblemError`, before writing anything, if it cannot."""
    formulation = _choose_formulation(problem)
    program = Model(problem, formulation).program
    lines = _LEGEND.format(formulation=formulation).splitlines()
    # Solvers differ in the encodings and line lengths that they read, even in comments.
    lines += [f"{number} {name!a:.70}" for number, name in enumerate(problem.terminals.names)]
    pieces = chain((f"* {line}\n" for line in lines), mps_text(program, "load_plan"))
    if isinstance(target, str | os.PathLike):
        with open(target, "wb") as stream:
            stream.writelines(map(str.encode, pieces))
    else:
        target.writelines(pieces if isinstance(target, io.TextIOBase) else map(str.encode, pieces))


def _choose_formulation(problem: Problem) -> Formulation:
    if not len(problem.lanes):
        raise ProblemError("The network has no lanes, so there is no model to write.")
    if count_variables(problem, "strong") <= MOST_STRONG_VARIABLES:
        return "strong"
    if (count := count_variables(problem, "compact")) > MOST_VARIABLES:
        raise ProblemError(
            f"The exact model would have {count:,} variables; the most that can be exported is {MOST_VARIABLES:,}. "
            "Fewer candidate lanes or fewer break-bulks make it smaller."
        )
    return "compact"
