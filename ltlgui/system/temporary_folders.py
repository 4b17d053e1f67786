"""Where temporary files may go."""

import os
from pathlib import Path


def temporary_places() -> list[Path]:
    """The folders to try in turn. `tempfile` would choose one, but on Windows it can hang in a forbidden one."""
    named = [Path(os.environ[name]) for name in ("TMPDIR", "TEMP", "TMP") if os.environ.get(name)]
    return named + ([Path("/tmp")] if os.name == "posix" else [])
