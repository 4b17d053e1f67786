"""A scenario's accepted nights in a project file. Their freight is stored as a history's is."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ltlgui.project.accepted_nights import MOST_NIGHTS, AcceptedNight, Closures, Pair
from ltlgui.storage import keys
from ltlgui.storage.file_limits import check_limit
from ltlgui.storage.histories import HistoryReader, HistoryWriter
from ltlgui.storage.json_node import JsonNode, below
from solver import Timetable
from solver.model.problem import NONE
from solver.timetable.itineraries import DAY

_LONGEST_JOURNEY = 40 * DAY


def encode_night(night: AcceptedNight, histories: HistoryWriter, terminals: int) -> dict[str, Any]:
    changed = night.changed
    told = night.told.minutes_of(changed.origin, changed.destination, changed.terminal) != NONE
    return {
        "freight": histories.add_freight(night.freight, terminals),
        "unit": night.unit,
        "basis": night.basis,
        **{key: getattr(changed, key).tolist() for key in keys.ITINERARIES},
        "told": told.astype(int).tolist(),
        "held": _listed(night.held),
        "closed_terminals": sorted(night.closures.terminals),
        "closed_lanes": _listed(night.closures.lanes),
    }


def _listed(pairs: Iterable[Pair]) -> list[list[int]]:
    return sorted(map(list, pairs))


def decode_nights(node: JsonNode, histories: HistoryReader, terminals: int) -> tuple[AcceptedNight, ...]:
    check_limit(len(node.of_kind(list)), MOST_NIGHTS, "accepted nights in one scenario")
    nights = tuple(_night(each, histories, terminals) for each in node.items())
    if (dates := [each.date for each in nights]) != sorted({*dates}):
        node.refuse("must be in the order of their dates, each date once")
    return nights


def _night(node: JsonNode, histories: HistoryReader, terminals: int) -> AcceptedNight:
    given, terminal = node.members((*keys.ACCEPTED_NIGHT, *keys.ITINERARIES)), below(terminals)
    freight, told = histories.freight(given["freight"], terminals), given["told"].numbers(below(2)) > 0
    if len(freight.dates) != 1:
        given["freight"].refuse("must be the freight of one date")
    rules = (below(_LONGEST_JOURNEY) if key == "minute" else terminal for key in keys.ITINERARIES)
    rows = np.array([given[key].numbers(rule, len(told)) for key, rule in zip(keys.ITINERARIES, rules, strict=True)])
    with node.blamed():
        itineraries = Timetable(*rows), Timetable(*rows[:, told])

    def pairs(key: str) -> frozenset[Pair]:
        return frozenset((int(a), int(b)) for a, b in (each.numbers(terminal, 2) for each in given[key].items()))

    closures = Closures(frozenset(map(int, given["closed_terminals"].numbers(terminal))), pairs("closed_lanes"))
    unit, basis = given["unit"].of_kind(str), given["basis"].name()
    return AcceptedNight(freight.between_terminals(), unit, basis, *itineraries, pairs("held"), closures)
