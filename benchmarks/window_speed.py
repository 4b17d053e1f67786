"""How soon the window is up, how long a large project takes to open, and the longest freeze during a solve.

Run as `xvfb-run -s "-screen 0 1920x1080x24" python -m benchmarks.window_speed [INPUT]`, or without xvfb-run on a
desktop. The solve is watched on each page and table in turn, and lasts long enough for an autosave.
"""

import argparse
import compileall
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QWidget

from benchmarks.networks import HELP, find_network
from ltlgui.editing.save_state import read_input
from ltlgui.editing.selection import Selection
from ltlgui.solving.kernels import compilation
from ltlgui.storage.project_file import write_project
from ltlgui.window.app import Application
from ltlgui.window.main_window import MainWindow
from ltlgui.window.pages.page import reveal
from ltlgui.window.preferences import UserFolders

START_MS, OPEN_MS, FREEZE_MS = 2000, 3000, 200
LAUNCH = """
import sys, time
from pathlib import Path
from PySide6.QtTest import QTest
from ltlgui.window.app import Application
from ltlgui.window.preferences import UserFolders
application = Application(UserFolders.under(Path(sys.argv[1])))
application.window.show()
QTest.qWaitForWindowExposed(application.window)
application.processEvents()
print(time.process_time(), flush=True)
application.window.close()
"""
Clock = Callable[[], float]


def start_up_seconds(home: Path, cpu: bool) -> float:
    """With Python's bytecode at hand, as on every start but the first after an edit."""
    for package in ("ltlgui", "solver"):
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=1)
    started = time.perf_counter()
    with subprocess.Popen([sys.executable, "-c", LAUNCH, str(home)], stdout=subprocess.PIPE, text=True) as launch:
        if not (used := launch.stdout and launch.stdout.readline()):
            sys.exit("The window did not open.")
        return float(used) if cpu else time.perf_counter() - started


def longest_freezes(window: MainWindow, seconds: float, clock: Clock) -> dict[str, float]:
    """For the Plan page, its large plot, each table and the other pages, with the switch to it."""
    tabs, loop, timer = window.data_page.tabs, QEventLoop(), QTimer(interval=5)
    views: dict[str, QWidget] = {"Plan": window.plan_page, "the large plot": window.plan_page.convergence}
    views |= {tabs.tabText(place): tabs.widget(place) for place in range(tabs.count())}
    views |= {page.title: page for page in window.pages[2:]}
    titles = [*views]
    title = titles[0]
    freezes: dict[str, float] = {}
    started, last = time.perf_counter(), clock()

    def tick() -> None:
        nonlocal last, title
        now = clock()
        freezes[title], last = max(freezes.get(title, 0), now - last), now
        title = titles[min(int(len(titles) * (time.perf_counter() - started) / seconds), len(titles) - 1)]
        if not views[title].isVisible():
            reveal(views[title])

    timer.timeout.connect(tick)
    timer.start()
    window.controller.finished.connect(lambda: QTimer.singleShot(500, loop.quit))
    window.solve_button.toggle()
    loop.exec()
    timer.stop()
    return freezes


def freeze_of_a_change(application: Application, clock: Clock) -> float:
    """The longest, from selecting the busiest service until it is closed by hand and the map is drawn again."""
    window, shown = application.window, application.window.document.shown
    assert shown is not None
    busiest, lanes = shown.evaluation.load.argmax(), shown.problem.lanes
    lane = shown.network.ids[lanes.source[busiest]], shown.network.ids[lanes.target[busiest]]
    reveal(window.plan_page)
    window.plan_page.drawer.hide()
    steps = [
        lambda: None,
        lambda: window.document.select(Selection(lane=lane)),
        lambda: window.editor.make(window.editor.lane_changes(*lane)[0]),
    ]
    freezes = [freeze_after(step, clock) for step in steps]
    assert window.editor.outcome is not None
    # The first step only lets the page settle.
    return max(freezes[1:])


def freezes_of_a_history(window: MainWindow, clock: Clock) -> dict[str, float]:
    """From the first sight of a replay on the History page, to another after a change of the operating days."""
    page = window.history_page
    steps = {
        "the History page's replay": lambda: reveal(page),
        "another night": lambda: page.show_night(0),
        "other operating days": page.heading.weekdays[0].click,
    }
    freezes = {name: freeze_after(step, clock, lambda: page.figures) for name, step in steps.items()}
    window.document.undo_stack.undo()
    return freezes


def freeze_after(step: Callable[[], object], clock: Clock, done: Callable[[], object] = lambda: True) -> float:
    """The longest, for two seconds and then until the step is done."""
    loop, timer, ticks, started = QEventLoop(), QTimer(interval=5), [clock()], time.perf_counter()

    def tick() -> None:
        ticks.append(clock())
        if time.perf_counter() > started + 2 and done():
            QTimer.singleShot(500, loop.quit)

    timer.timeout.connect(tick)
    timer.start()
    QTimer.singleShot(0, step)
    loop.exec()
    timer.stop()
    return max(later - earlier for earlier, later in pairwise(ticks))


def opening_seconds(application: Application, path: Path, clock: Clock) -> float:
    started = clock()
    application.window.files.open(path)
    for _ in range(3):
        application.processEvents()
    while not application.window.canvas.map.settled:
        application.processEvents()
    return clock() - started


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("input", nargs="?", type=find_network, default="carrier-300", help=HELP)
    parser.add_argument("--seconds", type=float, default=36, help="of the solve")
    parser.add_argument("--cpu", action="store_true", help="count the window's own processor time, on a busy machine")
    arguments = parser.parse_args()
    clock = time.thread_time if arguments.cpu else time.perf_counter
    with tempfile.TemporaryDirectory() as folder:
        home, saved = Path(folder), Path(folder) / "solved.ltlplan"
        rows = [("start-up, best of 3", min(start_up_seconds(home, arguments.cpu) for _ in range(3)), START_MS)]
        application = Application(UserFolders.under(home))
        window = application.window
        window.setGeometry(window.screen().availableGeometry())
        window.show()
        application.begin(None)
        project, origin = read_input(arguments.input.path)
        window.files.save_state.open(
            replace(project, solver=replace(project.solver, time_limit=arguments.seconds)), origin
        )
        while not compilation.ended.wait(0.02) or not window.canvas.map.settled:
            application.processEvents()
        freezes = longest_freezes(window, arguments.seconds, clock)
        if project.scenario.network.history:
            freezes |= freezes_of_a_history(window, clock)
        rows += [(f"longest freeze: {tab}", freeze, FREEZE_MS) for tab, freeze in freezes.items()]
        rows.append(("longest freeze: a change by hand", freeze_of_a_change(application, clock), FREEZE_MS))
        write_project(window.document.project, saved)
        window.files.save_state.mark_saved(window.document.project, origin)
        window.files.close()
        rows.append(("opening, with the plan", opening_seconds(application, saved, clock), OPEN_MS))
        window.shut_down()
    print(f"| {arguments.input} | ms | target |\n|---|---|---|")
    for name, seconds, target in rows:
        print(f"| {name} | {1000 * seconds:,.0f} | {target:,}{' MISSED' * (1000 * seconds > target)} |")
    return int(any(1000 * seconds > target for _, seconds, target in rows))


if __name__ == "__main__":
    sys.exit(main())
