"""A scenario's timetable, to and from plain JSON values."""

import sys
from collections.abc import Callable
from typing import Any

from ltlgui.project.ranges import Range
from ltlgui.project.schedule import Schedule
from ltlgui.storage import keys
from ltlgui.storage.nodes import JsonNode
from solver import Plan, Timetable
from solver.timetable.itineraries import DAY, LAST_MINUTE, DepartureTime

_COST = Range("finite", -sys.float_info.max, sys.float_info.max)


def encode_schedule(schedule: Schedule, stored_plan: int) -> dict[str, Any]:
    return {
        "plan": stored_plan,
        "fingerprint": schedule.fingerprint,
        "lower_bound": schedule.lower_bound,
        "fixed": sorted(map(list, schedule.fixed)),
        "notes": schedule.notes,
        **{key: getattr(schedule.timetable, key).tolist() for key in keys.ITINERARIES},
    }


def decode_schedule(node: JsonNode, size: int, read_plan: Callable[[JsonNode], Plan]) -> Schedule:
    given, terminal = node.members((*keys.TIMETABLE, *keys.ITINERARIES)), _up_to(size - 1)
    count = len(given["minute"].of_kind(list))
    columns = [
        given[key].numbers(_up_to(LAST_MINUTE) if key == "minute" else terminal, count) for key in keys.ITINERARIES
    ]
    with node.blamed():
        timetable = Timetable(*columns)
    rules = terminal, terminal, _up_to(DAY - 1)
    fixed = (zip(each.items(3), rules, strict=True) for each in given["fixed"].items())
    return Schedule(
        timetable,
        read_plan(given["plan"]),
        given["fingerprint"].name(),
        None if given["lower_bound"].value is None else float(given["lower_bound"].within(_COST)),
        frozenset(DepartureTime(*(int(part.within(rule)) for part, rule in each)) for each in fixed),
        tuple(each.of_kind(str).encode(errors="replace").decode() for each in given["notes"].items()),
    )


def _up_to(last: int) -> Range:
    return Range(f"a whole number from 0 to {last}", 0, last, whole=True)
