"""The one-time compilation of the default method, in the background."""

import logging
import threading

from solver.compiling import DEFAULT_KERNELS, warm_up

log = logging.getLogger(__name__)


class Compilation:
    """Compiles the kernels. Numba cannot be interrupted, so it uses a daemon thread, and touches no Qt."""

    def __init__(self) -> None:
        self.steps = (0, 0)
        """How many steps are done, and how many there are. Both are 0 until the first is reported."""
        self.ended = threading.Event()
        self._started = threading.Event()

    @property
    def running(self) -> bool:
        return self._started.is_set() and not self.ended.is_set()

    def start(self) -> None:
        """Starts compiling. Only the first call does anything."""
        if not self._started.is_set():
            self._started.set()
            threading.Thread(target=self._compile, name="compilation", daemon=True).start()

    def _compile(self) -> None:
        try:
            warm_up([DEFAULT_KERNELS], self._note_step)
        except Exception:
            # The next solve meets the same error, and shows it to the user.
            log.exception("The solver could not be compiled.")
        finally:
            self.ended.set()

    def _note_step(self, done: int, total: int) -> None:
        self.steps = done, total


compilation = Compilation()
