from collections import defaultdict

import numpy as np
import pytest

from ltlgui.analysis.dock import manifests
from ltlgui.analysis.timed_plan import TimedPlan
from ltlgui.generators import paper_network
from ltlgui.project.posing import pose
from ltlgui.project.scenario import Schedule
from solver import Timetable
from solver.timetable.legs import legs_of
from tests.canvas.scenes import via_hub


@pytest.mark.parametrize("seed", range(5))
def test_a_dock_that_follows_its_sheet_loads_every_demand_as_the_timetable_does(seed):
    scenario = via_hub(paper_network(12, seed)).scenario
    problem, plan = pose(scenario.network), scenario.solution.plan
    legs, demands = legs_of(problem, plan), problem.demands
    minutes = np.random.default_rng(seed).integers(0, 3, len(legs.lane)) * 120 + 480 * legs.number
    ends = demands.origin[legs.demand], demands.destination[legs.demand], problem.lanes.source[legs.lane]
    timed = TimedPlan.costed(scenario.network, problem, Schedule(Timetable(*ends, minutes), plan, ""))
    figures, listing, exceptions = timed.evaluation, defaultdict(list), {}
    for departure, destinations, excepted in manifests(timed, 0):
        for destination in destinations:
            listing[destination].append(departure)
        exceptions |= {(origin, goal): departure for goal, origins in excepted.items() for origin in origins}
    at_hub, on_hand = np.flatnonzero(ends[2] == 0), 19 * 60 + legs.free_from(minutes)
    for leg in at_hub:
        following = min(listing[ends[1][leg]], key=lambda each: (figures.departures.leaves[each] - on_hand[leg]) % 1440)
        assert exceptions.get((ends[0][leg], ends[1][leg]), following) == figures.departure[leg]
    assert figures.valid and 0 < len(exceptions) < 2 / 3 * len(at_hub)
