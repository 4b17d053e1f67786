import threading

import pytest

from ltlgui.project.scenario import Project
from ltlgui.project.settings import SolverOptions
from ltlgui.solving import worker
from tests.project.two_clusters import two_clusters


@pytest.fixture
def planned(window, qtbot):
    """Puts a hub-and-spoke plan on screen."""
    window.document.open(Project((two_clusters(),), solver=SolverOptions(iterations=10, threads=1)))
    qtbot.wait(1)


@pytest.fixture
def gate(monkeypatch):
    """Holds every solve back until it is set, or until Stop, so that a test can act in the meantime."""
    opened, run_solver = threading.Event(), worker.run_solver

    def held_back(problem, options, stop, **others):
        while not (opened.wait(0.005) or stop.is_set()):
            pass
        return run_solver(problem, options, stop, **others)

    monkeypatch.setattr(worker, "run_solver", held_back)
    return opened
