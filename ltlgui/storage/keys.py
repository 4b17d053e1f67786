"""The keys of the newest format version.

They are listed here, and not taken from the dataclasses, so that the format changes only on purpose. A file may leave
out any key of the options, the settings, a terminal (but for the first three) and the matrices: it takes its default.
"""

OPTIONS = "method", "time_limit", "gap_percent", "iterations", "seed", "threads"
PAPER = "initial_step", "step_factor", "step_interval"
SCENARIO = "name", "geographic", "settings", "terminals", "demand", "lanes", "listed_lanes_only", "locked_next"
SOLUTION = "plan", "fingerprint", "source", "lower_bound", "history", "notes"
TIMETABLE = "plan", "fingerprint", "lower_bound", "fixed", "notes"
ITINERARIES = "origin", "destination", "terminal", "minute"
SETTINGS = (
    *("trailer_capacity", "min_frequency", "cost_per_distance", "distance_unit", "circuity", "speed", "trailers"),
    *("handling_cost", "handling_hours", "empty_cost_factor", "max_transfers", "max_hours"),
    *("days", "service_days", "ready_time", "due_time", "trailer_volume"),
    *("currency", "quantity_unit", "period_name", "volume_unit"),
)
TERMINAL = (
    *("id", "x", "y", "name", "type", "handling_cost", "handling_hours", "transfer_capacity"),
    *("ready_time", "due_time", "utc_offset"),
)
DEMAND = "quantity", "std_dev", "max_hours", "max_transfers", "service_days", "volume"
LANES = (
    *("listed", "distance", "hours", "cost", "capacity", "min_frequency", "lock"),
    *("unit_cost", "max_trailers", "volume", "vehicles"),
)
VEHICLE = "id", "size", "cost_factor"
HISTORY = "freight", "closed"
DATED_FREIGHT = "dates", "origin", "destination", "quantity"
ACCEPTED_NIGHT = "freight", "unit", "basis", "told", "held", "closed_terminals", "closed_lanes"
HUB_STUDY = "scenario", "running_cost", "cases"
HUB_CASE = "terminal", "costs", "lower_bound", "remark", "solution"
READING = "kind", "headings", "columns", "units", "choices", "filters", "matches", "places", "prefixes"
