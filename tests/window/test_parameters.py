from dataclasses import fields

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from ltlgui.project.settings import Settings, SolverOptions
from solver import PaperMethod
from tests.solving.scripted import solve_until_stopped
from tests.window.driving import CONTROL, open_small, press, reveal, type_in


def test_every_setting_and_option_has_a_field_with_a_tooltip(window):
    editors = window.plan_page.network_form.editors | window.plan_page.solver_form.editors
    keys = {each.name for kind in (Settings, SolverOptions, PaperMethod) for each in fields(kind)} - {"paper"}
    assert all(editors[key].toolTip() for key in keys)


def test_an_edit_marks_the_plan_out_of_date_until_it_is_undone(window):
    open_small(window, planned=True)
    field, figures = window.plan_page.network_form.editors["min_frequency"], window.plan_page.side.cost_card
    type_in(field, "3")
    assert window.document.network.settings.min_frequency == 3
    assert window.document.shown.out_of_date and figures.sentence.property("role") == "warning"
    assert reveal(window, window.data_page.services).warning.isVisible()
    reveal(window, field).setFocus()
    press(window, Qt.Key.Key_Z, CONTROL)
    assert field.text() == "1" and figures.sentence.property("role") != "warning"


@pytest.mark.parametrize(
    ("key", "text", "cause"),
    [("trailer_capacity", "0", "above 0"), ("speed", "", "needs a number"), ("max_hours", "soon", "not a number")],
)
def test_a_bad_value_is_explained_and_changes_nothing(window, key, text, cause):
    open_small(window)
    form = reveal(window, window.plan_page.network_form)
    before = form.editors[key].text()
    type_in(form.editors[key], text)
    assert cause in form.errors[key].text() and form.errors[key].isVisible()
    assert form.editors[key].text() == before and not window.isWindowModified()


def test_solve_takes_the_method_and_a_step_that_is_still_being_typed(window, monkeypatch):
    solve_until_stopped(monkeypatch)
    open_small(window)
    form = reveal(window, window.plan_page.solver_form)
    assert form.editors["initial_step"].isHidden()
    QTest.keyClick(form.editors["method"], Qt.Key.Key_Down)
    type_in(form.editors["initial_step"], "0.25", enter=False)
    press(window, Qt.Key.Key_F5)
    options = window.controller.attempt.job.options
    assert (options.method, options.paper.initial_step) == ("paper", 0.25)
