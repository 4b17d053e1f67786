"""Writes the exact program in free MPS format."""

import io
import math
import os
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import IO, Any

import numpy as np

from solver.exact.model import Model, count_variables
from solver.exact.program import Arrays, Program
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
    """Writes the program to a path, or to a text or binary stream. Raises a `ProblemError`, before writing anything, if
    it cannot."""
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


_COLUMNS_AT_ONCE = 20_000
_OBJECTIVE = "Obj"


def mps_text(program: Program, name: str) -> Iterator[str]:
    """The file's text, in pieces of whole lines. Every number has the digits that read back exactly."""
    arrays, columns, rows = program.arrays(), program.column_names(), program.row_names()
    limits = list(zip(rows, arrays.row_lower.tolist(), arrays.row_upper.tolist(), strict=True))
    yield f"NAME        {name}\nROWS\n N  {_OBJECTIVE}\n"
    yield "".join(f" {_sense(lower, upper)}  {row}\n" for row, lower, upper in limits)
    yield "COLUMNS\n"
    yield from _columns(arrays, columns, rows)
    yield "RHS\n"
    sides = ((row, lower if math.isfinite(lower) else upper) for row, lower, upper in limits)
    yield "".join(_entry("RHS_V", row, side) for row, side in sides if side and math.isfinite(side))
    if ranges := [_entry("RANGE", row, upper - lower) for row, lower, upper in limits if 0 < upper - lower < math.inf]:
        yield "".join(["RANGES\n", *ranges])
    yield "BOUNDS\n"
    yield "".join(map(_bounds, columns, arrays.lower.tolist(), arrays.upper.tolist(), arrays.integer))
    yield "ENDATA\n"


def _sense(lower: float, upper: float) -> str:
    return "E" if lower == upper else "G" if math.isfinite(lower) else "L" if math.isfinite(upper) else "N"


def _entry(first: str, second: str, value: float) -> str:
    return f"    {first:<8}  {second:<8}  {_number(value)}\n"


def _number(value: float) -> str:
    return repr(value).removesuffix(".0")


def _columns(arrays: Arrays, columns: Sequence[str], rows: Sequence[str]) -> Iterator[str]:
    starts, costs = arrays.starts.tolist(), arrays.costs.tolist()
    among_integers = False
    for first in range(0, len(columns), _COLUMNS_AT_ONCE):
        last, lines = min(first + _COLUMNS_AT_ONCE, len(columns)), []
        offset, span = starts[first], slice(starts[first], starts[last])
        factors, places = np.unique(arrays.factors[span], return_inverse=True)
        numbers = [_number(each) for each in factors.tolist()]
        pairs = zip(arrays.rows[span].tolist(), places.tolist(), strict=True)
        terms = [f"{rows[row]:<8}  {numbers[place]}\n" for row, place in pairs]
        for column in range(first, last):
            if arrays.integer[column] != among_integers:
                among_integers = not among_integers
                lines.append(_marker(column, among_integers))
            own = terms[starts[column] - offset : starts[column + 1] - offset]
            # A column exists only through its entries.
            if costs[column] or not own:
                lines.append(_entry(columns[column], _OBJECTIVE, costs[column]))
            lines.append(f"    {columns[column]:<8}  ".join(["", *own]))
        yield "".join(lines)
    if among_integers:
        yield _marker(len(columns), False)


def _marker(number: int, begins: bool) -> str:
    return f"    MARK{number:04}  'MARKER'                 '{'INTORG' if begins else 'INTEND'}'\n"


def _bounds(column: str, lower: float, upper: float, integer: bool) -> str:
    def line(kind: str, value: float | None = None) -> str:
        return (
            f" {kind} BOUND     {column}\n" if value is None else f" {kind} BOUND     {column:<8}  {_number(value)}\n"
        )

    if lower == upper:
        return line("FX", lower)
    if integer and (lower, upper) == (0, 1):
        return line("BV")
    below = line("MI") if lower == -math.inf else line("LO", lower) if lower else ""
    # Some solvers take an integer column without an upper bound for a binary one.
    return below + (line("UP", upper) if upper < math.inf else line("PL") if integer else "")
