"""Sorts the state's items without allocating, which inner kernels cannot."""

from solver.kernels.compilation import inner
from solver.timetable.search.state import State


@inner
def sort_items(state: State, count: int) -> None:
    """Shell's sort of the first `count` items, by rising key."""
    items, gap = state.items, 1
    while gap < count // 3:
        gap = 3 * gap + 1
    while gap:
        for place in range(gap, count):
            item = items[place]
            held = item.key, item.quantity, item.volume, item.number, item.opens, item.closes
            while place >= gap and items[place - gap].key > held[0]:
                items[place] = items[place - gap]
                place -= gap
            item = items[place]
            item.key, item.quantity, item.volume, item.number, item.opens, item.closes = held
        gap //= 3
        state.totals[0].work += count // 2
