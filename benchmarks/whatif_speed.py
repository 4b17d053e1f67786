"""How soon a change made by hand shows its cost, and how long the list of best changes takes.

Run as `python -m benchmarks.whatif_speed [INPUT ...]`. The target is 100 ms for each change at 100 terminals.
"""

import argparse
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.networks import HELP, find_network
from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.generators import carrier_network, paper_network
from ltlgui.importing.opening import open_input
from ltlgui.planning import hand_changes
from ltlgui.project.network import Network
from ltlgui.project.posing import pose
from ltlgui.project.scenario import Scenario, Solution
from solver import ProblemError, TimeLimit, solve
from solver.whatif.suggestions import best_changes

TARGET_MS, TARGET_TERMINALS = 100, 100
SAMPLES = 12
Change = Callable[[Scenario], Scenario]


def generated() -> Iterator[tuple[str, Network]]:
    yield "paper recipe, 100", paper_network(100, 1)
    carrier = carrier_network(100, 1)
    yield "carrier, 100", carrier
    rules = replace(carrier.settings, trailers="expected", empty_cost_factor=0.7, max_transfers=2)
    demand = replace(carrier.demand, std_dev=0.2 * carrier.demand.quantity)
    yield "carrier with rules, 100", replace(carrier, settings=rules, demand=demand)
    yield "carrier, 300", carrier_network(300, 1)


def changes(costed: CostedPlan) -> dict[str, list[Change]]:
    """Random ones, and the hardest: the busiest services and hubs."""
    ids, lanes, figures = costed.network.ids, costed.problem.lanes, costed.evaluation
    draw = np.random.default_rng(0)

    def sample(items: np.ndarray) -> list:
        return list(draw.permutation(items)[:SAMPLES])

    def on_lanes(change: Callable[..., Scenario], chosen: list) -> list[Change]:
        return [partial(change, source=ids[lanes.source[k]], target=ids[lanes.target[k]]) for k in chosen]

    def on_terminals(chosen: list, breakbulk: bool) -> list[Change]:
        return [partial(hand_changes.set_breakbulk, terminal=ids[k], breakbulk=breakbulk) for k in chosen]

    hubs = np.flatnonzero(costed.problem.terminals.may_transfer)
    entries = [(ids[at], ids[goal]) for at, goal in sample(np.argwhere(figures.freight > 0))]
    return {
        "close": on_lanes(hand_changes.close_service, [*np.argsort(-figures.load)[:4], *sample(figures.services)]),
        "open": on_lanes(hand_changes.open_service, sample(np.flatnonzero(figures.load == 0))),
        "next": [
            partial(hand_changes.change_next, terminal=at, destination=goal, following=ids[draw.choice(hubs)])
            for at, goal in entries
        ],
        "lock": [partial(hand_changes.lock_next, terminal=at, destination=goal) for at, goal in entries],
        "hub off": on_terminals(list(np.argsort(-figures.transferred)[:4]), False),
        "hub on": on_terminals(sample(np.flatnonzero(~costed.problem.terminals.may_transfer)), True),
    }


def milliseconds(change: Change, scenario: Scenario, clock: Callable[[], float]) -> float:
    started = clock()
    with suppress(ProblemError):  # A refusal is an answer too.
        CostedPlan.of(change(scenario))
    return 1000 * (clock() - started)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("inputs", nargs="*", type=find_network, help=f"{HELP}; else four generated ones")
    parser.add_argument("--solve", type=float, default=5.0, metavar="SECONDS", help="for the plan that is changed")
    parser.add_argument("--cpu", action="store_true", help="count processor time, for a busy machine")
    options = parser.parse_args()
    clock = time.process_time if options.cpu else time.perf_counter
    networks = [(str(each), open_input(each.path).scenario.network) for each in options.inputs] or generated()
    missed = False
    print("Median / longest in ms, with the plan costed afresh.\n")
    print("| network | close | open | next | lock | hub off | hub on | best changes |\n|---|" + "---|" * 7)
    for name, network in networks:
        solution = Solution.from_result(solve(pose(network), TimeLimit(options.solve)), network, "auto")
        costed = CostedPlan.of(scenario := Scenario(name, network, solution))
        if costed is None:
            print(f"| {name} | no plan to change |")
            continue
        cells = []
        for group in changes(costed).values():
            times = [milliseconds(change, scenario, clock) for change in group]
            cells.append(f"{statistics.median(times):.0f} / {max(times):.0f}" if times else "–")
            missed |= len(network.terminals) <= TARGET_TERMINALS and max(times, default=0) > TARGET_MS
        started = clock()
        found = best_changes(costed.problem, costed.plan)
        print(f"| {name} | {' | '.join(cells)} | {len(found)} in {clock() - started:.1f} s |", flush=True)
    print(f"\nThe target of {TARGET_MS} ms up to {TARGET_TERMINALS} terminals is {'missed' if missed else 'met'}.")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
