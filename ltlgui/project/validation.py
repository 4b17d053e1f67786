"""What a network, its settings and the solver's options may hold.

A valid network can be saved and opened again. It may still be unfinished (no demand, no trailer capacity), or have no
plan: posing and solving it tell.
"""

import difflib
import math
import reprlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice
from numbers import Real
from typing import Any, get_args

import numpy as np
from numpy.typing import ArrayLike

from ltlgui.project.errors import InputError
from ltlgui.project.matrices import DemandMatrices, LaneMatrices, Lock
from ltlgui.project.network import TERMINAL_TYPES, Network, Terminal, check_terminal_count
from ltlgui.project.settings import Settings, SolverOptions
from solver.model.arrays import Bools
from solver.model.problem import LARGEST_NUMBER, TrailerCounting

MOST_FINDINGS = 20
LONGEST_NAME = 200
_NO_VALUE = ("", "none", "no limit")


@dataclass(frozen=True)
class Range:
    """The numbers that a field takes."""

    wording: str = "0 or more"
    least: float = 0.0
    most: float = LARGEST_NUMBER
    whole: bool = False

    def holds(self, values: ArrayLike) -> Bools:
        numbers = np.asarray(values, float)
        return (numbers >= self.least) & (numbers <= self.most) & ((numbers == np.floor(numbers)) | (not self.whole))

    def fault(self, value: object) -> str | None:
        """The end of a sentence that starts with the field's name."""
        if isinstance(value, bool) or not isinstance(value, Real):
            return f"is {shown(value)}; it must be a number"
        number = float(value) if not isinstance(value, int) or abs(value) < 1e300 else math.inf
        if not math.isfinite(number):
            return f"is {number}; it must be a finite number"
        if self.holds(number):
            return None
        too_large = abs(number) > self.most == LARGEST_NUMBER and number > 0
        return f"is {number:.12g}; it must be {f'at most {self.most:g}' if too_large else self.wording}"


@dataclass(frozen=True)
class OneOf:
    words: tuple[str, ...]

    def fault(self, value: object) -> str | None:
        if isinstance(value, str) and value in self.words:
            return None
        return f"is {shown(value)}; it must be {', '.join(self.words[:-1])} or {self.words[-1]}"


AMOUNT = Range()
POSITIVE = Range("above 0", 1 / LARGEST_NUMBER)
COUNT = Range("a whole number, 0 or more", whole=True)
PLANAR = Range(f"within ±{LARGEST_NUMBER:g}", -LARGEST_NUMBER)
LATITUDE = Range("between -90 and 90", -90, 90)
# Maps of the Pacific often count on past the date line.
LONGITUDE = Range("between -360 and 360", -360, 360)

SETTING_RULES: Mapping[str, Range | OneOf] = {
    "trailer_capacity": POSITIVE,
    "min_frequency": AMOUNT,
    "cost_per_distance": AMOUNT,
    "distance_unit": OneOf(("km", "mi")),
    "circuity": POSITIVE,
    "speed": POSITIVE,
    "trailers": OneOf(get_args(TrailerCounting)),
    "handling_cost": AMOUNT,
    "handling_hours": AMOUNT,
    "empty_cost_factor": AMOUNT,
    "max_transfers": COUNT,
    "max_hours": AMOUNT,
}
OPTION_RULES: Mapping[str, Range | OneOf] = {
    "method": OneOf(("auto", "paper")),
    "time_limit": AMOUNT,
    "gap_percent": AMOUNT,
    "iterations": COUNT,
    "seed": COUNT,
    "threads": Range("a whole number from 1 to 1024", 1, 1024, whole=True),
}
PAIR_RULES: Mapping[str, Range] = {
    "quantity": AMOUNT,
    "std_dev": AMOUNT,
    "max_hours": AMOUNT,
    "max_transfers": COUNT,
    "distance": AMOUNT,
    "hours": AMOUNT,
    "cost": AMOUNT,
    "capacity": POSITIVE,
    "min_frequency": AMOUNT,
    "lock": Range("0 (free), 1 (open) or 2 (closed)", min(Lock), max(Lock), whole=True),
}
_MAY_BE_NONE = {"trailer_capacity", "max_transfers", "max_hours", "time_limit", "gap_percent", "iterations", "threads"}


def shown(value: object) -> str:
    """Any value, cut short for a message."""
    return "empty" if value is None or value == "" else reprlib.repr(value)


