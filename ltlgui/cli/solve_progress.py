"""What `ltlgui solve` says on standard error."""

import math
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Self

from ltlgui.analysis.formatting import NO_VALUE, format_amount, format_count, format_percent, gap_sentence, notes_beside
from ltlgui.cli.console import say
from ltlgui.project.settings import SolverOptions
from solver import Problem, Progress, Result
from solver.compiling import WarmUp, warm_up

MOST_CONFLICTS_SHOWN = 20
CACHE_LOAD_SECONDS = 4
_COMPILING = "Compiling the solver. This happens once, and is not timed."


class ProgressLines:
    """Prints progress: one line that is written over on a terminal, or ever rarer lines in a log."""

    def __init__(self, kernels: Sequence[WarmUp]) -> None:
        self._kernels = kernels
        self._overwrite = sys.stderr is not None and sys.stderr.isatty()
        self._next_seconds = 0.0
        self._had_plan = False
        self._notice = threading.Timer(CACHE_LOAD_SECONDS, self._mention_compilation)

    def __enter__(self) -> Self:
        say(_line("seconds", "cost", "lower bound", "gap"))
        self._notice.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._notice.cancel()
        if self._overwrite:
            say("")

    def _mention_compilation(self) -> None:
        # If the compilation has failed, the run itself says so.
        with suppress(Exception):
            if not all(each.ready(0) for each in self._kernels):
                say("\n" * self._overwrite + _COMPILING)

    def __call__(self, progress: Progress) -> None:
        first_plan = progress.plan is not None and not self._had_plan
        if not (self._overwrite or first_plan or progress.seconds >= self._next_seconds):
            return
        self._had_plan = progress.plan is not None
        self._next_seconds = progress.seconds + min(max(1, progress.seconds / 5), 60)
        bounds = format_amount(progress.cost), format_amount(progress.lower_bound), format_percent(progress.gap_percent)
        line = _line(f"{progress.seconds:.1f}", *bounds)
        say(f"\r{line}" if self._overwrite else line, end="" if self._overwrite else "\n")


def wait_for_kernels(kernels: WarmUp) -> None:
    if not kernels.ready(CACHE_LOAD_SECONDS):
        say(_COMPILING)
        warm_up([kernels])


def _line(seconds: str, cost: str, bound: str, gap: str) -> str:
    return f"{seconds:>9}{cost:>18}{bound:>18}{gap:>12}".replace(NO_VALUE, "-")


def describe_task(problem: Problem, options: SolverOptions) -> str:
    sizes = (problem.size, "terminal"), (len(problem.lanes), "lane"), (len(problem.demands), "demand")
    limits = [
        *([f"after {options.time_limit:g} s"] if options.time_limit is not None else []),
        *([f"after {format_count(options.iterations, 'iteration')}"] if options.iterations is not None else []),
        *([f"at a gap of {options.gap_percent:g}%"] if options.gap_percent is not None else []),
    ]
    counts = ", ".join(format_count(*size) for size in sizes)
    return f"{counts}. Stops {', '.join([*limits, 'at the optimum'])}, or on Ctrl-C."


def describe_outcome(
    problem: Problem, result: Result, interrupted: bool, folder: Path, replay: Sequence[str] = ()
) -> str:
    lines = ["Interrupted."] if interrupted else []
    if not len(problem.demands):
        lines.append("Note: The network has no demand, so there is no freight to route.")
    sentence = gap_sentence(result.gap_percent, None if interrupted else result.notes)
    lines += [f"Note: {note}" for note in notes_beside(sentence, result.notes)]
    if result.evaluation is not None:
        figures = f"Cost {format_amount(result.cost)}, lower bound {format_amount(result.lower_bound)}"
        gap = f", gap {format_percent(result.gap_percent)}" if math.isfinite(result.gap_percent) else ""
        services = format_count(len(result.evaluation.services), "direct service")
        lines += [f"{figures}{gap}, {services}.", sentence]
    elif result.status == "infeasible":
        lines.append("No plan can keep the rules. This is proven:")
    else:
        nearest = " The nearest miss breaks these rules:" if result.conflicts else ""
        lines.append(f"No valid plan was found in time, though one may exist.{nearest}")
    lines += [f"  {conflict.message}" for conflict in result.conflicts[:MOST_CONFLICTS_SHOWN]]
    if len(result.conflicts) > MOST_CONFLICTS_SHOWN:
        lines.append(f"  There are {len(result.conflicts) - MOST_CONFLICTS_SHOWN:,} more in summary.json.")
    return "\n".join([*lines, *replay, f"The results are in {folder}."])
