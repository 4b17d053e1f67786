"""The one-time compilation, on a thread of its own, so that a run can be stopped while it waits."""

import threading
from collections.abc import Callable, Iterator

import numpy as np

from solver.problem import Demands, Lanes, Problem, Terminals

_STEPS = 5


class _WarmUp(threading.Thread):
    def __init__(self) -> None:
        super().__init__(name="compiler", daemon=True)
        self.steps_done = 0
        self.error: Exception | None = None

    def run(self) -> None:
        try:
            for _ in _use_every_kernel():
                self.steps_done += 1
        except Exception as error:
            self.error = error


_lock = threading.Lock()
_warm_up: _WarmUp | None = None


def kernels_ready(seconds: float) -> bool:
    """Starts the compilation if need be, and waits for it this long at most."""
    global _warm_up
    with _lock:
        if _warm_up is None:
            _warm_up = _WarmUp()
            _warm_up.start()
    _warm_up.join(seconds)
    if _warm_up.error:
        raise _warm_up.error
    return not _warm_up.is_alive()


def compile_kernels(on_step: Callable[[int, int], None] | None = None) -> None:
    """Compiles the kernels, or loads them from the cache. `on_step(done, total)` follows the work.

    `solve` does this itself when need be. Any thread may call it, any number of times.
    """
    told, ready = -1, False
    while not ready:
        ready = kernels_ready(0.1)
        if on_step and _warm_up and _warm_up.steps_done > told:
            told = _warm_up.steps_done
            on_step(told, _STEPS)


def _use_every_kernel() -> Iterator[None]:
    # Importing numba takes a moment too, so that also happens here.
    from solver.board import Board
    from solver.bounds.root import Root
    from solver.scheduling import Scheduler  # noqa: F401
    from solver.search.guide import guide_by_nearness
    from solver.search.searcher import Searcher
    from solver.trees import blank_trees, grow_trees

    yield
    pairs = np.nonzero(~np.eye(3, dtype=bool))
    problem = Problem(Terminals("ABC"), Lanes(*pairs, cost=1, capacity=3), Demands(*pairs, quantity=1))
    trees = blank_trees(problem.size)
    sum(grow_trees(problem, 1.0, np.zeros(problem.size), trees))
    yield
    board = Board(problem, trees, guide_by_nearness(problem), ceiling=100.0, cost=6.0)
    searcher = Searcher(board, np.random.SeedSequence(0), trees.next, None, None)
    next(searcher.steps), next(searcher.steps)
    yield
    while not searcher.plans:
        next(searcher.steps)
    yield
    root = Root(board)
    while root.relaxed is None:
        next(root.steps)
    yield
