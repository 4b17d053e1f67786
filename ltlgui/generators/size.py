"""The sizes that a recipe makes."""

from ltlgui.project.errors import InputError
from solver.model.problem import MAX_TERMINALS


def check_size(terminals: int) -> None:
    if not 1 <= terminals <= MAX_TERMINALS:
        raise InputError(f"A network of {terminals:,} terminals cannot be made; 1 to {MAX_TERMINALS} are supported.")
