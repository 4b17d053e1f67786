"""The vehicles that a plan runs, and whether weight or volume fills them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.table import Column, ResultTable, select_columns
from ltlgui.analysis.usual_runs import mix_text
from ltlgui.project.vehicles import Vehicle
from solver.model.problem import NONE

FLEET_COLUMNS = "volume", "filled_by", "vehicles", "vehicles_per_day", "usual_runs"
"""The table of services has each of these only where the network uses its rule."""
FILLED_BY = "Weight", "Volume"
_FILLED_BY_HELP = "Which of the two takes the larger share of a trailer, and so decides how many run."


def mix_column(title: str, vehicles: Sequence[Vehicle], counts: NDArray[Any], tip: str = "") -> Column:
    """A column of vehicle mixes, from `counts` by [row, kind]. Few mixes recur in many rows: each is written once."""
    mixes, numbers = np.unique(counts.round(2), axis=0, return_inverse=True)
    return Column(title, numbers.ravel(), [mix_text(vehicles, mix) for mix in mixes.tolist()], tip=tip)


def fleet_columns(costed: CostedPlan, rows: NDArray[Any]) -> ResultTable:
    """The columns on volume, vehicles and varying freight for these lanes, as far as the network uses each."""
    figures, network, table = costed.evaluation, costed.network, {}
    per_period = f"per {network.units.period}"
    if costed.problem.has_volume:
        tip = f"The room that the freight takes, {per_period}."
        table["volume"] = Column("Volume", figures.volume[rows], tip=tip, unit=network.units.volume)
        measure = np.where(figures.load[rows] > 0, figures.filled_by_volume[rows], NONE)
        table["filled_by"] = Column("Fills by", measure, FILLED_BY, tip=_FILLED_BY_HELP)
    if network.vehicles:
        counts, days = figures.vehicles[rows], costed.problem.days
        table["vehicles"] = mix_column("Vehicles", network.vehicles, counts, f"The cheapest mix, {per_period}.")
        if days > 1:
            tip = "The cheapest mix that holds a day's freight."
            table["vehicles_per_day"] = mix_column("Vehicles a day", network.vehicles, counts / days, tip)
    if usual := costed.usual_runs(rows):
        table["usual_runs"] = usual
    return table


def shown_vehicles(table: ResultTable) -> list[str]:
    """The key, if any, under which what a service runs is shown in words: a day's, where days are counted."""
    return [*select_columns(table, "usual_runs", "vehicles_per_day", "vehicles")][:1]
