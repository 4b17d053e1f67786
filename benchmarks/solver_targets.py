"""The default method against its targets, as a Markdown table.

Run as `python -m benchmarks.solver_targets [GROUP ...]`; all groups take over an hour.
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
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from benchmarks.networks import SHARED, BenchmarkNetwork, find_network
from ltlgui.importing.opening import open_input
from solver import compile_kernels

CHECKER = SHARED / "tools" / "check_plan.py"
COMMAND = sys.executable, "-m", "ltlgui"
PAPER_GAPS = {10: 1.90, 20: 3.39, 30: 3.72, 40: 5.31, 50: 6.32}
TARGET_GAPS = {10: 0.01, 20: 1.6, 30: 2.1, 40: 2.2, 50: 2.2}
REAL_GAPS = {"japan-46": 0.15, "cab-25": 0.3, "turkey-81": 0.65, "carrier-100": 0.25}
# The seconds, the gap and the cost. A cost is the first release's, or for a fleet 5% below its best.
CARRIER_TARGETS = {
    "carrier-16-rules": (20, 1.0, 1_066_823),
    "carrier-40-rules": (30, 2.0, 3_646_307),
    "carrier-200-rules": (120, 3.0, 17_168_857),
    "daily-16": (30, 3.5, 1_423_324),
    "daily-40": (30, 4.0, 3_423_914),
    "daily-100": (60, 3.8, 8_940_731),
    "daily-200": (120, 4.5, 18_149_214),
    "fleet-40": (30, 6.0, 0.95 * 4_203_207),
    "fleet-100": (60, 6.0, 0.95 * 11_225_356),
}
# The seconds and the gap under expected trailers.
NIGHTS_TARGETS = {
    "japan-46": (30, 0.2),
    "nights-16": (10, 0.6),
    "nights-40": (30, 1.0),
    "nights-100": (60, 1.5),
    "nights-fleet-40": (30, 2.5),
    "parcel-18": (30, 8.0),
    "nights-200": (120, 2.0),
}
# The best known costs that come with the reference networks.
THIN_COSTS = {
    "thin-7": 674.10,
    "thin-25": 115_293,
    "thin-30-service-days": 151_035,
    "thin-30-uneven": 146_346,
    "thin-30-one-transfer": 192_758,
    "thin-40-one-transfer": 156_680,
    "thin-40-full-hubs": 376_037,
}
SMALL_CANAD = 33, 35, 36, 41, 42, 43, 44
# The cost and the bound of HiGHS 1.16 after 60 s on an arc formulation.
LARGE_CANAD = {
    37: (198_833, 91_305),
    38: (304_086, 132_037),
    49: (55_302, 53_662),
    50: (209_405, 90_692),
    57: (48_243, 47_617),
}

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
    def __init__(self, scratch: Path, seed: int, seeds: int, time_factor: float) -> None:
        self.scratch, self.seed, self.seeds, self.time_factor = scratch, seed, seeds, time_factor

    def median(self, name: str, seconds: float, settings: Sequence[str] = ()) -> Outcome:
        """Each figure's own median over the seeds, but the most memory."""
        runs = [self.solve(name, seconds, settings, further) for further in range(self.seeds)]
        figures = "cost", "lower_bound", "gap", "seconds"
        medians: dict[str, Any] = {each: statistics.median(getattr(run, each) for run in runs) for each in figures}
        return replace(runs[0], gigabytes=max(run.gigabytes for run in runs), **medians)

    def solve(self, name: str, seconds: float, settings: Sequence[str] = (), further_seed: int = 0) -> Outcome:
        network, seconds = find_network(name), seconds * self.time_factor
        folder, out = network.path, Path(tempfile.mkdtemp(dir=self.scratch))
        flags = [
            f"--time-limit={seconds}",
            f"--seed={self.seed + further_seed}",
            f"--out={out}",
            *(f"--set={s}" for s in settings),
        ]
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
        print(
            f"{folder.name} {' '.join(settings)} {outcome}, bound {outcome.lower_bound:,.0f}, {outcome.seconds:.2f} s",
            file=sys.stderr,
        )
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
    for counting, target, solve in (("expected", 58_650_000, bench.solve), ("whole", 56_450_000, bench.median)):
        run = solve("japan-46", 60, [f"trailers={counting}"])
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


