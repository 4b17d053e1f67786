"""Whether a folder takes new files."""

import os
import uuid
from contextlib import suppress
from pathlib import Path


def can_write(folder: Path) -> bool:
    """Makes the folder if need be, and tries once. `tempfile` would not do: on Windows it takes a refusal for a name
    that is in use, and goes on trying other names almost for ever (CPython issue 66305)."""
    probe = folder / f".probe-{uuid.uuid4().hex}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        os.close(os.open(probe, os.O_WRONLY | os.O_CREAT | os.O_EXCL))
    except OSError:
        return False
    # A virus scanner may hold the new file for a moment, and an empty file does no harm.
    with suppress(OSError):
        probe.unlink()
    return True
