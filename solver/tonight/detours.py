"""A first plan that goes round closed lanes, with little late freight. The search then makes it cheap."""

import numpy as np

from solver.model.arrays import Bools
from solver.model.broken_rules import is_late
from solver.model.flows import follow_freight
from solver.model.plan import Plan
from solver.model.problem import NONE, Problem
from solver.nights.route_trees import RouteTrees
from solver.nights.routing_table import Routing
from solver.tonight.standing import Standing

_MOST_REPAIRS = 4


def plan_around(standing: Standing, tonight: Problem, closed: Bools) -> Plan:
    """The routing table without these lanes. Only entries that used one change, or that would make freight late."""
    pairs, lanes, plan = standing.routing.pairs, tonight.lanes, standing.routing.plan
    if not closed.any():
        return plan
    demands, excused = tonight.demands, _breaks_limit(tonight, plan)
    plan = RouteTrees(pairs, Plan(np.where(closed[pairs.lanes_of(plan.next)], NONE, plan.next))).grown(
        standing.services, ~closed
    )
    for attempt in range(_MOST_REPAIRS):
        if not (late := _breaks_limit(tonight, plan) & ~excused).any():
            break
        # First the origin looks for another way. Then each terminal on the path takes the quickest.
        legs, following = Routing.given(tonight, plan, None).legs, plan.next.copy()
        blamed = late[legs.demand] & ((legs.number == 0) | (attempt > 0))
        following[lanes.source[legs.lane[blamed]], demands.destination[legs.demand[blamed]]] = NONE
        plan = RouteTrees(pairs, Plan(following)).grown(standing.services, ~closed, quickest=attempt > 0)
    return plan


def _breaks_limit(problem: Problem, plan: Plan) -> Bools:
    flows, demands = follow_freight(problem, plan), problem.demands
    too_long = is_late(problem, flows.hours) | (flows.legs - 1 > demands.max_transfers)
    return too_long & (flows.last_stop == demands.destination)
