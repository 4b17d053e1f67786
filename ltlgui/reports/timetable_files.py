"""The columns of a timetable's exported tables. Programs rely on their keys and their order, so add only at the end."""

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.analysis.table import Column
from ltlgui.analysis.timed_plan import TimedPlan
from ltlgui.analysis.timetable_tables import clock_text, departures_table, itineraries_table
from ltlgui.project.errors import InputError
from ltlgui.reports.table import FileTable, file_table
from solver.timetable.itineraries import DAY


def departures_file(timed: TimedPlan, names: bool = True) -> FileTable:
    """Times are texts such as 01:30, which every program reads alike."""
    departures, table = timed.evaluation.departures, departures_table(timed)
    for key in ("leaves", "arrives"):
        table[key] = Column.of_texts(key, [*map(clock_text, getattr(departures, key).tolist())])
    table["days_later"] = Column("Days later", departures.arrives // DAY)
    return file_table("Departures", table, timed.network.ids, timed.network.labels if names else ())


def itineraries_file(timed: TimedPlan) -> FileTable:
    return file_table("Itineraries", itineraries_table(timed.network, timed.schedule.timetable), timed.network.ids)


def timed_plan(costed: CostedPlan) -> TimedPlan:
    if costed.timed is None:
        raise InputError(
            "The plan has no timetable, or it is out of date. Make one in the window, or by ltlgui schedule."
        )
    return costed.timed
