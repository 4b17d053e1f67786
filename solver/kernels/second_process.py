"""Compiles some of the kernels into the cache in a second process, because numba compiles on one core only."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from solver.kernels.compilation import CACHE_FOLDER

# The process ends with its parent, whose end of the pipe closes then. It waits on a duplicate of the pipe, because
# on Windows a thread that blocks on standard input hangs the loading of numpy.
_SCRIPT = """
import os, sys, threading
pipe = os.dup(0)
os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
threading.Thread(target=lambda: (os.read(pipe, 1), os._exit(1)), daemon=True).start()
sys.path.insert(0, sys.argv[1])
from {module} import {function}
{function}()
os._exit(0)
"""
_LEAST_WAIT_SECONDS = 10.0


@contextmanager
def in_second_process(module: str, function: str) -> Iterator[None]:
    """Calls the function in another process while the block runs, and waits for it at the end.

    The two have about equal work, so a process that needs thrice the block's time has stalled, and is ended. No failure
    is reported: the caller then misses kernels in the cache, and compiles them itself.
    """
    began, process = time.monotonic(), _start(_SCRIPT.format(module=module, function=function))
    if process is None:
        yield
        return
    with process:
        try:
            yield
            with suppress(subprocess.TimeoutExpired):
                process.wait(max(2 * (time.monotonic() - began), _LEAST_WAIT_SECONDS))
        finally:
            process.kill()


def _start(script: str) -> subprocess.Popen[bytes] | None:
    # In a bundle or an embedding program, the executable is no Python.
    is_python = not getattr(sys, "frozen", False) and Path(sys.executable or "").name.lower().startswith("python")
    if not (CACHE_FOLDER and is_python):
        return None
    try:
        return subprocess.Popen(
            [sys.executable, "-P", "-c", script, os.fspath(Path(__file__).parents[2])],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError:
        return None