def name_fault(name: object) -> str | None:
    if not isinstance(name, str):
        return f"is {shown(name)}; it must be text"
    if len(name) > LONGEST_NAME:
        return f"has {len(name):,} characters; the most is {LONGEST_NAME}"
    if any(letter == "\0" or "\ud800" <= letter <= "\udfff" for letter in name):
        return f"is {shown(name)}, which holds a character that is not text"
    return None


def with_setting(settings: Settings, key: str, value: object) -> Settings:
    """`value` may be text. None, "" and "none" lift a limit. Raises an `InputError` that names the key."""
    if key not in SETTING_RULES:
        similar = difflib.get_close_matches(key.lower(), SETTING_RULES, 1)
        hint = f"Did you mean {similar[0]}?" if similar else f"The settings are {', '.join(SETTING_RULES)}."
        raise InputError(f"There is no setting {shown(key)}. {hint}")
    return replace(settings, **{key: _converted(key, SETTING_RULES[key], value)})


def with_option(options: SolverOptions, key: str, value: object) -> SolverOptions:
    """Like `with_setting`."""
    return replace(options, **{key: _converted(key, OPTION_RULES[key], value)})


def _converted(key: str, rule: Range | OneOf, value: Any) -> Any:
    if isinstance(value, str):
        value = value.strip().strip("\"'").lower()
        if value in _NO_VALUE:
            value = None
        elif isinstance(rule, Range):
            try:
                value = float(value)
            except ValueError:
                raise InputError(f"{key} is {shown(value)}; it must be a number, such as 1500 or 0.8.") from None
    if key in _MAY_BE_NONE and (value is None or (key.startswith("max_") and value == math.inf)):
        return None
    if fault := rule.fault(value):
        raise InputError(f"{key} {fault}.")
    if isinstance(rule, OneOf):
        return value
    return int(value) if rule.whole else float(value)


def check_network(network: Network) -> None:
    """Raises an `InputError` with one finding a line."""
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
    for key, rule in SETTING_RULES.items():
        value = getattr(network.settings, key)
        if not (value is None and key in _MAY_BE_NONE) and (fault := rule.fault(value)):
            yield f"The setting {key} {fault}."
    yield from _pair_findings("Demand", network.demand, network.terminals)
    yield from _pair_findings("Lane", network.lanes, network.terminals)
    for (at, goal), then in network.locked_next.items():
        if unknown := [id for id in (at, goal, then) if id not in network.index]:
            yield f"The lock at {at} for {goal}: there is no terminal {shown(unknown[0])}."
        elif at in (goal, then):
            yield f"The lock at {at} for {goal}: its {'destination' if at == goal else 'next terminal'} is {at} itself."


def _terminal_findings(network: Network) -> Iterator[str]:
    axes = (("lon", LONGITUDE), ("lat", LATITUDE)) if network.geographic else (("x", PLANAR), ("y", PLANAR))
    seen = set()
    for number, terminal in enumerate(network.terminals, 1):
        if fault := name_fault(terminal.id) or (None if terminal.id.strip() else "is empty"):
            yield f"Terminal number {number}: the id {fault}."
            continue
        if terminal.id in seen:
            yield f"Two terminals have the id {terminal.id}."
        seen.add(terminal.id)
        faults = {axis: rule.fault(value) for (axis, rule), value in zip(axes, (terminal.x, terminal.y), strict=True)}
        faults |= {"name": name_fault(terminal.name), "type": OneOf(TERMINAL_TYPES).fault(terminal.type)}
        for key in ("handling_cost", "handling_hours", "transfer_capacity"):
            if getattr(terminal, key) is not None:
                faults[key] = AMOUNT.fault(getattr(terminal, key))
        yield from (f"Terminal {terminal.id}: {key} {fault}." for key, fault in faults.items() if fault)


def _pair_findings(what: str, table: DemandMatrices | LaneMatrices, terminals: tuple[Terminal, ...]) -> Iterator[str]:
    for name, matrix in table.matrices().items():
        if matrix.shape != (len(terminals),) * 2:
            yield f"{what} {name} is given for {len(matrix)} terminals, but the network has {len(terminals)}."
        elif rule := PAIR_RULES.get(name):
            good = rule.holds(matrix) | (np.isnan(matrix) & (name not in ("quantity", "std_dev")))
            for first, second in np.argwhere(~good)[: MOST_FINDINGS + 1]:
                pair = f"{terminals[first].label} to {terminals[second].label}"
                yield f"{what} {pair}: {name} {rule.fault(matrix[first, second].item())}."
