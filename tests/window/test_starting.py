"""Starting, and the habits of Windows and macOS, which are imitated."""

import ctypes
import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox

from ltlgui.cli import main
from ltlgui.system import alerts, runtime
from ltlgui.system.log_file import LOG_NAME, LogFile
from ltlgui.window import app, export_menu, responsiveness, start_failure
from tests.imitated_windows import forbid, on_system, without_runtime
from tests.project.samples import full_project
from tests.window.driving import menu_action, open_small, reveal, settle, type_in_cell


@pytest.fixture
def double_click(monkeypatch, tmp_path, qapp):
    """Starts the application with no standard streams, and gives its status, its messages and its log."""
    shown = []
    monkeypatch.setattr(start_failure, "standard_log_folder", lambda: tmp_path)
    monkeypatch.setattr(QMessageBox, "exec", lambda box: shown.append(box.text()))
    monkeypatch.setattr(start_failure, "_has_no_screen", lambda: False)
    user32 = SimpleNamespace(MessageBoxW=lambda _, text, title, __: shown.append(f"Windows: {title} {text}"))
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(user32=user32), raising=False)
    on_system(monkeypatch, "win32", alerts)

    def start(error):
        def fail(path):
            raise error

        with monkeypatch.context() as patch:
            patch.setattr(app, "run", fail)
            patch.setattr(sys, "stdout", None)
            patch.setattr(sys, "stderr", None)
            status = main([])
        return status, shown, (tmp_path / LOG_NAME).read_text("utf-8")

    return start


def test_a_failure_at_start_is_shown_and_logged(double_click, tmp_path):
    status, (message,), log = double_click(KeyError("東京"))
    assert status == 4
    assert "could not start" in message and "東京" in message and str(tmp_path / LOG_NAME) in message
    assert "Traceback" in log and "東京" in log


def test_if_qt_will_not_load_windows_shows_the_message_and_names_the_runtime(double_click, monkeypatch):
    monkeypatch.setitem(sys.modules, "PySide6.QtWidgets", None)
    without_runtime(monkeypatch)
    _, (message,), log = double_click(ImportError("DLL load failed while importing QtCore"))
    assert message.startswith("Windows: ") and "Visual C++" in message and "msvcp140.dll" in message
    assert "DLL load failed" in log


@pytest.mark.skipif(sys.platform != "linux", reason="imitates a program for dialogs with a shell script")
def test_an_abort_inside_qt_is_shown_and_logged(tmp_path):
    (zenity := tmp_path / "zenity").write_text(f'#!/bin/sh\necho "$@" > "{tmp_path}/shown"\n')
    zenity.chmod(0o755)
    settings = {"PATH": str(tmp_path), "XDG_STATE_HOME": str(tmp_path), "QT_QPA_PLATFORM": "missing"}
    script = "import resource, ltlgui.cli; resource.setrlimit(resource.RLIMIT_CORE, (0, 0)); ltlgui.cli.main([])"
    root = Path(__file__).parents[2]
    done = subprocess.run([sys.executable, "-c", script], cwd=root, env=os.environ | settings, capture_output=True)
    assert done.returncode
    for text in (done.stderr.decode(), (tmp_path / "shown").read_text(), next(tmp_path.rglob(LOG_NAME)).read_text()):
        assert 'platform plugin "missing"' in text


def test_a_missing_file_is_left_to_the_window_if_there_is_no_standard_error(monkeypatch):
    opened = []
    monkeypatch.setattr(app, "run", lambda path: opened.append(path) or 0)
    monkeypatch.setattr(sys, "stderr", None)
    assert (main(["moved.ltlplan"]), opened) == (0, [Path("moved.ltlplan")])


def test_the_log_goes_elsewhere_if_its_folder_is_forbidden(monkeypatch, tmp_path):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    (logs := tmp_path / "logs").mkdir()
    forbid(monkeypatch, logs)
    log_file = LogFile(logs)
    log_file.note("Trouble")
    log_file.close()
    assert log_file.path.parent.parent == tmp_path and "Trouble" in log_file.path.read_text("utf-8")


def test_a_solver_that_will_not_load_names_the_runtime_in_the_window(window, qtbot, monkeypatch):
    without_runtime(monkeypatch)
    assert runtime.runtime_advice(KeyError()) == ""
    window.errors.report(ImportError("DLL load failed while importing _typeconv"))
    qtbot.waitUntil(lambda: window.errors.dialog is not None)
    assert "Visual C++ Redistributable" in window.errors.dialog.text()
    window.errors.dialog.close()


def test_qt_is_given_the_words_that_macos_would_send_as_files(monkeypatch):
    words = {"argv": ["main.py", "ours.ltlplan"], "orig_argv": ["python", "-P", "-m", "ltlgui", "ours.ltlplan"]}
    on_system(monkeypatch, "darwin", app, **words)
    assert set(app.words_for_qt()) == {"main.py", "ltlgui", "ours.ltlplan"}


def test_the_switch_interval_is_a_whole_millisecond_on_windows(monkeypatch):
    on_system(monkeypatch, "win32", responsiveness)
    assert int(responsiveness.switch_seconds() * 1e6) // 1000 == 1


def test_the_delete_key_of_a_mac_clears_cells(window):
    open_small(window)
    lanes, start = reveal(window, window.data_page.lanes), window.document.network
    type_in_cell(lanes, 1, "cost", "250")
    assert window.document.network != start
    QTest.keyClick(lanes.view, Qt.Key.Key_Backspace)
    assert window.document.network == start


def use_locale(monkeypatch, name, list_separator=""):
    monkeypatch.setattr(export_menu, "QLocale", SimpleNamespace(system=lambda: QLocale(name)))
    monkeypatch.setattr(export_menu, "_windows_list_separator", lambda: list_separator)


@pytest.mark.parametrize(
    ("name", "list_separator", "marks"),
    [("en_US", "", ",."), ("de_DE", "", ";,"), ("de_CH", ";", ";."), ("fr_FR", ",", ";,"), ("en_GB", "|", "|.")],
)
def test_the_dialect_follows_the_locale(monkeypatch, name, list_separator, marks):
    use_locale(monkeypatch, name, list_separator)
    assert "".join(export_menu.local_dialect()) == marks


def test_the_window_exports_csv_for_the_local_excel(window, user, monkeypatch, tmp_path):
    use_locale(monkeypatch, "de_DE")
    window.document.open(full_project())
    user.paths.append(path := tmp_path / "services.csv")
    menu_action(menu_action(window.export_menu, "Table as CSV").menu(), "Services").trigger()
    window.export_menu.shut_down()
    settle()
    assert path.read_text("utf-8-sig").startswith("From;From name;To;")
