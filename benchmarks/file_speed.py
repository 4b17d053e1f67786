"""Times saving, opening and exporting a carrier with a plan: `python -m benchmarks.file_speed [TERMINALS]`.

The targets are to open 300 terminals in under a second, and a year's history of 100 terminals in 2 s.
"""

import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.generators import carrier_network, run_daily, with_nights, with_volumes_and_vehicles
from ltlgui.project.history import History
from ltlgui.project.network import Network
from ltlgui.project.scenario import Project, Scenario, Solution
from ltlgui.reports.export import export
from ltlgui.storage.project_file import read_project, write_project
from solver import Plan


def timed(title: str, step: Callable[[], object], written: Path | None = None) -> None:
    started = time.perf_counter()
    step()
    size = f"{written.stat().st_size / 1e6:8.1f} MB" if written else ""
    print(f"{title:<28}{time.perf_counter() - started:6.2f} s{size}")


def main(size: int) -> None:
    network = carrier_network(size, 1)
    all_direct = Plan(np.where(network.demand.quantity > 0, np.arange(size), -1))
    project = Project((Scenario(network=network, solution=Solution(all_direct, network.fingerprint, "baseline")),))
    with tempfile.TemporaryDirectory() as folder:
        for name in ("plan.ltlplan", "plan.xlsx", "plan.csv"):
            timed(f"write {name}", partial(export, project, Path(folder, name)), Path(folder, name))
        timed("open and cost plan.ltlplan", lambda: CostedPlan.of(read_project(Path(folder, "plan.ltlplan")).scenario))


def time_history(title: str, network: Network, as_folder: bool = True) -> None:
    """Times the files of a year's history. The second save is what autosave does after an edit."""
    with tempfile.TemporaryDirectory() as folder:
        project, path = Project.of(network), Path(folder, "year.ltlplan")
        print(title)
        timed("  save", lambda: write_project(project, path), path)
        timed("  save again", lambda: write_project(project, path))
        timed("  open", lambda: read_project(path))
        if as_folder:
            timed(
                "  write history.csv", lambda: export(project, Path(folder, "year")), Path(folder, "year/history.csv")
            )


def year_of(size: int) -> Network:
    return with_nights(with_volumes_and_vehicles(run_daily(carrier_network(size, 1))), 365)


def with_every_cell_filled(network: Network) -> Network:
    """The worst case: freight for every pair on every night, in amounts that use all their digits."""
    assert network.history is not None
    freight = network.history.freight
    quantity, volume = np.random.default_rng(1).uniform(1, 5000, (2, *freight.quantity.shape))
    return replace(network, history=History(replace(freight, quantity=quantity, volume=volume)))


if __name__ == "__main__":
    main(terminals := int(sys.argv[1]) if len(sys.argv) > 1 else 300)
    for size in sorted({min(terminals, 100), terminals}):
        time_history(f"365 nights of {size} terminals, with volumes", year := year_of(size))
        time_history("The same, with every cell filled and no amount rounded", with_every_cell_filled(year), False)
