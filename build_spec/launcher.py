"""The bundle's entry point."""

import os
import sys
from pathlib import Path

from build_spec.shipped_kernels import use_shipped_kernels
from ltlgui.cli import main


def restore_library_path() -> None:
    """The loader has read PyInstaller's path by now, and a file manager that we start must not get our libraries."""
    os.environ.pop("LD_LIBRARY_PATH", None)
    if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
        os.environ["LD_LIBRARY_PATH"] = original


if __name__ == "__main__":
    restore_library_path()
    use_shipped_kernels(Path(__file__).parent / "kernels")
    sys.exit(main())
