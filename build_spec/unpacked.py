"""The built archive as a new user has it, in the most awkward place that is supported."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from build_spec.desktop import PATIENCE_SECONDS
from build_spec.layout import ARCHIVE, BUNDLE, EXECUTABLE, SYSTEM

NOBODY = 65534


class User:
    """With an empty home folder and nothing else in the environment. Never root, whom no folder's mode would stop."""

    def __init__(self, bundle: Path) -> None:
        self.program = bundle / EXECUTABLE
        self.home = Path(tempfile.mkdtemp(prefix="home-", dir=bundle.parents[1]))
        self._identity: dict[str, Any] = {}
        if sys.platform != "win32" and os.geteuid() == 0:
            os.chown(self.home, NOBODY, NOBODY)
            self._identity = {"user": NOBODY, "group": NOBODY, "extra_groups": []}

    def options(self, **variables: str) -> dict[str, Any]:
        """For `subprocess`."""
        environment = {"HOME": str(self.home)}
        if SYSTEM == "windows":
            environment = {"SYSTEMROOT": os.environ["SYSTEMROOT"], "USERPROFILE": str(self.home)}
        return {"env": environment | variables, "cwd": self.home, "stdin": subprocess.DEVNULL, **self._identity}

    def run(self, *words: str | Path, program: Path | None = None, **variables: str) -> str:
        """What a command prints. It must succeed."""
        command = [program or self.program, *words]
        answer = subprocess.run(command, capture_output=True, timeout=PATIENCE_SECONDS, **self.options(**variables))
        if answer.returncode:
            raise RuntimeError(f"{command} ended with {answer.returncode}:\n{answer.stderr.decode(errors='replace')}")
        return answer.stdout.decode()

    def compiled_kernels(self) -> set[str]:
        """Those in the user's cache that the bundle did not ship."""
        shipped = {path.name for path in self.program.parents[SYSTEM == "macos"].rglob("*.nbc")}
        return {path.name for path in self.home.rglob("*.nbc")} - shipped


@contextmanager
def unpacked_bundle() -> Iterator[Path]:
    """Read-only, with new file times, under a path with spaces and Japanese letters."""
    if not ARCHIVE.exists():
        raise FileNotFoundError(f"{ARCHIVE} is missing. Run `python3 run.py build` first.")
    with tempfile.TemporaryDirectory(prefix="ltlgui-") as temporary:
        Path(temporary).chmod(0o755)
        place = Path(temporary, "幹線 輸送 100%")
        shutil.unpack_archive(ARCHIVE, place)
        for path in (place, *place.rglob("*")):
            if not path.is_symlink():
                os.utime(path)
                path.chmod((path.stat().st_mode | 0o044) & ~0o222)
        yield place / BUNDLE.name
