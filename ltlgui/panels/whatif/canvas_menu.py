"""The what-if entries of the canvas's context menu."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtWidgets import QMenu

from ltlgui.panels.text import menu_text
from ltlgui.panels.whatif.editor import WITHOUT_TRANSFERS, OfferedChange, WhatIfEditor
from ltlgui.project.matrices import Lock
from ltlgui.project.posing import candidate_lanes, lane_distances

MOST_LISTED = 15


def add_what_if_actions(editor: WhatIfEditor, menu: QMenu, ask_why: Callable[[], object]) -> None:
    selection = editor.document.selection
    terminal = None
    if selection.lane:
        for change in editor.lane_changes(*selection.lane):
            _add(editor, menu, change)
        if selection.destination and editor.next_of(selection.lane[0], selection.destination) == selection.lane[1]:
            terminal = selection.lane[0]
    elif len(selection.terminals) == 1:
        terminal = min(selection.terminals)
        if editor.transfers_freight(terminal):
            menu.addAction(WITHOUT_TRANSFERS, partial(editor.hub_comparison_wanted.emit, terminal))
        _add(editor, menu, editor.type_change(terminal))
        unserved = [each for each in _neighbours(editor, terminal) if not editor.is_served(terminal, each)]
        if unserved:
            opening = menu.addMenu("Open a service to")
            for target in unserved[:MOST_LISTED]:
                _add(editor, opening, editor.lane_changes(terminal, target)[0], editor.label(target))
    else:
        for change in editor.type_changes(selection.terminals):
            _add(editor, menu, change)
    if terminal and selection.destination not in (None, terminal) and editor.document.shown:
        _add_entry_actions(editor, menu, terminal, str(selection.destination))
        menu.addAction("Why this way?", ask_why)


def _add_entry_actions(editor: WhatIfEditor, menu: QMenu, terminal: str, destination: str) -> None:
    network, present = editor.document.network, editor.next_of(terminal, destination)
    neighbours = _neighbours(editor, terminal)
    hubs = [each for each in neighbours if network.terminals[network.index[each]].type == "breakbulk"]
    hubs.sort(key=lambda each: not editor.is_served(terminal, each))
    listed = {destination, present, *hubs[:MOST_LISTED]}
    menu.addSeparator()
    sending = menu.addMenu(menu_text(f"Send freight for {editor.label(destination)} to"))
    for next_terminal in (each for each in neighbours if each in listed):
        text = editor.label(next_terminal) + " (direct)" * (next_terminal == destination)
        action = sending.addAction(menu_text(text), partial(editor.send, terminal, destination, next_terminal))
        action.setCheckable(True)
        action.setChecked(next_terminal == present)
    if present or (terminal, destination) in network.locked_next:
        lock = editor.lock_change(terminal, destination)
        _add(editor, menu, lock, f"{lock.verb} the next terminal for {editor.label(destination)}")


def _neighbours(editor: WhatIfEditor, terminal: str) -> list[str]:
    """The terminals that a candidate lane leads to, unless it is locked closed, the nearest first."""
    network = editor.document.network
    place = network.index[terminal]
    targets = np.flatnonzero(candidate_lanes(network)[place] & (network.lanes.lock[place] != Lock.CLOSED))
    distances = lane_distances(network, (np.full_like(targets, place), targets))
    return [network.ids[each] for each in targets[np.argsort(distances, kind="stable")]]


def _add(editor: WhatIfEditor, menu: QMenu, change: OfferedChange, text: str = "") -> None:
    menu.addAction(menu_text(text or change.verb), partial(editor.make, change))
