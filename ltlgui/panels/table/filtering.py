"""Finds the rows that match the text of a table's filter box."""

import operator
import re
from collections.abc import Sequence

import numpy as np

from ltlgui.analysis.table import Column
from ltlgui.importing.numbers import parse_number
from ltlgui.importing.text import plain
from solver.model.arrays import Bools

HELP = (
    "Shows the rows that hold every word. To test one column, give a word of its heading:\n"
    "from = Denver\nutilisation < 60\nto = Reno load >= 5000"
)
_CONDITION = re.compile(r"(\w+)\s*(<=|>=|<|>|=)\s*(\S+)")
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": np.isclose}


def matching_rows(columns: Sequence[Column], query: str) -> Bools:
    keep = np.ones(len(columns[0].values), bool)
    for found in _CONDITION.finditer(query):
        if (rows := _rows_meeting(columns, *found.groups())) is not None:
            keep &= rows
            query = query.replace(found.group(), " ")
    for word in query.split():
        keep &= np.any([_rows_holding(each, word) for each in columns if each.labels is not None], axis=0)
    return keep


def _rows_meeting(columns: Sequence[Column], heading: str, comparison: str, value: str) -> Bools | None:
    """The rows that meet a condition. None if it names no column or no number, and so is plain text."""
    heading = plain(heading)
    named = [each for each in columns if plain(each.title) == heading]
    named += [each for each in columns if any(word.startswith(heading) for word in plain(each.title).split())]
    if not named:
        return None
    if named[0].labels is not None:
        return _rows_holding(named[0], value) if comparison == "=" else None
    try:
        return _COMPARISONS[comparison](named[0].effective, parse_number(value.rstrip("%")))  # type: ignore[operator]
    except ValueError:
        return None


def _rows_holding(column: Column, word: str) -> Bools:
    word = plain(word)
    return np.array([*(word in plain(label) for label in column.labels or ()), False])[column.values]
