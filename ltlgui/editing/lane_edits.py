"""Listing candidate lanes and taking them off the list, for the map. Each is one undo step."""

from dataclasses import replace

import numpy as np

from ltlgui.analysis.plan_tables import lanes_run
from ltlgui.analysis.service_filter import lane_mask
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.project.matrices import Lock


def add_lane(document: Document, first: str, second: str, keep_plan: bool = False) -> None:
    """Lists a lane both ways, and opens it again if it was locked closed.

    Where every pair was a candidate, this lane starts a list, with the lanes that the plan runs if `keep_plan`.
    """
    network, shown = document.network, document.shown
    lanes, ends = network.lanes, network.places((first, second))
    if not network.listed_lanes_only:
        listed = np.zeros_like(lanes.listed)
        if keep_plan and shown is not None:
            run = lanes_run(shown)
            listed = lane_mask(len(listed), shown.problem.lanes.source[run], shown.problem.lanes.target[run])
        lanes = replace(lanes, listed=listed)
    locks = lanes.lock[ends, ends[::-1]]
    lanes = lanes.with_cells(ends, ends[::-1], listed=True, lock=np.where(locks == Lock.CLOSED, Lock.FREE, locks))
    changed = replace(network, lanes=lanes, listed_lanes_only=True)
    if changed != network:
        document.edit_network(f"Add the lane {network.pair_name(*ends)}", changed)
    document.select(Selection(lane=(first, second)))


def is_listed(document: Document, lane: tuple[str, str] | None) -> bool:
    network = document.network
    return lane is not None and network.listed_lanes_only and bool(network.lanes.listed[*network.places(lane)])


def remove_selected_lane(document: Document, both_ways: bool) -> None:
    """Takes the lane off the list. It keeps its distance, cost and other values for later."""
    network, lane = document.network, document.selection.lane
    if lane is None or not is_listed(document, lane):
        return
    ends, directions = network.places(lane), 1 + both_ways
    lanes = network.lanes.with_cells(ends[:directions], ends[::-1][:directions], listed=False)
    document.edit_network(f"Remove the lane {network.pair_name(*ends)}", replace(network, lanes=lanes))
    document.select(Selection())
