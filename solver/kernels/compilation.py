"""Numba's set-up. Kernel modules take their decorators from here, so that the cache is chosen before any is built."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
import platformdirs

from solver.kernels.cache_folder import can_write, source_key
from solver.kernels.linking import CalleeCompiler, KernelCompiler

Function = TypeVar("Function", bound=Callable[..., Any])


def _cache_folder() -> str | None:
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    folder = Path(chosen or platformdirs.user_cache_path("ltlgui", appauthor=False) / "kernels") / source_key()
    return str(folder) if can_write(folder) else None


CACHE_FOLDER = _cache_folder()
if CACHE_FOLDER:
    os.environ.setdefault("NUMBA_CACHE_DIR", str(Path(CACHE_FOLDER).parent))
    numba.config.reload_config()
    numba.config.CACHE_DIR = CACHE_FOLDER


def _decorator(**options: Any) -> Callable[[Function], Function]:
    def decorate(function: Function) -> Function:
        dispatcher = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options)(function)
        # Numba would compile the function again for each constant that another kernel passes to it.
        template = dispatcher.get_call_template
        dispatcher.get_call_template = lambda args, keywords: template(
            tuple(map(numba.types.unliteral, args)), keywords
        )
        return dispatcher

    return decorate


_CALLEE = {"no_cpython_wrapper": True, "_nrt": False, "pipeline_class": CalleeCompiler}

kernel = _decorator(cache=CACHE_FOLDER is not None, pipeline_class=KernelCompiler, forceinline=False)
"""For a function that Python calls. It releases the GIL and is cached."""

# Unless told otherwise, a function takes `forceinline` over from its first caller.
inner = _decorator(**_CALLEE, forceinline=False)
"""For a function that only kernels call. It cannot allocate, and in return pays for no reference counting."""

vectorised = _decorator(**_CALLEE, forceinline=True, fastmath={"reassoc", "contract", "nsz"})
"""Like `inlined`, with leave to reorder sums, which SIMD needs."""

inlined = _decorator(**_CALLEE, forceinline=True)
"""Like `inner`, for the hottest small functions: a call would copy every array header in its arguments."""
