"""A message box of the system's own, for when Qt cannot show one."""

import ctypes
import shutil
import subprocess
import sys
import textwrap
from contextlib import suppress

_ERROR_ICON_IN_FRONT = 0x10 | 0x10000
_APPLE_SCRIPT = "on run argv\ndisplay alert (item 1 of argv) message (item 2 of argv) as critical\nend run"


def show_alert(title: str, text: str) -> None:
    """Shows a message until it is closed. On Linux it needs one of the usual programs for dialogs."""
    if sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, text, title, _ERROR_ICON_IN_FRONT)
        return
    commands = (
        ["osascript", "-e", _APPLE_SCRIPT, title, text],
        ["zenity", "--error", "--no-markup", "--title", title, "--text", text],
        ["kdialog", "--title", title, "--error", text],
        ["xmessage", "-center", "\n".join(map(textwrap.fill, [title, "", *text.splitlines()]))],
    )
    if command := next((each for each in commands if shutil.which(each[0])), None):
        with suppress(OSError, ValueError):
            subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True)
