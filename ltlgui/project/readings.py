"""How a list was read at an import, with the user's answers, so that the next one like it needs none."""

from collections.abc import Mapping
from dataclasses import dataclass, field

_EITHER = (False, True)
_PAIRS = ("demand", "lanes", "plan", "locks")
TABLE_CHOICES = {
    "decimal": (".", ","),
    "date_order": ("dmy", "mdy", "ymd"),
    "count_rows": _EITHER,
    "read_hidden_rows": _EITHER,
    "count_repeats": _EITHER,
}
"""The values that each choice about the table itself may have."""
OPTION_CHOICES = {
    "period": (("demand",), ("day", "week", "month")),
    "nights": (("demand",), ("extend",)),
    "nearest": (("demand",), _EITHER),
    "fill_volumes": (("demand",), _EITHER),
    "both_ways": (("lanes",), _EITHER),
    "skip_bad_rows": (("demand", "lanes"), _EITHER),
    "skip_unmatched": (_PAIRS, _EITHER),
    "country": (("terminals", "demand", "lanes"), ()),
}
"""For each choice about the whole import: the kinds of table that remember it, and its values. None means any text."""


@dataclass(frozen=True)
class SavedReading:
    kind: str
    headings: tuple[str, ...]
    columns: Mapping[str, int]
    """The place of each field among the headings."""
    units: Mapping[str, str] = field(default_factory=dict)
    choices: Mapping[str, str | bool] = field(default_factory=dict)
    filters: tuple[tuple[int, tuple[str, ...], bool], ...] = ()
    """A column, some of its values, and whether the rows that have them are kept or dropped."""
    matches: Mapping[str, str] = field(default_factory=dict)
    """The terminal that a name stands for, or "" to leave its rows out."""
    places: Mapping[str, str] = field(default_factory=dict)
    prefixes: Mapping[str, str] = field(default_factory=dict)
    """The id of the terminal that serves each postcode prefix."""

    def choice_fault(self) -> str | None:
        """The key of a choice that has a value which it cannot have."""
        allowed = TABLE_CHOICES | {key: values for key, (_, values) in OPTION_CHOICES.items()}
        allowed |= {"wide": _EITHER, "units_row": _EITHER, "encoding": ()}
        wrong = (
            key
            for key, value in self.choices.items()
            if key not in allowed or not (value in allowed[key] if allowed[key] else isinstance(value, str))
        )
        return next(wrong, None)
