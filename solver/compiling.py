"""The one-time compilation, on a thread of its own, so that a run can be stopped while it waits."""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from typing import TYPE_CHECKING

import numpy as np

from solver.model.columns import Demands, Lanes, Terminals
from solver.model.plan import Plan
from solver.model.problem import Problem

if TYPE_CHECKING:
    from solver.default.workers import SharedState


class WarmUp:
    """Runs `steps` once, in the background. The thread is a daemon, so that quitting does not wait for it."""

    def __init__(self, steps: Callable[[], Iterator[None]], step_count: int) -> None:
        self.steps_done, self.step_count = 0, step_count
        self._steps = steps
        self._error: Exception | None = None
        self._lock = threading.Lock()
        self._thread = threading.Thread(target=self._run, name="compiler", daemon=True)

    def ready(self, seconds: float) -> bool:
        """Starts the work if need be, and waits for it this long at most."""
        with self._lock:
            if self._thread.ident is None:
                self._thread.start()
        self._thread.join(seconds)
        if self._error:
            raise self._error
        return not self._thread.is_alive()

    def _run(self) -> None:
        try:
            for _ in self._steps():
                self.steps_done += 1
        except Exception as error:
            self._error = error


def compile_kernels(on_step: Callable[[int, int], None] | None = None) -> None:
    """Compiles the kernels of every method and of the timetable, or loads them from the cache. `on_step(done, total)`
    follows the work.

    `solve` and `schedule` do this themselves for what they need. Any thread may call it, any number of times.
    """
    warm_up((DEFAULT_KERNELS, PAPER_KERNELS, TIMETABLE_KERNELS), on_step)


def warm_up(parts: Sequence[WarmUp], on_step: Callable[[int, int], None] | None = None) -> None:
    told = -1
    for part in parts:
        ready = False
        while not ready:
            ready = part.ready(0.1)
            if on_step and (done := sum(each.steps_done for each in parts)) > told:
                told = done
                on_step(done, sum(each.step_count for each in parts))


def _use_every_kernel() -> Iterator[None]:
    # Importing numba takes a moment too, so that also happens here.
    from solver.default.scheduling import Scheduler  # noqa: F401
    from solver.default.search.searcher import Searcher
    from solver.kernels.second_process import in_second_process
    from solver.model.shortest_paths import were_compiled
    from solver.whatif.suggestions import best_changes

    yield
    shared = _tiny_start()
    yield
    with in_second_process(__name__, use_bound_kernels.__name__) if were_compiled() else nullcontext():
        searcher = Searcher(shared, np.random.SeedSequence(0), shared.cheapest.next, None, None)
        next(searcher.steps), next(searcher.steps)
        yield
        searcher.use_every_kernel()
        best_changes(shared.problem, Plan(shared.cheapest.next))
        yield
    use_bound_kernels()
    yield


def _tiny_start() -> "SharedState":
    from solver.default.search.guide import guide_by_nearness
    from solver.default.workers import SharedState
    from solver.model.shortest_paths import shortest_trees

    pairs = np.nonzero(~np.eye(3, dtype=bool))
    problem = Problem(Terminals("ABC"), Lanes(*pairs, cost=1, capacity=3), Demands(*pairs, quantity=1))
    trees = shortest_trees(problem, problem.lanes.cost)
    return SharedState(problem, trees, guide_by_nearness(problem), ceiling=100.0, cost=6.0)


def use_bound_kernels() -> None:
    from solver.default.bounds.root import Root

    root = Root(_tiny_start())
    while root.relaxed is None:
        next(root.steps)


def _use_paper_kernels() -> Iterator[None]:
    from solver.paper.method import compile_paper_kernels

    compile_paper_kernels()
    yield


def _use_timetable_kernels() -> Iterator[None]:
    from solver.timetable.warming import use_every_kernel

    yield from use_every_kernel()


DEFAULT_KERNELS, PAPER_KERNELS = WarmUp(_use_every_kernel, 5), WarmUp(_use_paper_kernels, 1)
TIMETABLE_KERNELS = WarmUp(_use_timetable_kernels, 3)
