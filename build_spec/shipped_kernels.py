"""Makes numba use the kernels that were compiled when the bundle was built. Numba must not have been imported yet.

They are copied to the user's cache at the first launch, so the bundle can be read-only and numba can still add to them.
"""

import atexit
import os
import platform
import shutil
import sys
import tempfile
from pathlib import Path

import platformdirs

FOLDER_VARIABLE = "LTLGUI_KERNEL_FOLDER"
_X86_64_V3 = (
    *("avx", "avx2", "bmi", "bmi2", "cx16", "f16c", "fma", "lzcnt", "movbe"),
    *("popcnt", "sahf", "sse3", "sse4.1", "sse4.2", "ssse3", "xsave"),
)


def use_shipped_kernels(shipped: Path) -> None:
    """`shipped` holds one folder, which is named after all that went into the kernels."""
    (kernels,) = (each for each in shipped.iterdir() if each.is_dir())
    try:
        folder = _copy_once(kernels, platformdirs.user_cache_path("ltlgui", appauthor=False) / "shipped-kernels")
    except OSError:
        temporary = tempfile.mkdtemp(prefix="ltlgui-")
        atexit.register(shutil.rmtree, temporary, ignore_errors=True)
        folder = _copy_once(kernels, Path(temporary))
    os.environ.update(numba_settings(folder))


def numba_settings(folder: Path) -> dict[str, str]:
    """The environment in which numba keeps its cache in this folder, in a form that suits other machines."""
    settings = {
        FOLDER_VARIABLE: str(folder),
        "NUMBA_CACHE_DIR": str(folder),
        "NUMBA_CACHE_LOCATOR_CLASSES": "build_spec.kernel_locator.KernelLocator",
    }
    if baseline := baseline_processor():
        settings["NUMBA_CPU_NAME"], settings["NUMBA_CPU_FEATURES"] = baseline
    return settings


def baseline_processor() -> tuple[str, str] | None:
    """LLVM's name and features for it. None on a processor that falls short, for which numba then compiles."""
    if platform.machine().lower() in ("arm64", "aarch64"):
        return "apple-m1" if sys.platform == "darwin" else "generic", "+neon"
    from llvmlite import binding

    features = binding.get_host_cpu_features()
    if all(map(features.get, _X86_64_V3)):
        return "x86-64-v3", ",".join(f"+{name}" for name in _X86_64_V3)
    return None


def _copy_once(kernels: Path, cache: Path) -> Path:
    folder = cache / kernels.name
    folder.mkdir(parents=True, exist_ok=True)
    # Whole files appear at once, for another copy of the program may be starting too.
    with tempfile.TemporaryDirectory(dir=folder) as staging:
        for file in kernels.iterdir():
            if not (folder / file.name).exists():
                os.replace(shutil.copyfile(file, Path(staging, file.name)), folder / file.name)
    return folder
