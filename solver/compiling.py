"""The one-time compilation, on a thread of its own, so that a run can be stopped while it waits."""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING

import numpy as np

from solver.model.columns import Demands, Lanes, Terminals
from solver.model.evaluation import evaluate
from solver.model.plan import Plan
from solver.model.problem import NONE, Problem, TrailerCounting
from solver.timetable.legs import legs_of

if TYPE_CHECKING:
    from solver.default.bounds.root import Root
    from solver.default.plan_workers import SharedPlan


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
    warm_up((DEFAULT_KERNELS, PAPER_KERNELS, TIMETABLE_KERNELS, PROOF_KERNELS), on_step)


def warm_up(parts: Sequence[WarmUp], on_step: Callable[[int, int], None] | None = None) -> None:
    told = -1
    for part in parts:
        ready = False
        while not ready:
            ready = part.ready(0.1)
            if on_step and (done := sum(each.steps_done for each in parts)) > told:
                told = done
                on_step(done, sum(each.step_count for each in parts))


def solve_kernels(problem: Problem, by_paper: bool = False) -> list[WarmUp]:
    """What `solve` needs for this problem."""
    return [DEFAULT_KERNELS, *[PROOF_KERNELS] * (problem.trailers == "expected"), *[PAPER_KERNELS] * by_paper]


def schedule_kernels(problem: Problem, reroutes: bool) -> list[WarmUp]:
    """What `schedule` needs for this problem."""
    return [*(solve_kernels(problem) if reroutes or problem.trailers == "expected" else ()), TIMETABLE_KERNELS]


def _meanwhile(use_kernels: Callable[[], None]) -> AbstractContextManager[None]:
    """Has a second process compile these kernels during the block, unless the cache is filled already."""
    from solver.kernels.second_process import in_second_process
    from solver.model.shortest_paths import were_compiled

    return in_second_process(__name__, use_kernels.__name__) if were_compiled() else nullcontext()


def _use_every_kernel() -> Iterator[None]:
    # Importing numba takes a moment too, so that also happens here.
    from solver.default.plan_scheduler import PlanScheduler  # noqa: F401
    from solver.default.search.searcher import Searcher
    from solver.whatif.suggestions import best_changes

    yield
    shared = _tiny_start()
    yield
    with _meanwhile(use_bound_kernels):
        searcher = Searcher(shared, np.random.SeedSequence(0), shared.cheapest.next, None, None)
        next(searcher.steps), next(searcher.steps)
        yield
        searcher.use_every_kernel()
        best_changes(shared.problem, Plan(shared.cheapest.next))
        yield
    use_bound_kernels()
    yield


def _tiny_start(trailers: TrailerCounting = "fractional") -> "SharedPlan":
    from solver.default.plan_workers import SharedPlan
    from solver.default.search.guide import guide_by_nearness
    from solver.model.shortest_paths import shortest_trees

    pairs = np.nonzero(~np.eye(3, dtype=bool))
    problem = Problem(
        Terminals("ABC"), Lanes(*pairs, cost=1, capacity=3), Demands(*pairs, quantity=1, std_dev=1), trailers=trailers
    )
    trees = shortest_trees(problem, problem.lanes.cost)
    return SharedPlan(problem, trees, guide_by_nearness(problem), ceiling=100.0, cost=6.0)


def _tiny_root(trailers: TrailerCounting) -> "Root":
    """A root that has made its first batch of iterations."""
    from solver.default.bounds.root import Root

    root = Root(_tiny_start(trailers))
    while root.relaxed is None:
        next(root.steps)
    return root


def use_bound_kernels() -> None:
    _tiny_root("fractional")


def use_proof_kernels() -> None:
    from solver.default.bounds.expected.load_choice import new_load_choice
    from solver.default.bounds.expected.proof import prove
    from solver.model.vehicles import STEP

    root = _tiny_root("expected")
    list(root.dual_solver.prove(root.decisions, 1.0))
    prove(new_load_choice(0, np.zeros(0, STEP)), 0.0, 1.0, 1, root.shared.halt)


def _use_proof_kernels() -> Iterator[None]:
    use_proof_kernels()
    yield


def _use_paper_kernels() -> Iterator[None]:
    from solver.paper.method import compile_paper_kernels

    compile_paper_kernels()
    yield


def _use_timetable_kernels() -> Iterator[None]:
    with _meanwhile(use_proof_kernels):
        yield from _time_a_tiny_plan()


def _time_a_tiny_plan() -> Iterator[None]:
    from solver.timetable import timetable_scheduler  # noqa: F401
    from solver.timetable.clock_bound import ClockBound
    from solver.timetable.search.departure_annealer import Annealer, TimingTask
    from solver.timetable.search.parameters import SETTLING

    lanes = Lanes([0, 1], [1, 2], cost=1, capacity=3)
    problem = Problem(Terminals("ABC"), lanes, Demands([0, 1], 2, quantity=1, max_hours=1))
    plan = Plan([[NONE, NONE, 1], [NONE, NONE, 2], [NONE] * 3])
    legs = legs_of(problem, plan)
    task = TimingTask(problem, legs, False, np.zeros((2, 0), np.int64))
    annealer = Annealer(task, np.random.SeedSequence(0), np.zeros(1, bool))
    annealer.begin(np.full(len(legs.lane), NONE))
    yield
    next(annealer.anneal_for([SETTLING], 1, 1))
    yield
    annealer.cross(annealer.best)
    annealer.tidied()
    ClockBound(problem, evaluate(problem, plan), legs)
    yield


DEFAULT_KERNELS, PAPER_KERNELS = WarmUp(_use_every_kernel, 5), WarmUp(_use_paper_kernels, 1)
TIMETABLE_KERNELS = WarmUp(_use_timetable_kernels, 3)
PROOF_KERNELS = WarmUp(_use_proof_kernels, 1)
"""Only expected trailers need these."""
