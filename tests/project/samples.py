"""For each format version, a project that uses every feature. Its fixture holds the same."""

import datetime
import math
from dataclasses import replace
from pathlib import Path

from ltlgui.project.accepted_nights import AcceptedNight, Closures
from ltlgui.project.history import DatedFreight, History
from ltlgui.project.matrices import Lock
from ltlgui.project.network import Network, Terminal
from ltlgui.project.readings import SavedReading
from ltlgui.project.scenario import HubCase, Project, SavedHubStudy, Scenario, Schedule, Solution
from ltlgui.project.settings import Settings, SolverOptions
from ltlgui.project.vehicles import Vehicle
from solver import PaperMethod, Plan, Timetable
from solver.running.progress import HistoryPoint
from solver.timetable.itineraries import DepartureTime

VERSION_1 = Path(__file__).parent / "fixtures" / "version-1.ltlplan"
VERSION_2 = VERSION_1.with_name("version-2.ltlplan")
VERSION_3 = VERSION_1.with_name("version-3.ltlplan")


def pacific_network():
    """Every setting and every column, awkward ids and names, and a lane across the date line."""
    settings = Settings(100.0, 2.0, 1.5, "mi", 1.1, 400.0, "expected", 0.25, 3.0, 0.8, 2, 96.0)
    network = Network(geographic=True, settings=settings, listed_lanes_only=True).with_terminals(
        [
            Terminal("007", 139.69, 35.69, "東京", "end_of_line"),
            Terminal("NA", -157.86, 21.31, "=1+1", "breakbulk", 0.1 + 0.2, 2.5, 900.0),
            Terminal('a,"b', -46.63, -23.55, "São Paulo <b>A&B"),
            Terminal("=X", 174.76, -36.85, type="end_of_line"),
        ]
    )
    demand = network.demand.with_cells([0, 0, 2, 3], [2, 3, 0, 2], quantity=[120.5, 30, 1 / 3, 60])
    demand = demand.with_cells(0, 2, std_dev=12.5, max_hours=80, max_transfers=1)
    lanes = network.lanes.with_cells([0, 1, 1, 2, 1, 3, 0, 3], [1, 0, 2, 1, 3, 1, 3, 0], listed=True)
    lanes = lanes.with_cells(0, 1, distance=3900, hours=9.5, cost=5000, capacity=150, min_frequency=0)
    lanes = lanes.with_cells(1, 3, cost=0).with_cells([3, 0], [0, 3], lock=[Lock.OPEN, Lock.CLOSED])
    return replace(network, demand=demand, lanes=lanes, locked_next={("007", 'a,"b'): "NA"})


def pacific_scenario():
    network = pacific_network()
    plan = Plan([[-1, -1, 1, 1], [0, -1, 2, 3], [1, -1, -1, -1], [-1, -1, 1, -1]])
    history = HistoryPoint(0.0, math.inf, 0.0), HistoryPoint(0.5, 130000.5, 90000.0)
    return Scenario("Base", network, Solution(plan, network.fingerprint, "auto", 90000.0, history, ("A note.",)))


def full_project():
    base = pacific_scenario()
    busier = replace(base.network, demand=replace(base.network.demand, quantity=base.network.demand.quantity * 1.1))
    plane = Network().with_terminals([Terminal("A", 0.0, -2.5), Terminal("B", 1e6, 3.0)])
    scenarios = (
        base,
        replace(base.with_network(busier), name="Demand +10%"),
        *(
            Scenario(source, base.network, Solution(base.solution.plan, base.network.fingerprint, source))
            for source in ("paper", "by_hand", "imported", "baseline")
        ),
        Scenario("Unfinished", plane),
        Scenario("Empty"),
    )
    options = SolverOptions(
        "paper", 12.5, 0.5, 1000, 7, 2, PaperMethod(initial_step=1.5, step_factor=0.8, step_interval=20)
    )
    return Project(scenarios, "Demand +10%", "imported", options)


def daily_network():
    """The Pacific network with every field that version 2 added."""
    network = pacific_network()
    settings = replace(network.settings, days=5, service_days=4, ready_time="18:30", due_time="09:00")
    settings = replace(settings, currency="€", quantity_unit="kg", period_name="week")
    clocks = (
        {"utc_offset": 9.0, "ready_time": "21:15"},
        {"utc_offset": -10.0},
        {"due_time": "24:00"},
        {"utc_offset": 12.75},
    )
    network = network.with_terminals(replace(t, **clock) for t, clock in zip(network.terminals, clocks, strict=True))
    lanes = network.lanes.with_cells(0, 1, unit_cost=2.5, max_trailers=1.5).with_cells(1, 2, unit_cost=0)
    return replace(network, settings=settings, demand=network.demand.with_cells(0, 2, service_days=2), lanes=lanes)


