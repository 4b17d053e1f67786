"""Makes numba use the kernels that were compiled when the bundle was built. Numba must not have been imported yet.

They are copied to the user's cache at the first launch, so the bundle can be read-only and numba can still add to them.
"""

import atexit
import os
import platform
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import platformdirs

from ltlgui.system.temporary_folders import temporary_places
from solver.kernels.cache_folder import can_write

FOLDER_VARIABLE = "LTLGUI_KERNEL_FOLDER"
_X86_64_V3 = (
    *("avx", "avx2", "bmi", "bmi2", "cx16", "f16c", "fma", "lzcnt", "movbe"),
    *("popcnt", "sahf", "sse3", "sse4.1", "sse4.2", "ssse3", "xsave"),
)


def use_shipped_kernels(shipped: Path) -> None:
    """`shipped` holds one folder, which is named after all that went into the kernels."""
    (kernels,) = (each for each in shipped.iterdir() if each.is_dir())
    for cache in _caches():
        with suppress(OSError):
            folder = _copy_once(kernels, cache)
            break
    else:
        # With no folder to copy them to, each run compiles its own.
        return
    os.environ.update(numba_settings(folder))


def _caches() -> Iterator[Path]:
    yield platformdirs.user_cache_path("ltlgui", appauthor=False) / "shipped-kernels"
    for place in temporary_places():
        temporary = place / f"ltlgui-{secrets.token_hex(6)}"
        try:
            temporary.mkdir(mode=0o700)
        except OSError:
            continue
        atexit.register(shutil.rmtree, temporary, ignore_errors=True)
        yield temporary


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
    # Numba may add to the folder, and would hang on Windows in one that access rules forbid.
    if not can_write(folder):
        raise PermissionError(f"{folder} cannot be written.")
    for file in kernels.iterdir():
        if not (folder / file.name).exists():
            _copy_whole(file, folder / file.name)
    return folder


def _copy_whole(source: Path, target: Path) -> None:
    """The file appears at once, for another copy of the program may be starting too."""
    draft = target.with_name(f".{secrets.token_hex(6)}.tmp")
    try:
        os.replace(shutil.copyfile(source, draft), target)
    except OSError:
        with suppress(OSError):
            draft.unlink()
        # Windows refuses to replace the file if that other copy was quicker, and is reading it.
        if not target.exists():
            raise
