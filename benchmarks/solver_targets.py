"""The default method against its targets, as a Markdown table.

Run as `python -m benchmarks.solver_targets [paper] [real] [rules] [scale]`; all four take about half an hour.
Each run is the `solve` command in a process of its own, so that its memory can be measured (not on Windows).
The independent checker confirms every cost if it is beside the reference networks, and else `ltlgui evaluate` does.
"""

import argparse
import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmarks.networks import SHARED, BenchmarkNetwork, find_network
from ltlgui.importing.opening import open_input
from solver import compile_kernels

CHECKER = SHARED / "tools" / "check_plan.py"
COMMAND = sys.executable, "-m", "ltlgui"
PAPER_GAPS = {10: 1.90, 20: 3.39, 30: 3.72, 40: 5.31, 50: 6.32}
TARGET_GAPS = {10: 0.01, 20: 1.6, 30: 2.1, 40: 2.2, 50: 2.2}
REAL_GAPS = {"japan-46": 0.15, "cab-25": 0.3, "turkey-81": 0.65, "carrier-100": 0.25}

Row = tuple[str, float, str, str, bool | None]
"""The network, the seconds allowed, the target, what was measured, and whether that meets it (None: no verdict)."""


@dataclass(frozen=True)
class Outcome:
    network: BenchmarkNetwork
    cost: float
    lower_bound: float
    gap: float
    seconds: float
    first_plan_seconds: float
    gigabytes: float
    plan: Path

    def __str__(self) -> str:
        return f"cost {self.cost:,.{0 if self.cost > 1e4 else 1}f}, gap {self.gap:.{3 if self.gap < 1 else 2}f}%"

    def verdict(self, met: bool) -> bool | None:
        """A target that was set for a reference network says nothing about its generated stand-in."""
        return None if self.network.stand_in else met


class Bench:
    def __init__(self, scratch: Path, seed: int, time_factor: float) -> None:
        self.scratch, self.seed, self.time_factor = scratch, seed, time_factor

    def solve(self, name: str, seconds: float, settings: Sequence[str] = ()) -> Outcome:
        network, seconds = find_network(name), seconds * self.time_factor
        folder, out = network.path, Path(tempfile.mkdtemp(dir=self.scratch))
        flags = [f"--time-limit={seconds}", f"--seed={self.seed}", f"--out={out}", *(f"--set={s}" for s in settings)]
        process = subprocess.Popen(
            [*COMMAND, "solve", folder, *flags], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"{folder.name}: solve ended with status {os.waitstatus_to_exitcode(status)}")
        summary = json.loads((out / "summary.json").read_text("utf-8"))
        if not math.isclose(self.check(name, out / "plan.csv", settings), summary["cost"], rel_tol=1e-7):
            sys.exit(f"{folder.name}: the checker finds another cost")
        solution = open_input(out / "solved.ltlplan").scenario.solution
        assert solution is not None
        first = next(point.seconds for point in solution.history if point.cost < math.inf)
        if summary["gap_percent"] is None:  # The run ended before it had a bound.
            summary["gap_percent"] = math.inf
        figures = (summary[name] for name in ("cost", "lower_bound", "gap_percent", "seconds"))
        outcome = Outcome(network, *figures, first, usage.ru_maxrss / 1e6, out / "plan.csv")
        print(f"{folder.name} {' '.join(settings)} {outcome}, {outcome.seconds:.2f} s", file=sys.stderr)
        return outcome

    def check(self, name: str, plan: Path, settings: Sequence[str] = ()) -> float:
        """Raises if a rule is broken."""
        folder = find_network(name).path
        if CHECKER.exists():
            command = [sys.executable, CHECKER, folder, plan, *settings]
        else:
            command = [*COMMAND, "evaluate", folder, plan, *(f"--set={each}" for each in settings)]
        return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["cost"]


def paper(bench: Bench) -> Iterator[Row]:
    for size, target in TARGET_GAPS.items():
        for seconds, most in ((5, target),) if size == 10 else ((2, PAPER_GAPS[size]), (30, target)):
            runs = [bench.solve(f"paper-{size}-{number}", seconds) for number in (1, 2, 3)]
            gap = statistics.mean(each.gap for each in runs)
            measured = f"mean gap {gap:.2f}%"
            if size == 10:
                gap = max(each.gap for each in runs)
                measured = f"gap {gap:.3f}% or less after {', '.join(f'{each.seconds:.2f}' for each in runs)} s"
            yield f"paper-{size}-*", seconds, f"gap ≤ {most}%", measured, gap <= most
    run = bench.solve("paper-100-1", 60)
    yield "paper-100-1", 60, "gap ≤ 2.6%, 1 GB", f"{run}, {run.gigabytes:.2f} GB", run.gap <= 2.6 and run.gigabytes < 1


def real(bench: Bench) -> Iterator[Row]:
    for network, target in REAL_GAPS.items():
        run = bench.solve(network, 30)
        yield str(run.network), 30, f"gap ≤ {target}%", str(run), run.verdict(run.gap <= target)


def rules(bench: Bench) -> Iterator[Row]:
    for counting, target in (("expected", 58_650_000), ("whole", 57_000_000)):
        run = bench.solve("japan-46", 60, [f"trailers={counting}"])
        yield f"{run.network}, {counting}", 60, f"cost ≤ {target:,}", str(run), run.verdict(run.cost <= target)
    network = "carrier-60-rules"
    afterwards = bench.check(network, bench.solve(network, 60, ["empty_cost_factor=0"]).plan)
    run = bench.solve(network, 60)
    yield (
        str(run.network),
        60,
        f"below {afterwards:,.0f}, with empties paid afterwards",
        str(run),
        run.cost < afterwards,
    )


def scale(bench: Bench) -> Iterator[Row]:
    run = bench.solve("carrier-300", 300)
    met = run.cost <= 24_900_000 and run.gap <= 3.5 and run.first_plan_seconds <= 5 and run.gigabytes < 2
    measured = f"{run}, first plan {run.first_plan_seconds:.2f} s, {run.gigabytes:.2f} GB"
    yield str(run.network), 300, "cost ≤ 24,900,000, gap ≤ 3.5%, first plan 5 s, 2 GB", measured, run.verdict(met)
    run = bench.solve("carrier-500", 600)
    yield str(run.network), 600, "a plan and a bound, 4 GB", f"{run}, {run.gigabytes:.2f} GB", run.gigabytes < 4


def main() -> None:
    groups = {group.__name__: group for group in (paper, real, rules, scale)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", default=list(groups), help=", ".join(groups))
    parser.add_argument("--time-factor", type=float, default=1, help="scales every time limit, for a quick trial")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    if not set(options.groups) <= groups.keys():
        parser.error(f"the groups are {', '.join(groups)}")
    compile_kernels()
    print(f"Costs are confirmed by {'the independent checker' if CHECKER.exists() else '`ltlgui evaluate`'}.\n")
    print("| network | seconds | target | measured | met |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for name in options.groups:
            bench = Bench(Path(scratch), options.seed, options.time_factor)
            for network, seconds, target, measured, met in groups[name](bench):
                verdict = "–" if met is None or options.time_factor != 1 else "yes" if met else "**no**"
                print(
                    f"| {network} | {seconds * options.time_factor:g} | {target} | {measured} | {verdict} |", flush=True
                )


if __name__ == "__main__":
    main()
