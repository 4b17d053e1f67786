"""Turns what was typed or pasted into a changed network. A bad cell refuses the whole edit, with an `InputError`."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache
from typing import Any

from ltlgui.importing.cell_words import TYPES, by_key
from ltlgui.importing.numbers import parse_number
from ltlgui.importing.text import name_key
from ltlgui.project.errors import InputError
from ltlgui.project.fields import PAIR_FIELDS, TERMINAL_FIELDS, Field
from ltlgui.project.network import Network
from ltlgui.project.validation import MOST_FINDINGS, check_network
from ltlgui.project.vehicles import read_set
from ltlgui.project.volumes import with_volumes_in_step


def typed_value(field: Field, text: str) -> Any:
    """Reads a field's text. A blank gives None, and a `ValueError` names a fault."""
    if field.choices:
        for value, label in field.choices.items():
            # A blank is the choice that stands for nothing, such as no lock.
            if _letters(label) == _letters(text) or not (text or value):
                return value
        raise ValueError(f"“{text}” must be {' or '.join(field.choices.values())}")
    if field.names_unit:
        return text or None
    if field.read and text:
        try:
            return field.read(text)
        except ValueError as error:
            raise ValueError(f"{field.key} {error}") from None
    return parse_number(text) if text else None


def with_terminal_cells(network: Network, cells: Iterable[tuple[int, str, str]]) -> tuple[Network, dict[str, str]]:
    """Applies cells (terminal, field, text). Also gives the new id for each old one that changed."""
    terminals = list(network.terminals)

    def change(place: int, field: str, text: str) -> None:
        terminals[place] = replace(terminals[place], **{field: _terminal_value(field, text)})

    _apply_all(cells, change, lambda place, *_: network.terminals[place].label)
    renamed = {old: new.id for old, new in zip(network.ids, terminals, strict=True) if old != new.id}
    changed = network.with_terminals(terminals, renamed)
    check_network(changed)
    return changed, renamed


def with_pair_cells(network: Network, table: str, cells: Iterable[tuple[int, int, str, str]]) -> Network:
    """Applies cells (from, to, field, text) to "demand" or "lanes", passing over the diagonal."""
    changes: dict[str, list[tuple[int, int, object]]] = defaultdict(list)
    matrices = getattr(network, table)
    blanks = matrices.blanks()

    @cache
    def value(key: str, text: str) -> object:
        field = PAIR_FIELDS[table][key]
        return read_set(text, network.vehicles) if field.names_vehicles else _pair_value(field, text, blanks[key])

    def change(first: int, second: int, field: str, text: str) -> None:
        if first != second:
            changes[field].append((first, second, value(field, text)))

    _apply_all(cells, change, lambda first, second, *_: network.pair_name(first, second))
    for field, entries in changes.items():
        firsts, seconds, values = map(list, zip(*entries, strict=True))
        matrices = matrices.with_cells(firsts, seconds, **{field: values})
    if table == "demand" and "volume" not in changes:
        matrices = with_volumes_in_step(network.demand, matrices)
    return replace(network, **{table: matrices})


def with_locked_next(network: Network, cells: Iterable[tuple[int, int, str]]) -> Network:
    """Applies locks (terminal, destination, the next terminal's name or id). A blank lifts one."""
    locks = dict(network.locked_next)
    named = {name: id for id, name in zip(network.ids, network.distinct_labels, strict=True)}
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

    _apply_all(cells, change, lambda terminal, destination, _: network.pair_name(terminal, destination))
    return replace(network, locked_next=locks)


def _apply_all(cells: Iterable[tuple[Any, ...]], change: Callable[..., None], name: Callable[..., str]) -> None:
    findings, cells = [], list(cells)
    for cell in cells:
        try:
            change(*cell)
        except ValueError as error:
            findings.append(f"{name(*cell)}: {error}.")
    if len(findings) > MOST_FINDINGS:
        findings[MOST_FINDINGS:] = [f"There are {len(findings) - MOST_FINDINGS:,} more."]
    if findings:
        raise InputError("\n".join(findings + ["No cell was changed."] * (len(cells) > 1)))


def _terminal_value(key: str, text: str) -> Any:
    if key in ("id", "name"):
        return text
    if key == "type" and name_key(text) in by_key(TYPES):
        return by_key(TYPES)[name_key(text)]
    if key in TERMINAL_FIELDS:
        return typed_value(TERMINAL_FIELDS[key], text)
    if not text:
        raise ValueError("a coordinate cannot be blank")
    return parse_number(text)


def _pair_value(field: Field, text: str, blank: object) -> object:
    if (value := typed_value(field, text)) is None:
        return blank
    if not field.choices and (fault := field.range.fault(value)):
        raise ValueError(f"{field.key} {fault}")
    return value


def _letters(word: str) -> str:
    return "".join(filter(str.isalpha, word.casefold()))
