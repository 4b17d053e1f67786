"""Puts the Visual C++ runtime at the top of the Windows bundle, where every library finds it.

PyInstaller may take only the copy in Qt's folder, which a command that loads no Qt would not find.
"""

import os
import sys
import sysconfig
from pathlib import Path

from build_spec.trimming import Entry
from ltlgui.system.runtime import RUNTIME_LIBRARIES


def runtime_folders() -> list[Path]:
    """The system's copy comes first, since it is kept up to date and a newer runtime serves older libraries."""
    system = Path(os.environ.get("SYSTEMROOT", "C:/Windows"), "System32")
    return [system, Path(sysconfig.get_path("platlib"), "shiboken6")]


def with_runtime(binaries: list[Entry], folders: list[Path]) -> list[Entry]:
    """All its libraries come from one folder, so that they are of one version."""
    folder = next((each for each in folders if all((each / name).is_file() for name in RUNTIME_LIBRARIES)), None)
    if folder is None:
        sys.exit("The Visual C++ runtime was not found. Install the Microsoft Visual C++ Redistributable.")
    others = [entry for entry in binaries if entry[0].lower() not in RUNTIME_LIBRARIES]
    return others + [(name, str(folder / name), "BINARY") for name in RUNTIME_LIBRARIES]
