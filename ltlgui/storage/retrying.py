"""Retries a step on a file that another program holds.

Windows refuses to replace, rename or remove a file that is open elsewhere. A virus scanner or a synced folder lets go
after a moment. Excel does not.
"""

import errno
import time
from collections.abc import Callable
from pathlib import Path

from ltlgui.project.errors import InputError

PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 0.6)
"""The seconds between the attempts."""


def retry_while_locked(step: Callable[[], object], path: Path | str) -> None:
    """Repeats a step that is refused, and in the end raises an `InputError` that names the file to close."""
    for pause in (*PAUSES, None):
        try:
            step()
            return
        except OSError as error:
            # Windows gives the same error for an open file as for a forbidden one. Other systems call a share busy.
            if not isinstance(error, PermissionError) and error.errno != errno.EBUSY:
                raise
            if pause is None:
                raise InputError(
                    f"{path} cannot be written: it is open in another program, such as Excel, or it is protected. "
                    f"Close {Path(path).name} and try again."
                ) from error
            time.sleep(pause)
