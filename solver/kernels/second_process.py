"""Numba compiles on one core only, so a second process fills the cache with some of the kernels meanwhile."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from solver.kernels.compilation import CACHE_FOLDER

# The process ends with its parent, whose end of the pipe closes then.
_SCRIPT = """
import os, sys, threading
threading.Thread(target=lambda: (os.read(0, 1), os._exit(1)), daemon=True).start()
sys.path.insert(0, sys.argv[1])
from {module} import {function}
{function}()
os._exit(0)
"""


@contextmanager
def meanwhile(module: str, function: str) -> Iterator[None]:
    """Calls the function in another process, and waits for that at the end. It only saves time, so any failure is
    ignored: the caller then finds nothing in the cache, and compiles the kernels itself."""
    process = None
    # In a bundle or an embedding program, the executable is no Python.
    if (
        CACHE_FOLDER
        and not getattr(sys, "frozen", False)
        and Path(sys.executable or "").name.lower().startswith("python")
    ):
        script, root = _SCRIPT.format(module=module, function=function), Path(__file__).parents[2]
        try:
            process = subprocess.Popen(
                [sys.executable, "-P", "-c", script, os.fspath(root)],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError:
            process = None
    if process is None:
        yield
        return
    with process:
        yield
        process.wait()
