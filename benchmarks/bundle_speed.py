"""How soon the bundle shows its window and its first plan, and how fast it solves beside a source install.

Run as `python -m benchmarks.bundle_speed` on Linux, after `python3 run.py build`. It needs Xvfb, openbox and xdotool.
"""

import argparse
import json
import shutil
import subprocess
import sys
import time
from pathlib import Path

from build_spec.desktop import Desktop, private_desktop, running, wait_for
from build_spec.unpacked import User, unpacked_bundle
from ltlgui.storage.project_file import read_project

EXAMPLE = "regional-carrier"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--terminals", type=int, default=50, help="of the network on which speed is compared")
    parser.add_argument("--iterations", type=int, default=100)
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    with unpacked_bundle() as bundle:
        user = User(bundle)
        with private_desktop(user.home) as desktop:
            window, plan = _launch(bundle, user, desktop)
            later_window, later_plan = _launch(bundle, user, desktop)
        figures = [
            ("window up, first launch (s)", window, 2),
            ("window up, second launch (s)", later_window, 2),
            ("first plan after Solve, first launch (s)", plan, 5),
            ("first plan after Solve, second launch (s)", later_plan, 5),
            ("solving time, as a multiple of that from source", _slowdown(user, options), 1.2),
            ("kernels compiled", len(user.compiled_kernels()), 0),
        ]
    print("| what | measured | at most |\n|---|---|---|")
    for label, figure, most in figures:
        print(f"| {label} | {figure:.3g} | {most} |")
    return int(any(figure > most for _, figure, most in figures))


def _launch(bundle: Path, user: User, desktop: Desktop) -> tuple[float, float]:
    """Solve is pressed as soon as the example is open. Saving during a solve keeps its best plan, which tells of it."""
    project = Path(shutil.copyfile(next(bundle.rglob(f"{EXAMPLE}.ltlplan")), user.home / "example.ltlplan"))
    owner = user.home.stat()
    shutil.chown(project, owner.st_uid, owner.st_gid)

    def searched_plan_is_saved() -> bool:
        desktop.press("ctrl+s")
        time.sleep(0.1)
        solution = read_project(project).scenario.solution
        # The all-direct plan comes before the kernels are loaded, and has no bound.
        return solution is not None and bool(solution.lower_bound)

    if read_project(project).scenario.solution is not None:
        sys.exit(f"The example {EXAMPLE} has a plan already, so the first one cannot be timed.")
    began = time.perf_counter()
    options = user.options(DISPLAY=desktop.display)
    with running([user.program, project], stderr=subprocess.DEVNULL, **options) as process:
        wait_for(desktop.title, "the window", process)
        window = time.perf_counter() - began
        wait_for(lambda: desktop.title().startswith("example"), "the example", process)
        began = time.perf_counter()
        desktop.press("F5")
        wait_for(searched_plan_is_saved, "a plan", process)
        plan = time.perf_counter() - began
    wait_for(lambda: not desktop.title(), "the window to close")
    for recovery in list(user.home.rglob("recovery")):
        shutil.rmtree(recovery)
    return window, plan


def _slowdown(user: User, options: argparse.Namespace) -> float:
    network = user.home / "network"
    user.run("generate", "--terminals", str(options.terminals), "--out", network)
    solve = ["solve", str(network), "--iterations", str(options.iterations), "--out"]
    seconds: dict[str, list[float]] = {"bundle": [], "source": []}
    for _ in range(options.repeats):
        user.run(*solve, "bundle")
        subprocess.run([sys.executable, "-m", "ltlgui", *solve, user.home / "source"], capture_output=True, check=True)
        for name, times in seconds.items():
            times.append(json.loads((user.home / name / "summary.json").read_text())["seconds"])
    return min(seconds["bundle"]) / min(seconds["source"])


if __name__ == "__main__":
    sys.exit(main())
