"""Compiles a kernel and all that it calls in one go.

Left alone, numba optimises every function together with its callees, and makes machine code of it. A function five
calls deep is then compiled six times, although only the kernel's copy ever runs.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _CalleeLibrary(JITCodeLibrary):
    """Code that is only linked into callers. It stays as it is, and never reaches the JIT engine."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0

    @property
    def codegen(self) -> "_CalleeLibrary":
        """Numba asks for this only to call `set_env`."""
        return self

    def set_env(self, name: str, environment: object) -> None:
        """Only code that handles Python objects needs its environment."""


class _KernelLibrary(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        # LLVM drops the unused arguments of a private function, and a state has about a hundred.
        for function in self._final_module.functions:
            if function.linkage.name == "linkonce_odr" and function.name.startswith("_ZN6solver"):
                function.linkage = "internal"
        super()._optimize_final_module()


class CalleeCompiler(Compiler):
    """The pipeline for a function that only kernels call."""

    def compile_extra(self, function: Any) -> Any:
        self.state.library = _CalleeLibrary(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


class KernelCompiler(Compiler):
    """The pipeline for a function that Python calls."""

    def compile_extra(self, function: Any) -> Any:
        self.state.library = _KernelLibrary(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)
