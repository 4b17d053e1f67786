"""The timetable against its targets, and beside HiGHS on a time grid, as a Markdown table.

Run as `python -m benchmarks.timetable_targets [NETWORK ...]`; the defaults take about ten minutes. A reference network
is timed with its `plan-first-release.csv`, and any other with a plan that is solved for first. Each run is the
`schedule` command in a process of its own, so that its memory can be measured (not on Windows). The independent checker
confirms every cost if it is beside the reference networks, and else `ltlgui evaluate` does.
"""

import argparse
import json
import math
import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.highs_process import watch
from benchmarks.networks import HELP, BenchmarkNetwork, find_network
from benchmarks.solver_targets import CHECKER, COMMAND
from benchmarks.time_grid import choices, solve_on_grid
from ltlgui.importing.opening import open_input
from ltlgui.importing.plan_file import read_plan
from ltlgui.project.posing import pose
from solver import evaluate
from solver.timetable.legs import legs_of

NETWORKS = "daily-16", "daily-40", "daily-100", "daily-200", "fleet-40"
TARGETS = {"daily-16": (5, 3.5), "daily-40": (10, 2.3), "daily-100": (30, 3.0), "daily-200": (60, 3.5)}
"""The seconds, and the most that the timetable may add to the plan's cost, in per cent."""
REROUTED_TARGET, MOST_GIGABYTES = 1.5, 2.0
HEADINGS = "network", "seconds", "timetable", "its bound", "target", "re-routed, twice the time", "memory", "HiGHS"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", nargs="*", default=NETWORKS, help=HELP)
    parser.add_argument("--time-factor", type=float, default=1, help="multiplies the seconds of every search")
    parser.add_argument("--highs-seconds", type=float, default=60, metavar="S", help="0 leaves HiGHS out")
    parser.add_argument("--grid", type=int, default=60, choices=(5, 10, 15, 30, 60, 120), help="in minutes")
    parser.add_argument("--most-variables", type=int, default=500_000, help="a larger program is not tried")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    print(f"What each adds to the plan's cost.\n\n| {' | '.join(HEADINGS)} |\n{'|---' * len(HEADINGS)}|", flush=True)
    for network in map(find_network, options.networks):
        with tempfile.TemporaryDirectory() as scratch:
            print(f"| {' | '.join(_cells(network, Path(scratch), options))} |", flush=True)


def _cells(network: BenchmarkNetwork, scratch: Path, options: argparse.Namespace) -> list[str]:
    read = open_input(network.path).scenario.network
    seconds, target = TARGETS.get(network.name, (max(5, round(len(read.terminals) / 4)), None))
    seconds *= options.time_factor
    file = network.path / "plan-first-release.csv"
    if not file.exists():
        file, target = scratch / "plan.csv", None
        run_command("solve", network.path, f"--out={scratch}", f"--time-limit={seconds}")
    problem, plan = pose(read), read_plan(file, read)
    cost = evaluate(problem, plan).cost

    def added(value: float) -> float:
        return 100 * (value / cost - 1)

    timed = _schedule(network.path, file, scratch / "timed", seconds, options.seed)
    rerouted = _schedule(network.path, file, scratch / "rerouted", 2 * seconds, options.seed, "--reroute")
    gigabytes = max(timed["gigabytes"], rerouted["gigabytes"])
    proof = f", optimal in {timed['seconds']:.1f} s" * (timed["status"] == "optimal")
    verdicts = ["", "", ""]
    if target is not None:
        missed = "below the bound" if added(timed["lower_bound"]) > target else "missed"
        verdicts = [
            f"{target:g}%: {'met' if added(timed['cost']) <= target else missed}",
            ": met" if added(rerouted["cost"]) <= REROUTED_TARGET else ": missed",
            ": met" if gigabytes <= MOST_GIGABYTES else ": missed",
        ]
    highs = "not run"
    if (
        options.highs_seconds
        and len(choices(problem, legs_of(problem, plan), options.grid)[0]) <= options.most_variables
    ):
        solve = partial(solve_on_grid, problem, plan, options.grid, options.highs_seconds, os.cpu_count() or 1)
        end = watch(solve, options.highs_seconds, network.name)
        highs = f"{added(end.cost):+.2f}%" if math.isfinite(end.cost) else "no timetable"
        highs += f" in {end.seconds:.0f} s"
    return [
        *(str(network), f"{seconds:g}", f"{added(timed['cost']):+.2f}%{proof}", f"{added(timed['lower_bound']):+.2f}%"),
        *(verdicts[0], f"{added(rerouted['cost']):+.2f}%{verdicts[1]}", f"{gigabytes:.2f} GB{verdicts[2]}", highs),
    ]


def _schedule(folder: Path, plan: Path, out: Path, seconds: float, seed: int, *flags: str) -> dict[str, Any]:
    limits = f"--time-limit={seconds}", f"--seed={seed}"
    gigabytes = run_command("schedule", folder, f"--plan={plan}", f"--out={out}", *limits, *flags)
    summary = json.loads((out / "summary.json").read_text("utf-8"))
    files = folder, out / "plan.csv"
    check = [sys.executable, CHECKER, *files] if CHECKER.exists() else [*COMMAND, "evaluate", *files, "--itineraries"]
    checked = json.loads(subprocess.run([*check, out / "itineraries.csv"], capture_output=True, check=True).stdout)
    if not math.isclose(checked["cost"], summary["cost"], rel_tol=1e-9):
        sys.exit(f"{folder.name}: the checker's cost is {checked['cost']}, and ours {summary['cost']}.")
    return summary | {"gigabytes": gigabytes}


def run_command(*words: object) -> float:
    """Gives the most memory that the command took, in gigabytes."""
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen([*COMMAND, *map(str, words)], stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            log.seek(0)
            sys.exit(log.read())
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9


if __name__ == "__main__":
    main()
