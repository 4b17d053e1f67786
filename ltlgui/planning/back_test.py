"""Plans tonight's changes for each night of a history in turn, and replays what they would have saved."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass

from ltlgui.project.history import DatedFreight
from solver.nights.replay import Replay, replay
from solver.nights.routing_table import Routing
from solver.tonight.night import night_of
from solver.tonight.search import find_changes
from solver.tonight.standing import Standing


@dataclass(frozen=True, eq=False)
class BackTest:
    standing: Replay
    changed: Replay
    promised: float
    """What the nights' lists said that they would save, per period."""
    changes_a_night: float

    @property
    def saving(self) -> float:
        """Per period."""
        return self.standing.cost - self.changed.cost


def back_test(
    standing: Standing,
    nights: DatedFreight,
    history: DatedFreight | None,
    seconds_a_night: float,
    *,
    threshold: float | None = None,
    max_changes: int | None = None,
    seed: int = 0,
    stopped: Callable[[], bool] = lambda: False,
    on_progress: Callable[[int], None] = lambda nights_done: None,
) -> BackTest | None:
    """Accepts every change. A night knows the nights before it, and of the history all but the coming week.

    It needs the timetable's kernels. None if it was stopped.
    """
    changes: dict[datetime.date, Routing] = {}
    promised, count = 0.0, 0
    for date in nights.dates:
        night = night_of(standing, nights, date, history=history, changes=changes)
        found = find_changes(
            night, seconds_a_night, threshold=threshold, max_changes=max_changes, seed=seed, stopped=stopped
        )
        if stopped():
            return None
        routing = found.routing()
        changes[date] = Routing.given(standing.routing.pairs, routing.plan, routing.timetable)
        promised, count = promised + found.saving(), count + sum(len(each.changes) for each in found.proposals)
        on_progress(len(changes))
    before, after = (
        replay(standing.problem, standing.routing, standing.services, nights, each) for each in ({}, changes)
    )
    return BackTest(before, after, promised * standing.problem.days / len(changes), count / len(changes))
