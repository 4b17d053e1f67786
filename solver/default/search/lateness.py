"""How far the freight through an entry is beyond its limits on hours and transfers."""

from solver.default.search.state import State
from solver.kernels.compilation import inlined, inner
from solver.model.arrays import Record
from solver.model.problem import NONE


@inlined
def demand_lateness(demand: Record, hours: float, legs: int) -> float:
    """The penalty for one demand's path. At least 1 for a broken limit, and more the further off it is, which shows the
    search the way."""
    late = 2.0 - demand.max_hours / hours if hours > demand.max_hours else 0.0
    return late + (1.0 + 0.25 * (legs - demand.max_legs) if legs > demand.max_legs else 0.0)


@inlined
def to_go(state: State, terminal: int, destination: int, next_terminal: int) -> tuple[float, int]:
    """The hours and legs from `terminal` by way of `next_terminal`."""
    entries, lane_hours = state.entries[:, destination], state.hours
    hours, legs, stop = lane_hours[terminal, next_terminal], 1, next_terminal
    while stop != destination:
        hours += state.terminals[stop].handling_hours + lane_hours[stop, entries[stop].next]
        legs += 1
        stop = entries[stop].next
    return hours, legs


@inner
def lateness(state: State, root: int, destination: int, next_terminal: int) -> float:
    """The total lateness of all demands that pass `root`, if it sends them to `next_terminal`."""
    entries, children, terminals = state.entries[:, destination], state.children[:, destination], state.terminals
    lane_hours = state.hours
    hours, legs = to_go(state, root, destination, next_terminal)
    terminals[root].hours_to_go, terminals[root].legs_to_go = hours, legs

    total, stop = 0.0, root
    while True:
        state.totals[0].work += 1
        total += demand_lateness(state.demands[stop, destination], hours, legs)
        if children[stop].first_child != NONE and entries[stop].users:
            stop = children[stop].first_child
        else:
            while stop != root and children[stop].next_sibling == NONE:
                stop = entries[stop].next
            if stop == root:
                return total
            stop = children[stop].next_sibling
        parent = terminals[entries[stop].next]
        hours = parent.hours_to_go + parent.handling_hours + lane_hours[stop, entries[stop].next]
        legs = parent.legs_to_go + 1
        terminals[stop].hours_to_go, terminals[stop].legs_to_go = hours, legs


@inlined
def link_child(state: State, child: int, destination: int, parent: int) -> None:
    children = state.children[:, destination]
    children[child].previous_sibling, children[child].next_sibling = NONE, children[parent].first_child
    if children[parent].first_child != NONE:
        children[children[parent].first_child].previous_sibling = child
    children[parent].first_child = child


@inlined
def unlink_child(state: State, child: int, destination: int, parent: int) -> None:
    children = state.children[:, destination]
    previous_sibling, next_sibling = children[child].previous_sibling, children[child].next_sibling
    if previous_sibling == NONE:
        children[parent].first_child = next_sibling
    else:
        children[previous_sibling].next_sibling = next_sibling
    if next_sibling != NONE:
        children[next_sibling].previous_sibling = previous_sibling
