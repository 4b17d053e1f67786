"""Where temporary files may go."""

import os
from pathlib import Path


def temporary_places() -> list[Path]:
    """To be tried in turn. `tempfile` would choose among them, but on Windows it can hang in one that is forbidden."""
    named = [Path(os.environ[name]) for name in ("TMPDIR", "TEMP", "TMP") if os.environ.get(name)]
    return named + ([Path("/tmp")] if os.name == "posix" else [])
