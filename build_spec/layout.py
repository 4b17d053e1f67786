"""Where a build puts things."""

import platform
import sys
from pathlib import Path

from ltlgui import __version__

TITLE = "LTL Load Planner"
SPEC_FOLDER = Path(__file__).resolve().parent
ROOT = SPEC_FOLDER.parent
WORK = ROOT / "build"
DIST = ROOT / "dist"
KERNELS = WORK / "kernels"
NOTICES = WORK / "THIRD-PARTY-NOTICES.txt"

SYSTEM = {"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform)
BUNDLE = DIST / (f"{TITLE}.app" if SYSTEM == "macos" else "ltlgui")
EXECUTABLE = Path({"windows": "ltlgui.exe", "macos": "Contents/MacOS/ltlgui"}.get(SYSTEM, "ltlgui"))
"""Within the bundle. It runs the commands too."""
ARCHIVE = (
    DIST / f"ltlgui-{__version__}-{SYSTEM}-{platform.machine().lower()}.{'zip' if SYSTEM == 'windows' else 'tar.xz'}"
)
