"""Finds the terminal that a label stands for."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from difflib import SequenceMatcher
from functools import cached_property

from ltlgui.importing.places.candidates import SAME_PLACE_KM, Address, Support, candidates
from ltlgui.importing.places.gazetteer import gazetteer, kilometres
from ltlgui.importing.text import name_key, number_key, plain, text_of, unguarded
from ltlgui.project.network import Terminal

_KEYS: tuple[Callable[[str], str], ...] = (str, unguarded, str.casefold, plain, name_key, number_key)
"""From the strictest on. The first that finds anything decides, so 01 and 1 stay apart where both exist."""


def describe(terminal: Terminal) -> str:
    return terminal.id if terminal.label == terminal.id else f"{terminal.name} ({terminal.id})"


class Directory:
    def __init__(
        self, terminals: Sequence[Terminal], addresses: Mapping[str, Address] | None = None, geographic: bool = False
    ) -> None:
        """`addresses` has the town and the state of each terminal, by id, where its table gives them."""
        self.terminals, self.geographic = terminals, geographic
        self._addresses = [(addresses or {}).get(each.id, Address()) for each in terminals]
        self._towns = _places([each.name for each in self._addresses], name_key)
        self._towns |= _places([each.label if each.name else "" for each in self._addresses], name_key)
        self._towns = _places([each.postcode for each in self._addresses], name_key) | self._towns
        self._ids = [_places([each.id for each in terminals], key) for key in _KEYS]
        self._names = [_places([each.name for each in terminals], key) for key in _KEYS]

    def find(self, label: str, names_first: bool = False) -> list[int]:
        """The terminals that a label could stand for."""
        for key, ids, names in zip(_KEYS, self._ids, self._names, strict=True):
            first, second = (names, ids) if names_first else (ids, names)
            if found := first.get(form := key(label)) or second.get(form):
                return found
        return self._towns.get(name_key(label), [])

    def find_in(self, label: str, region: str, is_town: bool) -> list[int]:
        """Without namesakes in other states. A label that need not be a town may stand beside a customer's state."""
        if not region:
            return self.find(label)
        found = dict.fromkeys([*self.find(label), *self._towns.get(name_key(label), ())])
        return self.find(f"{label}, {region}") or [
            place for place in found if not self._is_elsewhere(place, Address(label, region), is_town)
        ]

    def knows_region(self, place: int) -> bool:
        return bool(self._addresses[place].region)

    def _is_elsewhere(self, place: int, address: Address, is_town: bool) -> bool:
        own, terminal = self._addresses[place].region, self.terminals[place]
        if own and name_key(own) == name_key(address.region):
            return False
        if own and gazetteer().regions_named(own) & gazetteer().regions_named(address.region):
            return False
        if own and is_town:
            return True
        towns = [each for each in candidates(address) if each.support == Support.REGION and not each.doubt]
        if own or not towns or not self.geographic:
            return bool(own and towns)

        def is_here(lat: float, lon: float) -> bool:
            return bool(kilometres(lat, lon, terminal.y, terminal.x) < 2 * SAME_PLACE_KM)

        namesakes = candidates(Address(address.name))
        return not any(is_here(*each[2:4]) for each in towns) and any(is_here(*each[2:4]) for each in namesakes)

    def holds_names(self, labels: Collection[str]) -> bool:
        """Whether the labels are names rather than ids, which matters where one terminal's name is another's id."""
        return sum((label in self._names[0]) - (label in self._ids[0]) for label in labels) > 0

    @cached_property
    def has_names(self) -> bool:
        return any(each.name and each.name != each.id for each in self.terminals)

    def describe(self, place: int) -> str:
        return describe(self.terminals[place])

    def suggestions(self, label: str, unused: Collection[int]) -> list[int]:
        """The terminals with similar names, then any of the few that nothing else matched, such as a renamed one."""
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
