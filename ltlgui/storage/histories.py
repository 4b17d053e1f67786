"""The histories of a project file. Each is stored once, and so is each array of amounts that several of them share."""

import datetime
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np

from ltlgui.project.history import DatedFreight, History
from ltlgui.project.ranges import Range, shown
from ltlgui.storage import keys
from ltlgui.storage.file_limits import MAX_HISTORY_AMOUNTS, check_limit
from ltlgui.storage.json_node import JsonNode
from ltlgui.storage.packed_amounts import Blocks, packed, unpacked
from solver.model.arrays import Floats, Ints
from solver.model.problem import NONE

_AMOUNTS = "amounts in its histories"


class HistoryWriter:
    def __init__(self) -> None:
        self.histories: list[dict[str, Any]] = []
        self.amounts: list[Blocks] = []
        self._numbers: dict[tuple[int, int], int] = {}
        self._counted: dict[tuple[int, tuple[int, ...]], int] = {}

    def add(self, history: History, terminals: int) -> dict[str, Any]:
        """What a scenario stores of its history."""
        number = self.add_freight(history.freight, terminals)
        chosen = {} if history.chosen is None else {"chosen": _texts(sorted(history.chosen))}
        return {"freight": number, "closed": _texts(sorted(history.closed)), **chosen}

    def add_freight(self, freight: DatedFreight, terminals: int) -> int:
        """Its number among the file's histories."""
        key = id(freight), terminals
        if key not in self._numbers:
            self._numbers[key] = _place_in(self.histories, self._freight(freight, terminals))
        return self._numbers[key]

    def _freight(self, freight: DatedFreight, terminals: int) -> dict[str, Any]:
        stored: dict[str, Any] = {"dates": _texts(freight.dates)}
        stored |= {"origin": freight.origin.tolist(), "destination": freight.destination.tolist()}
        # What could not be opened again is not saved.
        _dates_and_pairs(JsonNode(stored, "history").members(stored), terminals)
        stored["quantity"] = self._amounts(freight.quantity)
        return stored if freight.volume is None else stored | {"volume": self._amounts(freight.volume)}

    def _amounts(self, amounts: Floats) -> int:
        number = _place_in(self.amounts, packed(amounts))
        self._counted[number, amounts.shape] = amounts.size
        check_limit(sum(self._counted.values()), MAX_HISTORY_AMOUNTS, _AMOUNTS)
        return number


def _place_in(stored: list[Any], value: object) -> int:
    if value not in stored:
        stored.append(value)
    return stored.index(value)


def _texts(dates: Iterable[datetime.date]) -> list[str]:
    return [date.isoformat() for date in dates]


class HistoryReader:
    """Builds each part once, so that scenarios share in memory what they share in the file."""

    def __init__(self, document: dict[str, JsonNode]) -> None:
        self._stored, self._stored_amounts = (document.get(key, JsonNode([], key)) for key in ("histories", "amounts"))
        self._histories: dict[object, History] = {}
        self._freights: dict[tuple[str, int], DatedFreight] = {}
        self._amounts: dict[tuple[str, tuple[int, int]], Floats] = {}

    def history(self, node: JsonNode, terminals: int) -> History:
        given = node.members(keys.HISTORY, ("chosen",))
        freight = self.freight(given["freight"], terminals)
        closed = frozenset(map(_date, given["closed"].items()))
        chosen = frozenset(map(_date, given["chosen"].items())) if "chosen" in given else None
        return self._histories.setdefault((id(freight), closed, chosen), History(freight, closed, chosen))

    def freight(self, reference: JsonNode, terminals: int) -> DatedFreight:
        node = self._stored.entry(reference)
        key = node.place, terminals
        if key not in self._freights:
            given = node.members(keys.DATED_FREIGHT, ("volume",))
            dates, origin, destination = _dates_and_pairs(given, terminals)
            shape = len(dates), len(origin)
            amounts = (self._array(given[name], shape) for name in ("quantity", "volume") if name in given)
            self._freights[key] = DatedFreight(dates, origin, destination, *amounts)
        return self._freights[key]

    def _array(self, reference: JsonNode, shape: tuple[int, int]) -> Floats:
        node = self._stored_amounts.entry(reference)
        key = node.place, shape
        if key not in self._amounts:
            so_far = sum(each.size for each in self._amounts.values())
            check_limit(so_far + shape[0] * shape[1], MAX_HISTORY_AMOUNTS, _AMOUNTS)
            self._amounts[key] = unpacked(node, shape)
        return self._amounts[key]


def _dates_and_pairs(given: dict[str, JsonNode], terminals: int) -> tuple[tuple[datetime.date, ...], Ints, Ints]:
    dates = tuple(map(_date, given["dates"].items()))
    if not dates or any(earlier >= later for earlier, later in pairwise(dates)):
        given["dates"].refuse("must be one or more, in rising order, each date once")
    terminal = Range(f"a whole number from {NONE} to {terminals - 1}", NONE, terminals - 1, whole=True)
    origin = given["origin"].numbers(terminal).astype(np.int32)
    destination = given["destination"].numbers(terminal, len(origin)).astype(np.int32)
    kept = (origin != NONE) & (destination != NONE)
    uses = np.bincount((origin * terminals + destination)[kept])
    if (uses > 1).any() or (origin == destination)[kept].any():
        given["destination"].refuse("must make pairs of two different terminals with the origins, each pair once")
    return dates, origin, destination


def _date(node: JsonNode) -> datetime.date:
    text = node.of_kind(str)
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        node.refuse(f"is {shown(text)}; it must be a date such as 2026-01-31")
