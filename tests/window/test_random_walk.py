"""For the long walk: LTLGUI_WALK_STEPS=10000 pytest -s tests/window/test_random_walk.py"""

import os

from ltlgui.generators import carrier_network, paper_network, run_daily, with_volumes_and_vehicles
from ltlgui.generators.nights import with_nights
from ltlgui.project.scenario import Project, Scenario
from ltlgui.project.settings import SolverOptions
from ltlgui.storage.project_file import write_project
from solver import compile_kernels
from solver.tonight import search
from tests.window.walk import Walk

STEPS = int(os.environ.get("LTLGUI_WALK_STEPS", 240))


def test_a_random_walk_neither_fails_nor_leaks_and_can_be_undone(window, user, tmp_path, monkeypatch):
    compile_kernels()
    daily = with_nights(run_daily(carrier_network(8, 3)), 12, keep=["trailers"])
    monkeypatch.setattr(search, "_MOST_WORK_PER_LEG", 3000)
    projects = {
        "plane": [Scenario(network=paper_network(6, 1))],
        "map": [Scenario(network=carrier_network(9, 1)), Scenario("Smaller", carrier_network(5, 2))],
        "nights": [Scenario(network=daily), Scenario("Fleet", with_volumes_and_vehicles(daily))],
    }
    files, options = [tmp_path / f"{name}.ltlplan" for name in projects], SolverOptions(iterations=30, threads=1)
    for scenarios, path in zip(projects.values(), files, strict=True):
        write_project(Project(tuple(scenarios), solver=options), path)
    walk, counts = Walk(window, user, files), []
    for scenario in projects["nights"]:
        walk.begin_with_a_timetable(files[2], scenario.name)
        for _ in range(STEPS // 2):
            walk.step()
        walk.undo_everything()
        counts.append(walk.census())
    print(dict(walk.seen), f"{walk.bounds.networks_checked} networks with a bound", counts)
    (objects, networks), (objects_later, networks_later) = counts
    assert walk.seen["plan"] > STEPS // 20 and window.errors.dialog is None and not user.warnings
    assert walk.bounds.networks_checked > 1 and walk.seen["replay"] > 1 and walk.seen["tonight"] > 1
    # The last hub study and the last search for a timetable keep their networks until the next ones.
    # The details of the selection keep as many rows as they have ever shown, at eight objects each.
    assert objects_later <= objects + 100 and networks_later <= networks + 12