def daily_scenario():
    network = daily_network()
    solution = replace(pacific_scenario().solution, fingerprint=network.fingerprint)
    timetable = Timetable([0, 0, 3], [2, 2, 2], [0, 1, 3], [0, 765, 15])
    fixed, notes = frozenset({DepartureTime(0, 1, 1275)}), ("A note.",)
    return Scenario(
        "Daily", network, solution, Schedule(timetable, solution.plan, network.fingerprint, 9.5, fixed, notes)
    )


def fleet_scenario():
    """Volumes, one of them blank, and vehicles with awkward names, of which two lanes allow only some."""
    network = pacific_network()
    settings = replace(network.settings, trailers="whole", days=2, trailer_volume=12.5, volume_unit="m³")
    demand = network.demand.with_cells([0, 0, 2], [2, 3, 0], volume=[40, 0.5, 0.1 + 0.2])
    lanes = network.lanes.with_cells(0, 1, volume=20).with_cells([1, 3], [2, 1], vehicles=[0b100, 0b011])
    vehicles = Vehicle("007", 0.45, 0.7), Vehicle("pup, short"), Vehicle("=鉄道", 4, 2.5)
    network = replace(network, settings=settings, demand=demand, lanes=lanes, vehicles=vehicles)
    return Scenario("Fleet", network, replace(pacific_scenario().solution, fingerprint=network.fingerprint))


def version_2_project():
    """As it opens today: the timetable under expected trailers has lost the bound of its old costing."""
    project, daily = full_project(), daily_scenario()
    daily = replace(daily, schedule=replace(daily.schedule, lower_bound=None))
    return replace(project, scenarios=(*project.scenarios, daily, fleet_scenario()))


READING = SavedReading(
    "demand",
    ("Tag", "Von", "Nach", "Gewicht", "Art"),
    {"date": 0, "origin": 1, "destination": 2, "quantity": 3},
    {"quantity": "t"},
    {"decimal": ",", "period": "week", "nearest": True, "count_repeats": False},
    ((4, ("FTL", "Ex*"), False),),
    {"Tokio": "007", "Lager": ""},
    {"Hafen": "53.5,10.0"},
    {"968": "NA"},
)


def pacific_history():
    """Friday to Tuesday, with stray freight on the closed Saturday, and none on the Tuesday."""
    rows = (
        ("2026-01-02", 0, 2, 120.5, 40),
        ("2026-01-02", 2, 0, 1 / 3, 0.1 + 0.2),
        ("2026-01-03", 0, 2, 7, 1e-9),
        ("2026-01-05", 0, 2, 90, 31.25),
        ("2026-01-05", 3, 2, 60, 0),
        ("2026-01-06", 0, 2, 0, 0),
    )
    return History(DatedFreight.from_rows(*zip(*rows, strict=True)), frozenset({datetime.date(2026, 1, 3)}))


def history_scenarios():
    """One history, whole and for its Monday alone in a network that has lost a terminal and turned the rest round."""
    network = replace(daily_network(), history=pacific_history())
    monday = replace(network, history=replace(network.history, chosen=frozenset({datetime.date(2026, 1, 5)})))
    nights = replace(network, assumed=frozenset({"speed"}))
    monday = monday.with_terminals(network.terminals[2::-1])
    return Scenario("Nights", nights, accepted=(accepted_night(),)), Scenario("Monday", monday)


def accepted_night():
    """One pair was held for a day at its second terminal, and another had no way."""
    freight = pacific_history().freight.on({datetime.date(2026, 1, 2)})
    changed, told = Timetable([0, 0], [2, 2], [0, 1], [0, 2205]), Timetable([0], [2], [1], [2205])
    closures = Closures(frozenset({3}), frozenset({(2, 1)}))
    return AcceptedNight(freight, "kg", "a-basis", changed, told, frozenset({(2, 0)}), closures)


def version_3_project():
    base = pacific_scenario()
    cases = (
        HubCase(None, (117736.5, 118000.0), 90000.0, "", base.solution),
        HubCase("NA", (None, None), 0.0, "Proven impossible.", None),
    )
    daily = daily_scenario()
    daily = replace(daily, schedule=replace(daily.schedule, bound_covers_all_plans=True))
    project = version_2_project().with_scenario(daily)
    scenarios = *project.scenarios, *history_scenarios()
    return replace(project, scenarios=scenarios, hub_study=SavedHubStudy(base, 2500.0, cases), readings=(READING,))
