import random
from dataclasses import replace

from PySide6.QtCore import QThread
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMenu

from ltlgui.editing.selection import Selection
from ltlgui.editing.terminal_edits import delete_selected
from ltlgui.project.settings import SolverOptions
from ltlgui.storage.examples import load_example
from tests.window.bounds import BoundLedger
from tests.window.driving import reveal, settle


def leaves(menu):
    menu.aboutToShow.emit()
    for action in menu.actions():
        if action.menu():
            yield from leaves(action.menu())
        elif action.isEnabled() and not action.isSeparator() and not action.text().endswith("…"):
            yield action


def test_any_series_of_trials_keeps_the_bound_true_and_can_be_undone(window, qtbot):
    document, draw = window.document, random.Random(1)
    document.open(start := replace(load_example("operating-rules"), solver=SolverOptions(iterations=10, threads=1)))
    with qtbot.waitSignal(window.controller.finished, timeout=60_000):
        window.controller.start()
    window.scenario_menu.baselines.actions()[1].trigger()
    panels = [
        window.plan_page.side.what_if,
        window.compare_page.compare,
        window.compare_page.sweep,
        window.plan_page.side.details,
    ]

    def try_by_hand():
        first, second, third = draw.sample(document.network.ids, 3)
        picked = {"terminals": frozenset({first})} if draw.random() < 0.6 else {"lane": (first, second)}
        document.select(Selection(**picked, destination=third))
        window.canvas.context_menu_requested.emit(menu := QMenu(window))
        draw.choice(list(leaves(menu))).trigger()

    def apply_a_suggestion():
        reveal(window, window.plan_page.side.what_if)
        QTest.qWait(30)
        for row in window.plan_page.side.what_if.best_changes.rows[:1]:
            row.apply.click()

    def reoptimise_to_the_end():
        window.plan_page.side.what_if.reoptimise.trigger()
        qtbot.waitUntil(lambda: not window.controller.running, timeout=60_000)

    moves = {
        try_by_hand: 8,
        apply_a_suggestion: 2,
        lambda: draw.choice(list(leaves(window.scenario_menu))).trigger(): 3,
        lambda: document.switch_to(draw.choice(document.project.scenarios).name): 2,
        lambda: reveal(window, draw.choice(panels)): 2,
        lambda: window.solve_all.solve([each.name for each in document.project.scenarios], 0.1): 0.5,
        lambda: delete_selected(document): 0.3,
        window.plan_page.side.what_if.reoptimise.trigger: 1,
        reoptimise_to_the_end: 1.5,
        document.undo_stack.undo: 1,
    }
    outcomes, bounds = 0, BoundLedger()
    for move in draw.choices(list(moves), list(moves.values()), k=60):
        move()
        settle()
        bounds.check(window)
        if window.editor.outcome:
            outcomes += 1
            assert window.editor.outcome.after.evaluation.cost == document.shown.evaluation.cost
            assert document.shown.evaluation.delivered.all() and not document.shown.out_of_date
    window.shut_down()
    qtbot.waitUntil(lambda: not window.findChildren(QThread))
    document.undo_stack.setIndex(0)
    assert document.project == start
    assert outcomes > 12 and bounds.networks_checked > 2 and window.errors.dialog is None