def carrier(bench: Bench) -> Iterator[Row]:
    for network, (seconds, gap, cost) in CARRIER_TARGETS.items():
        run = bench.median(network, seconds)
        met = run.gap <= gap and run.cost <= cost and run.gigabytes < 2
        target = f"gap ≤ {gap}%, cost ≤ {cost:,.0f}, 2 GB"
        yield str(run.network), seconds, target, f"{run}, {run.gigabytes:.2f} GB", run.verdict(met)


def nights(bench: Bench) -> Iterator[Row]:
    for network, (seconds, gap) in NIGHTS_TARGETS.items():
        run = bench.median(network, seconds, ["trailers=expected"])
        met = run.gap <= gap and run.gigabytes < 1 and (network != "nights-fleet-40" or run.cost < 4_640_000)
        yield str(run.network), seconds, f"gap ≤ {gap}%, 1 GB", f"{run}, {run.gigabytes:.2f} GB", run.verdict(met)


def thin(bench: Bench) -> Iterator[Row]:
    for network, best in THIN_COSTS.items():
        runs = sorted((bench.solve(network, 10, (), further) for further in range(5)), key=lambda each: each.cost)
        above = [100 * (each.cost / best - 1) for each in runs]
        measured = f"{above[0]:+.2f}% to {above[-1]:+.2f}%, gap {runs[2].gap:.1f}%"
        met = above[-1] <= (0.01 if network == "thin-7" else 1)
        yield str(runs[0].network), 10, f"five seeds within 1% of {best:,}", measured, runs[0].verdict(met)


def canad(bench: Bench) -> Iterator[Row]:
    for number in SMALL_CANAD:
        run = bench.median(f"canad-{number}", 30)
        yield str(run.network), 30, "proven optimal", f"{run} after {run.seconds:.2f} s", run.verdict(run.gap <= 0.01)
    for number, (cost, bound) in LARGE_CANAD.items():
        run, gap = bench.solve(f"canad-{number}", 60), 100 * (cost / bound - 1)
        met = run.cost <= cost and run.gap <= gap
        yield str(run.network), 60, f"cost ≤ {cost:,}, gap ≤ {gap:.2f}%", str(run), run.verdict(met)


def scale(bench: Bench) -> Iterator[Row]:
    run = bench.solve("carrier-300", 300)
    met = run.cost <= 24_900_000 and run.gap <= 3.5 and run.first_plan_seconds <= 5 and run.gigabytes < 2
    measured = f"{run}, first plan {run.first_plan_seconds:.2f} s, {run.gigabytes:.2f} GB"
    yield str(run.network), 300, "cost ≤ 24,900,000, gap ≤ 3.5%, first plan 5 s, 2 GB", measured, run.verdict(met)


def largest(bench: Bench) -> Iterator[Row]:
    run = bench.solve("carrier-500", 600)
    yield str(run.network), 600, "a plan and a bound, 4 GB", f"{run}, {run.gigabytes:.2f} GB", run.gigabytes < 4


def main() -> None:
    groups = {group.__name__: group for group in (paper, real, rules, carrier, nights, thin, canad, scale, largest)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", default=list(groups), help=", ".join(groups))
    parser.add_argument("--time-factor", type=float, default=1, help="scales every time limit, for a quick trial")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--seeds", type=int, default=3, help="how many, where a median is taken")
    options = parser.parse_args()
    if not set(options.groups) <= groups.keys():
        parser.error(f"the groups are {', '.join(groups)}")
    compile_kernels()
    print(f"Costs are confirmed by {'the independent checker' if CHECKER.exists() else '`ltlgui evaluate`'}.\n")
    print("| network | seconds | target | measured | met |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for name in options.groups:
            bench = Bench(Path(scratch), options.seed, options.seeds, options.time_factor)
            for network, seconds, target, measured, met in groups[name](bench):
                verdict = "–" if met is None or options.time_factor != 1 else "yes" if met else "**no**"
                print(
                    f"| {network} | {seconds * options.time_factor:g} | {target} | {measured} | {verdict} |", flush=True
                )


if __name__ == "__main__":
    main()
