"""Solves many small random problems under mixed rules, and compares each result with enumeration. It does
the same for single lanes under expected trailers, with variances from none to huge.

Run as `python -m benchmarks.trust [--cases N] [--first SEED]`. It fails if a bound exceeds the optimum, or if `optimal`
or `infeasible` is said falsely. Plans that merely miss the optimum in the short run are counted.
"""

import argparse
import math
import sys
from collections import Counter

from solver import IterationLimit, compile_kernels, solve
from solver.default.bounds import branching, root
from tests.solver.lane_cases import lane_outcome
from tests.solver.oracles import enumerated_optimum
from tests.solver.random_problems import random_problem, random_rules

_NODES = root._NODES, branching._KNAPSACK_NODES


def outcome(seed: int) -> str:
    # Every fourth case cuts the lanes' knapsacks off early, and every third has loads that test their rounding.
    root._NODES, branching._KNAPSACK_NODES = ((2 + seed % 7,) * 5, 2 + seed % 5) if seed % 4 == 0 else _NODES
    traits = ("heavy_demand",) if seed % 6 == 0 else ("exact_loads",) if seed % 6 == 3 else ()
    rules = list(random_rules(seed))
    # Half of all mixtures leave no plan, which tests little, so most of those shed rules until they have one.
    while math.isinf(optimum := enumerated_optimum(problem := random_problem(seed, 4, (*rules, *traits)))) and seed % 5:
        rules.pop(seed % len(rules))
    result = solve(problem, IterationLimit(3), seed, threads=1)
    if any(point.lower_bound > optimum * (1 + 1e-8) for point in result.history):
        return "WRONG: a bound above the optimum"
    if result.cost < optimum * (1 - 1e-8):
        return "WRONG: a plan below the optimum"
    if result.status == "optimal" and result.cost > optimum * 1.0001:
        return "WRONG: optimal said falsely"
    if result.status == "infeasible" and optimum < math.inf:
        return "WRONG: infeasible said falsely"
    missed = result.cost > optimum * 1.0001
    return f"{result.status}, {'missing' if missed else 'at'} the optimum" if optimum < math.inf else result.status


def lane_verdict(seed: int) -> str:
    # Every fourth case runs short of nodes, and every fifth has demands that gain nothing.
    sizes = {"count": 4, "idle_count": 17} if seed % 5 == 0 else {"count": 9}
    optimum, bound, trailers = lane_outcome(seed, **sizes, most_nodes=2 if seed // 4 % 4 == 0 else 10_000)
    if bound > optimum:
        return "WRONG: a lane's bound above its optimum"
    return f"a lane's bound {'within' if optimum - bound <= 0.003 * (1 + trailers) else 'beyond'} 0.3% of its optimum"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=10_000)
    parser.add_argument("--first", type=int, default=1000, metavar="SEED")
    options = parser.parse_args()
    compile_kernels()
    counts = Counter[str]()
    for seed in range(options.first, options.first + options.cases):
        for found in (outcome(seed), lane_verdict(seed)):
            counts[found] += 1
            if found.startswith("WRONG"):
                print(f"seed {seed}: {found}", flush=True)
    for found, count in counts.most_common():
        print(f"{count:7,}  {found}")
    sys.exit(any(found.startswith("WRONG") for found in counts))


if __name__ == "__main__":
    main()
