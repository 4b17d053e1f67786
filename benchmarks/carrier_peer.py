"""The default method's short run beside HiGHS's long one, under a carrier's rules, as a Markdown table.

Run as `python -m benchmarks.carrier_peer [NETWORK ...]`. The target: a higher bound in 10 s than HiGHS has in 60 s.
With the defaults it takes about ten minutes.
"""

import argparse
import math
import os

from benchmarks.highs_process import formulations, read_problem, run_highs
from benchmarks.networks import HELP, find_network
from solver import TimeLimit, compile_kernels, solve

NETWORKS = (
    *(f"carrier-{size}-rules" for size in (16, 40, 200)),
    *(f"daily-{size}" for size in (16, 40, 100, 200)),
    "canad-49",
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", nargs="*", default=NETWORKS, help=HELP)
    parser.add_argument("--seconds", type=float, default=10, metavar="S", help="for the default method")
    parser.add_argument("--highs-seconds", type=float, default=60, metavar="S")
    parser.add_argument("--threads", type=int, default=os.cpu_count() or 1)
    parser.add_argument("--most-variables", type=int, default=3_000_000, help="a larger formulation is not tried")
    options = parser.parse_args()
    networks = [find_network(name) for name in options.networks]

    compile_kernels()
    ours, theirs = f"ours, {options.seconds:g} s", f"HiGHS, {options.highs_seconds:g} s"
    headings = "network", f"bound, {ours}", f"bound, {theirs}", f"cost, {ours}", f"cost, {theirs}", "its formulation"
    print(f"| {' | '.join(headings)} |\n{'|---' * len(headings)}|")
    for network in networks:
        problem = read_problem(network.path)
        result = solve(problem, TimeLimit(options.seconds), threads=options.threads)
        figures, formulation = [result.lower_bound, 0.0, result.cost, math.inf], "all too large"
        if suited := formulations(problem, options.most_variables):
            formulation = suited[0]
            peer = run_highs(network.path, suited[0], options.highs_seconds, options.threads)
            figures[1::2] = peer.lower_bound, peer.cost
        cells = (f"{each:,.0f}" if 0 < each < math.inf else "none" for each in figures)
        print(f"| {network} | {' | '.join(cells)} | {formulation} |", flush=True)


if __name__ == "__main__":
    main()
