"""The timetables of a plan whose departures lie on a grid, as an integer program for HiGHS."""

from multiprocessing.connection import Connection
from typing import Any

import numpy as np

from benchmarks.highs_process import follow
from solver import Evaluation, Plan, Problem, evaluate, evaluate_timetable
from solver.exact.program import Program
from solver.model.arrays import Longs
from solver.model.runs import kinds_of, least_runs
from solver.timetable.itineraries import DAY
from solver.timetable.legs import Legs, legs_of, minutes_allowed, ready_times, timetable_of
from solver.timetable.plain_bound import costs_per_unit


def choices(problem: Problem, legs: Legs, step: int) -> tuple[Longs, Longs]:
    """Legs, and the minutes at which they may leave. A demand too urgent for the grid leaves as early as it can."""
    ready, soonest = ready_times(problem)[legs.demand], legs.before(legs.minutes)
    slack = minutes_allowed(problem) - np.bincount(legs.demand, legs.minutes).astype(np.int64)
    slack = np.minimum(slack[legs.demand], DAY * (legs.number + 1) - 1)
    waits = -(ready + soonest)[:, None] % step + np.arange(0, slack.max() + 1, step)
    urgent = slack < step * np.bincount(legs.demand)[legs.demand]
    waits[urgent, 0] = 0
    leg, place = np.nonzero(waits <= slack[:, None])
    return leg, soonest[leg] + waits[leg, place]


def solve_on_grid(problem: Problem, plan: Plan, step: int, seconds: float, threads: int, reporter: Connection) -> None:
    legs, untimed = legs_of(problem, plan), evaluate(problem, plan)
    leg, minute = choices(problem, legs, step)
    program = Program()
    rides = program.columns("rides", (leg, minute), upper=1, integer=True)
    every = np.arange(len(legs.lane))
    program.add(program.rows("leaves", (every,), lower=1, upper=1)[leg], rides)
    follows = program.rows("follows", (every,), lower=np.where(legs.last, -np.inf, legs.minutes))
    program.add(follows[leg], rides, -minute)
    program.add(np.where(legs.number[leg] > 0, follows[leg - 1], -1), rides, minute)
    _run_vehicles(program, problem, untimed, legs, leg, minute, rides)
    highs = program.load()
    # Costing the plan's empties has fixed the number of HiGHS's threads, and it would refuse another.
    highs.resetGlobalScheduler(True)
    highs.changeObjectiveOffset(costs_per_unit(problem, untimed))

    def costed(values: Any) -> Evaluation:
        return evaluate_timetable(problem, plan, timetable_of(problem, legs, minute[np.asarray(values)[rides] > 0.5]))

    follow(highs, costed, seconds, threads, reporter)


def _run_vehicles(
    program: Program, problem: Problem, untimed: Evaluation, legs: Legs, leg: Longs, minute: Longs, rides: Longs
) -> None:
    lanes, demands, days, (size, factor) = problem.lanes, problem.demands, problem.days, kinds_of(problem)
    lane, demand = legs.lane[leg].astype(np.int64), legs.demand[leg]
    keys, departure = np.unique(lane * DAY + (ready_times(problem)[demand] + minute) % DAY, return_inverse=True)
    at, kind = np.nonzero(problem.allowed_vehicles[keys // DAY])
    on = keys[at] // DAY
    runs = program.columns("runs", (at, kind), cost=days * lanes.cost[on] * factor[kind], integer=True)
    for amount, room in ((demands.quantity, lanes.capacity), (demands.volume, lanes.volume))[: 1 + problem.has_volume]:
        holds = program.rows("holds", (keys,), upper=0)
        program.add(holds[departure], rides, amount[demand] / days / room[lane])
        program.add(holds[at], runs, -size[kind])
    # Any rider needs a whole vehicle, which makes the linear program much stronger.
    counts, counted = program.columns("count", (keys,)), program.rows("counted", (keys,), lower=0, upper=0)
    program.add(counted, counts, -1)
    program.add(counted[at], runs)
    needs = program.rows("needs", (leg, minute), upper=0)
    program.add(needs, rides)
    program.add(needs, counts[departure], -1)

    services = untimed.services
    spare_lane, spare_kind = np.nonzero(problem.allowed_vehicles[services])
    cost = days * lanes.cost[services[spare_lane]] * factor[spare_kind]
    spare = program.columns("spare", (spare_lane, spare_kind), cost=cost, integer=bool(problem.vehicles))
    often = program.rows("often", (services,), lower=least_runs(problem)[services])
    program.add(often[np.searchsorted(services, on)], runs)
    program.add(often[spare_lane], spare)
    if problem.empty_cost_factor:
        every = np.arange(len(lanes))
        empties = program.columns("empties", (every,), cost=days * problem.empty_cost_factor * problem.full_cost)
        balance = program.rows("balance", (np.arange(problem.size),), lower=0, upper=0)
        for columns, their_lanes, sizes in (
            (runs, on, size[kind]),
            (spare, services[spare_lane], size[spare_kind]),
            (empties, every, 1),
        ):
            program.add(balance[lanes.target[their_lanes]], columns, sizes)
            program.add(balance[lanes.source[their_lanes]], columns, -sizes)
