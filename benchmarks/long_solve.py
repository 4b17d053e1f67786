"""Whether the window's memory stays flat through a long solve, with the map, the plot and the autosave at work.

Run as `xvfb-run -s "-screen 0 1920x1080x24" python -m benchmarks.long_solve [INPUT]`. It reads the memory from /proc,
and so needs Linux. The target is that the second half of the run adds no more than a twentieth.
"""

import argparse
import os
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer

from benchmarks.networks import HELP, find_network
from ltlgui.editing.save_state import read_input
from ltlgui.solving.kernels import compilation
from ltlgui.window.app import Application
from ltlgui.window.preferences import UserFolders

SAMPLES, MOST_GROWTH = 12, 0.05


def resident_megabytes() -> float:
    return int(Path("/proc/self/statm").read_text("ascii").split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("input", nargs="?", type=find_network, default="fleet-40", help=HELP)
    parser.add_argument("--minutes", type=float, default=60)
    parser.add_argument("--threads", type=int, help="default: every core")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as home:
        application = Application(UserFolders.under(Path(home)))
        window, memory = application.window, []
        window.show()
        application.begin(None)
        project, origin = read_input(arguments.input.path)
        options = replace(project.solver, time_limit=60 * arguments.minutes, threads=arguments.threads)
        window.files.save_state.open(replace(project, solver=options), origin)
        while not compilation.ended.wait(0.02):
            application.processEvents()

        def sample() -> None:
            assert window.controller.attempt is not None
            progress = window.controller.attempt.progress
            memory.append(resident_megabytes())
            print(f"| {progress.seconds / 60:.0f} | {memory[-1]:.0f} | {progress.gap_percent:.2f}% |", flush=True)

        print(f"| {arguments.input}: minutes | MB | gap |\n|---|---|---|")
        # The last sample comes just before the end, while the solver still holds its memory.
        loop, timer = QEventLoop(), QTimer(interval=round(0.995 * 60_000 * arguments.minutes / SAMPLES))
        timer.setTimerType(Qt.TimerType.PreciseTimer)
        timer.timeout.connect(sample)
        window.controller.finished.connect(loop.quit)
        timer.start()
        window.controller.start()
        loop.exec()
        timer.stop()
        window.shut_down()
    if len(memory) < SAMPLES:
        sys.exit("The solve ended before its time. Choose a network that is not proven optimal so soon.")
    growth = max(memory[SAMPLES // 2 :]) / max(memory[: SAMPLES // 2]) - 1
    print(f"\nThe second half added {growth:.1%}: the target is {'missed' if growth > MOST_GROWTH else 'met'}.")
    return int(growth > MOST_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
