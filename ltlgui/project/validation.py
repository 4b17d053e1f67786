"""What a network, its settings and the solver's options may hold.

A valid network can be saved and opened again. It may still be unfinished (no demand, no trailer capacity), or have no
plan: posing and solving it tell.
"""

import difflib
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from ltlgui.project.errors import InputError
from ltlgui.project.fields import (
    DEMAND_FIELDS,
    LANE_FIELDS,
    NO_LIMIT,
    SETTING_FIELDS,
    TERMINAL_FIELDS,
    Field,
    coordinate_fields,
)
from ltlgui.project.matrices import PairMatrices
from ltlgui.project.network import Network, check_terminal_count
from ltlgui.project.option_fields import OPTION_FIELDS, PAPER_FIELDS
from ltlgui.project.ranges import name_fault, shown
from ltlgui.project.settings import Settings, SolverOptions
from ltlgui.project.vehicles import vehicle_findings
from solver.model.problem import MAX_VEHICLES

MOST_FINDINGS = 20
_NO_VALUE = ("", "none", "no limit")


def with_setting(settings: Settings, key: str, value: object) -> Settings:
    """Sets a value, which may be text; None, "" and "none" lift a limit. An `InputError` names the key."""
    if key not in SETTING_FIELDS:
        similar = difflib.get_close_matches(key.lower(), SETTING_FIELDS, 1)
        hint = f"Did you mean {similar[0]}?" if similar else f"The settings are {', '.join(SETTING_FIELDS)}."
        raise InputError(f"There is no setting {shown(key)}. {hint}")
    return replace(settings, **{key: _converted(SETTING_FIELDS[key], value)})


def with_option(options: SolverOptions, key: str, value: object) -> SolverOptions:
    """Like `with_setting`. The key may also be one of the paper's method."""
    if key in PAPER_FIELDS:
        return replace(options, paper=replace(options.paper, **{key: _converted(PAPER_FIELDS[key], value)}))
    return replace(options, **{key: _converted(OPTION_FIELDS[key], value)})


def _converted(field: Field, value: Any) -> Any:
    if field.read:
        try:
            return field.read(str(value).strip().strip("\"'"))
        except ValueError as error:
            raise InputError(f"{field.key} {error}.") from None
    if isinstance(value, str):
        text = value.strip().strip("\"'")
        value = text if field.names_unit else text.lower()
        if text.lower() in _NO_VALUE:
            value = None
        elif not (field.choices or field.names_unit):
            try:
                value = float(value)
            except ValueError:
                raise InputError(f"{field.key} is {shown(value)}; it must be a number, such as 1500 or 0.8.") from None
    if (field.blank and value is None) or (field.blank == NO_LIMIT and value == math.inf):
        return None
    if fault := field.rule.fault(value):
        raise InputError(f"{field.key} {fault}.")
    return value if field.choices or field.names_unit else int(value) if field.range.whole else float(value)


def check_network(network: Network) -> None:
    """Checks the network, and raises an `InputError` with one finding a line."""
    check_terminal_count("The network", len(network.terminals))
    # The findings about pairs name their terminals, which must be sound first.
    _refuse(_terminal_findings(network))
    _refuse(_findings(network))


def _refuse(findings: Iterable[str]) -> None:
    first = list(islice(findings, MOST_FINDINGS + 1))
    if len(first) > MOST_FINDINGS:
        first[-1] = "There are more."
    if first:
        raise InputError("\n".join(first))


def _findings(network: Network) -> Iterator[str]:
    for key, field in SETTING_FIELDS.items():
        value = getattr(network.settings, key)
        if not (value is None and field.blank) and (fault := field.rule.fault(value)):
            yield f"The setting {key} {fault}."
    yield from _pair_findings("Demand", network.demand, DEMAND_FIELDS, network)
    yield from _pair_findings("Lane", network.lanes, LANE_FIELDS, network)
    yield from vehicle_findings(network.vehicles)
    for pair in np.argwhere(network.lanes.vehicles >= 2 ** min(len(network.vehicles), MAX_VEHICLES))[:1]:
        yield f"Lane {network.pair_name(*pair)}: it allows a vehicle that the network does not have."
    for (at, goal), then in network.locked_next.items():
        if unknown := [id for id in (at, goal, then) if id not in network.index]:
            yield f"The lock at {at} for {goal}: there is no terminal {shown(unknown[0])}."
        elif at in (goal, then):
            yield f"The lock at {at} for {goal}: its {'destination' if at == goal else 'next terminal'} is {at} itself."


def _terminal_findings(network: Network) -> Iterator[str]:
    fields = coordinate_fields(network.geographic) | TERMINAL_FIELDS
    seen = set()
    for number, terminal in enumerate(network.terminals, 1):
        if fault := name_fault(terminal.id) or (None if terminal.id.strip() else "is empty"):
            yield f"Terminal number {number}: the id {fault}."
            continue
        if terminal.id in seen:
            yield f"Two terminals have the id {terminal.id}."
        seen.add(terminal.id)
        if fault := name_fault(terminal.name):
            yield f"Terminal {terminal.id}: name {fault}."
        for name, field in fields.items():
            value, may_be_blank = getattr(terminal, name), name in TERMINAL_FIELDS and not field.choices
            if not (value is None and may_be_blank) and (fault := field.rule.fault(value)):
                yield f"Terminal {terminal.id}: {field.key} {fault}."


def _pair_findings(what: str, table: PairMatrices, fields: Mapping[str, Field], network: Network) -> Iterator[str]:
    size = len(network.terminals)
    for key, field in fields.items():
        matrix = getattr(table, key)
        if matrix.shape != (size, size):
            yield f"{what} {key} is given for {len(matrix)} terminals, but the network has {size}."
        elif (given := table.given(key)).any():
            for first, second in np.argwhere(given & ~field.range.holds(matrix))[: MOST_FINDINGS + 1]:
                fault = field.range.fault(matrix[first, second].item())
                yield f"{what} {network.pair_name(first, second)}: {key} {fault}."
