"""One night of a replay, as the map shows it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.formatting import format_amount, format_count, format_date, format_measure, format_share
from ltlgui.analysis.replayed_plan import ReplayedPlan
from ltlgui.analysis.usual_runs import mix_text
from solver.model.arrays import Floats


@dataclass(frozen=True, eq=False)
class ReplayedNight:
    standing: CostedPlan
    replayed: ReplayedPlan
    number: int

    @cached_property
    def costed(self) -> CostedPlan:
        """The plan with this night's services, loads, trailers and transfers. Its other figures are the period's."""
        replay = self.replayed.replay

        def by_lane(amounts: Floats) -> Floats:
            every = np.zeros(len(replay.problem.lanes))
            every[replay.lanes] = amounts[self.number]
            return every

        trailers, fill = by_lane(replay.trailers), by_lane(replay.fill)
        figures = replace(
            self.standing.evaluation,
            services=np.flatnonzero(trailers).astype(np.int32),
            load=by_lane(replay.load),
            trailers=trailers,
            utilisation=np.divide(fill, trailers, out=np.zeros(len(fill)), where=trailers > 0),
            lane_cost=by_lane(replay.lane_cost),
            empty_trailers=np.zeros(len(trailers)),
            transferred=replay.transferred[self.number],
        )
        # The replay is at the present inputs, so its colours are not dulled as an old plan's are.
        return replace(self.standing, evaluation=figures, schedule=None, out_of_date=False)

    @cached_property
    def most_trailers(self) -> float:
        """On any lane and night. With one scale for all nights, a heavy one looks heavy."""
        return float(self.replayed.replay.trailers.max(initial=0))

    @property
    def title(self) -> str:
        trailers = self.replayed.replay.trailers.sum(axis=1)
        count, mean = format_count(round(trailers[self.number]), "trailer"), f"{trailers.mean():,.0f}"
        return f"{format_date(self.replayed.nights.dates[self.number])}: {count}; the mean is {mean}"

    def describe_lane(self, source: int, target: int) -> list[str]:
        replay, network, figures = self.replayed.replay, self.replayed.network, self.costed.evaluation
        lines = [format_date(replay.dates[self.number])]
        if (lane := replay.problem.lane_index[source, target]) not in figures.services:
            return [*lines, "Nothing runs"]
        runs = replay.vehicles[self.number, np.searchsorted(replay.lanes, lane)].tolist()
        return [
            *lines,
            f"Load: {format_measure(figures.load[lane], network.units.quantity)}",
            f"Vehicles: {mix_text(network.vehicles, runs)}"
            if network.vehicles
            else f"Trailers: {format_amount(runs[0])}",
            f"Utilisation: {format_share(figures.utilisation[lane])}",
            f"Cost: {format_measure(figures.lane_cost[lane], network.units.money)}",
        ]

    def sent_and_received(self, place: int) -> tuple[float, float]:
        nights = self.replayed.nights
        quantity = nights.quantity[self.number]
        return float(quantity[nights.origin == place].sum()), float(quantity[nights.destination == place].sum())
