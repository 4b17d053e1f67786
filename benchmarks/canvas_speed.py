"""How smoothly the canvas shows a large plan, in a real window.

Run as `xvfb-run -s "-screen 0 1920x1080x24" python -m benchmarks.canvas_speed [INPUT]`, or without xvfb-run on a
desktop. It solves INPUT with the plan shown live, then pans, zooms and steps through the trees. The targets are
30 frames a second, a tree within 100 ms, and no pause of more than 200 ms during the solve.
"""

import argparse
import math
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEventLoop, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QSplitter

from benchmarks.networks import HELP, find_network
from ltlgui.canvas.view import NetworkCanvas
from ltlgui.editing.document import Document
from ltlgui.editing.selection import Selection
from ltlgui.importing.opening import open_input
from ltlgui.panels.details import DetailsPanel
from ltlgui.solving.controller import SolveController
from ltlgui.solving.kernels import compilation
from ltlgui.theme.styling import apply_theme
from ltlgui.window.responsiveness import keep_responsive

FRAME_MS, TREE_MS, PAUSE_MS = 1000 / 30, 100, 200
FRAMES, TREES = 150, 40
Clock = Callable[[], float]


def settle(canvas: NetworkCanvas) -> None:
    QApplication.processEvents()
    while not canvas.map.settled:
        QApplication.processEvents()


def pauses_while_solving(document: Document, clock: Clock) -> list[float]:
    ticks, loop, timer = [clock()], QEventLoop(), QTimer(interval=5)
    timer.timeout.connect(lambda: ticks.append(clock()))
    controller = SolveController(document)
    controller.finished.connect(loop.quit)
    timer.start()
    controller.start()
    loop.exec()
    timer.stop()
    controller.shut_down()
    return list(np.diff([*ticks, clock()]))


def panning(canvas: NetworkCanvas) -> Iterator[None]:
    middle, button = canvas.map.rect().center(), Qt.MouseButton.MiddleButton
    QTest.mousePress(canvas.map, button, pos=middle)
    for frame in range(FRAMES):
        QTest.mouseMove(canvas.map, middle + QPointF(150 * math.cos(frame / 9), 90 * math.sin(frame / 9)).toPoint())
        yield
    QTest.mouseRelease(canvas.map, button, pos=middle)


def zooming(canvas: NetworkCanvas) -> Iterator[None]:
    """In on the busiest terminal, and out again."""
    picture = canvas.state.scene
    at = QPointF(canvas.position_of(picture.network.ids[picture.throughput.argmax()]))
    for frame in range(FRAMES):
        turn = QPoint(0, 40 if frame // 25 % 2 == 0 else -40)
        keys = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
        wheel = QWheelEvent(at, at, QPoint(), turn, *keys, Qt.ScrollPhase.NoScrollPhase, False)
        QApplication.sendEvent(canvas.map, wheel)
        yield


def frame_times(canvas: NetworkCanvas, motion: Iterator[None], clock: Clock) -> list[float]:
    """Each frame includes one slice of the redrawing that goes on behind it."""
    canvas.fit()
    settle(canvas)
    ticks = [clock()]
    for _ in motion:
        QApplication.processEvents()
        ticks.append(clock())
    return list(np.diff(ticks))


def times_until_sharp(canvas: NetworkCanvas, change: Callable[[], None], count: int, clock: Clock) -> list[float]:
    canvas.fit()
    settle(canvas)
    ticks = [clock()]
    for _ in range(count):
        change()
        settle(canvas)
        ticks.append(clock())
    return list(np.diff(ticks))


def report(what: str, seconds: list[float], target_ms: float = math.inf, percentile: int = 100) -> bool:
    median, judged = np.percentile(seconds, (50, percentile)) * 1000
    verdict = "" if target_ms == math.inf else f"target {target_ms:.0f} ms {'met' if judged <= target_ms else 'MISSED'}"
    which = "worst" if percentile == 100 else f"{percentile}%"
    print(f"{what:<28} median {median:6.1f} ms  {which:>5} {judged:6.1f} ms  {verdict}")
    return bool(judged <= target_ms)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("input", nargs="?", type=find_network, default="carrier-300", help=HELP)
    parser.add_argument("--seconds", type=float, default=20, help="of solving; 0 shows the plan that INPUT holds")
    parser.add_argument("--size", type=int, nargs=2, default=(1600, 760), metavar=("WIDTH", "HEIGHT"))
    parser.add_argument("--cpu", action="store_true", help="count the window's own processor time, on a busy machine")
    arguments = parser.parse_args()
    clock = time.thread_time if arguments.cpu else time.perf_counter

    application = QApplication([])
    apply_theme(application, "light")
    keep_responsive(application)
    project = open_input(arguments.input.path)
    document = Document(replace(project, solver=replace(project.solver, time_limit=arguments.seconds)))
    window, canvas = QSplitter(), NetworkCanvas(document)
    window.addWidget(canvas)
    window.addWidget(DetailsPanel(document))
    window.resize(*arguments.size)
    window.setSizes([arguments.size[0] - 300, 300])
    window.show()
    settle(canvas)

    met = []
    if arguments.seconds:
        compilation.start()
        while not compilation.ended.wait(0.02):
            application.processEvents()
        met.append(report("pause during the solve", pauses_while_solving(document, clock), PAUSE_MS))
    if document.shown is None:
        sys.exit("There is no plan to show.")
    size = f"{canvas.map.width()} × {canvas.map.height()} on {application.platformName()}"
    print(f"{arguments.input}: {len(document.shown.evaluation.services):,} services, {size}")
    for scene in ("", " a tree"):
        met.append(report(f"frame, panning{scene}", frame_times(canvas, panning(canvas), clock), FRAME_MS, 95))
        met.append(report(f"frame, zooming{scene}", frame_times(canvas, zooming(canvas), clock), FRAME_MS, 95))
        canvas.trees.step(1)
    met.append(
        report("choosing a tree", times_until_sharp(canvas, lambda: canvas.trees.step(1), TREES, clock), TREE_MS)
    )
    document.select(Selection())
    report("sharp again after a zoom", times_until_sharp(canvas, lambda: canvas.zoom(1.2), 8, clock))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
