"""The tables of a replay: its nights and weeks, the trailers needed on each weekday, and the limits passed."""

import datetime
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ltlgui.analysis.formatting import format_amount, format_count, format_percent
from ltlgui.analysis.network_tables import lane_ends
from ltlgui.analysis.replayed_plan import ReplayedPlan
from ltlgui.analysis.saving import Saving
from ltlgui.analysis.table import Column, ResultTable, largest_first, with_rows
from ltlgui.project.operating_days import WEEKDAYS
from solver.model.arrays import Floats
from solver.model.problem import NONE

USUAL, ENOUGH = 0.5, 0.9
"""The shares of a weekday's nights on which the two counts of a grid suffice."""
ALL_TERMINALS = "All terminals"
LIMITS = "Trailer loads", "Transfers"
_COST_HELP = "Line-haul, handling, and an equal share of the empties, which are balanced over all nights together."


def nights_table(replayed: ReplayedPlan, saving: Saving | None = None) -> ResultTable:
    """A row for each night. With a saving, it is of the replay that the saving compares, so that each row adds up."""
    replayed = saving.ours if saving else replayed
    replay, units = replayed.replay, replayed.network.units
    trailers = replay.trailers.sum(axis=1)
    full = np.divide(replay.fill.sum(axis=1), trailers, out=np.zeros(len(trailers)), where=trailers > 0)
    table = _night_columns(replay.dates, np.arange(len(replay.dates))) | {
        "freight": Column("Freight", replayed.nights.quantity.sum(axis=1), unit=units.quantity, tip="Picked up."),
        "trailers": Column("Trailers", trailers, tip="Loaded trailers. A vehicle counts by its size."),
        "utilisation": Column.of_shares("Utilisation", full, tip="How full they are."),
        "line_haul": Column("Line-haul", replay.line_haul_by_night, unit=units.money),
        "handling": Column("Handling", replay.handling_by_night, unit=units.money),
        "cost": Column("Cost", replay.cost_by_night, unit=units.money, tip=_COST_HELP),
    }
    if saving:
        table |= _against(saving, replay.cost_by_night, saving.todays.replay.cost_by_night)
    for key, title, late in (("late", "Late", replay), ("todays_late", "Late today", saving and saving.todays.replay)):
        if late and late.late.any():
            table[key] = Column(title, late.late, unit=units.quantity, tip="Picked up on this night, and late.")
    return table


def runs_table(replayed: ReplayedPlan, night: int) -> ResultTable:
    """A row for each lane that runs on one night, the dearest first."""
    replay, network, lanes = replayed.replay, replayed.network, replayed.replay.problem.lanes
    run = np.flatnonzero(replay.trailers[night])
    trailers, ends = replay.trailers[night, run], (lanes.source[replay.lanes[run]], lanes.target[replay.lanes[run]])
    table = lane_ends(network, ends) | {"trailers": Column("Trailers", trailers, tip="A vehicle counts by its size.")}
    for kind, each in enumerate(network.vehicles):
        table[f"vehicle_{kind}"] = Column(each.id, replay.vehicles[night, run, kind])
    table |= {
        "load": Column("Load", replay.load[night, run], unit=network.units.quantity),
        "utilisation": Column.of_shares("Utilisation", replay.fill[night, run] / trailers),
        "cost": Column("Line-haul", replay.lane_cost[night, run], unit=network.units.money),
    }
    return with_rows(table, largest_first(replay.lane_cost[night, run]))


def weeks_table(saving: Saving) -> ResultTable:
    weeks, money = saving.weeks, saving.scenario.network.units.money
    return {
        "week": Column.of_texts("Week of", [monday.isoformat() for monday in weeks.mondays], tip="Its Monday."),
        "nights": Column("Nights", weeks.nights),
        "cost": Column("Cost", weeks.cost, unit=money, tip=_COST_HELP),
        **_against(saving, weeks.cost, weeks.todays_cost),
    }


def _against(saving: Saving, cost: Floats, todays: Floats) -> ResultTable:
    money, name = saving.scenario.network.units.money, saving.against.removeprefix("the ").capitalize()
    share = np.divide(todays - cost, todays, out=np.zeros(len(cost)), where=todays > 0)
    return {
        "todays_cost": Column(name, todays, unit=money, tip=_COST_HELP),
        "saving": Column("Saving", todays - cost, unit=money),
        "saving_share": Column("Share saved", share, style="share", show=lambda percent: format_percent(percent, 1)),
    }


def _night_columns(dates: Sequence[datetime.date], nights: NDArray[np.intp]) -> ResultTable:
    return {
        "date": Column("Night", nights, [date.isoformat() for date in dates]),
        "weekday": Column("Day", np.array([date.weekday() for date in dates])[nights], [day[:3] for day in WEEKDAYS]),
    }


