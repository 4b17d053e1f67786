"""Replays, plans for nights and tonight's changes against their targets, as Markdown tables.

Run as `python -m benchmarks.real_nights [replay] [nightly] [tonight] [large]`; all four take about 20 minutes. The work
is done by the commands, as a user would run them. The independent replay confirms the costs if it is beside the
reference networks.
"""

import argparse
import json
import math
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from benchmarks.networks import SHARED, BenchmarkNetwork, find_network
from benchmarks.solver_targets import COMMAND
from benchmarks.timetable_targets import run_command
from ltlgui.analysis.replayed_plan import ReplayedPlan
from ltlgui.analysis.tonight_tables import NightTrailers
from ltlgui.generators import carrier_network, run_daily, with_nights, with_volumes_and_vehicles
from ltlgui.importing.folder import read_folder, read_history
from ltlgui.planning.tonight import night_from, standing_of
from ltlgui.project.history import History
from ltlgui.project.nightly import planned_for_nights
from ltlgui.reports.network_folder import write_folder
from ltlgui.storage.project_file import read_project
from solver import compile_kernels
from solver.tonight.search import find_changes

REPLAYER = SHARED / "tools" / "replay_plan.py"
SECONDS = {"nights-16": 10, "nights-40": 30, "nights-100": 60, "nights-fleet-40": 30, "parcel-18": 30}
# The network, its settings, the saving in per cent, and the most changes a night.
TONIGHT_TARGETS = (
    ("parcel-18", (), 3.5, 15),
    ("nights-16", ("empty_cost_factor=0",), 2.5, 16),
    ("nights-40", ("empty_cost_factor=0",), 2.5, 40),
    ("nights-40", (), 1.5, 40),
    ("nights-fleet-40", (), 1.5, 40),
)


class Runs:
    """Solves and times each network once, for all the tables."""

    def __init__(self, scratch: Path, time_factor: float, seed: int) -> None:
        self._scratch, self._time_factor, self.seed = scratch, time_factor, seed
        self.network, self.solved, self.timed = cache(self._network), cache(self._solved), cache(self._timed)

    def folder(self) -> Path:
        return Path(tempfile.mkdtemp(dir=self._scratch))

    def _network(self, name: str) -> BenchmarkNetwork:
        """The reference network, or else a carrier of its size with eight weeks of history and four later ones."""
        if (SHARED / "data" / name).exists():
            return find_network(name)
        carrier = run_daily(carrier_network(int(re.sub(r"\D", "", name)), 1))
        network = with_nights(with_volumes_and_vehicles(carrier, 1) if "fleet" in name else carrier, 60, 1)
        nights, folder, later = network.history.nights, self.folder(), self.folder()
        for path, dates in ((folder, nights.dates[:40]), (later, nights.dates[40:])):
            write_folder(planned_for_nights(replace(network, history=History(nights.on(dates)))), path)
        (later / "history.csv").rename(folder / "later.csv")
        return BenchmarkNetwork(name, folder, stand_in=True)

    def search(self, command: str, name: str, source: Path, *flags: str) -> Path:
        out, seconds = self.folder(), SECONDS[name] * self._time_factor
        run_command(command, source, f"--out={out}", f"--time-limit={seconds}", f"--seed={self.seed}", *flags)
        return out

    def _solved(self, name: str, *settings: str) -> Path:
        return self.search("solve", name, self.network(name).path, *(f"--set={each}" for each in settings))

    def _timed(self, name: str, *settings: str) -> Path:
        return self.search("schedule", name, self.solved(name, *settings) / "solved.ltlplan", "--reroute")


def replayed(network: Path, results: Path, *words: str) -> dict[str, Any]:
    """Our replay of a run's plan and any timetable. `words` are KEY=VALUE: settings, `history` and `changes`."""
    plan, times = results / "plan.csv", [each for each in [results / "itineraries.csv"] if each.exists()]
    flags = [f"--{each}" if each.startswith(("history=", "changes=")) else f"--set={each}" for each in words]
    ours = _answer(*COMMAND, "replay", network, f"--plan={plan}", *(f"--itineraries={each}" for each in times), *flags)
    if ours["broken_rules"]:
        sys.exit(f"{network.name}: {ours['first_broken'][0]}")
    # The independent replay has no route for a pair without demand.
    if REPLAYER.exists() and not ours["new_routes"]:
        theirs = _answer(sys.executable, REPLAYER, network, plan, *times, *words)
        if theirs["broken_rules"] or not math.isclose(theirs["cost"], ours["cost"], rel_tol=1e-6):
            sys.exit(f"{network.name}: the independent replay gives {theirs}, and ours {ours['cost']}.")
        ours["difference"] = abs(ours["cost"] / theirs["cost"] - 1)
    return ours


def _answer(*words: object) -> dict[str, Any]:
    return json.loads(subprocess.run([*map(str, words)], capture_output=True, check=False).stdout)


def _confirmed(record: dict[str, Any]) -> str:
    return f"{record['difference']:.0e}" if "difference" in record else "not compared"


