"""The default method, the paper's method and HiGHS side by side, on the same cores, as a Markdown table.

Run as `python -m benchmarks.peer [NETWORK ...]`. The targets: proof at 10 terminals 30 times sooner than HiGHS, and
at 20 to 50 terminals a better gap in 1 s than HiGHS has in 60 s. With the defaults it takes about twenty minutes.
"""

import argparse
import math
import os
import sys
from collections.abc import Iterator

from benchmarks.highs_process import formulations, read_problem, run_highs
from benchmarks.networks import HELP, BenchmarkNetwork, find_network
from solver import PaperMethod, Problem, ProblemError, TimeLimit, compile_kernels, solve
from solver.running.progress import OPTIMAL_GAP_PERCENT, HistoryPoint, gap_percent

NETWORKS = ("paper-10-1", "paper-10-2", "paper-10-3", "paper-20-1", "paper-30-1", "paper-40-1", "paper-50-1")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", nargs="*", default=NETWORKS, help=HELP)
    parser.add_argument("--quick", type=float, default=1, metavar="S", help="the default method's short run")
    parser.add_argument("--seconds", type=float, default=60, metavar="S", help="each method's full run")
    parser.add_argument("--highs-seconds", type=float, default=60, metavar="S", help="for each formulation")
    parser.add_argument("--threads", type=int, default=os.cpu_count() or 1)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--most-variables", type=int, default=3_000_000, help="a larger formulation is not tried")
    options = parser.parse_args()
    networks = [find_network(name) for name in options.networks]

    compile_kernels()
    full, highs = f"{options.seconds:g} s", f"HiGHS, {options.highs_seconds:g} s"
    headings = ["network", f"default, {options.quick:g} s", f"default, {full}", f"paper's method, {full}", highs]
    headings += ["its formulation", "proof sooner by"]
    print(f"Gaps, with {options.threads} threads each.\n\n| {' | '.join(headings)} |\n{'|---' * len(headings)}|")
    for network in networks:
        print(f"| {' | '.join(_cells(network, options))} |", flush=True)


def _cells(network: BenchmarkNetwork, options: argparse.Namespace) -> Iterator[str]:
    problem = read_problem(network.path)
    yield str(network)
    yield _describe(_run(problem, options.quick, options))
    yield _describe(ours := _run(problem, options.seconds, options))
    try:
        yield _describe(_run(problem, options.seconds, options, PaperMethod()))
    except ProblemError:
        yield "not handled"

    tried = {
        formulation: run_highs(network.path, formulation, options.highs_seconds, options.threads)
        for formulation in formulations(problem, options.most_variables)
    }
    print(f"{network}: default {ours}, HiGHS {tried}", file=sys.stderr)
    if not tried:
        yield from ("not handled", "", "")
        return
    formulation, theirs = min(tried.items(), key=lambda each: _rank(each[1]))
    yield _describe(theirs)
    yield formulation if theirs.cost < math.inf else "either" if len(tried) > 1 else f"{formulation}; strong too large"
    yield f"{'' if _proven(theirs) else 'over '}{theirs.seconds / ours.seconds:,.0f} ×" if _proven(ours) else ""


def _run(
    problem: Problem, seconds: float, options: argparse.Namespace, method: PaperMethod | None = None
) -> HistoryPoint:
    result = solve(problem, TimeLimit(seconds), options.seed, method=method, threads=options.threads)
    return HistoryPoint(result.seconds, result.cost, result.lower_bound)


def _proven(end: HistoryPoint) -> bool:
    return gap_percent(end.cost, end.lower_bound) <= OPTIMAL_GAP_PERCENT


def _rank(end: HistoryPoint) -> tuple[float, ...]:
    return (0, end.seconds) if _proven(end) else (gap_percent(end.cost, end.lower_bound), end.cost)


def _describe(end: HistoryPoint) -> str:
    if _proven(end):
        return f"optimal in {end.seconds:.2f} s"
    gap = gap_percent(end.cost, end.lower_bound)
    return f"{gap:.2f}%" if gap < math.inf else "no bound" if end.cost < math.inf else "no plan"


if __name__ == "__main__":
    main()
