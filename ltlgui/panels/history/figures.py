"""All that the History page shows of a plan, worked out in one go off the GUI thread."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ltlgui.analysis.formatting import shown_difference
from ltlgui.analysis.night_tables import lane_grid, limits_table, nights_table, paired, terminal_grid, weeks_table
from ltlgui.analysis.replayed_cost import ReplayedCost, Replayer
from ltlgui.analysis.saving import Saving
from ltlgui.analysis.table import ResultTable
from ltlgui.project.scenario import Project


class HistoryFigures(NamedTuple):
    cost: ReplayedCost
    saving: Saving | None
    nights: ResultTable
    weeks: ResultTable
    lanes: list[ResultTable]
    """In standard trailers, and then for each kind of vehicle, like `terminals`."""
    terminals: list[ResultTable]
    limits: ResultTable

    @classmethod
    def of(cls, project: Project, replayer: Replayer) -> "HistoryFigures":
        """The current scenario must have a history and a plan."""
        saving = Saving.against_standing(project, replayer) or Saving.of(project, replayer)
        # Every figure on the page has the saving's basis, or the rows would not add up.
        scenario = replace(project.scenario, schedule=None) if saving and not saving.timed else project.scenario
        cost = ReplayedCost.of(scenario, replayer)
        assert cost is not None
        replayed, kinds = cost.replayed, [None, *range(len(project.scenario.network.vehicles))]
        lanes, terminals = ([paired(grid(replayed, kind)) for kind in kinds] for grid in (lane_grid, terminal_grid))
        weeks = _reconciled(weeks_table(saving)) if saving else {}
        return cls(
            cost, saving, _reconciled(nights_table(replayed, saving)), weeks, lanes, terminals, limits_table(replayed)
        )

    @staticmethod
    def inputs(project: Project) -> list[object]:
        """The objects that `of` reads."""
        scenarios = project.scenario, *project.scenarios
        return [project.todays_plan, *(part for s in scenarios for part in (s.network, s.solution, s.schedule))]


def _reconciled(table: ResultTable) -> ResultTable:
    """Each saving as the difference of the two costs that are shown, which rounding would put out by one."""
    if "saving" not in table:
        return table
    saved = np.array([*map(shown_difference, table["todays_cost"].values, table["cost"].values)], float)
    return table | {"saving": replace(table["saving"], values=saved)}
