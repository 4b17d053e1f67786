"""Until the solver is compiled, whatever needs its kernels waits in sight and leaves the window alive."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QDialog

from ltlgui.editing.selection import Selection
from ltlgui.project.matrices import Lock
from ltlgui.project.scenario import Project
from ltlgui.solving import kernels
from ltlgui.solving.kernels import compilation
from tests.project.two_clusters import path
from tests.window.driving import click, reveal, settle
from tests.window.tools.mouse import pick


@pytest.fixture
def end_compilation(window, planned, qtbot):
    def end():
        with qtbot.waitSignal(window.editor.deferrer.changed):
            compilation.ended.set()
        settle()

    compilation.ended.clear()
    yield end
    compilation.ended.set()


def test_a_change_waits_in_sight_and_is_then_made(window, planned, end_compilation):
    before = window.document.project
    window.plan_page.side.hide()
    window.editor.send("A", "D", "K")
    assert window.document.project is before and window.plan_page.side.outcome.cancel.isVisible()
    assert (
        window.plan_page.side.outcome.title.text() == window.editor.deferrer.held.title
        and window.plan_page.side.outcome.cancel.isVisible()
    )
    end_compilation()
    assert path(window.document.scenario, "A", "D") == "AKD" and window.plan_page.side.outcome.undo.isVisible()


@pytest.mark.parametrize(
    "entry", [("Add a Baseline", "All direct"), ("Duplicate with a Change", "No Transfers At", "H")]
)
def test_a_baseline_and_a_closed_hub_wait(window, planned, end_compilation, entry):
    pick(window.scenario_menu, *entry)
    assert len(window.document.project.scenarios) == 1
    end_compilation()
    assert len(window.document.project.scenarios) == 2


def edit(window):
    network = window.document.network
    window.document.edit_network("Edit", network.with_terminals(network.terminals[1:]))


@pytest.mark.parametrize(
    ("meanwhile", "told"),
    [
        (edit, True),
        (lambda window: window.document.open(replace(window.document.project)), False),
        (lambda window: click(window.plan_page.side.outcome.cancel), False),
    ],
)
def test_a_change_that_went_stale_or_was_cancelled_is_not_made(window, planned, end_compilation, meanwhile, told):
    window.editor.send("A", "D", "K")
    meanwhile(window)
    left = window.document.project
    end_compilation()
    assert window.document.project is left and not window.plan_page.side.outcome.isVisible()
    assert (window.notice.isVisible() and "“Send A → D via K” was not done" in window.notice.text()) == told


def test_a_second_change_takes_the_place_of_the_first_and_says_so(window, planned, end_compilation):
    window.editor.send("A", "D", "K")
    window.editor.send("A", "D", "D")
    assert "“Send A → D via K” was not done" in window.notice.text()
    end_compilation()
    assert (path(window.document.scenario, "A", "D"), window.document.undo_stack.count()) == ("AD", 1)


def test_no_change_is_made_under_an_open_dialog(window, planned, end_compilation, qtbot):
    window.editor.send("A", "D", "K")
    (dialog := QDialog(window)).open()
    compilation.ended.set()
    qtbot.wait(2 * kernels.POLL_MS)
    assert window.document.undo_stack.count() == 0
    dialog.reject()
    qtbot.waitUntil(lambda: window.document.undo_stack.count() == 1)


def test_a_lock_without_a_plan_does_not_wait(window, planned, end_compilation):
    window.document.open(Project.of(window.document.network))
    window.editor.make(window.editor.lane_changes("A", "B")[0])
    assert window.document.network.lanes.lock[0, 2] == Lock.OPEN


def test_the_best_changes_wait(window, planned, end_compilation):
    best = reveal(window, window.plan_page.side.what_if).best_changes
    assert best.search.plan is None and best.note.isVisible() and not best.rows
    end_compilation()
    assert best.search.plan is window.document.shown


def test_the_price_of_a_lane_waits(window, planned, end_compilation):
    window.document.select(Selection(lane=("A", "D")))
    reveal(window, window.plan_page.side.details)
    assert (
        window.plan_page.side.selection_actions.note.isVisible()
        and not window.plan_page.side.selection_actions.cost.isVisible()
    )
    end_compilation()
    assert window.plan_page.side.selection_actions.cost.text().endswith("if opened")
