"""The rules that each pair's route breaks, whatever its freight is on a night."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.model.arrays import Bools, Ints, Longs
from solver.model.broken_rules import BrokenRule, Rule, amount, hour_limit
from solver.nights.routing_table import Routing


class RouteFaults(NamedTuple):
    """Each array follows the pairs that were asked about."""

    number: Longs
    unrouted: Bools
    late: Bools
    explain: Callable[[int, str], BrokenRule]
    """Gives a pair's first fault, in a message that starts with the given words."""


def route_faults(routing: Routing, chosen: Ints) -> RouteFaults:
    pairs, legs, demands = routing.pairs, routing.legs, routing.pairs.demands

    def by_pair(marked: Bools) -> Longs:
        return np.bincount(legs.demand[marked & routing.routed[legs.demand]], minlength=len(demands))[chosen]

    unrouted = ~routing.routed[chosen]
    refused = by_pair((legs.number > 0) & ~pairs.terminals.may_transfer[pairs.lanes.source[legs.lane]]) > 0
    transfers = by_pair(legs.number > 0)
    too_many = transfers > demands.max_transfers[chosen]
    missed = 0 * transfers if routing.leaves is None else by_pair(routing.leaves < legs.free_from(routing.leaves))
    late = routing.late[chosen]

    def explain(place: int, start: str) -> BrokenRule:
        pair = int(chosen[place])
        ends, (limit_rule, limit) = (int(demands.origin[pair]), int(demands.destination[pair])), hour_limit(pairs, pair)
        most = amount(demands.max_transfers[pair])
        causes: list[tuple[object, Rule, str]] = [
            (unrouted[place], "path", "has no route"),
            (refused[place], "terminal_type", "is transferred at an end-of-line terminal"),
            (too_many[place], "max_transfers", f"has {transfers[place]} transfers; its limit is {most}"),
            (missed[place], "departure", "has no departure that it can catch"),
            (late[place], limit_rule, f"arrives late; {limit}"),
        ]
        rule, cause = next((rule, cause) for broken, rule, cause in causes if broken)
        return BrokenRule(rule, f"{start}{pairs.pair_name(*ends)} {cause}.", ends)

    return RouteFaults(missed + unrouted + refused + too_many + late, unrouted, late, explain)
