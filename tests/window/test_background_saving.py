"""Files are written and read while the window goes on, which must never lose work."""

import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QPushButton

from ltlgui.dialogs.prompts import Answer
from ltlgui.generators import paper_network
from ltlgui.printing import PdfReport
from ltlgui.project.scenario import Project
from ltlgui.storage.project_file import read_project, write_project
from ltlgui.window import file_commands, waiting
from tests.window.driving import menu_action, open_small, saved, type_in


@pytest.fixture
def hold(monkeypatch):
    """Holds a function back until the event that it returns is set."""
    monkeypatch.setattr(waiting, "DIALOG_DELAY_MS", 1)
    released = threading.Event()

    def hold(owner, name):
        function = getattr(owner, name)

        def held(*arguments):
            assert released.wait(20)
            return function(*arguments)

        monkeypatch.setattr(owner, name, held)
        return released

    yield hold
    released.set()


@pytest.fixture
def path(window, tmp_path):
    """Of the open project, which has an unsaved speed of 55."""
    write_project(Project.of(paper_network(4, 1)), path := tmp_path / "four.ltlplan")
    window.files.open(path)
    set_speed(window, "55")
    return path


@pytest.fixture
def other(tmp_path):
    write_project(Project.of(paper_network(7, 1)), other := tmp_path / "seven.ltlplan")
    return other


def set_speed(window, text):
    type_in(window.plan_page.network_form.editors["speed"], text)


def speed_in(path):
    return read_project(path).scenario.network.settings.speed


def while_waiting(act):
    """Acts once the dialog of a wait is up, which it can only be while the window is alive."""

    def look():
        act() if QApplication.activeModalWidget() else QTimer.singleShot(1, look)

    QTimer.singleShot(1, look)


def cancel():
    QApplication.activeModalWidget().findChild(QPushButton).click()


def test_an_edit_during_a_save_stays_unsaved(window, path, hold):
    released = hold(file_commands, "save_project")
    window.files.save()
    set_speed(window, "60")
    assert window.status.text() == "Saving four.ltlplan…"
    released.set()
    assert saved(window) and speed_in(path) == 55 and window.isWindowModified()
    window.document.undo_stack.undo()
    assert not window.isWindowModified()


def test_a_second_save_follows_the_first_and_does_not_take_it_for_a_strangers(window, user, path, hold):
    released = hold(file_commands, "save_project")
    window.files.save()
    set_speed(window, "60")
    while_waiting(released.set)
    assert window.files.save() and saved(window)
    assert (speed_in(path), window.isWindowModified(), user.questions) == (60, False, [])


def test_closing_waits_for_a_save_unless_the_wait_is_cancelled(window, user, path, hold):
    released = hold(file_commands, "save_project")
    window.files.save()
    while_waiting(cancel)
    assert not window.close()
    while_waiting(released.set)
    assert window.close() and speed_in(path) == 55 and not user.questions


def test_a_save_that_fails_during_closing_keeps_the_work_and_its_recovery_copy(window, user, path, hold, tmp_path):
    released = hold(file_commands, "save_project")
    window.autosave.save_and_wait()
    user.paths.append(tmp_path / "missing" / "plan.ltlplan")
    window.files.save_as()
    user.answers.append(Answer.CANCEL)
    while_waiting(released.set)
    assert not window.close()
    assert len(user.warnings) == 1 and window.isWindowModified()
    assert window.files.save_state.location.path == path and speed_in(window.autosave.copy.path) == 55


def store_from_elsewhere(window, released):
    """As Solve All does, which goes on during a wait."""
    window.document.edit("Solve", replace(window.document.project, today="Base"))
    released.set()


def test_what_is_stored_during_the_last_save_is_saved_too(window, user, path, hold):
    released = hold(file_commands, "save_project")
    user.answers.append(Answer.SAVE)
    while_waiting(lambda: store_from_elsewhere(window, released))
    assert window.close() and read_project(path).today == "Base"


def test_what_is_stored_during_an_opening_is_asked_about(window, user, path, other, hold):
    assert window.files.save() and saved(window)
    released = hold(file_commands, "read_input")
    user.answers.append(Answer.CANCEL)
    while_waiting(lambda: store_from_elsewhere(window, released))
    assert not window.files.open(other) and window.document.project.today == "Base"


def test_opening_during_a_save_keeps_the_two_files_apart(window, path, other, hold):
    released = hold(file_commands, "save_project")
    window.files.save()
    while_waiting(released.set)
    assert window.files.open(other)
    assert (speed_in(path), window.files.save_state.location.path, window.isWindowModified()) == (55, other, False)


def test_an_export_outlasts_opening_and_closing(window, user, path, other, tmp_path):
    released = threading.Event()
    work, out = window.document.project, tmp_path / "copy.ltlplan"
    window.export_menu._write_in_background(lambda path: released.wait(20) and write_project(work, path), out)
    user.answers.append(Answer.DONT_SAVE)
    assert window.files.open(other) and not out.exists()
    released.set()
    assert window.close() and speed_in(out) == 55


def test_a_cancelled_opening_leaves_the_work_open(window, user, path, other, hold):
    hold(file_commands, "read_input")
    work = window.document.project
    user.answers.append(Answer.DONT_SAVE)
    while_waiting(cancel)
    assert not window.files.open(other) and window.document.project is work and window.isWindowModified()


def test_a_cancelled_report_leaves_no_file(window, user, tmp_path, hold):
    released = hold(PdfReport, "printed")
    open_small(window, planned=True)
    user.paths.append(tmp_path / "report.pdf")
    while_waiting(cancel)
    menu_action(window.export_menu, "PDF").trigger()
    released.set()
    window.export_menu.shut_down()
    assert "cancelled" in window.status.text() and not (tmp_path / "report.pdf").exists()
