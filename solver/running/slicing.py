"""The loop that keeps a pool's threads busy with time slices, for the default method and the timetable."""

from collections.abc import Callable, Collection
from concurrent.futures import ALL_COMPLETED, FIRST_COMPLETED, Future, wait
from typing import TypeVar

Outcome = TypeVar("Outcome")

_POLL_SECONDS = 0.02


def run_slices(
    busy: Collection[Future[Outcome]],
    in_step: bool,
    is_over: Callable[[], bool],
    dispatch: Callable[[], None],
    collect: Callable[[list[Future[Outcome]]], None],
    pass_on: Callable[[], None],
) -> None:
    """`dispatch` adds to `busy`, and `collect` takes from it. In step, no slice starts before all have ended."""
    while not is_over():
        if not (in_step and busy):
            dispatch()
        done, running = wait(busy, _POLL_SECONDS, ALL_COMPLETED if in_step else FIRST_COMPLETED)
        if not (in_step and running):
            collect([future for future in busy if future in done])
            if not in_step:
                dispatch()
            pass_on()
