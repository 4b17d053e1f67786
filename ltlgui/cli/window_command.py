"""`ltlgui [INPUT]`."""

import os
import sys
from pathlib import Path

from ltlgui.cli.console import Exit, say


def open_window(path: Path | None) -> int:
    # Qt would abort the process.
    if sys.platform == "linux" and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        say("ltlgui: There is no display for the window. The commands need none: see ltlgui --help.")
        return Exit.BAD_INPUT
    from ltlgui.window.start_failure import report_start_failure

    try:
        from ltlgui.window import app

        return app.run(path)
    except Exception as error:
        report_start_failure(f"{type(error).__name__}: {error}", error)
        raise
