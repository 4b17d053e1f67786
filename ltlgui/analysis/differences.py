"""How the inputs of two scenarios differ, and which scenario another is best compared with."""

from collections.abc import Iterator
from dataclasses import fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ltlgui.analysis.formatting import format_amount, format_count, format_measure, with_unit
from ltlgui.project.distance_units import in_distance_unit
from ltlgui.project.fields import PAIR_FIELDS, SETTING_FIELDS, TERMINAL_FIELDS, VEHICLE_FIELDS, Field
from ltlgui.project.network import Network
from ltlgui.project.scenario import Project, Scenario
from solver.model.arrays import Bools

_MOST_NAMED = 3


def default_pair(project: Project) -> tuple[Scenario, Scenario]:
    """The scenario on screen and the one to compare it with: a plan for the same inputs, today's, or the most alike.

    A plan for some nights only meets the standing plan first, since most of what it saves on today's is not its own.
    One with added freight, which is named after the scenario that it was added to, meets that.
    """
    current = project.scenario

    def distance(other: Scenario) -> tuple[bool, bool, bool, bool, int, bool]:
        parts = sum(
            _differ(*(getattr(each.network, part.name) for each in (current, other))) for part in fields(Network)
        )
        is_today = other.name == project.today
        preferred = not (is_today or has_chosen_nights(other)) if has_chosen_nights(current) else is_today
        added_to = current.name.rpartition(" + ")[0] == other.name
        return other.solution is None, not added_to, parts > 0, not preferred, parts, other.out_of_date

    other = min((each for each in project.scenarios if each is not current), key=distance, default=current)
    return (current, other) if project.today == current.name else (other, current)


def has_chosen_nights(scenario: Scenario) -> bool:
    return scenario.network.history is not None and scenario.network.history.chosen is not None


def input_differences(first: Network, second: Network) -> list[str]:
    """A short phrase for each input that differs. There is none if a plan would cost the same in both networks."""
    if first.fingerprint == second.fingerprint:
        return []
    restated = in_distance_unit(second, first.settings.distance_unit)
    found = [*_freight(first, restated), *_settings(first, restated), *_terminals(first, restated)]
    found += [*_vehicles(first, restated), *_pairs(first, restated)]
    if changed := {entry for entry, _ in first.locked_next.items() ^ second.locked_next.items()}:
        found.append(format_count(len(changed), "locked next terminal"))
    if first.listed_lanes_only != second.listed_lanes_only:
        found.append("the candidate lanes")
    return found or ([] if restated is not second or first.ids != second.ids else ["other inputs"])


def _differ(first: object, second: object) -> bool:
    return first is not second and first != second


def _unequal(first: NDArray[Any], second: NDArray[Any]) -> Bools:
    """Where two arrays differ by more than the rounding that a change of unit leaves."""
    return ~np.isclose(first, second, rtol=1e-9, atol=0, equal_nan=True)


def _same_value(first: object, second: object) -> bool:
    if isinstance(first, float) and isinstance(second, float):
        return abs(first - second) <= 1e-9 * abs(first)
    return first == second


def _freight(first: Network, second: Network) -> Iterator[str]:
    before, after = (float(each.demand.quantity.sum()) for each in (first, second))
    if not _same_value(before, after):
        percent = f"{100 * (after / before - 1):+,.1f}".removesuffix(".0").replace("-", "−") if before else ""
        totals = f"{format_amount(before)} → {format_measure(after, second.units.quantity)}"
        yield f"demand {percent}% ({totals})" if percent else f"demand {totals}"


def _settings(first: Network, second: Network) -> Iterator[str]:
    for key, field in SETTING_FIELDS.items():
        before, after = getattr(first.settings, key), getattr(second.settings, key)
        if not _same_value(before, after) and not (field.names_unit and None in (before, after)):
            unit = field.named_unit(second.units) or "h" * (field.unit == "h")
            later = _text(field, after) if after is None else with_unit(_text(field, after), unit)
            yield f"{field.label.lower()} {_text(field, before)} → {later}"


def _text(field: Field, value: Any) -> str:
    if value is None:
        return field.blank
    return field.choices[value].lower() if field.choices else value if isinstance(value, str) else format_amount(value)


def _terminals(first: Network, second: Network) -> Iterator[str]:
    for what, having, lacking in (("added", second, first), ("removed", first, second)):
        if labels := [each.label for each in having.terminals if each.id not in lacking.index]:
            yield f"{_some(labels)} {what}"
    both = [(each, second.terminals[second.index[each.id]]) for each in first.terminals if each.id in second.index]
    if moved := [new.label for old, new in both if not (_same_value(old.x, new.x) and _same_value(old.y, new.y))]:
        yield f"{_some(moved)} moved"
    for key, field in TERMINAL_FIELDS.items():
        changed = [new for old, new in both if not _same_value(getattr(old, key), getattr(new, key))]
        for value, word in field.choices.items():
            if labels := [each.label for each in changed if getattr(each, key) == value]:
                yield f"{_some(labels)} made {word.lower()}"
        if changed and not field.choices:
            yield f"{field.label.lower()} at {_some([each.label for each in changed])}"


def _vehicles(first: Network, second: Network) -> Iterator[str]:
    before, after = ({each.id: each for each in network.vehicles} for network in (first, second))
    for what, having, lacking in (("added", after, before), ("removed", before, after)):
        if ids := [id for id in having if id not in lacking]:
            yield f"{'vehicles' if len(ids) > 1 else 'vehicle'} {', '.join(ids)} {what}"
    for id in (each for each in before if each in after):
        for key, field in VEHICLE_FIELDS.items():
            if not _same_value(old := getattr(before[id], key), new := getattr(after[id], key)):
                yield f"{field.label.lower()} of {id} {format_amount(old)} → {format_amount(new)}"


def _some(labels: list[str]) -> str:
    return ", ".join(labels) if len(labels) <= _MOST_NAMED else format_count(len(labels), "terminal")


def _pairs(first: Network, second: Network) -> Iterator[str]:
    ids = [id for id in first.ids if id in second.index]
    old, new = (np.ix_(places, places) for places in (first.places(ids), second.places(ids)))
    for name, table in PAIR_FIELDS.items():
        for key, field in table.items():
            before, after = getattr(getattr(first, name), key), getattr(getattr(second, name), key)
            if before is after:
                continue
            unequal = _unequal(before[old], after[new])
            if name == "demand" and key in ("std_dev", "volume"):
                # Other freight has another spread and volume as a matter of course.
                unequal &= ~_unequal(first.demand.quantity[old], second.demand.quantity[new])
            changed = np.argwhere(unequal)
            if len(changed) == 1:
                pair = first.pair_name(*first.places(ids[place] for place in changed[0]))
                yield f"{field.label.lower()} of {pair}"
            elif len(changed) and not (name == "demand" and _only_scaled(first, second, before[old], after[new])):
                yield f"{field.label.lower()} of {format_count(len(changed), name.removesuffix('s'))}"


def _only_scaled(first: Network, second: Network, before: NDArray[Any], after: NDArray[Any]) -> bool:
    """Whether the values only follow the total of the demand, which has been told already."""
    total = first.demand.quantity.sum()
    return bool(total) and not _unequal(before * (second.demand.quantity.sum() / total), after).any()