def _verdict(met: bool) -> str:
    return "met" if met else "missed"


def replay_table(runs: Runs) -> Iterator[tuple[str, ...]]:
    yield "network", "plan", "against the independent replay", "timetable", "against it", "seconds, under 1"
    for name in SECONDS:
        network, cells = runs.network(name), []
        for results in (runs.solved(name), runs.timed(name)):
            record = replayed(network.path, results)
            cells += f"{record['cost']:,.0f}", _confirmed(record)
        scenario, start = read_project(runs.timed(name) / "solved.ltlplan").scenario, time.perf_counter()
        ReplayedPlan.of(scenario)
        seconds = time.perf_counter() - start
        yield str(network), *cells, f"{seconds:.2f}: {_verdict(seconds < 1)}"


def nightly_table(runs: Runs) -> Iterator[tuple[str, ...]]:
    yield "network", "solve reports", "its replay", "difference", "target"
    for name in SECONDS:
        network, anew, target = runs.network(name), runs.folder(), 5 if name.startswith("parcel") else 1
        run_command("import", network.path / "history.csv", f"--into={network.path}", "--nightly", f"--out={anew}")
        results = runs.search("solve", name, anew)
        planned, cost = json.loads((results / "summary.json").read_bytes())["cost"], replayed(anew, results)["cost"]
        off = 100 * (planned / cost - 1)
        yield (
            str(network),
            f"{planned:,.0f}",
            f"{cost:,.0f}",
            f"{off:+.2f}%",
            f"{target}%: {_verdict(abs(off) <= target)}",
        )


def tonight_table(runs: Runs) -> Iterator[tuple[str, ...]]:
    yield (
        "network",
        "saving",
        "promised",
        "changes a night",
        "slowest command",
        "against the independent replay",
        "targets",
    )
    for name, settings, target, most in TONIGHT_TARGETS:
        network, timed, out = runs.network(name), runs.timed(name, *settings), runs.folder()
        later, read, slowest = network.path / "later.csv", read_folder(network.path), 0.0
        for date in read_history(later, read).dates:
            start, flags = time.perf_counter(), (f"--date={date}", "--time-limit=5", f"--seed={runs.seed}")
            run_command("tonight", timed / "solved.ltlplan", f"--freight={later}", f"--out={out}", *flags)
            slowest = max(slowest, time.perf_counter() - start)
        before, after = (
            replayed(network.path, timed, *settings, f"history={later}", *each) for each in ((), [f"changes={out}"])
        )
        nights = [json.loads(each.read_bytes()) for each in out.glob("*/summary.json")]
        promised = 100 * read.settings.days * sum(each["saving"] for each in nights) / len(nights) / before["cost"]
        saved, changes = (
            100 * (1 - after["cost"] / before["cost"]),
            sum(each["changes"] for each in nights) / len(nights),
        )
        met = saved >= target and changes <= most and abs(promised - saved) <= saved / 3 and slowest <= 5
        figures = f"{saved:.2f}%", f"{promised:.2f}%", f"{changes:.1f}", f"{slowest:.1f} s", _confirmed(after)
        yield ", ".join([str(network), *settings]), *figures, f"{target}% and {most}: {_verdict(met)}"


def large_table(runs: Runs) -> Iterator[tuple[str, ...]]:
    yield "network", "the trailers, in 1 s", "the changes, in 10 s", "changes", "promised"
    network, scenario = runs.network("nights-100"), read_project(runs.timed("nights-100") / "solved.ltlplan").scenario
    start, freight = time.perf_counter(), read_history(network.path / "history.csv", scenario.network)
    night = night_from(scenario.network, standing_of(scenario), freight, freight.dates[-1], {}, {})
    NightTrailers.of(scenario.network, night, night.usual).departures_table()
    shown, found = time.perf_counter() - start, find_changes(night, seed=runs.seed)
    ended, cost = time.perf_counter() - start, ReplayedPlan.of(scenario).replay.cost / scenario.network.settings.days
    times = f"{shown:.2f} s: {_verdict(shown <= 1)}", f"{ended:.1f} s: {_verdict(ended <= 10)}"
    yield str(network), *times, str(sum(len(each.changes) for each in found.proposals)), f"{found.saving() / cost:.2%}"


TABLES = {"replay": replay_table, "nightly": nightly_table, "tonight": tonight_table, "large": large_table}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=", ".join(TABLES))
    parser.add_argument("--time-factor", type=float, default=1, help="multiplies the seconds of solve and schedule")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    if unknown := {*options.tables} - {*TABLES}:
        parser.error(f"there is no table {unknown.pop()}")
    compile_kernels()
    with tempfile.TemporaryDirectory() as scratch:
        runs = Runs(Path(scratch), options.time_factor, options.seed)
        for name in options.tables or TABLES:
            for number, cells in enumerate(TABLES[name](runs)):
                print(f"| {' | '.join(cells)} |" + f"\n{'|---' * len(cells)}|" * (number == 0), flush=True)
            print()


if __name__ == "__main__":
    main()
