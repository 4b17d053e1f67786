"""Chooses the command, and turns every failure into a message and an exit status."""

import argparse
import difflib
import os
import sys
import threading
from collections.abc import Sequence
from pathlib import Path

from ltlgui import __version__
from ltlgui.cli import (
    checking_commands,
    export_command,
    import_command,
    night_commands,
    search_commands,
    starting_commands,
)
from ltlgui.cli.console import Exit, say, use_utf8_when_redirected
from ltlgui.system.runtime import is_loading_failure, missing_runtime

COMMANDS = search_commands, checking_commands, night_commands, starting_commands, import_command, export_command

_DESCRIPTION = """\
Line-haul load plans for less-than-truckload carriers, with a proven lower bound.
Without a command, opens the window. INPUT is a network folder or a .ltlplan project file."""
_EPILOGUE = """\
exit status: 0 done, with a valid plan if one was asked for; 1 evaluate or replay found a broken rule;
2 bad input or usage; 3 no valid plan; 4 a fault in the program; 130 interrupted"""
_HOW_TO_INSTALL = "From a copy of the source, python3 run.py installs what is missing, or prints the command that does."


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if argv is None:
        use_utf8_when_redirected()
    status = _run(words)
    compiling = words[:1] in (["solve"], ["schedule"], ["tonight"]) and any(
        thread.daemon for thread in threading.enumerate()
    )
    if argv is None and compiling:
        # The compiler's thread cannot be interrupted, and would crash during Python's ordinary shutdown.
        os._exit(status)
    return status


def _run(words: list[str]) -> int:
    try:
        return int(_dispatch(words))
    except SystemExit as request:
        return int(request.code or 0)
    except KeyboardInterrupt:
        say("Interrupted.")
        return Exit.INTERRUPTED
    except Exception as error:
        if os.environ.get("LTLGUI_TRACEBACK"):
            raise
        return _explain(error)


def _dispatch(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        "ltlgui",
        usage="ltlgui [INPUT]\n       ltlgui COMMAND ...",
        description=_DESCRIPTION,
        epilog=_EPILOGUE,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"ltlgui {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", prog="ltlgui")
    for command in COMMANDS:
        command.register(commands)

    if not words:
        return _open_window(None)
    if words[0] in commands.choices or words[0].startswith("-"):
        arguments = parser.parse_args(words)
        return arguments.run(arguments) if "run" in arguments else parser.error("a command or an INPUT is needed")
    if sys.stderr is None:
        # The double-click application cannot complain here, but its window can say what is wrong with a file.
        return _open_window(Path(words[0]))
    if not os.path.exists(words[0]):
        similar = difflib.get_close_matches(words[0], commands.choices, 1)
        hint = f" Did you mean {similar[0]}?" if similar else ""
        parser.error(f"{words[0]} is not a command, a file or a folder.{hint}")
    if len(words) > 1:
        parser.error(f"the window takes one INPUT and no options; a command comes first: {', '.join(commands.choices)}")
    return _open_window(Path(words[0]))


def _explain(error: Exception) -> Exit:
    # If the solver is not loaded, the error is not its own, and loading it may be the very thing that failed.
    if isinstance(error, getattr(sys.modules.get("solver.model.problem"), "ProblemError", ())):
        say(f"ltlgui: {error}")
    elif is_loading_failure(error):
        say(f"ltlgui: A library could not be loaded: {error}")
        say(missing_runtime() or _HOW_TO_INSTALL)
        return Exit.FAULT
    elif isinstance(error, OSError):
        say(f"ltlgui: {f'{error.filename}: ' if error.filename else ''}{error.strerror or error}")
    elif isinstance(error, MemoryError):
        say("ltlgui: There is not enough memory for this input.")
    else:
        say(f"ltlgui: An unexpected error ended the command: {type(error).__name__}: {error}")
        say("To see where, run it again with LTLGUI_TRACEBACK=1 in the environment.")
        return Exit.FAULT
    return Exit.BAD_INPUT


def _open_window(path: Path | None) -> int:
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
