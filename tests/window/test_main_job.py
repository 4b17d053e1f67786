import subprocess
import sys
from collections import Counter
from pathlib import Path

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction

from ltlgui.dialogs.generator_dialogs import DemandDialog, RandomNetworkDialog
from tests.window.driving import CONTROL, click, press, reveal, saved, settle, tile, type_in


def test_draw_solve_stop_solve_again_save_and_reopen(open_window, user, qtbot, tmp_path):
    window = open_window()
    document, solve, figures = window.document, window.solve_button.button, window.plan_page.side.cost_card
    click(tile(window, "Draw on a plane"))
    for k in range(24):
        click(window.canvas.map, QPoint(60 + 90 * (k % 6) + 7 * (k % 5), 60 + 70 * (k // 6) + 5 * (k % 7)))
    assert len(document.network.terminals) == 24

    solver_form = reveal(window, window.plan_page.solver_form)
    type_in(solver_form.editors["time_limit"], "")
    click(solve)
    click(window.findChild(DemandDialog).confirm)
    qtbot.waitUntil(lambda: document.shown is not None, timeout=60_000)
    assert solve.text() == "Stop"
    click(solve)
    qtbot.waitUntil(lambda: solve.text() == "Solve", timeout=60_000)
    assert document.shown.evaluation.valid

    type_in(solver_form.editors["iterations"], "60")
    with qtbot.waitSignal(window.controller.finished, timeout=60_000):
        click(solve)
    settle()
    solved = document.shown
    assert 0 < solved.lower_bound <= solved.evaluation.cost
    assert [curve.label for curve in window.plan_page.convergence.curves()] == [
        "Run 2: default method",
        "Run 1: default method",
    ]

    user.paths.append(tmp_path / "drawn.ltlplan")
    assert window.isWindowModified()
    press(window, Qt.Key.Key_S, CONTROL)
    assert saved(window) and not window.isWindowModified() and window.close()

    again = open_window()
    click(tile(again, "drawn.ltlplan"))
    assert again.document.project == document.project
    assert again.plan_page.side.cost_card.cost.text() == figures.cost.text() != "–"
    assert again.plan_page.convergence.curves()[0].history == document.scenario.solution.history


def test_the_start_page_makes_a_random_network_and_comes_back_on_close(window):
    click(tile(window, "Random network"))
    dialog = window.findChild(RandomNetworkDialog)
    dialog.terminals.setValue(12)
    click(dialog.confirm)
    assert len(window.document.network.terminals) == 12 and window.canvas.isVisible()
    press(window, Qt.Key.Key_W, CONTROL)
    assert window.start_page.isVisible() and not window.canvas.isVisible()


def test_solving_nothing_says_what_is_missing(window):
    click(tile(window, "Draw on the map"))
    click(window.solve_button.button)
    assert window.document.network.geographic and not window.controller.running
    assert window.notice.isVisible() and "two terminals" in window.notice.text()


def test_no_two_commands_share_a_shortcut(window):
    actions = [each for each in window.findChildren(QAction) if each.shortcutContext() == Qt.WindowShortcut]
    keys = Counter(key.toString() for action in actions for key in action.shortcuts())
    assert keys["Ctrl+S"] and [key for key, count in keys.items() if key and count > 1] == []


def test_the_window_needs_no_slow_library_to_open():
    script = "import sys, ltlgui.window.app; print(*{'numba', 'networkx', 'highspy', 'pyqtgraph'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], cwd=Path(__file__).parents[2]).split() == []
