"""What a reading has to tell the user, gathered so that it can be told all at once."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal

from ltlgui.project.errors import InputError

MOST_ERRORS = 100

_MOST_ALIKE = 2
# What differs between findings of one kind: the table or cell that they start with, names and numbers.
_PARTICULARS = re.compile(r"^[^:“]*\.\w{3,4}\b[^:“]*: |“[^”]*”|\d[\d,.]*")

Remedy = Literal[
    "sheet", "encoding", "column", "decimal", "date_order", "match", "period", "both_ways",
    "kind", "count_rows", "hidden_rows", "place", "country", "nearest", "busiest", "circuity", "fill_volumes",
    "bad_rows", "filter", "add", "totals",
]  # fmt: skip
"""A choice that settles a finding. The dialog and the command each say where to make it."""


@dataclass(frozen=True)
class Unmatched:
    """A name that stands for no terminal, or for several."""

    label: str
    suggestions: tuple[str, ...]
    """Terminal ids, the likeliest first."""


class TableError(InputError):
    def __init__(self, message: str, *remedies: Remedy) -> None:
        super().__init__(message)
        self.remedies = remedies


@dataclass
class Findings:
    errors: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    """Guesses that could be wrong, and rows left out that may have been meant."""
    notes: list[str] = field(default_factory=list)
    unmatched: dict[str, Unmatched] = field(default_factory=dict)
    remedies: set[Remedy] = field(default_factory=set)
    untold_errors: int = 0
    bad_rows: dict[str, dict[int, str]] = field(default_factory=dict)
    """By the title of their table: the rows whose own cells are at fault, with the cause."""

    def error(self, message: str, *remedies: Remedy) -> None:
        self.remedies.update(remedies)
        if len(self.errors) >= MOST_ERRORS:
            self.untold_errors += 1
        elif message not in self.errors:
            self.errors.append(message)

    def warn(self, message: str, *remedies: Remedy) -> None:
        self.remedies.update(remedies)
        if message not in self.warnings:
            self.warnings.append(message)

    def note(self, message: str) -> None:
        if message not in self.notes:
            self.notes.append(message)

    def condense(self) -> None:
        """Turns many warnings or notes of one kind into one."""
        self.warnings[:], self.notes[:] = _condensed(self.warnings), _condensed(self.notes)

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Records an `InputError` and goes on, so that an error in one table does not hide those in the next."""
        try:
            yield
        except InputError as error:
            self.error(str(error), *getattr(error, "remedies", ()))

    def error_lines(self) -> list[str]:
        return self.errors + [f"There are {self.untold_errors:,} more errors."] * bool(self.untold_errors)

    def raise_errors(self) -> None:
        if self.errors:
            raise TableError("\n".join(self.error_lines()), *sorted(self.remedies))


def _condensed(messages: list[str]) -> list[str]:
    kinds = [_PARTICULARS.sub("", message) for message in messages]
    counts, told = Counter(kinds), []
    for number, (message, kind) in enumerate(zip(messages, kinds, strict=True)):
        if counts[kind] <= _MOST_ALIKE:
            told.append(message)
        elif kinds.index(kind) == number:
            told.append(f"{message} There are {counts[kind] - 1:,} more like this.")
    return told


def quoted(text: object) -> str:
    plain = " ".join(str(text).split())
    return f"“{plain[:57]}…”" if len(plain) > 60 else f"“{plain}”"


def listed(items: Iterable[str], most: int = 6) -> str:
    every = list(items)
    if len(every) > most:
        every[most:] = [f"{len(every) - most:,} more"]
    return " and ".join([", ".join(every[:-1]), every[-1]]) if len(every) > 1 else "".join(every)
