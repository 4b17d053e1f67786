"""Finds the terminal that a label stands for."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from difflib import SequenceMatcher
from functools import cached_property

from ltlgui.importing.text import name_key, number_key, plain, text_of, unguarded
from ltlgui.project.network import Terminal

_KEYS: tuple[Callable[[str], str], ...] = (str, unguarded, str.casefold, plain, name_key, number_key)
"""From the strictest on. The first that finds anything decides, so 01 and 1 stay apart where both exist."""


def describe(terminal: Terminal) -> str:
    return terminal.id if terminal.label == terminal.id else f"{terminal.name} ({terminal.id})"


class Directory:
    def __init__(self, terminals: Sequence[Terminal]) -> None:
        self.terminals = terminals
        self._ids = [_places([each.id for each in terminals], key) for key in _KEYS]
        self._names = [_places([each.name for each in terminals], key) for key in _KEYS]

    def find(self, label: str, names_first: bool = False) -> list[int]:
        """Several terminals if the label could be any of them."""
        for key, ids, names in zip(_KEYS, self._ids, self._names, strict=True):
            first, second = (names, ids) if names_first else (ids, names)
            if found := first.get(key(label)) or second.get(key(label)):
                return found
        return []

    def holds_names(self, labels: Collection[str]) -> bool:
        """It matters where one terminal's name is another's id."""
        return sum((label in self._names[0]) - (label in self._ids[0]) for label in labels) > 0

    @cached_property
    def has_names(self) -> bool:
        return any(each.name and each.name != each.id for each in self.terminals)

    def describe(self, place: int) -> str:
        return describe(self.terminals[place])

    def suggestions(self, label: str, unused: Collection[int]) -> list[int]:
        """Similar names first. A renamed terminal is not similar, but is among the few that nothing else matched."""
        key = name_key(label[:60])

        def likeness(text: str) -> float:
            other = name_key(text[:60])
            contained = min(len(key), len(other)) >= 3 and (key in other or other in key)
            return max(SequenceMatcher(None, key, other).ratio(), 0.85 * contained)

        scores = {
            place: max(likeness(each.id), likeness(each.name)) + 0.65 * (place in unused and len(unused) <= 3)
            for place, each in enumerate(self.terminals)
        }
        ranked = sorted(scores, key=lambda place: (-scores[place], place not in unused))
        return [place for place in ranked[:3] if scores[place] >= 0.65]


def _places(labels: list[str], key: Callable[[str], str]) -> dict[str, list[int]]:
    places = defaultdict(list)
    for place, label in enumerate(labels):
        if label:
            places[key(text_of(label))].append(place)
    return dict(places)
