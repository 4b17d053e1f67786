import threading

import pytest
from PySide6.QtCore import QObject

from ltlgui.editing.background import Background
from solver import ProblemError


@pytest.fixture
def background(qapp):
    owner = QObject()
    yield Background(owner)


def fail_with(error):
    def work(task):
        raise error

    return work


def test_tasks_run_in_order_off_the_gui_thread_and_answer_on_it(background, qtbot):
    gate, worked, answered = threading.Event(), [], []

    def work(task, name):
        task.report(name, 0.5)
        if name == "slow":
            gate.wait()
        worked.append(name)
        return threading.current_thread()

    def then(worker):
        answered.append((worker is threading.main_thread(), threading.current_thread() is threading.main_thread()))

    background.start(lambda task: work(task, "slow"), then)
    background.start(lambda task: work(task, "quick"), then)
    with qtbot.waitSignal(background.progressed, check_params_cb=lambda *told: told == ("slow", 0.5)):
        pass
    gate.set()
    qtbot.waitUntil(lambda: not background.running)
    assert (worked, answered) == (["slow", "quick"], [(False, True)] * 2)


def test_cancelled_tasks_are_not_heard_of_and_hold_up_no_other(background, qtbot):
    gate, heard = threading.Event(), []
    background.start(lambda task: gate.wait(), heard.append)
    background.start(lambda task: heard.append("queued"), heard.append)
    background.cancel()
    background.start(lambda task: "latest", heard.append)
    qtbot.waitUntil(lambda: bool(heard))
    gate.set()
    background.finish()
    assert heard == ["latest"]


def test_bad_input_is_refused_and_a_fault_is_raised_without_ending_the_queue(background, qtbot):
    heard, refusal, fault = [], ProblemError("no lanes"), KeyError("lane")
    with qtbot.captureExceptions() as raised:
        for work in (fail_with(refusal), fail_with(fault), lambda task: "done"):
            background.start(work, heard.append, heard.append)
        qtbot.waitUntil(lambda: not background.running)
    assert heard == [refusal, "done"] and [each[1] for each in raised] == [fault]
