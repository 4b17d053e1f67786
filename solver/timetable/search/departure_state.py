"""The timetable under search, as records that the kernels change in place.

All that is chosen is each departure's time of day and each leg's departure. Freight always takes the first day on which
it can catch that. Amounts and money are those of one day, and times of day are those of Greenwich.

A search for one night's changes sets `one_night`. Times then run on from day to day, so a departure is that of one day,
and may carry the freight of other nights too.
"""

from typing import NamedTuple

import numpy as np

from solver.annealing.empty_flow import EmptyFlow
from solver.kernels.compilation import inner
from solver.model.arrays import Bools, Ints, Records, record_type

MOST_SHARING = 4
"""More departures than this share a service's minimum of vehicles as this many do."""

LANE = record_type(
    first_departure=np.int32,
    departures=np.int32,  # those with freight on board
    source=np.int32,
    target=np.int32,
    first_step=np.int32,  # of a departure's staircase, or -1 without vehicles
    fullest_first_step=np.dtype((np.int32, MOST_SHARING)),  # under `expected`, of the fullest of 1, 2, ... departures
    minutes_to_end=np.int64,
    minutes_to_transfer=np.int64,
    hours=np.float64,
    unit_cost=np.float64,  # per unit
    max_fill=np.float64,
    cost=np.float64,
    per_quantity=np.float64,  # trailers per unit
    per_volume=np.float64,
    least=np.float64,  # vehicles
    spare_factor=np.float64,  # of the vehicle that makes up the minimum frequency, like the next
    spare_size=np.float64,
    quantity=np.float64,  # this and the next five are sums over its departures
    volume=np.float64,
    factor=np.float64,
    size=np.float64,
    count=np.float64,
    softening=np.float64,
    paid=np.float64,  # this and the next two allow for the minimum frequency
    run=np.float64,
    discount=np.float64,
    softness=np.float64,  # see `departure_costs.load_of`
    empties_price=np.float64,  # what one more trailer on it adds to the empties, by their mean prices
    locked_open=np.bool_,
)
DEPARTURE = record_type(
    lane=np.int32,  # -1 while the record is free
    following=np.int32,  # the next departure of its lane, or the next free record
    time=np.int32,
    riders=np.int32,
    rider=np.int32,  # any leg in the ring of those on board
    fixed=np.bool_,
    runs_anyway=np.bool_,  # on one night: for other nights' freight, or for its service's minimum
    least=np.float64,  # on one night: its share of that minimum, where that is above 1
    first_step=np.int32,  # of the staircase for `least`
    quantity=np.float64,
    variance=np.float64,
    volume=np.float64,
    volume_variance=np.float64,
    factor=np.float64,  # of its vehicles, like the next two
    size=np.float64,
    count=np.float64,  # under `expected`, only the one that it must run
    softening=np.float64,  # the money that softening takes off
)
LEG = record_type(
    departure=np.int32,
    demand=np.int32,
    before=np.int32,  # this and the next link the ring of those on board
    after=np.int32,
    usual=np.int32,  # on one night: its departure in the standing timetable, or -1
    held=np.bool_,  # see `boarding.is_held`
)
DEMAND = record_type(
    origin=np.int32,
    destination=np.int32,
    first_leg=np.int32,
    legs=np.int32,  # 0 while it is lifted
    most_legs=np.int32,
    ready=np.int32,
    allowed=np.int64,  # minutes
    max_hours=np.float64,
    quantity=np.float64,
    variance=np.float64,
    volume=np.float64,
    volume_variance=np.float64,
)
ENTRY = record_type(lane=np.int32, start=np.int32, users=np.int32, locked=np.bool_)
TERMINAL = record_type(
    handling_cost=np.float64,
    handling_hours=np.float64,
    transferred=np.float64,
    capacity=np.float64,
    minutes_ahead=np.int32,
    hub_services=np.int32,
    transfers=np.bool_,
)
TOTALS = record_type(
    cost=np.float64,  # line-haul and handling, without softening
    discount=np.float64,
    empties=np.float64,
    pending=np.float64,  # what the trailers not yet balanced will add to `empties`, by their dual prices
    departures=np.int64,
    changes=np.int64,  # entries with freight that differ from the plan given, and legs that are held
    unserved=np.int64,  # fixed departures without freight
    departure_price=np.float64,
    change_price=np.float64,
    unserved_price=np.float64,
    best=np.float64,
    tolerance=np.float64,
    balancings=np.int64,
    saved_at=np.int64,
    work=np.int64,
    logged=np.int64,
    lifted=np.int64,
    records_used=np.int64,
    free_record=np.int64,
    split_lanes=np.int64,
    random=np.uint64,
    reroutes=np.bool_,
    one_night=np.bool_,
    has_vehicles=np.bool_,
    varies=np.bool_,  # trailers are `expected`
    has_empties=np.bool_,  # without them, their prices stay as they were given
    estimates_empties=np.bool_,  # they are balanced between batches only
    unbalanced=np.bool_,
)
LABEL = record_type(cost=np.float64, waited=np.int64, departure=np.int32, parent=np.int32)
STOP = record_type(lane=np.int32, labels=np.int32, chosen_lane=np.int32, chosen_departure=np.int32)
ITEM = record_type(
    key=np.float64,
    quantity=np.float64,
    volume=np.float64,
    number=np.int32,  # a demand's or a leg's
    opens=np.int32,
    closes=np.int32,
    time=np.int32,
)
CHANGE = record_type(kind=np.int32, number=np.int32, before=np.int32)


class State(NamedTuple):
    """A timetable with its loads and running totals."""

    totals: Records
    """One record."""
    terminals: Records
    lanes: Records
    demands: Records
    legs: Records
    """Each demand has room for its `most_legs`."""
    departures: Records
    entries: Records
    """[destination, terminal]"""
    steps: Records
    links: Ints
    """[LANE_TO, source, target] gives the lane, [HUB_SERVICES, source] lists the services to terminals that may
    transfer, and [SPLIT_LANES], read as one row, lists the lanes with several departures."""
    empties: EmptyFlow
    path: Records
    """The stops of the path being tried, and of the best so far."""
    labels: Records
    """[stop, label]"""
    items: Records
    """The demands that a move has lifted, or the legs of the lane that it repacks."""
    journal: Records
    halt: Bools
    """Another thread sets its one flag to end a long batch."""


LANE_TO, HUB_SERVICES, SPLIT_LANES = range(3)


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
