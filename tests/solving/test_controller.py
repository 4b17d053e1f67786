import threading
from dataclasses import replace

import pytest

from ltlgui.editing.document import Document
from ltlgui.generators import paper_network
from ltlgui.project.scenario import Project, Scenario
from ltlgui.project.settings import SolverOptions
from ltlgui.solving import kernels, worker
from ltlgui.solving.controller import SolveController
from ltlgui.solving.kernels import Compilation
from ltlgui.solving.worker import Job, SolveWorker
from solver import ProblemError
from tests.project.two_clusters import two_clusters
from tests.solving.scripted import direct_plan, solve_until_stopped


@pytest.fixture
def controller(qapp, monkeypatch):
    monkeypatch.setattr(worker, "compilation", Compilation())
    monkeypatch.setattr(kernels, "warm_up", lambda parts, on_step: None)
    scenarios = Scenario("Base", paper_network(5, 1)), Scenario("Other", paper_network(4, 2))
    controller = SolveController(Document(Project(scenarios)))
    yield controller
    controller.shut_down()


@pytest.fixture
def solving(controller, monkeypatch, qtbot):
    solve_until_stopped(monkeypatch)
    controller.start()
    qtbot.waitUntil(lambda: controller.document.shown is not None)
    return controller


def stop(controller, qtbot):
    with qtbot.waitSignal(controller.finished):
        controller.stop()


def test_the_live_plan_is_stored_only_at_the_end_as_one_undo_step(solving, qtbot):
    document = solving.document
    assert document.scenario.solution is None
    stop(solving, qtbot)
    assert document.shown.gap_percent == pytest.approx(100)
    assert document.undo_stack.count() == 1
    document.undo_stack.undo()
    assert document.shown is None


def test_an_edit_ends_the_solve_and_undoing_it_gives_the_best_plan_back(solving):
    document = solving.document
    document.edit_network("Delete", document.network.with_terminals(document.network.terminals[1:]))
    assert not solving.running
    assert document.shown.out_of_date and document.shown.lower_bound is None
    document.undo_stack.undo()
    assert document.shown.plan == direct_plan(5)
    assert not document.shown.out_of_date


def test_a_new_name_does_not_disturb_the_solve(solving, qtbot):
    document = solving.document
    first, *others = document.network.terminals
    document.edit_network("Rename", document.network.with_terminals([replace(first, name="Boise"), *others]))
    assert solving.running and document.shown is not None
    stop(solving, qtbot)
    assert document.network.terminals[0].name == "Boise" and not document.shown.out_of_date


def test_the_plan_goes_to_its_own_scenario_while_another_is_shown(solving, qtbot):
    document = solving.document
    document.switch_to("Other")
    assert document.shown is None
    stop(solving, qtbot)
    assert [each.solution is not None for each in document.project.scenarios] == [True, False]
    assert document.project.current == "Other"


def test_a_project_opened_during_a_solve_never_gets_its_plan(solving, qtbot):
    project = solving.document.project
    solving.document.open(project)
    qtbot.waitUntil(lambda: not solving.findChildren(SolveWorker))
    assert solving.document.project is project and solving.document.shown is None


def test_undoing_an_edit_during_a_solve_keeps_the_redo(controller, monkeypatch, qtbot):
    document = controller.document
    solve_until_stopped(monkeypatch)
    document.edit_network("Delete", document.network.with_terminals(document.network.terminals[1:]))
    controller.start()
    qtbot.waitUntil(lambda: document.shown is not None)
    document.undo_stack.undo()
    qtbot.waitUntil(lambda: not controller.findChildren(SolveWorker))
    assert document.undo_stack.redoText() == "Delete" and document.shown is None


def test_stop_does_not_wait_for_a_solver_that_is_held_up(controller, monkeypatch, qtbot):
    compiled = threading.Event()
    monkeypatch.setattr(worker, "run_solver", lambda *_, **__: compiled.wait())
    controller.start()
    try:
        stop(controller, qtbot)
        assert controller.findChild(SolveWorker).isRunning() and not controller.running
    finally:
        compiled.set()


def test_a_fault_in_the_solver_keeps_the_best_plan(controller, monkeypatch, qtbot):
    solve_until_stopped(monkeypatch, then_raise=MemoryError())
    with qtbot.waitSignal(controller.failed):
        controller.start()
    assert controller.document.scenario.solution.plan == direct_plan(5)


def test_a_network_that_cannot_be_posed_is_refused_with_its_cause(controller, qtbot):
    document = controller.document
    settings = replace(document.network.settings, trailer_capacity=None)
    document.edit_network("Clear", replace(document.network, settings=settings))
    with qtbot.waitSignal(document.refused) as refusal:
        controller.start()
    assert "trailer capacity" in refusal.args[0] and not controller.running


def test_the_worker_goes_on_after_a_job_that_fails(qapp):
    network, options = paper_network(4, 1), SolverOptions(iterations=5)
    unposable = replace(network, settings=replace(network.settings, trailer_capacity=None))
    thread, outcomes = SolveWorker([Job(unposable, options), Job(network, options)]), {}
    for signal in (thread.job_failed, thread.job_finished):
        signal.connect(lambda number, outcome: outcomes.update({number: outcome}))
    thread.run()
    assert isinstance(outcomes[0], ProblemError) and outcomes[1].evaluation.valid


@pytest.mark.parametrize("edited", [False, True])
def test_a_valid_plan_and_its_bound_outlive_a_worse_solve(controller, monkeypatch, qtbot, edited):
    document = controller.document
    document.open(Project((two_clusters(bound=500.0),)))
    good = document.shown.plan
    if edited:
        document.edit_network("Edit", replace(document.network, settings=replace(document.network.settings, speed=9.0)))
    solve_until_stopped(monkeypatch)
    controller.start()
    qtbot.waitUntil(lambda: controller.attempt.progress.plan is not None)
    assert document.shown.plan == good
    stop(controller, qtbot)
    assert (document.shown.plan, document.scenario.out_of_date) == (good, False)
    assert document.scenario.solution.lower_bound == controller.attempt.result.lower_bound


def test_a_better_plan_keeps_the_stronger_bound_but_replaces_one_that_breaks_a_rule(controller, monkeypatch, qtbot):
    document, direct = controller.document, two_clusters("All direct", bound=2000.0)
    solve_until_stopped(monkeypatch)
    for scenario, bound in ((direct, 2000.0), (two_clusters(max_transfers=0), None)):
        document.open(Project((scenario,)))
        controller.start()
        stop(controller, qtbot)
        assert document.scenario.solution.source == "auto"
        assert document.shown.lower_bound == (bound or document.shown.evaluation.cost / 2)
