"""A plan on a history's nights: what views and reports show of a replay."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass

from ltlgui.project.errors import InputError
from ltlgui.project.network import Network
from ltlgui.project.posing import pose, pose_every_pair
from ltlgui.project.scenario import Scenario
from solver import Plan, Timetable
from solver.nights.dated_freight import DatedFreight
from solver.nights.replay import Replay, replay
from solver.nights.routing_table import Routing, routing_table


@dataclass(frozen=True, eq=False)
class ReplayedPlan:
    network: Network
    nights: DatedFreight
    routing: Routing
    """The plan and its timetable, with a route for every pair."""
    replay: Replay

    @property
    def timed(self) -> bool:
        return self.routing.leaves is not None

    @property
    def late(self) -> float:
        """The freight that arrives late in a period."""
        return float(self.network.settings.days * self.replay.late.mean())

    @classmethod
    def of(cls, scenario: Scenario) -> "ReplayedPlan | None":
        """Replays the scenario's plan on its history, if it has both, and with its timetable if that is up to date.

        Raises a `ProblemError` if the network cannot be posed.
        """
        network = scenario.network
        if scenario.solution is None or network.history is None:
            return None
        timetable = scenario.schedule.timetable if scenario.schedule and scenario.is_timed else None
        return cls.costed(network, network.history.nights, scenario.solution.plan, timetable)

    @classmethod
    def costed(
        cls,
        network: Network,
        nights: DatedFreight,
        plan: Plan,
        timetable: Timetable | None = None,
        changes: Mapping[datetime.date, tuple[Plan, Timetable]] | None = None,
        *,
        mend: bool = True,
    ) -> "ReplayedPlan":
        """`changes` gives some dates a plan and a timetable of their own. `mend` is that of `routing_table`."""
        if not nights.dates:
            raise InputError("The history has no nights, so there is nothing to replay.")
        problem, pairs = pose(network), pose_every_pair(network)
        routing = routing_table(problem, pairs, plan, timetable, mend=mend)
        own = {date: Routing.given(pairs, *each) for date, each in (changes or {}).items()}
        services = Routing.given(pairs, plan, None).services_for(problem)
        return cls(network, nights, routing, replay(problem, routing, services, nights, own))
