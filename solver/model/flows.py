"""Follows every demand along its path, leg by leg."""

from typing import NamedTuple

import numpy as np

from solver.model.arrays import Floats, Ints
from solver.model.plan import Plan, journey_ends
from solver.model.problem import NONE, Problem


class Flows(NamedTuple):
    """What a plan puts on each lane, entry and terminal, and how far each demand gets."""

    load: Floats
    variance: Floats
    volume: Floats
    volume_variance: Floats
    freight: Floats
    transferred: Floats
    hours: Floats
    legs: Ints
    last_stop: Ints


def _usable_entries(problem: Problem, plan: Plan) -> Ints:
    """The plan without the entries that use no lane or lie on a loop."""
    itself = np.arange(problem.size, dtype=np.int32)[:, None]
    usable = (plan.next != NONE) & (problem.lane_index[itself, plan.next] != NONE) & (itself != itself.T)
    reached = journey_ends(np.where(usable, plan.next, itself))
    # Only freight on a loop still has somewhere to go.
    usable[reached, itself.T] = False
    return np.where(usable, plan.next, NONE)


def follow_freight(problem: Problem, plan: Plan) -> Flows:
    """Moves all demands at once, a leg at a time."""
    demands, size, lane_count = problem.demands, problem.size, len(problem.lanes)
    next_terminals = _usable_entries(problem, plan)
    load, variance, volume, volume_variance = np.zeros((4, lane_count))
    bulky, own_volume_variance = demands.volume.any(), demands.volume_variance
    freight, transferred = np.zeros((size, size)), np.zeros(size)
    hours, legs = np.zeros(len(demands)), np.zeros(len(demands), np.int32)
    place = demands.origin.copy()
    moving = np.arange(len(demands))
    first_leg = True
    while len(moving := moving[next_terminals[place[moving], demands.destination[moving]] != NONE]):
        here, destination, quantity = place[moving], demands.destination[moving], demands.quantity[moving]
        there = next_terminals[here, destination]
        lane = problem.lane_index[here, there]
        np.add.at(load, lane, quantity)
        np.add.at(variance, lane, demands.std_dev[moving] ** 2)
        if bulky:
            np.add.at(volume, lane, demands.volume[moving])
            np.add.at(volume_variance, lane, own_volume_variance[moving])
        np.add.at(freight.ravel(), here * size + destination, quantity)
        hours[moving] += problem.lanes.hours[lane]
        if not first_leg:
            np.add.at(transferred, here, quantity)
            hours[moving] += problem.terminals.handling_hours[here]
        legs[moving] += 1
        place[moving] = there
        first_leg = False
    return Flows(load, variance, volume, volume_variance, freight, transferred, hours, legs, place)
