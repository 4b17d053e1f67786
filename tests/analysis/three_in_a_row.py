"""A, B and C lie in a row, 100 apart, and a trailer holds 10. Its nights can be costed by hand."""

import datetime
from dataclasses import replace

import numpy as np

from ltlgui.project.history import DatedFreight, History
from ltlgui.project.network import Network, Terminal
from ltlgui.project.nightly import planned_for_nights
from ltlgui.project.scenario import Project, Scenario, Solution
from ltlgui.project.settings import Settings
from solver import Plan

MONDAY = datetime.date(2026, 1, 5)
A, B, C = range(3)
DIRECT = Plan(np.array([[-1, B, C], [A, -1, C], [A, B, -1]]))
VIA_B = Plan(np.array([[-1, B, B], [A, -1, C], [B, B, -1]]))


def working_days(count):
    return [MONDAY + datetime.timedelta(7 * (night // 5) + night % 5) for night in range(count)]


def in_a_row(far, near=None, **settings):
    """`far` is each night's freight from A to C. A to B and B to C each have `near`, or else 4 a night."""
    near, dates = near or [4] * len(far), working_days(len(far))
    origins, destinations = (np.repeat(ends, len(far)) for ends in ((A, A, B), (C, B, C)))
    freight = DatedFreight.from_rows(dates * 3, origins, destinations, [*far, *near, *near])
    network = Network(settings=Settings(trailer_capacity=10, currency="$", quantity_unit="lb", speed=100))
    network = network.with_terminals(Terminal(id, 100.0 * place, 0.0) for place, id in enumerate("ABC"))
    network = planned_for_nights(replace(network, history=History(freight)))
    return replace(network, settings=replace(network.settings, **settings))


def planned(network, plan=VIA_B, name="Base", source="auto"):
    return Scenario(name, network, Solution(plan, network.fingerprint, source))


def with_today(network, ours=VIA_B, todays=DIRECT):
    return Project((planned(network, ours), planned(network, todays, "Today", "imported")), today="Today")
