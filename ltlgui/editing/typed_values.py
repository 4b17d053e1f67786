"""Turns what was typed or pasted into a changed network. A bad cell refuses the whole edit, with an `InputError`."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from ltlgui.importing.numbers import parse_number
from ltlgui.project.errors import InputError
from ltlgui.project.matrices import Lock
from ltlgui.project.network import Network
from ltlgui.project.validation import MOST_FINDINGS, PAIR_RULES, check_network

TERMINAL_TYPES = {"Break-bulk": "breakbulk", "End-of-line": "end_of_line"}
LOCKS = {"Free": Lock.FREE, "Open": Lock.OPEN, "Closed": Lock.CLOSED}
LISTED = {"No": False, "Yes": True}

Value = TypeVar("Value")


def with_terminal_cells(network: Network, cells: Iterable[tuple[int, str, str]]) -> tuple[Network, dict[str, str]]:
    """Each cell is (terminal, field, text). Also gives the new id for each old one that changed."""
    terminals = list(network.terminals)

    def change(place: int, field: str, text: str) -> None:
        terminals[place] = replace(terminals[place], **{field: _terminal_value(field, text)})

    _apply_all(cells, change, lambda place, *_: network.terminals[place].label)
    renamed = {old: new.id for old, new in zip(network.ids, terminals, strict=True) if old != new.id}
    changed = network.with_terminals(terminals, renamed)
    check_network(changed)
    return changed, renamed


def with_pair_cells(network: Network, table: str, cells: Iterable[tuple[int, int, str, str]]) -> Network:
    """`table` is "demand" or "lanes"; each cell is (from, to, field, text). The diagonal is passed over."""
    changes: dict[str, list[tuple[int, int, object]]] = defaultdict(list)

    def change(first: int, second: int, field: str, text: str) -> None:
        if first != second:
            changes[field].append((first, second, _pair_value(field, text)))

    _apply_all(cells, change, lambda first, second, *_: _pair_name(network, first, second))
    matrices = getattr(network, table)
    for field, entries in changes.items():
        firsts, seconds, values = map(list, zip(*entries, strict=True))
        matrices = matrices.with_cells(firsts, seconds, **{field: values})
    return replace(network, **{table: matrices})


def with_locked_next(network: Network, cells: Iterable[tuple[int, int, str]]) -> Network:
    """Each cell is (terminal, destination, the next terminal's name or id); a blank lifts the lock."""
    locks = dict(network.locked_next)
    named = {name: id for id, name in zip(network.ids, distinct_labels(network), strict=True)}
    named |= {id: id for id in network.ids if id not in named}

    def change(terminal: int, destination: int, text: str) -> None:
        entry = network.ids[terminal], network.ids[destination]
        if not text:
            locks.pop(entry, None)
        elif text not in named:
            raise ValueError(f"there is no terminal “{text}”")
        elif terminal == destination:
            raise ValueError("the freight has arrived already")
        elif named[text] == entry[0]:
            raise ValueError("the next terminal must be another one")
        else:
            locks[entry] = named[text]

    _apply_all(cells, change, lambda terminal, destination, _: _pair_name(network, terminal, destination))
    return replace(network, locked_next=locks)


def distinct_labels(network: Network) -> list[str]:
    """The terminals' names, with the id beside those that are not unique."""
    labels = [each.label for each in network.terminals]
    return [f"{name} ({id})" if labels.count(name) > 1 else name for name, id in zip(labels, network.ids, strict=True)]


def _apply_all(cells: Iterable[tuple[Any, ...]], change: Callable[..., None], name: Callable[..., str]) -> None:
    findings = []
    for cell in cells:
        try:
            change(*cell)
        except ValueError as error:
            findings.append(f"{name(*cell)}: {error}.")
    if len(findings) > MOST_FINDINGS:
        findings[MOST_FINDINGS:] = [f"There are {len(findings) - MOST_FINDINGS:,} more."]
    if findings:
        raise InputError("\n".join(findings))


def _pair_name(network: Network, first: int, second: int) -> str:
    return f"{network.terminals[first].label} to {network.terminals[second].label}"


def _terminal_value(field: str, text: str) -> Any:
    if field in ("id", "name"):
        return text
    if field == "type":
        return _chosen(text, TERMINAL_TYPES)
    if not text and field in ("x", "y"):
        raise ValueError("a coordinate cannot be blank")
    return parse_number(text) if text else None


def _pair_value(field: str, text: str) -> object:
    if field == "lock":
        return _chosen(text or "Free", LOCKS)
    if field == "listed":
        return _chosen(text or "No", LISTED)
    if not text:
        return 0.0 if field in ("quantity", "std_dev") else math.nan
    value = parse_number(text)
    if fault := PAIR_RULES[field].fault(value):
        raise ValueError(f"{field} {fault}")
    return value


def _chosen(text: str, choices: Mapping[str, Value]) -> Value:
    def letters(word: str) -> str:
        return "".join(filter(str.isalpha, word.casefold()))

    for word, value in choices.items():
        if letters(word) == letters(text):
            return value
    raise ValueError(f"“{text}” must be {' or '.join(choices)}")
