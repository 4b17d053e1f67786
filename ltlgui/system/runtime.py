"""Microsoft's Visual C++ runtime. Numba needs it on Windows, and neither Python nor numba brings all of it."""

import ctypes
import sys

RUNTIME_LIBRARIES = ("msvcp140.dll", "vcruntime140.dll", "vcruntime140_1.dll")


def missing_runtime() -> str:
    """What is missing and how to get it. Empty if nothing is."""
    missing = [name for name in RUNTIME_LIBRARIES if not _loads(name)] if sys.platform == "win32" else []
    if not missing:
        return ""
    return (
        f"The solver needs Microsoft's Visual C++ runtime, and this computer lacks {', '.join(missing)}. "
        "Install the Microsoft Visual C++ Redistributable (2015 or later, 64-bit), and start again."
    )


def is_loading_failure(error: BaseException) -> bool:
    """Whether a library would not load. llvmlite reports that as an `OSError` with no number."""
    return isinstance(error, ImportError) or (isinstance(error, OSError) and "shared object file" in str(error))


def runtime_advice(error: BaseException) -> str:
    """The missing runtime, if that explains the error. Windows itself says only "DLL load failed"."""
    return missing_runtime() if is_loading_failure(error) else ""


def _loads(name: str) -> bool:
    try:
        ctypes.CDLL(name)
    except OSError:
        return False
    return True
