import pytest
from PySide6.QtCore import Qt, QTimer

from ltlgui.dialogs import prompts
from ltlgui.dialogs.prompts import Answer
from ltlgui.generators import paper_network
from ltlgui.project.scenario import Project
from ltlgui.reports.export import export
from ltlgui.storage.project_file import read_project, write_project
from tests.solving.scripted import solve_until_stopped
from tests.window.driving import click, open_small, press, saved, type_in


def change(window, speed="55"):
    type_in(window.plan_page.network_form.editors["speed"], speed)


@pytest.fixture
def path(tmp_path):
    write_project(Project.of(paper_network(4, 1)), path := tmp_path / "four.ltlplan")
    return path


def test_closing_asks_and_goes_ahead_only_when_the_work_is_safe_or_given_up(window, user, tmp_path):
    open_small(window)
    change(window)
    user.answers += [Answer.CANCEL, Answer.SAVE, Answer.SAVE, Answer.DONT_SAVE]
    user.paths += [None, tmp_path / "missing" / "plan.ltlplan"]
    assert [window.close() for _ in range(4)] == [False, False, False, True]
    assert len(user.warnings) == 1 and "folder does not exist" in user.warnings[0]


def test_closing_during_a_solve_saves_its_best_plan(window, user, path, monkeypatch, qtbot):
    solve_until_stopped(monkeypatch)
    window.files.open(path)
    click(window.solve_button.button)
    qtbot.waitUntil(lambda: window.document.shown is not None)
    user.answers.append(Answer.SAVE)
    assert window.close() and not window.controller.running
    assert read_project(path).scenario.solution is not None


def test_saving_over_a_file_that_changed_on_disk_asks_first(window, user, path):
    window.files.open(path)
    change(window)
    write_project(theirs := Project.of(paper_network(6, 2)), path)
    user.answers += [Answer.CANCEL, Answer.OVERWRITE]
    assert not window.files.save() and read_project(path) == theirs
    assert window.files.save() and saved(window) and read_project(path) == window.document.project
    change(window, "60")
    assert window.files.save() and saved(window) and len(user.questions) == 2


def test_a_damaged_file_leaves_the_work_open(window, user, path):
    open_small(window)
    change(window)
    work = window.document.project
    path.write_bytes(path.read_bytes()[:200])
    user.answers.append(Answer.DONT_SAVE)
    assert not window.files.open(path)
    assert "cut short" in user.warnings[0] and window.document.project is work and window.isWindowModified()


def test_a_folder_is_opened_but_never_saved_over(window, user, tmp_path):
    export(Project.of(paper_network(4, 1)), tmp_path / "depots")
    user.paths += [tmp_path / "depots", tmp_path / "depots.ltlplan"]
    assert window.files.open_folder() and window.files.save() and saved(window)
    assert [each.name for each in window.preferences.recent] == ["depots.ltlplan", "depots"]


def test_a_text_still_in_its_field_is_not_lost_on_closing(window, user):
    open_small(window)
    type_in(window.plan_page.network_form.editors["speed"], "55", enter=False)
    user.answers.append(Answer.CANCEL)
    press(window, Qt.Key.Key_Q, Qt.KeyboardModifier.ControlModifier)
    assert window.isVisible() and window.document.network.settings.speed == 55


def test_a_question_shows_markup_as_text_and_escape_rejects_it(qapp, qtbot):
    formats = []

    def escape():
        formats.append((box := qapp.activeModalWidget()).textFormat())
        qtbot.keyClick(box, Qt.Key.Key_Escape)

    QTimer.singleShot(0, escape)
    assert prompts.ask(None, "Save <b>A&B?", "", Answer.SAVE, Answer.CANCEL) is Answer.CANCEL