def lane_grid(replayed: ReplayedPlan, kind: int | None = None) -> ResultTable:
    """What each lane needs on each weekday, the busiest first: one kind of vehicle, or all in standard trailers."""
    counts, lanes = _counts(replayed, kind), replayed.replay.problem.lanes
    ends = lanes.source[replayed.replay.lanes], lanes.target[replayed.replay.lanes]
    return _busiest_first(lane_ends(replayed.network, ends) | _by_weekday(replayed.nights.dates, counts), counts)


def terminal_grid(replayed: ReplayedPlan, kind: int | None = None) -> ResultTable:
    """Like `lane_grid`, for all that leaves each terminal. The first row is the whole network.

    Lanes seldom peak on the same night, so a total that suffices is less than the sum of its lanes'.
    """
    replay, labels = replayed.replay, (ALL_TERMINALS, *replayed.network.distinct_labels)
    counts, totals = _counts(replayed, kind), np.zeros((len(replay.dates), len(labels)))
    np.add.at(totals.T, 1 + replay.problem.lanes.source[replay.lanes], counts.T)
    totals[:, 0] = totals.sum(axis=1)
    names = {"terminal": Column.of_texts("Terminal", labels)}
    return _busiest_first(names | _by_weekday(replay.dates, totals), totals)


def grid_caption(replayed: ReplayedPlan) -> str:
    """What the two counts of a grid are, and what they rest on."""
    most = int(np.bincount([date.weekday() for date in replayed.nights.dates]).max())
    weeks = format_count(most, "week")
    enough = f"the most seen in {weeks}" if most < 10 else f"enough 9 times in 10 over {weeks}"
    return f"Usual trailers / {enough}, {'with' if replayed.timed else 'without'} a timetable"


def paired(grid: ResultTable) -> ResultTable:
    """A grid for reading, with one column for each weekday: "2 / 3", or "2" where the usual count suffices."""
    table = {key: column for key, column in grid.items() if column.labels is not None}
    for day in (day for day in WEEKDAYS if _key("usual", day) in grid):
        both = np.column_stack([grid[_key(count, day)].values for count in ("usual", "enough")]).round(1)
        pairs, numbers = np.unique(both, axis=0, return_inverse=True)
        texts = [f"{usual:,g}" + f" / {enough:,g}" * (enough != usual) for usual, enough in pairs.tolist()]
        tip = f"Usually needed on {day}s / enough on nine {day}s in ten."
        table[day.lower()] = Column(day[:3], numbers.ravel(), texts, tip=tip, to_the_right=True)
    return table


def _counts(replayed: ReplayedPlan, kind: int | None) -> Floats:
    return replayed.replay.trailers if kind is None else replayed.replay.vehicles[:, :, kind]


def _key(count: str, day: str) -> str:
    return f"{count}_{day.lower()}"


def _by_weekday(dates: Sequence[datetime.date], counts: Floats) -> ResultTable:
    weekdays, table = np.array([date.weekday() for date in dates]), ResultTable()
    for number in np.unique(weekdays).tolist():
        day = WEEKDAYS[number]
        usual, enough = np.quantile(counts[weekdays == number], (USUAL, ENOUGH), axis=0, method="inverted_cdf")
        table[_key("usual", day)] = Column(f"{day[:3]}, usual", usual, tip=f"Enough on half of the {day}s.")
        table[_key("enough", day)] = Column(f"{day[:3]}, 9 in 10", enough, tip=f"Enough on nine {day}s in ten.")
    return table


def _busiest_first(table: ResultTable, counts: Floats) -> ResultTable:
    return with_rows(table, largest_first(counts.sum(axis=0)))


def limits_table(replayed: ReplayedPlan) -> ResultTable:
    """A row for each night on which a lane or a hub passes a night's share of its limit. A hub has no "To"."""
    replay, problem = replayed.replay, replayed.replay.problem
    (lane_nights, columns), (hub_nights, hubs) = np.nonzero(replay.lanes_over_limit), np.nonzero(replay.hubs_over_limit)
    lanes, nights = replay.lanes[columns], np.concatenate([lane_nights, hub_nights])
    sources = np.concatenate([problem.lanes.source[lanes], hubs])
    ends = lane_ends(replayed.network, (sources, np.append(problem.lanes.target[lanes], np.full(len(hubs), NONE))))
    amount = np.concatenate([replay.fill[lane_nights, columns], replay.transferred[hub_nights, hubs]])
    limit = (
        np.concatenate([problem.lanes.max_trailers[lanes], problem.terminals.transfer_capacity[hubs]]) / problem.days
    )
    over = np.divide(amount - limit, limit, out=np.full(len(limit), np.nan), where=limit > 0)
    table = _night_columns(replay.dates, nights) | {
        "from": replace(ends["from"], title="At"),
        "to": ends["to"],
        "limited": Column("Limit on", np.repeat([0, 1], [len(lanes), len(hubs)]), LIMITS),
        "amount": Column("That night", amount, show=format_amount),
        "limit": Column("Limit", limit, show=format_amount, tip="The period's limit, divided by its operating days."),
        "excess": Column.of_shares("Over by", over),
    }
    return with_rows(table, np.argsort(nights, kind="stable"))
