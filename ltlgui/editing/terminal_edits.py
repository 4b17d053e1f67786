"""Adding, moving, renaming and deleting terminals, for the canvas and the tables. Each is one undo step."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import count

from ltlgui.analysis.figures import format_count
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.project.network import Terminal


def add_terminal(document: Document, x: float, y: float) -> None:
    network = document.network
    taken = {*network.ids, *(each.name for each in network.terminals)}
    id = next(id for number in count(len(network.terminals) + 1) if (id := f"T{number}") not in taken)
    with document.telling_refusal():
        document.edit_network(f"Add {id}", network.with_terminals([*network.terminals, Terminal(id, x, y)]))
        document.select(Selection(frozenset({id})))


def move_terminals(document: Document, places: Mapping[str, tuple[float, float]]) -> None:
    moved = (
        replace(t, x=places[t.id][0], y=places[t.id][1]) if t.id in places else t for t in document.network.terminals
    )
    document.edit_network(f"Move {_named(document, frozenset(places))}", document.network.with_terminals(moved))


def rename_terminal(document: Document, id: str, name: str) -> None:
    """With no name, a terminal goes by its id."""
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
