"""Adding, moving, renaming and deleting terminals, for the canvas and the tables. Each is one undo step."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import count

import numpy as np

from ltlgui.analysis.formatting import format_count
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.importing.places.gazetteer import Town, gazetteer, kilometres
from ltlgui.project.network import Network, Terminal

_SAME_SPOT_KM = 3


def add_terminal(document: Document, x: float, y: float, town: Town | None = None) -> None:
    """Adds a terminal. A town names it, and makes a network without terminals a geographic one."""
    network = document.network
    network = replace(network, geographic=True) if town and not network.terminals else network
    taken = {*network.ids, *(each.name for each in network.terminals)}
    id = next(id for number in count(len(network.terminals) + 1) if (id := f"T{number}") not in taken)
    terminal = Terminal(id, x, y, utc_offset=_utc_offset(network, x, y, town))
    # Where hubs have been chosen, a new terminal must not quietly become one more.
    if _most(each.type == "end_of_line" for each in network.terminals):
        terminal = replace(terminal, type="end_of_line")
    if town is not None:
        names = (f"{town.label} {number}" if number > 1 else town.label for number in count(1))
        terminal = replace(terminal, name=next(name for name in names if name not in taken))
        if _most(not each.name and not each.id.lstrip("T").isdigit() for each in network.terminals):
            terminal = replace(terminal, id=terminal.name, name="")
    with document.telling_refusal():
        document.edit_network(f"Add {terminal.label}", network.with_terminals([*network.terminals, terminal]))
        document.select(Selection(frozenset({terminal.id})))


def _most(holding: Iterable[bool]) -> bool:
    answers = list(holding)
    return 2 * sum(answers) > len(answers)


def terminal_in(network: Network, town: Town) -> Terminal | None:
    """The terminal that stands in the town already, under whatever name."""
    near = (each for each in network.terminals if kilometres(each.y, each.x, town.lat, town.lon) < _SAME_SPOT_KM)
    return next(near, None) if network.geographic else None


def free_spot(network: Network) -> tuple[float, float]:
    """A place amid the terminals that none of them has taken."""
    if not network.terminals:
        return 0.0, 0.0
    x, y = map(network.terminal_values, "xy")
    if network.geographic:
        # The mean of longitudes on both sides of the date line is on the other side of the world.
        middle = np.degrees(np.angle(np.exp(1j * np.radians(x)).sum()))
        x = middle + (x - middle + 180) % 360 - 180
    step = max(np.ptp(x), np.ptp(y)) / 25 or 1.0
    spots = (x.mean() + step * number for number in count())
    spot = next(each for each in spots if np.hypot(x - each, y - y.mean()).min() > step / 2)
    spot = (spot + 180) % 360 - 180 if network.geographic else spot
    digits = max(2, 1 - math.floor(math.log10(step)))
    return round(float(spot), digits), round(float(y.mean()), digits)


def _utc_offset(network: Network, x: float, y: float, town: Town | None) -> float | None:
    """A new terminal's offset. None beside terminals that have none, which count as one time zone."""
    if not network.geographic or (network.terminals and all(each.utc_offset is None for each in network.terminals)):
        return None
    return town.utc_offset if town else gazetteer().utc_offset_at(y, x)


def move_terminals(document: Document, places: Mapping[str, tuple[float, float]]) -> None:
    moved = (
        replace(t, x=places[t.id][0], y=places[t.id][1]) if t.id in places else t for t in document.network.terminals
    )
    document.edit_network(f"Move {_named(document, frozenset(places))}", document.network.with_terminals(moved))


def rename_terminal(document: Document, id: str, name: str) -> None:
    """Renames a terminal. With no name, it goes by its id."""
    terminals, name = document.network.terminals, name.strip()
    renamed = (replace(each, name=name) if each.id == id and name != each.label else each for each in terminals)
    document.edit_network(f"Rename {_named(document, frozenset({id}))}", document.network.with_terminals(renamed))


def delete_selected(document: Document) -> None:
    if ids := document.selection.terminals:
        kept = (each for each in document.network.terminals if each.id not in ids)
        document.edit_network(f"Delete {_named(document, ids)}", document.network.with_terminals(kept))


def _named(document: Document, ids: frozenset[str]) -> str:
    if len(ids) != 1:
        return format_count(len(ids), "terminal")
    return document.network.terminals[document.network.index[min(ids)]].label
