"""Reads tables of terminal, destination and next: a plan, or the locked next terminals."""

from collections.abc import Callable, Sequence

import numpy as np

from ltlgui.importing.context import Context
from ltlgui.importing.fields import REQUIRED
from ltlgui.importing.findings import MOST_ERRORS
from ltlgui.importing.reading.columns import Records, without
from ltlgui.importing.reading.terminal_directory import Directory
from ltlgui.importing.reading.terminal_labels import match_ends
from ltlgui.importing.text import is_null
from solver.model.arrays import Ints
from solver.model.problem import NONE


def read_next_terminals(
    tables: Sequence[Records],
    directory: Directory,
    context: Context,
    on_contradiction: Callable[[str], None] | None = None,
) -> Ints:
    """Reads a matrix in which [terminal, destination] gives the next terminal, or -1.

    A row that contradicts an earlier one is an error, unless `on_contradiction` hears of it. Then the earlier holds.
    """
    count = len(directory.terminals)
    tell, most = (on_contradiction, None) if on_contradiction else (context.findings.error, MOST_ERRORS)
    following = np.full(count * count, NONE, np.int32)
    for records in tables:
        with context.findings.collecting():
            blank = records["next"].where(lambda text: is_null(text) and not directory.find(text))
            records = without(records, blank, "no next terminal", context.findings.warn)
            records, places = match_ends(records, REQUIRED["plan"], directory, context)
            column, (here, goal, then) = records["next"], places
            known = np.flatnonzero(np.min(places, axis=0) >= 0)
            cells = here * count + goal
            entries, firsts = np.unique(cells[known], return_index=True)
            following[entries] = np.where(following[entries] == NONE, then[known[firsts]], following[entries])
            for record in known[following[cells[known]] != then[known]][:most]:
                at, bound, first = map(directory.describe, (here[record], goal[record], following[cells[record]]))
                tell(f"{column.place(record)}: two next terminals at {at} for {bound}; an earlier row has {first}.")
            # In a plan this is a broken rule, which costing it will name.
            if column.table.kind == "locks":
                for record in known[here[known] == then[known]][:MOST_ERRORS]:
                    context.findings.error(f"{column.place(record)}: the next terminal is the terminal itself.")
    return following.reshape(count, count)
