"""Makes docs/images/ by taking the real window through the task of the user guide.

    xvfb-run -s "-screen 0 1920x1080x24" python docs/make_screenshots.py

Run it where the project is installed, or with the checkout on PYTHONPATH. It needs ImageMagick.
"""

import random
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMenu, QWidget

from ltlgui.dialogs.importing.dialog import ImportDialog
from ltlgui.editing.selection import Selection
from ltlgui.importing.places.gazetteer import gazetteer
from ltlgui.solving.kernels import compilation
from ltlgui.storage.examples import EXAMPLES
from ltlgui.theme.styling import apply_theme
from ltlgui.window.app import Application
from ltlgui.window.main_window import MainWindow
from ltlgui.window.pages.page import reveal
from ltlgui.window.preferences import UserFolders

IMAGES = Path(__file__).parent / "images"
LARGE, SMALL = (1440, 900), (1366, 768)
PATIENCE_SECONDS = 300


def pause(milliseconds: int = 500) -> None:
    """Unlike QTest's wait, this lets the solver's threads have the interpreter."""
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def wait_until(done: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    pause()
    while not done():
        if time.monotonic() > deadline:
            raise TimeoutError("The window did not get there.")
        pause(100)


def capture(window: MainWindow, name: str, dialog: QWidget | None = None) -> None:
    window.status.hide()
    pause(1000)
    path = IMAGES / f"{name}.png"
    (dialog or window).grab().save(str(path))
    magick = shutil.which("magick") or "convert"
    subprocess.run([magick, path, "-strip", "+dither", "-colors", "256", "-quality", "95", path], check=True)


def resize(window: MainWindow, size: tuple[int, int]) -> None:
    window.showNormal()
    window.resize(*size)
    pause()
    window.plan_page.reset_layout()
    pause()
    window.canvas.fit()


def choose(menu: QMenu, text: str) -> None:
    next(each for each in menu.actions() if each.text().replace("&", "") == text).trigger()


def terminal_id(window: MainWindow, name: str) -> str:
    return next(each.id for each in window.document.network.terminals if each.label == name)


def solve(window: MainWindow) -> None:
    window.solve_button.action.trigger()
    wait_until(lambda: not window.controller.running)


def show_plan(window: MainWindow) -> None:
    window.files.open_example(next(each for each in EXAMPLES if each.key == "regional-carrier"))
    resize(window, LARGE)
    solve(window)
    capture(window, "window")


def show_tree(window: MainWindow) -> None:
    resize(window, SMALL)
    surface = window.canvas.map
    place = window.canvas.position_of(terminal_id(window, "Miami"))
    QTest.mouseClick(surface, Qt.MouseButton.LeftButton, pos=place)
    capture(window, "tree")
    window.canvas.filter_buttons.show_all.trigger()


def show_what_if(window: MainWindow) -> None:
    editor, atlanta = window.editor, terminal_id(window, "Atlanta")
    lane = atlanta, str(editor.next_of(atlanta, terminal_id(window, "Charlotte")))
    reveal(window.data_page.services)
    window.document.select(Selection(lane=lane))
    editor.make(editor.lane_changes(*lane)[0])
    capture(window, "what-if")
    window.document.undo_stack.undo()
    window.document.select(Selection())


def show_import(window: MainWindow) -> None:
    """An invented export between real towns, with one name that lacks its state."""
    draw = random.Random(1)
    towns = [each for each in map(gazetteer().town, range(12_000)) if each.country == "US" and each.utc_offset > -9]
    rows = [
        "Ship Date,Origin City,Origin State,Dest City,Dest State,Lbs",
        "2025-03-03,Springfield,,Tulsa,OK,900",
    ]
    for _ in range(5000):
        origin, destination = draw.choices(towns, [each.population for each in towns], k=2)
        places = f"{origin.name},{origin.state},{destination.name},{destination.state}"
        rows.append(f"2025-03-{draw.randint(3, 30):02},{places},{draw.randint(100, 9000)}")
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "shipments.csv")).write_text("\n".join(rows), "utf-8")
        dialog = ImportDialog(window.document, window)
        dialog.show()
        dialog.sources.add([path])
        wait_until(lambda: not dialog.background.running)
        capture(window, "import", dialog)
        dialog.reject()


def show_timetable(window: MainWindow) -> None:
    panel = window.timetable_page.panel
    reveal(panel)
    panel.start_or_stop()
    wait_until(lambda: not panel.search.running)
    panel.departures.table.selectRow(2)
    capture(window, "timetable")
    window.document.undo_stack.undo()
    window.document.select(Selection())


def show_comparison(window: MainWindow) -> None:
    choose(window.scenario_menu.changes, "Demand +10%")
    solve(window)
    choose(window.scenario_menu, "Compare")
    capture(window, "compare")


def show_history(window: MainWindow) -> None:
    window.files.open_example(next(each for each in EXAMPLES if each.key == "real-nights"))
    resize(window, SMALL)
    reveal(window.history_page)
    wait_until(lambda: window.history_page.figures)
    capture(window, "history")


def show_tonight(window: MainWindow) -> None:
    window.files.open_example(next(each for each in EXAMPLES if each.key == "real-nights"))
    resize(window, SMALL)
    page = window.tonight_page
    reveal(page)
    page.source.choose_date(next(each for each in page.first_night.dates if each.weekday() == 0))
    wait_until(lambda: page.tonight.settled)
    capture(window, "tonight")


def show_sweep(window: MainWindow) -> None:
    sweep = window.compare_page.sweep
    window.document.switch_to(window.document.project.scenarios[0].name)
    choose(window.scenario_menu, "Sweep a Parameter")
    pause()
    sweep.parameter.setCurrentText("Demand")
    sweep.values.setText("80 90 100 110 120")
    sweep.seconds.setValue(3)
    sweep.run.click()
    wait_until(lambda: not sweep.batch.running)
    capture(window, "sweep")


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as home:
        application = Application(UserFolders.under(Path(home)))
        window = application.window
        apply_theme(application, "light")
        window.show()
        application.begin(None)
        try:
            wait_until(compilation.ended.is_set)
            for step in (
                show_import,
                show_history,
                show_tonight,
                show_plan,
                show_tree,
                show_what_if,
                show_timetable,
                show_comparison,
            ):
                step(window)
            apply_theme(application, "dark")
            show_sweep(window)
        finally:
            window.shut_down()


if __name__ == "__main__":
    main()
