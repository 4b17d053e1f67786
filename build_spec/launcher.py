"""The bundle's entry point."""

import os
import sys
from pathlib import Path

from ltlgui.cli import main


def restore_library_path() -> None:
    """The loader has read PyInstaller's path by now, and a file manager that we start must not get our libraries."""
    os.environ.pop("LD_LIBRARY_PATH", None)
    if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
        os.environ["LD_LIBRARY_PATH"] = original


def prepare_kernels() -> None:
    try:
        from build_spec.shipped_kernels import use_shipped_kernels

        use_shipped_kernels(Path(__file__).parent / "kernels")
    except (ImportError, OSError):
        # Without these the solver compiles its own. If a library will not load, the command meets it too, and says so.
        return


if __name__ == "__main__":
    restore_library_path()
    prepare_kernels()
    sys.exit(main())
