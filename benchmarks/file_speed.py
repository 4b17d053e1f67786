"""Times saving, opening and exporting a carrier with a plan: `python -m benchmarks.file_speed [TERMINALS]`.

The target is to open 300 terminals in under a second.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from ltlgui.analysis.costed_plan import CostedPlan
from ltlgui.generators import carrier_network
from ltlgui.project.scenario import Project, Scenario, Solution
from ltlgui.reports.export import export
from ltlgui.storage.project_file import read_project
from solver import Plan


def main(size: int) -> None:
    network = carrier_network(size, 1)
    all_direct = Plan(np.where(network.demand.quantity > 0, np.arange(size), -1))
    project = Project((Scenario(network=network, solution=Solution(all_direct, network.fingerprint, "baseline")),))
    with tempfile.TemporaryDirectory() as folder:
        for name in ("plan.ltlplan", "plan.xlsx", "plan.csv"):
            started = time.perf_counter()
            export(project, path := Path(folder, name))
            print(f"write {name:<22}{time.perf_counter() - started:6.2f} s{path.stat().st_size / 1e6:8.1f} MB")
        started = time.perf_counter()
        CostedPlan.of(read_project(Path(folder, "plan.ltlplan")).scenario)
        print(f"{'open and cost plan.ltlplan':<28}{time.perf_counter() - started:6.2f} s")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 300)
