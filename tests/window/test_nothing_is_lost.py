import subprocess
import sys
import threading
from pathlib import Path

from PySide6.QtCore import QTimer

from ltlgui.dialogs.prompts import Answer
from ltlgui.window import autosave
from tests.solving.scripted import solve_until_stopped
from tests.window.driving import click, open_small, saved, type_in

DRAW_AND_WAIT = """
import sys
from pathlib import Path
from ltlgui.editing.terminal_edits import add_terminal
from ltlgui.window import autosave
from ltlgui.window.app import Application
from ltlgui.window.preferences import UserFolders

autosave.AFTER_EDIT_MS = 10
application = Application(UserFolders.under(Path(sys.argv[1])))
application.window.files.new()
for x in range(3):
    add_terminal(application.window.document, x, 0)
application.exec()
"""


def copies(tmp_path):
    return list((tmp_path / "home" / "recovery").glob("*.ltlplan"))


def test_a_new_project_is_recovered_after_a_kill_but_not_while_its_window_lives(window, user, qtbot, tmp_path):
    command = [sys.executable, "-c", DRAW_AND_WAIT, str(tmp_path / "home")]
    with subprocess.Popen(command, cwd=Path(__file__).parents[2]) as other:
        try:
            qtbot.waitUntil(lambda: bool(copies(tmp_path)), timeout=120_000)
            assert not window.autosave.offer_recovery()
        finally:
            other.kill()
    user.answers += [Answer.LATER, Answer.RECOVER]
    assert window.autosave.offer_recovery() and not window.document.network.terminals
    assert window.autosave.offer_recovery()
    assert [each.x for each in window.document.network.terminals] == [0, 1, 2] and window.isWindowModified()
    assert copies(tmp_path) == [window.autosave.copy.path]


def test_each_window_keeps_its_own_copy_until_its_work_is_saved_or_given_up(
    open_window, user, qtbot, tmp_path, monkeypatch
):
    monkeypatch.setattr(autosave, "AFTER_EDIT_MS", 1)
    windows = [open_window(), open_window()]
    for window in windows:
        open_small(window)
        type_in(window.plan_page.network_form.editors["speed"], "55")
    qtbot.waitUntil(lambda: len(copies(tmp_path)) == 2)
    user.paths.append(tmp_path / "saved.ltlplan")
    windows[0].files.save()
    qtbot.waitUntil(lambda: copies(tmp_path) == [windows[1].autosave.copy.path])
    user.answers.append(Answer.DONT_SAVE)
    windows[1].close()
    assert not list((tmp_path / "home" / "recovery").iterdir())


def test_the_user_is_told_when_autosave_cannot_work(window, qtbot, tmp_path):
    (tmp_path / "home" / "recovery").write_text("in the way")
    open_small(window)
    type_in(window.plan_page.network_form.editors["speed"], "55")
    assert not window.autosave.save_and_wait()
    qtbot.waitUntil(lambda: "Autosave is not working" in window.notice.text())


def assert_reported_and_survived(window, user, qtbot, tmp_path, cause):
    qtbot.waitUntil(lambda: window.errors.dialog is not None)
    assert str(window.errors.log_file) in window.errors.dialog.text()
    assert cause in window.errors.log_file.read_text()
    user.paths.append(tmp_path / "rescued.ltlplan")
    assert window.files.save() and saved(window)


def test_a_fault_in_the_solver_is_shown_with_the_way_to_the_log(window, user, qtbot, tmp_path, monkeypatch):
    solve_until_stopped(monkeypatch, then_raise=RuntimeError("no such lane"))
    open_small(window)
    click(window.solve_button.button)
    assert_reported_and_survived(window, user, qtbot, tmp_path, "RuntimeError: no such lane")


def test_a_fault_on_the_gui_thread_is_shown_with_the_way_to_the_log(window, user, qtbot, tmp_path, monkeypatch):
    for module in (sys, threading):
        monkeypatch.setattr(module, "excepthook", module.excepthook)
    monkeypatch.setattr("faulthandler.enable", lambda file: file.close())
    window.errors.catch_everything()
    open_small(window)
    QTimer.singleShot(0, lambda: 1 / 0)
    assert_reported_and_survived(window, user, qtbot, tmp_path, "ZeroDivisionError")
