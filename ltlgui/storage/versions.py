"""Tells project files from other JSON, and brings old ones up to date."""

from collections.abc import Callable
from typing import Any

from ltlgui import __version__
from ltlgui.project.errors import InputError
from ltlgui.project.ranges import shown

FORMAT = "ltlplan"
FOREIGN = "It is not an LTL Load Planner project file."


def _to_version_2(document: dict[str, Any]) -> dict[str, Any]:
    """Upgrades version 1. Version 2 only adds keys, and a rule whose key is left out is off."""
    return {**document, "version": 2}


def _to_version_3(document: dict[str, Any]) -> dict[str, Any]:
    """Version 3 adds optional keys, and corrects what a timetable's bound stands for."""
    match document:
        case {"scenarios": list(scenarios)}:
            document = {**document, "scenarios": [*map(_with_timetable_bound_corrected, scenarios)]}
    return {**document, "version": 3}


def _with_timetable_bound_corrected(scenario: Any) -> Any:
    """Drops a bound under expected trailers, which took every night for the mean one, and marks one from re-routing.

    Whatever has another shape is left for decoding to refuse.
    """
    match scenario:
        case {"settings": dict(settings), "timetable": {"lower_bound": _, "notes": list(notes)}}:
            change: dict[str, Any] = {"lower_bound": None}
            if settings.get("trailers") != "expected":
                change = {"bound_covers_all_plans": any(str(note).startswith("After re-routing") for note in notes)}
            return {**scenario, "timetable": {**scenario["timetable"], **change}}
    return scenario


UPGRADES: list[Callable[[dict[str, Any]], dict[str, Any]]] = [_to_version_2, _to_version_3]
"""The first turns a document of version 1 into one of version 2, and so on. Adding one raises the version."""


def current_version() -> int:
    return len(UPGRADES) + 1


def upgraded(document: object) -> dict[str, Any]:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(FOREIGN)
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise InputError(f"Its format version is {shown(version)}; it must be a whole number, 1 or more.")
    if version > current_version():
        raise InputError(
            f"It is too new: it has format version {shown(version)}, and LTL Load Planner {__version__} reads up to "
            f"version {current_version()}. Open it with a newer release."
        )
    for upgrade in UPGRADES[version - 1 :]:
        document = upgrade(document)
    return document
